/* Vectors on NEON. */
#ifndef CAIRN_KERNEL_VECTOR_NEON_H
#define CAIRN_KERNEL_VECTOR_NEON_H

#include <arm_neon.h>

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
    return (words)vqtbl1q_u8((uint8x16_t)vector, (uint8x16_t)picks);
}

INLINE words zip_low_words(words a, words b)
{
    return (words)vzip1q_u32((uint32x4_t)a, (uint32x4_t)b);
}

INLINE words zip_high_words(words a, words b)
{
    return (words)vzip2q_u32((uint32x4_t)a, (uint32x4_t)b);
}

INLINE words zip_low_longs(words a, words b)
{
    return (words)vzip1q_u64((uint64x2_t)a, (uint64x2_t)b);
}

INLINE words zip_high_longs(words a, words b)
{
    return (words)vzip2q_u64((uint64x2_t)a, (uint64x2_t)b);
}

#endif
