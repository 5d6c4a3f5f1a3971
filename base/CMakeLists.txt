tyne_layer(base)
target_link_libraries(tyne_base PUBLIC fmt::fmt PRIVATE ZLIB::ZLIB PkgConfig::ZSTD PkgConfig::MD
                                                Threads::Threads ${CMAKE_DL_LIBS})

file(RELATIVE_PATH from_command ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/tyne)
file(RELATIVE_PATH from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/tyne)
target_compile_definitions(tyne_base PRIVATE TYNE_DATA_FROM_COMMAND="${from_command}"
                                             TYNE_DATA_FROM_LIBRARY="${from_library}")
