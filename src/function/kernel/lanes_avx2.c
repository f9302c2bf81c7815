/* The hashes in AVX2: 8 lanes of 32 bits, or 4 of 64. */
#include "function/kernel/vector_avx2.h"

#include "function/kernel/lanes.h"

#define KERNEL(hash) cairn_##hash##_avx2
#include "function/kernel/keccak256_lanes.h"
#include "function/kernel/md5_lanes.h"
#include "function/kernel/sha256_lanes.h"
#include "function/kernel/sha512_lanes.h"
