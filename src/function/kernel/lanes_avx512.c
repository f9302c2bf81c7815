/* The hashes in AVX-512: 16 lanes of 32 bits, or 8 of 64. */
#include "function/kernel/vector_avx512.h"

#include "function/kernel/lanes.h"

#define KERNEL(hash) cairn_##hash##_avx512
#include "function/kernel/keccak256_lanes.h"
#include "function/kernel/md5_lanes.h"
#include "function/kernel/sha256_lanes.h"
#include "function/kernel/sha512_lanes.h"
