natech_layer(base)
target_link_libraries(natech_base PUBLIC fmt::fmt PRIVATE PkgConfig::Utf8proc)
