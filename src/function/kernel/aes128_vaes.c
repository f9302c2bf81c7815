/* AES-128 on VAES: four lanes to a vector, and up to four vectors interleaved. */
#include "function/kernel/vector_avx512.h"

INLINE words aes_round(words state, words key)
{
    return (words)_mm512_aesenc_epi128((__m512i)state, (__m512i)key);
}

INLINE words aes_last_round(words state, words key)
{
    return (words)_mm512_aesenclast_epi128((__m512i)state, (__m512i)key);
}

#define KERNEL(hash) cairn_##hash##_vaes
#include "function/kernel/aes128_lanes.h"
