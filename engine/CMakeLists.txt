natech_layer(engine VALUES factor.cpp network.cpp query.cpp)
target_link_libraries(natech_engine_values PUBLIC natech::formula PRIVATE Boost::headers)
target_link_libraries(natech_engine PRIVATE Boost::headers PkgConfig::Highway TBB::tbb ${BUDDY_LIBRARY})
# Highway includes these files once for each instruction set.
set_source_files_properties(src/kernels.cpp src/random_words.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# TBB's templates would show false races, since its library is not instrumented. The tasks still are.
if(NATECH_SANITIZE STREQUAL thread)
  set_source_files_properties(src/parallel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                              COMPILE_OPTIONS "-fno-sanitize=thread;-DNATECH_THREAD_SANITIZER")
endif()
