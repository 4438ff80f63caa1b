# The numerical layers are tested from C++. Files, commands and reports are tested by pytest, through the
# program, as a user meets them.
find_package(GTest REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
file(GLOB job_sources CONFIGURE_DEPENDS app/*_test.cpp study/*_test.cpp)
list(REMOVE_ITEM sources ${job_sources})
add_executable(natech_tests ${sources})
natech_group_sources(natech_tests)
target_include_directories(natech_tests PRIVATE .)
target_compile_options(natech_tests PRIVATE -O1)
target_link_libraries(natech_tests PRIVATE natech::models GTest::gtest_main)
include(GoogleTest)
gtest_discover_tests(natech_tests DISCOVERY_MODE PRE_TEST)

# The installed library, and what only a C++ caller of study/ can see.
add_executable(natech_job_tests ${job_sources})
target_include_directories(natech_job_tests PRIVATE ../study/src)
target_compile_options(natech_job_tests PRIVATE -O1)
target_compile_definitions(natech_job_tests PRIVATE NATECH_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
target_link_libraries(natech_job_tests PRIVATE natech_library natech::study nlohmann_json::nlohmann_json
                                               GTest::gtest_main)
gtest_discover_tests(natech_job_tests DISCOVERY_MODE PRE_TEST)

# Every object of these libraries is linked, called or not, so any use of a solver is an undefined symbol.
add_executable(natech_without_solvers without_solvers.cpp)
target_compile_options(natech_without_solvers PRIVATE -O1)
target_compile_definitions(natech_without_solvers PRIVATE NATECH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(natech_without_solvers PRIVATE
                      -Wl,--whole-archive $<TARGET_FILE:natech_report> $<TARGET_FILE:natech_io>
                      $<TARGET_FILE:natech_models_values> $<TARGET_FILE:natech_learn_values>
                      $<TARGET_FILE:natech_engine_values> -Wl,--no-whole-archive natech::report GTest::gtest_main)
gtest_discover_tests(natech_without_solvers DISCOVERY_MODE PRE_TEST)

add_custom_target(tests DEPENDS natech_tests natech_job_tests natech_without_solvers natech)
