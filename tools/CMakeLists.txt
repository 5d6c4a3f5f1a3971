file(GLOB sources CONFIGURE_DEPENDS tyne/*.cpp)
add_executable(tyne ${sources})
target_link_libraries(tyne PRIVATE tyne_sim Boost::program_options)
target_compile_definitions(tyne PRIVATE TYNE_VERSION="${PROJECT_VERSION}")
set_target_properties(tyne PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# `cmake --build build --target reference` rewrites the pages that follow from tables in the code.
add_executable(tyne_reference reference.cpp)
target_link_libraries(tyne_reference PRIVATE tyne_sim)
add_custom_target(reference
  COMMAND tyne_reference opcodes > ${PROJECT_SOURCE_DIR}/docs/opcodes.md
  COMMAND tyne_reference keys > ${PROJECT_SOURCE_DIR}/docs/keys.md)
