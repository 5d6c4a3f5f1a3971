tyne_layer(sim APART compare debugger sweep)
target_link_libraries(tyne_sim PUBLIC tyne_compilers tyne_hw PRIVATE Boost::headers nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

# Each file in configs/ becomes a preset.
file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${presets})
foreach(preset IN LISTS presets)
  get_filename_component(name ${preset} NAME_WE)
  file(READ ${preset} json)
  string(APPEND TYNE_PRESETS "      Preset{\"${name}\", R\"json(${json})json\"},\n")
endforeach()
configure_file(config/presets.cpp.in presets.cpp @ONLY)
target_sources(tyne_sim PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/presets.cpp)

if(TYNE_HOT_SOURCES) # which the untimed engines are among
  tyne_cold(tyne_sim)
endif()
