/* For few hashes. Level 0 is the leaf, and each later level is a run of ever longer nodes: each is
 * the one before, with a node of the previous level put below it. A value in level a is hashed
 * about a times. Each level stops at a cap, to leave pebbles for those that are built from it. */
#include "core/bits.h"
#include "plan/method.h"

enum {
    WHOLE = 1 << 16
};

static uint64_t levels_for(struct budget budget)
{
    return budget.hashes + 1;
}

static uint64_t cap_of(const struct workspace *work, uint64_t level)
{
    struct budget budget = work->pool.budget;
    return level * budget.pebbles * (uint64_t)(WHOLE + work->tuning.caps[level - 1]) /
           (levels_for(budget) * WHOLE);
}

/* With one hash a release, s regions of level 1 serve s + (s - 1) + ... + 1 values. */
static void build_triangle(struct workspace *work)
{
    struct pool *pool = &work->pool;
    uint32_t side = 1;
    while (side <= pool->budget.pebbles && (uint64_t)side * (side + 1) / 2 < work->length)
        side++;
    if (side > pool->budget.pebbles)
        return;
    for (uint32_t node = LEAF; node < side - 1;)
        node = cairn_pool_join(pool, LEAF, node);
    cairn_root_find(&work->root, pool, 1);
}

static void build_levels(struct workspace *work)
{
    struct pool *pool = &work->pool;
    uint32_t first = LEAF, last = LEAF; /* of the previous level */
    for (uint64_t level = 1; level <= levels_for(pool->budget); level++) {
        uint32_t start = pool->count, node = LEAF;
        for (uint32_t i = 0; i < cap_of(work, level) && pool->nodes[node].size < work->length;
             i++) {
            node = cairn_pool_join(pool, (uint32_t)smaller(first + i, last), node);
            if (node == NO_NODE)
                break;
        }
        if (pool->count > start) {
            first = start;
            last = pool->count - 1;
        }
    }
    cairn_root_find(&work->root, pool, 1);
}

void cairn_grid_build(struct workspace *work)
{
    if (work->pool.budget.hashes == 1)
        build_triangle(work);
    else
        build_levels(work);
}

/* Moves a run of caps together, since each limits the next. */
void cairn_grid_vary(struct workspace *work, struct budget budget)
{
    int32_t levels = (int32_t)levels_for(budget);
    int32_t from = random_between(work, 0, levels - 1);
    int32_t to = random_between(work, 0, 1) ? from : random_between(work, from, levels - 1);
    int32_t most = WHOLE >> random_between(work, 2, 5);
    int32_t change = random_between(work, -most, most);
    for (int32_t level = from; level <= to; level++) {
        int32_t cap = work->tuning.caps[level] + change;
        if (cap > -WHOLE && cap < 3 * WHOLE)
            work->tuning.caps[level] = cap;
    }
}
