tyne_layer(base)
target_link_libraries(tyne_base PUBLIC fmt::fmt PRIVATE ZLIB::ZLIB PkgConfig::ZSTD PkgConfig::MD
                                                Threads::Threads)
