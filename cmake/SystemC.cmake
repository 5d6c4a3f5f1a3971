# Defines the target tyne_systemc.
#
# SystemC puts the C++ standard that it was built with into a symbol's name, and code built with
# another standard fails to link. Its headers take SC_CPLUSPLUS as the library's standard, so the
# value that links is found by trying each.
#
# A SystemC that CMake built installs the package SystemCLanguage; one that autotools built, such as
# Debian's, installs systemc.pc.
find_package(SystemCLanguage 2.3.3 CONFIG QUIET)
if(SystemCLanguage_FOUND)
  set(systemc_target SystemC::systemc)
  set(systemc_found "SystemC ${SystemCLanguage_VERSION} (${SystemCLanguage_DIR})")
else()
  pkg_check_modules(SYSTEMC IMPORTED_TARGET systemc>=2.3.3)
  if(NOT SYSTEMC_FOUND)
    message(FATAL_ERROR "SystemC 2.3.3 or later was not found. Install it (libsystemc-dev on Debian), "
                        "add the folder that it is installed in to CMAKE_PREFIX_PATH, or add the "
                        "folder that holds systemc.pc to PKG_CONFIG_PATH.")
  endif()
  set(systemc_target PkgConfig::SYSTEMC)
  set(systemc_found "SystemC ${SYSTEMC_VERSION} (systemc.pc)")
endif()
message(STATUS "Using ${systemc_found}")

include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
foreach(standard IN ITEMS 201703 202002 201402 201103)
  if(NOT systemc_found STREQUAL TYNE_SYSTEMC_TRIED)
    unset(TYNE_SYSTEMC_IS_${standard} CACHE) # the answer was for another SystemC
  endif()
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_LIBRARIES ${systemc_target})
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
  message(FATAL_ERROR "${systemc_found} was found, but no program links against it as "
                      "C++11, 14, 17 or 20. Was it built by another compiler?")
endif()
set(TYNE_SYSTEMC_TRIED "${systemc_found}" CACHE INTERNAL "")

add_library(tyne_systemc INTERFACE)
target_link_libraries(tyne_systemc INTERFACE ${systemc_target})
target_compile_definitions(tyne_systemc INTERFACE SC_CPLUSPLUS=${systemc_standard})
