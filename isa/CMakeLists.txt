tyne_layer(isa)
target_link_libraries(tyne_isa PUBLIC tyne_base)
