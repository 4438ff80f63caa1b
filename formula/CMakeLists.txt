natech_layer(formula)
target_link_libraries(natech_formula PUBLIC natech::base)
# Its loops over blocks of cases are left to the compiler's vectoriser.
set_source_files_properties(src/evaluation.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math")
