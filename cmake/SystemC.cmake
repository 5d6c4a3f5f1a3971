# Defines the target tyne_systemc.
#
# SystemC puts the C++ standard that it was built with into a symbol's name, and code built with
# another standard fails to link. Its headers take SC_CPLUSPLUS as the library's standard, so the
# value that links is found by trying each.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SYSTEMC IMPORTED_TARGET systemc>=2.3.3)
if(NOT SYSTEMC_FOUND)
  message(FATAL_ERROR "SystemC was not found. Install it (libsystemc-dev on Debian), or add the "
                      "folder that holds systemc.pc to PKG_CONFIG_PATH.")
endif()

include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
foreach(standard IN ITEMS 201703 202002 201402 201103)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_LIBRARIES PkgConfig::SYSTEMC)
  set(CMAKE_REQUIRED_DEFINITIONS -DSC_CPLUSPLUS=${standard}L)
  check_cxx_source_compiles("#include <systemc>\nint sc_main(int, char**) { return 0; }"
                            TYNE_SYSTEMC_IS_${standard})
  cmake_pop_check_state()
  if(TYNE_SYSTEMC_IS_${standard})
    set(systemc_standard ${standard}L)
    break()
  endif()
endforeach()
if(NOT systemc_standard)
  message(FATAL_ERROR "SystemC ${SYSTEMC_VERSION} was found, but no program links against it as "
                      "C++11, 14, 17 or 20. Was it built by another compiler?")
endif()

add_library(tyne_systemc INTERFACE)
target_link_libraries(tyne_systemc INTERFACE PkgConfig::SYSTEMC)
target_compile_definitions(tyne_systemc INTERFACE SC_CPLUSPLUS=${systemc_standard}
                                                  SC_INCLUDE_DYNAMIC_PROCESSES)
