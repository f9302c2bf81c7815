/* The top of a shape: closed nodes side by side, the regions, from the seed up. Unlike the children
 * of a closed node they need not make time for each other, as the first pass sets them all up. */
#ifndef CAIRN_PLAN_ROOT_H
#define CAIRN_PLAN_ROOT_H

#include <cairn/plan.h>

#include "plan/pool.h"

struct root {
    uint64_t reach; /* the sum of their sizes */
    uint32_t count;
    uint32_t regions[CAIRN_MAX_PLANNED_PEBBLES];
};

/* Lines up as many values as it can within the pool's budget. For each place it weighs the
 * `choices` largest nodes that fit. */
void cairn_root_find(struct root *root, struct pool *pool, unsigned choices);

/* Returns a shape of exactly `length` values, which is at most the reach, in one allocation. Only
 * its nodes' children are filled in. Returns NULL if memory runs out. */
cairn_shape *cairn_root_cut(const struct root *root, struct pool *pool, uint64_t length);

#endif
