/* The ways to build a shape for a budget. Each fills the pool, and finds a root in it. They use
 * whole numbers only, so that every machine builds the same shape. */
#ifndef CAIRN_PLAN_METHOD_H
#define CAIRN_PLAN_METHOD_H

#include "core/bits.h"
#include "plan/root.h"

enum {
    GRID_MAX_HASHES = 24,
    BEAM_MAX_PEBBLES = 256,
    BEAM_MAX_SCORES = 64,
    ONE = 256 /* fractions are counted in these */
};

/* How one of the beam's scores weighs a node. Each is in 1/ONE. */
struct weights {
    int32_t slope; /* the pebbles that a doubling of size may cost, over the average */
    int32_t work, ramp, spine, peak;
};

/* What a method may vary from one try to the next. */
struct tuning {
    int32_t caps[GRID_MAX_HASHES + 1]; /* the grid's, in 1/65536 more than an even spread */
    unsigned score_count;
    unsigned bucket_width; /* in 1/ONE of the bucket's least size */
    struct weights scores[BEAM_MAX_SCORES];
};

struct workspace {
    uint64_t length; /* that is wanted */
    struct budget limit;
    struct pool pool;
    struct root root;
    struct tuning tuning;
    cairn_shape *best;      /* NULL until one is found */
    cairn_shape *inherited; /* the longest try so far, for the beam to build on; or NULL */
    struct beam *beam;      /* its memory, once it has run */
    uint32_t renamed[CAIRN_MAX_NODES]; /* where the best shape's nodes are in the pool */
    uint64_t random;
    const cairn_goal *goal;
    uint64_t expected_steps;
    bool stopped;
};

/* Reports progress. Returns false once the caller has asked to stop, or memory has run out. */
static inline bool may_go_on(struct workspace *work)
{
    const cairn_goal *goal = work->goal;
    uint64_t done = smaller(work->pool.steps, work->expected_steps);
    if (goal->progress && !work->stopped)
        work->stopped = goal->progress(goal->context, done, work->expected_steps) != 0;
    return !work->stopped && !work->pool.out_of_memory;
}

/* Each builds in a pool that holds only the leaf. */
void cairn_halves_build(struct workspace *work);
void cairn_fibonacci_build(struct workspace *work);
void cairn_grid_build(struct workspace *work);
void cairn_beam_build(struct workspace *work);
void cairn_ladder_build(struct workspace *work);
void cairn_merge_build(struct workspace *work);

/* Each changes its own part of the tuning. */
void cairn_grid_vary(struct workspace *work, struct budget budget);
void cairn_beam_vary(struct workspace *work, struct budget budget);

/* From `low` to `high`, by Knuth's linear congruential generator. */
static inline int32_t random_between(struct workspace *work, int32_t low, int32_t high)
{
    work->random = work->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (int32_t)((work->random >> 33) % (uint64_t)(high - low + 1));
}

#endif
