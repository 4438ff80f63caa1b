natech_layer(engine VALUES factor.cpp formula_*.cpp markov_step.cpp network.cpp query.cpp)
target_link_libraries(natech_engine_values PUBLIC natech::formula PRIVATE Boost::headers Eigen3::Eigen)
target_link_libraries(natech_engine PRIVATE Boost::headers PkgConfig::Highway TBB::tbb ${BUDDY_LIBRARY})
# Highway includes these files once for each instruction set.
set_source_files_properties(src/kernels.cpp src/random_words.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Only this one reads Eigen's headers, which are slow to compile.
set_source_files_properties(src/markov_step.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# TBB's templates would show false races, since its library is not instrumented. The tasks still are.
if(NATECH_SANITIZE STREQUAL thread)
  set_source_files_properties(src/parallel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                              COMPILE_OPTIONS "-fno-sanitize=thread;-DNATECH_THREAD_SANITIZER")
endif()
