/* Choosing the checkpoints for a bulk reversal. docs/algorithm.md has the picture. */
#ifndef CAIRN_BULK_LEVELS_H
#define CAIRN_BULK_LEVELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The forward pass leaves `checkpoints` values, `stride` apart. Each of `depth` refills takes
 * `lanes` values from the level above, and makes `fanout` of each. */
struct levels {
    uint64_t stride;
    size_t checkpoints;
    size_t lanes;
    size_t fanout;
    unsigned depth;
    unsigned buffers; /* of lanes * fanout values: one a refill, and a spare for threads */
};

static inline uint64_t values_held(const struct levels *levels)
{
    return levels->checkpoints + (uint64_t)levels->buffers * levels->lanes * levels->fanout;
}

/* Returns false if `room` values are too few to do better than the in-place pebbler. */
bool cairn_choose_levels(struct levels *levels, uint64_t count, size_t room, bool threaded);

#endif
