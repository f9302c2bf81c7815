/* AES-128 on VAES without AVX-512: two lanes to a vector, and up to four vectors interleaved. */
#include "function/kernel/vector_avx2.h"

INLINE words aes_round(words state, words key)
{
    return (words)_mm256_aesenc_epi128((__m256i)state, (__m256i)key);
}

INLINE words aes_last_round(words state, words key)
{
    return (words)_mm256_aesenclast_epi128((__m256i)state, (__m256i)key);
}

#define KERNEL(hash) cairn_##hash##_vaes256
#include "function/kernel/aes128_lanes.h"
