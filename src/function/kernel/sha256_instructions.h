/* SHA-256 on a processor's own instructions. A value is two vectors, which stay in registers.
 *
 * The includer gives pack_state, unpack_state, four_rounds and next_four_words. */
#ifndef CAIRN_KERNEL_SHA256_INSTRUCTIONS_H
#define CAIRN_KERNEL_SHA256_INSTRUCTIONS_H

#include "function/kernel/lanes.h"
#include "function/kernel/sha256_constants.h"

enum {
    WAYS = 2
};

enum message_form {
    PLAIN,
    HEX,
    LAID_OUT
};

INLINE words load(const void *bytes)
{
    words x;
    memcpy(&x, bytes, sizeof x);
    return x;
}

/* `ways` lanes take turns, so that one computes while the other waits for a result. */
INLINE void compress(words state[WAYS][2], words w[WAYS][4], size_t ways)
{
    words v[WAYS][2];
    memcpy(v, state, ways * sizeof *v);
    UNROLLED
    for (size_t i = 0; i < 16; i++) {
        UNROLLED
        for (size_t way = 0; way < ways; way++) {
            words *m = w[way];
            if (i >= 4)
                m[i % 4] =
                    next_four_words(m[i % 4], m[(i + 1) % 4], m[(i + 2) % 4], m[(i + 3) % 4]);
            four_rounds(v[way], m[i % 4] + load(sha256_rounds + 4 * i));
        }
    }
    UNROLLED
    for (size_t way = 0; way < ways; way++) {
        state[way][0] += v[way][0];
        state[way][1] += v[way][1];
    }
}

/* Sixteen bytes of the message, of which `part` is the index. */
INLINE words message_part(const struct layout *layout, enum message_form form, size_t part,
                          const words x[2], uint64_t position)
{
    if (form == PLAIN)
        return part < 2 ? x[part] : load(sha256_padding + 4 * (part - 2));
    if (form == HEX && part < 4) {
        words half = x[part / 2];
        return hex_digits(part % 2 ? zip_high_words(half >> 16, half)
                                   : zip_low_words(half >> 16, half));
    }
    words fixed = load(layout->message.words + 4 * part);
    if (form == HEX)
        return fixed;
    fixed |= shuffle_bytes((words)(longs){position}, load(layout->picks[2] + 16 * part));
    return computed_first(fixed) | shuffle_bytes(x[0], load(layout->picks[0] + 16 * part)) |
           shuffle_bytes(x[1], load(layout->picks[1] + 16 * part));
}

INLINE void step_ways(const struct layout *layout, enum message_form form, words x[WAYS][2],
                      const cairn_lane *lanes, size_t ways, uint64_t step)
{
    words state[WAYS][2];
    words w[WAYS][4];
    UNROLLED
    for (size_t way = 0; way < ways; way++)
        pack_state(state[way], load(layout->start), load(layout->start + 4));
    UNROLLED
    for (size_t done = 0; done < 2; done++) {
        if (done == (form == PLAIN ? 1 : layout->blocks))
            break;
        UNROLLED
        for (size_t i = 0; i < 4 * ways; i++)
            w[i / 4][i % 4] = message_part(layout, form, 4 * done + i % 4, x[i / 4],
                                           lanes[i / 4].position + step);
        compress(state, w, ways);
    }
    UNROLLED
    for (size_t way = 0; way < ways; way++)
        unpack_state(x[way], state[way]);
}

INLINE void run_ways(const struct layout *layout, enum message_form form, const cairn_lane *lanes,
                     size_t ways, uint64_t steps)
{
    words x[WAYS][2];
    UNROLLED
    for (size_t i = 0; i < 2 * ways; i++)
        x[i / 2][i % 2] = swap_bytes(load_group(lanes, ways, i / 2, i % 2 * 16));
    for (uint64_t step = 0; step < steps; step++)
        step_ways(layout, form, x, lanes, ways, step);
    UNROLLED
    for (size_t i = 0; i < 2 * ways; i++)
        store_group(lanes, ways, i / 2, i % 2 * 16, swap_bytes(x[i / 2][i % 2]));
}

INLINE void run_any_form(const struct layout *layout, const cairn_lane *lanes, size_t ways,
                         uint64_t steps)
{
    if (layout->plain)
        run_ways(layout, PLAIN, lanes, ways, steps);
    else if (layout->recipe.hash->traits & HASHES_HEX)
        run_ways(layout, HEX, lanes, ways, steps);
    else
        run_ways(layout, LAID_OUT, lanes, ways, steps);
}

void KERNEL(sha256)(const struct layout *layout, const cairn_lane *lanes, size_t count,
                    uint64_t steps)
{
    if (count == 1)
        run_any_form(layout, lanes, 1, steps);
    else
        run_any_form(layout, lanes, WAYS, steps);
}

#endif
