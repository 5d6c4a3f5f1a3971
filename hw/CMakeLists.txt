tyne_layer(hw PLUGINS mappings policies topologies)
target_link_libraries(tyne_hw PUBLIC tyne_traces PRIVATE tyne_systemc)
