cmake_minimum_required(VERSION 3.21)
project(tyne VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A cycle-level simulator of a parallel packet-communication machine")

option(TYNE_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(TYNE_WERROR "Treat warnings as errors" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Layer.cmake)
include(cmake/SystemC.cmake)
find_package(Boost 1.71 CONFIG REQUIRED COMPONENTS program_options)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(MD REQUIRED IMPORTED_TARGET libmd)

# From the bottom up: a layer can link only those before it.
add_subdirectory(base)
add_subdirectory(isa)
add_subdirectory(traces)
add_subdirectory(compilers)
add_subdirectory(hw)
add_subdirectory(sim)
add_subdirectory(tools)

if(TYNE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
