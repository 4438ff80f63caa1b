natech_layer(learn VALUES cases.cpp distribution*.cpp sampled_nodes.cpp)
target_link_libraries(natech_learn_values PUBLIC natech::engine_values PRIVATE Boost::headers)
target_link_libraries(natech_learn PUBLIC natech::engine PRIVATE Boost::headers)
# Their loops over blocks of samples are left to the compiler's vectoriser.
set_source_files_properties(src/physics.cpp src/simulator.cpp src/distribution.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math")

