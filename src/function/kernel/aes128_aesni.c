/* AES-128 on AES-NI: one lane, or four interleaved. */
#include "function/kernel/vector_128.h"

INLINE words aes_round(words state, words key)
{
    return (words)_mm_aesenc_si128((__m128i)state, (__m128i)key);
}

INLINE words aes_last_round(words state, words key)
{
    return (words)_mm_aesenclast_si128((__m128i)state, (__m128i)key);
}

#define KERNEL(hash) cairn_##hash##_aesni
#include "function/kernel/aes128_lanes.h"
