tyne_layer(compilers)
target_link_libraries(tyne_compilers PUBLIC tyne_isa)
