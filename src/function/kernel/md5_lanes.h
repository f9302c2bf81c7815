/* MD5 (RFC 1321) of 16 bytes, with one lane in each word of a vector.
 *
 * The includer gives lanes.h or one_lane.h. */
#ifndef CAIRN_KERNEL_MD5_LANES_H
#define CAIRN_KERNEL_MD5_LANES_H

#include "function/kernel/unroll.h"

static const uint32_t md5_start[4] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476};

static const uint32_t md5_sines[64] = {
    0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
    0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
    0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
    0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
    0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
    0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
    0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
    0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391};

static const uint32_t md5_padding[16] = {[4] = 0x80, [14] = 128};

/* Each pass of 16 rounds reads the words first, first + stride, and so on. */
static const struct {
    unsigned first, stride, rotations[4];
} md5_passes[4] = {
    {0, 1, {7, 12, 17, 22}},
    {1, 5, {5, 9, 14, 20}},
    {5, 3, {4, 11, 16, 23}},
    {0, 7, {6, 10, 15, 21}},
};

INLINE words md5_mix(unsigned pass, words b, words c, words d)
{
    return pass == 0   ? d ^ (b & (c ^ d))
           : pass == 1 ? c ^ (d & (b ^ c))
           : pass == 2 ? b ^ (c ^ d)
                       : c ^ (b | ~d);
}

INLINE void md5_step(words x[4])
{
    words a = splat(md5_start[0]);
    words b = splat(md5_start[1]);
    words c = splat(md5_start[2]);
    words d = splat(md5_start[3]);
    UNROLLED
    for (unsigned i = 0; i < 64; i++) {
        unsigned pass = i / 16;
        unsigned word = (md5_passes[pass].first + md5_passes[pass].stride * i) % 16;
        words early = a + md5_sines[i] + (word < 4 ? x[word] : splat(md5_padding[word]));
        words sum = computed_first(early) + md5_mix(pass, b, c, d);
        a = d;
        d = c;
        c = b;
        b += rotate_right(sum, 32 - md5_passes[pass].rotations[i % 4]);
    }
    x[0] = a + md5_start[0];
    x[1] = b + md5_start[1];
    x[2] = c + md5_start[2];
    x[3] = d + md5_start[3];
}

void KERNEL(md5)(const struct layout *layout, const cairn_lane *lanes, size_t count, uint64_t steps)
{
    (void)layout;
    words x[4];
    load_words(x, lanes, count, 0);
    for (; steps > 0; steps--)
        md5_step(x);
    store_words(lanes, count, 0, x);
}

#endif
