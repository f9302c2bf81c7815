/* The hashes in one lane of WebAssembly. */
#include "function/kernel/one_lane.h"

#define KERNEL(hash) cairn_##hash##_wasm
#include "function/kernel/keccak256_lanes.h"
#include "function/kernel/md5_lanes.h"
#include "function/kernel/sha256_lanes.h"
#include "function/kernel/sha512_lanes.h"

/* This build has no Nettle, so base/digest_wasm.c builds on these two. */
void cairn_sha256_absorb(uint32_t state[8], const uint8_t *blocks, size_t size)
{
    for (size_t at = 0; at < size; at += SHA256_BLOCK) {
        words message[16];
        memcpy(message, blocks + at, sizeof message);
        swap_all_bytes(message);
        swap_all_bytes(message + 8);
        sha256_compress(state, message);
    }
}

void cairn_sha256_midstate(uint32_t state[8], const uint8_t *blocks, size_t size)
{
    memcpy(state, sha256_start, 8 * sizeof *state);
    cairn_sha256_absorb(state, blocks, size);
}
