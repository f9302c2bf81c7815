/* The subtrees that a search has built for one budget, with what it takes to judge them. */
#ifndef CAIRN_PLAN_POOL_H
#define CAIRN_PLAN_POOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LEAF 0
#define NO_NODE UINT32_MAX

struct budget {
    uint64_t hashes;
    uint64_t pebbles;
};

/* A closed subtree: each left child in it can be set up in the slack of its right sibling. */
struct node {
    uint64_t size;
    uint64_t slack; /* hashes that its releases leave for others */
    uint32_t left, right;
    uint32_t spine_length; /* its pebbles once it is set up */
    uint32_t ramp_length;  /* its most pebbles at any time */
    uint32_t number;       /* for cairn_root_cut */
    size_t lists;          /* where its spine and then its ramp lie in the pool's words */
};

struct ranked {
    uint64_t size;
    uint32_t node;
};

struct pool {
    struct budget budget;
    struct node *nodes;
    uint64_t *words;
    struct ranked *ranking; /* the nodes, largest first, as of the last cairn_pool_rank */
    uint32_t count;
    size_t word_count;
    size_t node_room, word_room, ranking_room;
    uint64_t steps; /* a measure of time that is the same on every machine */
    bool out_of_memory;
};

/* How far below the node's top each of its pebbles lies once it is set up, nearest first. */
static inline const uint64_t *spine_of(const struct pool *pool, const struct node *node)
{
    return pool->words + node->lists;
}

/* Entry h is the fewest hashes that the node leaves spare while it holds more than h pebbles. */
static inline const uint64_t *ramp_of(const struct pool *pool, const struct node *node)
{
    return spine_of(pool, node) + node->spine_length;
}

/* Leaves only the leaf. Returns false if there is no memory for it. */
bool cairn_pool_reset(struct pool *pool, struct budget budget);
void cairn_pool_free(struct pool *pool);

/* Writes the entries by which the ramp of (left, right) is longer than that of `left`, and returns
 * how many. Returns -1 if the pair is not closed, or is over the budget. */
int cairn_pool_extend_ramp(struct pool *pool, uint64_t *spares, const struct node *left,
                           const struct node *right);

/* Adds (left, right) and returns its index, or NO_NODE where the call above would fail. It may move
 * the nodes. */
uint32_t cairn_pool_join(struct pool *pool, uint32_t left, uint32_t right);

/* Takes back the last join. */
void cairn_pool_undo(struct pool *pool);

void cairn_pool_rank(struct pool *pool);

/* Slack stops growing here, far above what any set-up can use. */
static inline uint64_t capped_slack(uint64_t slack)
{
    const uint64_t most = UINT64_C(1) << 62;
    return slack < most ? slack : most;
}

static inline uint64_t joined_slack(const struct node *left, const struct node *right)
{
    return capped_slack(left->slack + right->slack - (left->size - 1));
}

#endif
