file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tyne_speed ${sources})
tyne_join(tyne_speed ${sources})
target_link_libraries(tyne_speed PRIVATE tyne_simulator tyne_systemc nlohmann_json::nlohmann_json)
set_target_properties(tyne_speed PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(tyne_speed PRIVATE TYNE_COMMAND="$<TARGET_FILE:tyne>"
                                              TYNE_ROOT="${PROJECT_SOURCE_DIR}")
