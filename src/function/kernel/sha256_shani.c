/* SHA-256 on SHA-NI: one lane, or two interleaved. */
#include "function/kernel/vector_128.h"

/* The instructions hold the words a to h as f, e, b, a and h, g, d, c. */
INLINE void pack_state(words state[2], words abcd, words efgh)
{
    state[0] = (words)_mm_shuffle_ps((__m128)efgh, (__m128)abcd, 0x11);
    state[1] = (words)_mm_shuffle_ps((__m128)efgh, (__m128)abcd, 0xbb);
}

INLINE void unpack_state(words x[2], const words state[2])
{
    x[0] = (words)_mm_shuffle_ps((__m128)state[0], (__m128)state[1], 0xbb);
    x[1] = (words)_mm_shuffle_ps((__m128)state[0], (__m128)state[1], 0x11);
}

INLINE void four_rounds(words state[2], words input)
{
    __m128i later = _mm_shuffle_epi32((__m128i)input, 0x0e);
    state[1] = (words)_mm_sha256rnds2_epu32((__m128i)state[1], (__m128i)state[0], (__m128i)input);
    state[0] = (words)_mm_sha256rnds2_epu32((__m128i)state[0], (__m128i)state[1], later);
}

INLINE words next_four_words(words a, words b, words c, words d)
{
    words sum = (words)_mm_sha256msg1_epu32((__m128i)a, (__m128i)b) +
                (words)_mm_alignr_epi8((__m128i)d, (__m128i)c, 4);
    return (words)_mm_sha256msg2_epu32((__m128i)sum, (__m128i)d);
}

#define KERNEL(hash) cairn_##hash##_shani
#include "function/kernel/sha256_instructions.h"
