/* AES-128 on ARM64's AES instructions: one lane, or four interleaved. */
#include "function/kernel/vector_128.h"

INLINE words aes_round(words state, words key)
{
    return (words)vaesmcq_u8(vaeseq_u8((uint8x16_t)state, vdupq_n_u8(0))) ^ key;
}

INLINE words aes_last_round(words state, words key)
{
    return (words)vaeseq_u8((uint8x16_t)state, vdupq_n_u8(0)) ^ key;
}

#define KERNEL(hash) cairn_##hash##_armv8
#include "function/kernel/aes128_lanes.h"
