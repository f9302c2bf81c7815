/* SHA-256 in 4 lanes of WebAssembly's SIMD128. */
#include "function/kernel/vector_128.h"

#include "function/kernel/lanes.h"

#define KERNEL(hash) cairn_##hash##_simd128
#include "function/kernel/sha256_lanes.h"
