#include "plan/pool.h"

#include <stdlib.h>
#include <string.h>

/* Returns `items` with room for `needed` of them, or unchanged if memory has run out. */
static void *with_room(struct pool *pool, void *items, size_t *room, size_t needed, size_t size)
{
    if (needed <= *room)
        return items;
    void *more = realloc(items, 2 * needed * size);
    if (!more) {
        pool->out_of_memory = true;
        return items;
    }
    *room = 2 * needed;
    return more;
}

static bool make_room_for_node(struct pool *pool)
{
    size_t words = pool->word_count + 2 * (size_t)pool->budget.pebbles + 2;
    pool->nodes =
        with_room(pool, pool->nodes, &pool->node_room, pool->count + 1, sizeof *pool->nodes);
    pool->words = with_room(pool, pool->words, &pool->word_room, words, sizeof *pool->words);
    pool->ranking =
        with_room(pool, pool->ranking, &pool->ranking_room, pool->count + 1, sizeof *pool->ranking);
    return !pool->out_of_memory;
}

bool cairn_pool_reset(struct pool *pool, struct budget budget)
{
    pool->budget = budget;
    pool->count = 0;
    pool->word_count = 0;
    if (!make_room_for_node(pool))
        return false;
    pool->nodes[pool->count++] =
        (struct node){.size = 1, .slack = budget.hashes, .spine_length = 1, .ramp_length = 1};
    pool->words[pool->word_count++] = 0;
    pool->words[pool->word_count++] = budget.hashes;
    return true;
}

void cairn_pool_free(struct pool *pool)
{
    free(pool->nodes);
    free(pool->words);
    free(pool->ranking);
}

int cairn_pool_extend_ramp(struct pool *pool, uint64_t *spares, const struct node *left,
                           const struct node *right)
{
    uint64_t setup = left->size - 1;
    if (setup > right->slack || right->spine_length >= pool->budget.pebbles)
        return -1;
    const uint64_t *spine = spine_of(pool, left);
    const uint64_t *ramp = ramp_of(pool, right);
    uint32_t length = left->ramp_length;
    uint32_t unplaced = 0; /* of the left's spine: the more is spare, the less is set up yet */
    pool->steps += right->ramp_length;
    for (uint32_t held = 1; held <= right->ramp_length; held++) {
        uint64_t spare = ramp[held - 1];
        while (unplaced < left->spine_length && spine[unplaced] <= spare)
            unplaced++;
        uint32_t together = held + 1 + left->spine_length - unplaced;
        if (together > pool->budget.pebbles)
            return -1;
        for (; length < together; length++)
            spares[length - left->ramp_length] =
                capped_slack(left->slack + (spare > setup ? spare - setup : 0));
    }
    return (int)(length - left->ramp_length);
}

uint32_t cairn_pool_join(struct pool *pool, uint32_t left_index, uint32_t right_index)
{
    if (!make_room_for_node(pool))
        return NO_NODE;
    const struct node *left = &pool->nodes[left_index];
    const struct node *right = &pool->nodes[right_index];
    uint64_t *spine = pool->words + pool->word_count;
    uint64_t *ramp = spine + right->spine_length + 1;
    int added = cairn_pool_extend_ramp(pool, ramp + left->ramp_length, left, right);
    if (added < 0)
        return NO_NODE;
    struct node node = {.size = left->size + right->size,
                        .slack = joined_slack(left, right),
                        .left = left_index,
                        .right = right_index,
                        .spine_length = right->spine_length + 1,
                        .ramp_length = left->ramp_length + (uint32_t)added,
                        .lists = pool->word_count};
    memcpy(spine, spine_of(pool, right), right->spine_length * sizeof *spine);
    spine[right->spine_length] = node.size - 1;
    memcpy(ramp, ramp_of(pool, left), left->ramp_length * sizeof *ramp);
    pool->word_count += node.spine_length + node.ramp_length;
    pool->steps += node.ramp_length;
    pool->nodes[pool->count] = node;
    return pool->count++;
}

void cairn_pool_undo(struct pool *pool)
{
    pool->word_count = pool->nodes[--pool->count].lists;
}

/* No two compare equal, so every qsort gives the same order. */
static int compare_ranked(const void *one, const void *other)
{
    const struct ranked *a = one, *b = other;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

void cairn_pool_rank(struct pool *pool)
{
    for (uint32_t i = 0; i < pool->count; i++)
        pool->ranking[i] = (struct ranked){pool->nodes[i].size, i};
    qsort(pool->ranking, pool->count, sizeof *pool->ranking, compare_ranked);
    pool->steps += 32 * (uint64_t)pool->count;
}
