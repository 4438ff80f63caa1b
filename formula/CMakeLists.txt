natech_layer(formula)
target_link_libraries(natech_formula PUBLIC natech::base PRIVATE taocpp::pegtl)
# The grammar is the slowest file to compile, and changes least.
set_source_files_properties(src/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Its loops over blocks of cases are left to the compiler's vectoriser.
set_source_files_properties(src/evaluation.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math")
