add_executable(tyne_speed speed.cpp kernel_floor.cpp workloads.cpp)
target_link_libraries(tyne_speed PRIVATE tyne_sim tyne_systemc)
set_target_properties(tyne_speed PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(tyne_speed PRIVATE TYNE_COMMAND="$<TARGET_FILE:tyne>"
                                              TYNE_ROOT="${PROJECT_SOURCE_DIR}")
