natech_layer(models VALUES plant.cpp results.cpp network/*.cpp spec/*.cpp barriers/barrier.cpp domino/escalation.cpp
                           fragility/fragility.cpp fragility/shared_causes.cpp hazard/hazard.cpp hazard/site_case.cpp)
target_link_libraries(natech_models_values PUBLIC natech::learn_values)
target_link_libraries(natech_models PUBLIC natech::learn PRIVATE Boost::headers Eigen3::Eigen PkgConfig::Highway)
# Highway includes this file once for each instruction set.
set_source_files_properties(src/domino/lane_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
