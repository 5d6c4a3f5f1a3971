add_executable(tyne main.cpp)
target_link_libraries(tyne PRIVATE tyne_api)
set_target_properties(tyne PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS reference/*.cpp)
add_executable(tyne_reference EXCLUDE_FROM_ALL ${sources})
tyne_join(tyne_reference ${sources})
target_link_libraries(tyne_reference PRIVATE tyne_api)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# `cmake --build build --target reference` rewrites the pages that follow from tables in the code.
add_custom_target(reference
  COMMAND tyne_reference opcodes > ${PROJECT_SOURCE_DIR}/docs/opcodes.md
  COMMAND tyne_reference keys > ${PROJECT_SOURCE_DIR}/docs/keys.md
  COMMAND tyne_reference counters > ${PROJECT_SOURCE_DIR}/docs/counters.md)

# `cmake --build build --target validation` rewrites the tables and figures of docs/validation.md.
file(GLOB sources CONFIGURE_DEPENDS validation/*.cpp)
add_executable(tyne_validation EXCLUDE_FROM_ALL ${sources})
tyne_join(tyne_validation ${sources})
target_link_libraries(tyne_validation PRIVATE tyne_simulator nlohmann_json::nlohmann_json)
target_compile_definitions(tyne_validation PRIVATE TYNE_VERSION="${PROJECT_VERSION}"
                                                   TYNE_ROOT="${PROJECT_SOURCE_DIR}")
add_custom_target(validation
  COMMAND tyne_validation ${PROJECT_BINARY_DIR}/validation > validation.md
  COMMAND ${CMAKE_COMMAND} -E copy validation.md ${PROJECT_SOURCE_DIR}/docs/validation.md
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_BINARY_DIR}/validation/figures
          ${PROJECT_SOURCE_DIR}/docs/validation)

# `cmake --build build --target workloads` rewrites the table of docs/workloads.md.
add_executable(tyne_workloads EXCLUDE_FROM_ALL workloads/main.cpp validation/page.cpp)
target_link_libraries(tyne_workloads PRIVATE tyne_simulator nlohmann_json::nlohmann_json)
target_compile_definitions(tyne_workloads PRIVATE TYNE_ROOT="${PROJECT_SOURCE_DIR}")
add_custom_target(workloads
  COMMAND tyne_workloads > workloads.md
  COMMAND ${CMAKE_COMMAND} -E copy workloads.md ${PROJECT_SOURCE_DIR}/docs/workloads.md)
