/* The hashes in NEON: 4 lanes of 32 bits, or 2 of 64. */
#include "function/kernel/vector_128.h"

#include "function/kernel/lanes.h"

#define KERNEL(hash) cairn_##hash##_neon
#include "function/kernel/keccak256_lanes.h"
#include "function/kernel/md5_lanes.h"
#include "function/kernel/sha256_lanes.h"
#include "function/kernel/sha512_lanes.h"
