/* Vectors on SSE4.1. */
#ifndef CAIRN_KERNEL_VECTOR_SSE_H
#define CAIRN_KERNEL_VECTOR_SSE_H

#include <immintrin.h>

#define VECTOR_BYTES 16
#include "function/kernel/vector.h"

INLINE words join_blocks(const block blocks[BLOCKS])
{
    return blocks[0];
}

INLINE void split_blocks(block blocks[BLOCKS], words vector)
{
    blocks[0] = vector;
}

INLINE words shuffle_bytes(words vector, block picks)
{
    return (words)_mm_shuffle_epi8((__m128i)vector, (__m128i)picks);
}

INLINE words zip_low_words(words a, words b)
{
    return (words)_mm_unpacklo_epi32((__m128i)a, (__m128i)b);
}

INLINE words zip_high_words(words a, words b)
{
    return (words)_mm_unpackhi_epi32((__m128i)a, (__m128i)b);
}

INLINE words zip_low_longs(words a, words b)
{
    return (words)_mm_unpacklo_epi64((__m128i)a, (__m128i)b);
}

INLINE words zip_high_longs(words a, words b)
{
    return (words)_mm_unpackhi_epi64((__m128i)a, (__m128i)b);
}

#endif
