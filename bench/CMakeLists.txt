# The scripts beside this file run the benchmarks. These drivers time calls too short for a whole process.
if(NATECH_BENCH)
  add_executable(natech_bench_marginals marginals.cpp)
  target_link_libraries(natech_bench_marginals PRIVATE natech::io natech::engine)
endif()
