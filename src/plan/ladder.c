/* For few pebbles. There is a ladder of nodes for each number of pebbles, standing on the one
 * before. Each rung is the last, with the largest node that fits from the earlier ladders put above
 * it. */
#include "plan/method.h"

static bool add_rung(struct pool *pool, uint32_t right, bool only_if_repeatable)
{
    if (cairn_pool_join(pool, pool->count - 1, right) == NO_NODE)
        return false;
    if (!only_if_repeatable)
        return true;
    bool repeatable = cairn_pool_join(pool, pool->count - 1, right) != NO_NODE;
    cairn_pool_undo(pool);
    return repeatable;
}

/* Returns whether only the limit of `rungs` stopped it. The very largest node that fits often
 * leaves room for no further rung, so it is saved for the end. */
static bool build_ladder(struct pool *pool, uint64_t length, uint32_t rungs)
{
    uint32_t earlier = pool->count;
    cairn_pool_rank(pool);
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t rank = 0; rank < earlier && pool->nodes[pool->count - 1].size < length;) {
            if (pool->count - earlier == rungs)
                return true;
            rank += !add_rung(pool, pool->ranking[rank].node, pass == 0);
        }
    return false;
}

/* Short ladders make a small shape, so they are tried first. */
void cairn_ladder_build(struct workspace *work)
{
    struct pool *pool = &work->pool;
    struct budget budget = pool->budget;
    for (uint32_t rungs = 2; cairn_pool_reset(pool, budget); rungs *= 2) {
        bool cut_short = false;
        for (uint64_t pebbles = 2; pebbles <= budget.pebbles; pebbles++) {
            pool->budget.pebbles = pebbles;
            cut_short |= build_ladder(pool, work->length, rungs);
        }
        cairn_root_find(&work->root, pool, 1);
        if (work->root.reach >= work->length || !cut_short ||
            rungs * (budget.pebbles - 1) > CAIRN_MAX_NODES)
            return;
    }
}
