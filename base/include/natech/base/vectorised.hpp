#pragma once

/// Compiles a function of plain loops for AVX2 as well, to be picked at run time.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define NATECH_VECTORISED [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define NATECH_VECTORISED
#endif
