tyne_layer(hw PLUGINS memory/mappings network/models network/topologies probes/sinks
                      scheduler/dealings scheduler/placements scheduler/policies
                      scheduler/stealings)
target_link_libraries(tyne_hw PUBLIC tyne_traces PRIVATE tyne_systemc Boost::context Threads::Threads)
target_link_libraries(tyne_hw_plugins PRIVATE tyne_systemc Boost::headers)
