/* Rounds are written as loops over tables. Unrolled and inlined, their arrays become registers. */
#ifndef CAIRN_KERNEL_UNROLL_H
#define CAIRN_KERNEL_UNROLL_H

#include <string.h>

#include "function/kernel.h"

#ifdef __clang__
#define UNROLLED _Pragma("unroll")
#else
#define UNROLLED _Pragma("GCC unroll 64")
#endif

#define INLINE static inline __attribute__((always_inline))

#endif
