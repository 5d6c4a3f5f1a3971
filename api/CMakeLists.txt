# The command line is part of the library, so that a program with parts of its own can be the
# command too.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(tyne_api OBJECT ${sources})
tyne_join(tyne_api ${sources} APART cli)
tyne_cold(tyne_api)
target_include_directories(tyne_api PUBLIC include)
target_link_libraries(tyne_api PUBLIC tyne_simulator Boost::program_options)
target_compile_definitions(tyne_api PUBLIC TYNE_VERSION="${PROJECT_VERSION}")

# All the layers are inside it, so a program that uses it needs no header or library but its own.
add_library(tyne_library SHARED)
add_library(Tyne::tyne ALIAS tyne_library)
target_link_libraries(tyne_library PRIVATE tyne_api)
target_compile_features(tyne_library INTERFACE cxx_std_17)
target_include_directories(tyne_library INTERFACE
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(tyne_library PROPERTIES OUTPUT_NAME tyne EXPORT_NAME tyne
                                              VERSION ${PROJECT_VERSION} SOVERSION 0)
