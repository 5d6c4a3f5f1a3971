cmake_minimum_required(VERSION 3.21)
project(own_policy LANGUAGES CXX)

set(TYNE_REPOSITORY "" CACHE STRING "A git URL to build Tyne from, in place of an installed one")
if(TYNE_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(Tyne GIT_REPOSITORY ${TYNE_REPOSITORY} GIT_TAG HEAD)
  FetchContent_MakeAvailable(Tyne)
else()
  find_package(Tyne 0.1 REQUIRED)
endif()

add_executable(own_policy main.cpp)
target_link_libraries(own_policy PRIVATE Tyne::tyne)
