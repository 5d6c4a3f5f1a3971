tyne_layer(isa APART logic opcodes stores)
target_link_libraries(tyne_isa PUBLIC tyne_base)
