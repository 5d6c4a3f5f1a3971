tyne_layer(traces APART * PLUGINS sinks)
target_link_libraries(tyne_traces PUBLIC tyne_isa PRIVATE nlohmann_json::nlohmann_json)
