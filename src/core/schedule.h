/* What follows from the counter. docs/algorithm.md derives it.
 *
 * Each set bit of the counter is a sub-pebbler, whose order is the index of that bit. The bits
 * below count the initial rounds that it has left. */
#ifndef CAIRN_CORE_SCHEDULE_H
#define CAIRN_CORE_SCHEDULE_H

#include <cairn/core.h>

#include "core/bits.h"

/* The position that a sub-pebbler works towards: the first that it will output. */
static inline uint64_t top_position(uint64_t remaining, unsigned order)
{
    return remaining - low_bits(remaining, order) - 1;
}

/* The optimal schedule for order i, summed over its last u initial rounds, u <= 2^(i-1). */
static inline uint64_t optimal_sum(unsigned i, uint64_t u)
{
    unsigned m = bit_length(u);
    unsigned l = bit_length(power_of_two(m) - u);
    /* A term may wrap below zero; the sum does not. */
    uint64_t twice = (i - l) * u + (((uint64_t)l + 3 - m) << m) - power_of_two(l) - 2;
    return (twice + (i + u) % 2) / 2;
}

/* The hashes that a sub-pebbler has still to do, under either in-place schedule. */
static inline uint64_t hashes_owed(cairn_schedule schedule, unsigned order, uint64_t rounds_left)
{
    uint64_t all = power_of_two(order) - 1;
    if (rounds_left == 0)
        return 0;
    if (2 * rounds_left > all)
        return all;
    uint64_t owed =
        schedule == CAIRN_SPEED2 ? 2 * rounds_left - 1 : optimal_sum(order, rounds_left);
    /* Never more than `all` in fact. Saying so lets memory safety stand without the formula. */
    return smaller(owed, all);
}

/* The bits of the sub-pebblers that hash in this round: those that outlast it, and that it leaves
 * in the second half of their initial rounds. */
static inline uint64_t hashing_orders(uint64_t remaining)
{
    uint64_t after = remaining - 1;
    return remaining & after & ~(after << 1);
}

/* The position of the pebble in a slot, or CAIRN_NO_POSITION if the slot is empty. */
uint64_t cairn_slot_position(cairn_schedule schedule, uint64_t remaining, unsigned slot);

/* A named schedule, round by round; NULL if there is no such schedule. */
cairn_work *cairn_named_work(cairn_schedule schedule);

#endif
