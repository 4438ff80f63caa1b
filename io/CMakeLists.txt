natech_layer(io)
target_link_libraries(natech_io PUBLIC natech::models_values
                      PRIVATE PkgConfig::YamlCpp nlohmann_json::nlohmann_json pugixml::pugixml ZLIB::ZLIB
                              PkgConfig::Utf8proc PkgConfig::XxHash)
target_compile_definitions(natech_io PRIVATE NATECH_VERSION="${PROJECT_VERSION}")
natech_embed(natech_io catalogue.yaml src/plant/catalogue.yaml)
