/* AES-128 of the zero block, keyed by each block of a vector.
 *
 * The includer gives aes_round and aes_last_round, which add their key last.
 *
 * Every step has a new key, so the key schedule is the slow path. Let B(i) be the last word of
 * round key i. Then B(i) = SubWord(RotWord(B(i-1))) ^ rcon(i) ^ B(i-4), which needs no other word.
 * With B(i) in all four columns, ShiftRows does nothing; and held rotated back by i bytes, it needs
 * no RotWord. So one aes_last_round gives the next, and the other words follow off that path:
 *
 *     key i = (B(i) ^ B(i-1) ^ B(i-2) ^ B(i-3),  B(i) ^ B(i-2),  B(i) ^ B(i-1),  B(i))  */
#ifndef CAIRN_KERNEL_AES128_LANES_H
#define CAIRN_KERNEL_AES128_LANES_H

#include "function/kernel/lanes.h"

enum {
    WAYS = 4
};

static const uint32_t aes_rcon[11] = {0,    0x01, 0x02, 0x04, 0x08, 0x10,
                                      0x20, 0x40, 0x80, 0x1b, 0x36};

INLINE uint32_t rotate_back(uint32_t word, unsigned bytes)
{
    return word << (bytes % 4 * 8) | word >> (-bytes % 4 * 8);
}

/* One word of each block, rotated back by some bytes, in all four columns. */
INLINE words spread(words x, uint32_t word, unsigned bytes)
{
    return shuffle_bytes(x, (block){0} | rotate_back(0x03020100 + 0x04040404 * word, bytes));
}

INLINE words masked(words x, block mask)
{
    return x & repeat_block(mask);
}

INLINE words aes128_step(words key)
{
    const block even_words = {~0U, 0, ~0U, 0};
    const block low_words = {~0U, ~0U, 0, 0};
    /* Run backwards, the formula for key 0 gives B(-3) to B(0). B(i) is in held[i % 4]. */
    words held[4] = {spread(key, 3, 0),
                     computed_first(spread(key, 0, 1) ^ spread(key, 1, 1)) ^
                         computed_first(spread(key, 2, 1) ^ spread(key, 3, 1)),
                     spread(key, 1, 2) ^ spread(key, 3, 2), spread(key, 2, 3) ^ spread(key, 3, 3)};
    /* pairs[i % 2] is B(i) ^ B(i-1) in word 0, and B(i) in word 1. */
    words pairs[2] = {zip_high_longs(key, key),
                      spread(held[3], 0, 1) ^ masked(spread(held[2], 0, 2), even_words)};
    words last = held[0];
    words state = key;
    UNROLLED
    for (unsigned i = 1; i <= 10; i++) {
        held[i % 4] = aes_last_round(held[(i - 1) % 4], held[i % 4] ^ rotate_back(aes_rcon[i], i));
        words newest = i % 4 == 0 ? held[0] : spread(held[i % 4], 0, 4 - i % 4);
        words pair = newest ^ masked(last, even_words);
        key = pair ^ masked(pairs[i % 2], low_words);
        state = i < 10 ? aes_round(state, key) : aes_last_round(state, key);
        pairs[i % 2] = pair;
        last = newest;
    }
    return state;
}

/* The processor overlaps the ways by itself, since none waits for another. */
INLINE void aes128_ways(const cairn_lane *lanes, size_t count, uint64_t steps, size_t ways)
{
    words x[WAYS];
    load_groups(x, ways, lanes, count, 0);
    for (; steps > 0; steps--) {
        UNROLLED
        for (size_t way = 0; way < ways; way++)
            x[way] = aes128_step(x[way]);
    }
    store_groups(lanes, count, 0, x, ways);
}

void KERNEL(aes128)(const struct layout *layout, const cairn_lane *lanes, size_t count,
                    uint64_t steps)
{
    (void)layout;
    if (count <= BLOCKS)
        aes128_ways(lanes, count, steps, 1);
    else if (count <= 2 * (size_t)BLOCKS)
        aes128_ways(lanes, count, steps, 2);
    else
        aes128_ways(lanes, count, steps, WAYS);
}

#endif
