#include "plan/root.h"

#include <stdlib.h>
#include <string.h>

#include "core/bits.h"

#define NEVER UINT64_MAX

/* Some regions, one on another, as they look from above. */
struct stack {
    uint64_t reach;
    uint32_t rank; /* of the highest; the next is no larger */
    /* Entry p: how many hashes must be spare for them to hold no more than p pebbles. */
    uint64_t needs[CAIRN_MAX_PLANNED_PEBBLES + 1];
};

static const struct node *ranked_node(const struct pool *pool, uint32_t rank)
{
    return &pool->nodes[pool->ranking[rank].node];
}

static bool fits(struct pool *pool, const struct stack *stack, const struct node *node)
{
    const uint64_t *ramp = ramp_of(pool, node);
    for (uint32_t held = node->ramp_length; held > 0; held--, pool->steps++)
        if (ramp[held - 1] < stack->needs[pool->budget.pebbles - held])
            return false;
    return true;
}

/* The first rank from `rank` on whose node fits, or the pool's count. */
static uint32_t next_fit(struct pool *pool, const struct stack *stack, uint32_t rank)
{
    while (rank < pool->count && !fits(pool, stack, ranked_node(pool, rank)))
        rank++;
    return rank;
}

static void append(struct pool *pool, struct stack *stack, uint32_t rank)
{
    const struct node *node = ranked_node(pool, rank);
    const uint64_t *spine = spine_of(pool, node);
    /* What the others hold once this node's set-up has begun, and leaves them only its slack. */
    uint64_t others = 0;
    while (stack->needs[others] > node->slack)
        others++;
    for (uint64_t pebbles = pool->budget.pebbles; pebbles > 0; pebbles--) {
        uint64_t need = stack->needs[pebbles - 1];
        if (pebbles > others) {
            uint64_t placed = pebbles - others;
            need = placed > node->spine_length ? 0 : spine[node->spine_length - placed];
        } else if (need != NEVER) {
            need += node->size - 1 - node->slack;
        }
        stack->needs[pebbles] = need;
    }
    stack->needs[0] = NEVER;
    stack->reach += node->size;
    stack->rank = rank;
    pool->steps += pool->budget.pebbles;
}

/* The reach if the node of `rank` comes next, and then always the largest that fits. */
static uint64_t greedy_reach(struct pool *pool, const struct stack *start, uint32_t rank)
{
    struct stack stack;
    stack.reach = start->reach;
    memcpy(stack.needs, start->needs, (size_t)(pool->budget.pebbles + 1) * sizeof *stack.needs);
    for (; rank < pool->count; rank = next_fit(pool, &stack, rank))
        append(pool, &stack, rank);
    return stack.reach;
}

static uint32_t best_fit(struct pool *pool, const struct stack *stack, unsigned choices)
{
    uint32_t rank = next_fit(pool, stack, stack->rank);
    uint32_t best = rank;
    uint64_t most = 0;
    for (unsigned i = 0; choices > 1 && i < choices && rank < pool->count; i++) {
        uint64_t reach = greedy_reach(pool, stack, rank);
        best = reach > most ? rank : best;
        most = larger(most, reach);
        rank = next_fit(pool, stack, rank + 1);
    }
    return best;
}

void cairn_root_find(struct root *root, struct pool *pool, unsigned choices)
{
    /* Later regions are too small to be worth the weighing. */
    const uint32_t weighed = 8;
    struct stack stack = {0};
    cairn_pool_rank(pool);
    root->count = 0;
    for (;;) {
        uint32_t rank = best_fit(pool, &stack, root->count < weighed ? choices : 1);
        if (rank == pool->count)
            break;
        append(pool, &stack, rank);
        root->regions[root->count++] = pool->ranking[rank].node;
    }
    root->reach = stack.reach;
}

/* The whole subtrees that hold the first `length` values. */
static void find_prefix(struct root *prefix, const struct root *root, const struct pool *pool,
                        uint64_t length)
{
    prefix->count = 0;
    for (const uint32_t *region = root->regions; length > 0; region++) {
        uint32_t index = *region;
        while (length > 0 && length < pool->nodes[index].size) {
            const struct node *node = &pool->nodes[index];
            bool within_left = length < pool->nodes[node->left].size;
            if (!within_left) {
                prefix->regions[prefix->count++] = node->left;
                length -= pool->nodes[node->left].size;
            }
            index = within_left ? node->left : node->right;
        }
        if (length > 0) {
            prefix->regions[prefix->count++] = index;
            length -= pool->nodes[index].size;
        }
    }
}

struct allocation {
    cairn_shape shape;
    cairn_node nodes[];
};

static uint32_t add_node(struct allocation *tree, uint32_t left, uint32_t right)
{
    tree->nodes[tree->shape.node_count] = (cairn_node){.left = left, .right = right};
    return (uint32_t)tree->shape.node_count++;
}

cairn_shape *cairn_root_cut(const struct root *root, struct pool *pool, uint64_t length)
{
    struct root prefix;
    find_prefix(&prefix, root, pool, length);
    struct node *nodes = pool->nodes;
    size_t count = prefix.count;
    /* `number` is first whether a node is used, and then its index in the shape. */
    for (uint32_t i = 0; i < pool->count; i++)
        nodes[i].number = 0;
    for (uint32_t i = 0; i < prefix.count; i++)
        nodes[prefix.regions[i]].number = 1;
    for (uint32_t i = pool->count - 1; i > LEAF; i--)
        if (nodes[i].number) {
            nodes[nodes[i].left].number = nodes[nodes[i].right].number = 1;
            count++;
        }
    struct allocation *tree = calloc(1, sizeof *tree + count * sizeof *tree->nodes);
    if (!tree) {
        pool->out_of_memory = true;
        return NULL;
    }
    tree->shape.nodes = tree->nodes;
    nodes[LEAF].number = add_node(tree, LEAF, LEAF);
    for (uint32_t i = 1; i < pool->count; i++)
        if (nodes[i].number)
            nodes[i].number =
                add_node(tree, nodes[nodes[i].left].number, nodes[nodes[i].right].number);
    for (uint32_t i = prefix.count, above = NO_NODE; i-- > 0;) {
        uint32_t region = nodes[prefix.regions[i]].number;
        above = above == NO_NODE ? region : add_node(tree, region, above);
    }
    return &tree->shape;
}
