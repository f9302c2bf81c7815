/* Keccak-256 and SHA3-256 (FIPS 202). Each 64-bit element of a vector serves a different value.
 *
 * The includer gives lanes.h or one_lane.h. */
#ifndef CAIRN_KERNEL_KECCAK256_LANES_H
#define CAIRN_KERNEL_KECCAK256_LANES_H

#include "function/kernel/unroll.h"

enum {
    RATE = KECCAK_BLOCK / 8
};

static const uint64_t keccak_rounds[24] = {
    0x0000000000000001, 0x0000000000008082, 0x800000000000808a, 0x8000000080008000,
    0x000000000000808b, 0x0000000080000001, 0x8000000080008081, 0x8000000000008009,
    0x000000000000008a, 0x0000000000000088, 0x0000000080008009, 0x000000008000000a,
    0x000000008000808b, 0x800000000000008b, 0x8000000000008089, 0x8000000000008003,
    0x8000000000008002, 0x8000000000000080, 0x000000000000800a, 0x800000008000000a,
    0x8000000080008081, 0x8000000000008080, 0x0000000080000001, 0x8000000080008008};

static const unsigned keccak_rotations[5][5] = {
    {0, 1, 62, 28, 27},  {36, 44, 6, 55, 20}, {3, 10, 43, 25, 39},
    {41, 45, 15, 21, 8}, {18, 2, 61, 56, 14},
};

/* Builds each row of `to` whole, so that few values are live at once. */
INLINE void keccak_round(longs to[25], const longs from[25], uint64_t constant)
{
    longs parity[5];
    UNROLLED
    for (unsigned x = 0; x < 5; x++)
        parity[x] = from[x] ^ from[x + 5] ^ from[x + 10] ^ from[x + 15] ^ from[x + 20];
    longs theta[5];
    UNROLLED
    for (unsigned x = 0; x < 5; x++)
        theta[x] = computed_once(parity[(x + 4) % 5] ^ rotate_left(parity[(x + 1) % 5], 1));
    UNROLLED
    for (unsigned y = 0; y < 5; y++) {
        longs row[5];
        UNROLLED
        for (unsigned x = 0; x < 5; x++) {
            unsigned column = (x + 3 * y) % 5;
            row[x] = rotate_left(from[column + 5 * x] ^ theta[column], keccak_rotations[x][column]);
        }
        UNROLLED
        for (unsigned x = 0; x < 5; x++)
            to[x + 5 * y] = row[x] ^ (~row[(x + 1) % 5] & row[(x + 2) % 5]);
    }
    to[0] ^= constant;
}

/* Outside the loop, the compiler drops the first round's work on zeros, and the last round's on
 * words that are not in the digest. In WebAssembly that is not worth the bytes. */
#ifdef __wasm__
#define PEELED 0
#else
#define PEELED 1
#endif

INLINE void keccak_permute(longs state[25])
{
    longs between[25];
    longs *from = PEELED ? between : state;
    longs *to = PEELED ? state : between;
    if (PEELED)
        keccak_round(from, to, keccak_rounds[0]);
    for (unsigned round = PEELED; round < 24 - PEELED; round += 2) {
        keccak_round(to, from, keccak_rounds[round]);
        keccak_round(from, to, keccak_rounds[round + 1]);
    }
    if (PEELED)
        keccak_round(to, from, keccak_rounds[23]);
}

INLINE void keccak_plain_step(longs x[4], uint64_t padding)
{
    longs state[25] = {x[0], x[1], x[2], x[3]};
    state[4] ^= padding;
    state[RATE - 1] ^= UINT64_C(0x80) << 56;
    keccak_permute(state);
    memcpy(x, state, 4 * sizeof *x);
}

INLINE void place_long(longs *message, size_t at, longs x)
{
    unsigned shift = at % 8 * 8;
    message[at / 8] |= x << shift;
    message[at / 8 + 1] |= x >> 1 >> (63 - shift);
}

static void keccak_laid_out_step(const struct layout *layout, longs x[4], longs positions)
{
    longs message[2 * RATE];
    longs state[25];
    UNROLLED
    for (size_t i = 0; i < 2 * (size_t)RATE; i++)
        message[i] = (longs){0} | layout->message.longs[i];
    if (layout->recipe.salt_size > 0)
        place_long(message, layout->value_at - POSITION_SIZE, big_endian(positions));
    for (size_t i = 0; i < 4; i++)
        place_long(message, layout->value_at + 8 * i, x[i] & layout->value_mask.longs[i]);
    memset(state, 0, sizeof state);
    for (size_t done = 0; done < layout->blocks; done++) {
        UNROLLED
        for (size_t i = 0; i < RATE; i++)
            state[i] ^= message[done * RATE + i];
        keccak_permute(state);
    }
    memcpy(x, state, 4 * sizeof *x);
}

void KERNEL(keccak256)(const struct layout *layout, const cairn_lane *lanes, size_t count,
                       uint64_t steps)
{
    longs x[4];
    load_longs(x, lanes, count, 0);
    if (layout->plain) {
        for (; steps > 0; steps--)
            keccak_plain_step(x, layout->keccak_padding);
    } else {
        longs positions = load_positions(lanes, count);
        for (; steps > 0; steps--, positions += 1)
            keccak_laid_out_step(layout, x, positions);
    }
    store_longs(lanes, count, 0, x);
}

#endif
