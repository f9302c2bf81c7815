/* SHA-256 with one lane in each word of a vector.
 *
 * The includer gives lanes.h or one_lane.h. */
#ifndef CAIRN_KERNEL_SHA256_LANES_H
#define CAIRN_KERNEL_SHA256_LANES_H

#include "function/kernel/sha256_constants.h"

INLINE words big_sigma(words x, unsigned a, unsigned b, unsigned c)
{
#ifdef VECTOR_BYTES
    return rotate_right(x, a) ^ rotate_right(x, b) ^ rotate_right(x, c);
#else
    /* A rotation overwrites its register, so sharing one spares a copy of x. */
    return rotate_right(rotate_right(x, b - a) ^ x, a) ^ rotate_right(x, c);
#endif
}

INLINE words small_sigma(words x, unsigned a, unsigned b, unsigned shift)
{
    return rotate_right(x, a) ^ rotate_right(x, b) ^ x >> shift;
}

/* The eight working words stay in place, and their names move round. */
INLINE void sha256_compress(words state[8], const words message[16])
{
    words v[8];
    words w[16];
    memcpy(v, state, sizeof v);
    memcpy(w, message, sizeof w);
    UNROLLED
    for (unsigned i = 0; i < 64; i++) {
        if (i >= 16)
            w[i % 16] += small_sigma(w[(i - 15) % 16], 7, 18, 3) + w[(i - 7) % 16] +
                         small_sigma(w[(i - 2) % 16], 17, 19, 10);
        words a = v[-i % 8];
        words b = v[(1 - i) % 8];
        words c = v[(2 - i) % 8];
        words e = v[(4 - i) % 8];
        words f = v[(5 - i) % 8];
        words g = v[(6 - i) % 8];
        words early = computed_first(v[(7 - i) % 8] + (w[i % 16] + sha256_rounds[i]));
        words sum = computed_first(early + (g ^ (e & (f ^ g)))) + big_sigma(e, 6, 11, 25);
        v[(3 - i) % 8] += sum;
        v[(7 - i) % 8] = sum + computed_first(big_sigma(a, 2, 13, 22) + (b ^ ((a ^ b) & (b ^ c))));
    }
    UNROLLED
    for (unsigned i = 0; i < 8; i++)
        state[i] += v[i];
}

INLINE void sha256_plain_step(words x[8])
{
    words w[16];
    UNROLLED
    for (size_t i = 0; i < 8; i++) {
        w[i] = x[i];
        w[8 + i] = splat(sha256_padding[i]);
        x[i] = splat(sha256_start[i]);
    }
    sha256_compress(x, w);
}

INLINE void place_word(words *message, size_t at, words x)
{
    unsigned shift = at % 4 * 8;
    message[at / 4] |= x >> shift;
    message[at / 4 + 1] |= x << 1 << (31 - shift);
}

/* `positions` is the high and the low word. */
static void sha256_laid_out_step(const struct layout *layout, words x[8], const words positions[2])
{
    words message[32];
    UNROLLED
    for (size_t i = 0; i < 32; i++)
        message[i] = splat(layout->message.words[i]);
    for (size_t i = 0; layout->recipe.salt_size > 0 && i < 2; i++)
        place_word(message, layout->value_at - POSITION_SIZE + 4 * i, positions[i]);
    for (size_t i = 0; i < 8; i++) {
        if (layout->recipe.hash->traits & HASHES_HEX) {
            message[2 * i] = hex_digits(x[i] >> 16);
            message[2 * i + 1] = hex_digits(x[i]);
        } else {
            place_word(message, layout->value_at + 4 * i, x[i] & layout->value_mask.words[i]);
        }
        x[i] = splat(layout->start[i]);
    }
    for (size_t done = 0; done < layout->blocks; done++)
        sha256_compress(x, message + 16 * done);
}

INLINE void sha256_laid_out(const struct layout *layout, words x[8], const cairn_lane *lanes,
                            size_t count, uint64_t steps)
{
    words positions[2];
    load_position_words(positions, lanes, count);
    for (; steps > 0; steps--) {
        sha256_laid_out_step(layout, x, positions);
        positions[1] += 1;
        /* A true comparison is all ones in a vector, and 1 in one lane. */
        positions[0] += (words)(positions[1] == 0) & 1;
    }
}

INLINE void swap_all_bytes(words x[8])
{
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        x[i] = swap_bytes(x[i]);
}

void KERNEL(sha256)(const struct layout *layout, const cairn_lane *lanes, size_t count,
                    uint64_t steps)
{
    words x[8];
    load_words(x, lanes, count, 0);
    load_words(x + 4, lanes, count, 16);
    swap_all_bytes(x);
    if (layout->plain) {
        for (; steps > 0; steps--)
            sha256_plain_step(x);
    } else {
        sha256_laid_out(layout, x, lanes, count, steps);
    }
    swap_all_bytes(x);
    store_words(lanes, count, 0, x);
    store_words(lanes, count, 16, x + 4);
}

#endif
