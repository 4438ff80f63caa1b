natech_layer(app)
target_link_libraries(natech_app PUBLIC natech::study natech::report PRIVATE CLI11::CLI11)
natech_embed(natech_app plant.yaml starters/plant.yaml)
natech_embed(natech_app network.yaml starters/network.yaml)

add_executable(natech main.cpp)
target_link_libraries(natech PRIVATE natech::app)

# The library for C++ users shows only what api/ declares.
file(GLOB library_sources CONFIGURE_DEPENDS library/*.cpp)
add_library(natech_library SHARED ${library_sources})
natech_group_sources(natech_library)
target_include_directories(natech_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>)
target_link_libraries(natech_library PRIVATE natech::app)
target_link_options(natech_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(natech_library PROPERTIES OUTPUT_NAME natech EXPORT_NAME natech SOVERSION 1
                      CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
