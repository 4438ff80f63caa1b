natech_layer(study)
target_link_libraries(natech_study PUBLIC natech::io natech::models)
