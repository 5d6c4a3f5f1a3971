cmake_minimum_required(VERSION 3.21)
project(own_hypercube LANGUAGES CXX)

set(TYNE_REPOSITORY "" CACHE STRING "A git URL to build Tyne from, in place of an installed one")
if(TYNE_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(Tyne GIT_REPOSITORY ${TYNE_REPOSITORY} GIT_TAG HEAD)
  FetchContent_MakeAvailable(Tyne)
else()
  find_package(Tyne 0.2 REQUIRED)
endif()

add_executable(own_hypercube main.cpp)
target_link_libraries(own_hypercube PRIVATE Tyne::tyne)
