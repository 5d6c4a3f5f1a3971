tyne_layer(hw PLUGINS mappings policies sinks topologies)
target_link_libraries(tyne_hw PUBLIC tyne_traces PRIVATE tyne_systemc Threads::Threads)
target_link_libraries(tyne_hw_plugins PRIVATE tyne_systemc)
