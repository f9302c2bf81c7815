/* A shape's most pebbles, found without visiting the counters.
 *
 * The fewer hashes a subtree still has to spare, the further the set-ups below it have got, and the
 * more pebbles they hold. So all that matters about a subtree is its ramp: entry h is the least it
 * has to spare at any counter where it holds more than h pebbles. A ramp is as long as the most
 * pebbles, and follows from the ramps of the children. */
#include "core/bits.h"
#include "core/bytes.h"
#include "core/shaped.h"

/* The ramps lie end to end, and the newest grows in the room after them. */
struct ramps {
    const cairn_node *nodes;
    uint64_t *starts; /* of each node's ramp in `words`, and then of the newest */
    uint64_t *words;
    size_t room;
    size_t newest;
    size_t length; /* of the newest */
};

/* Makes the newest ramp at least that long. */
static bool lengthen(struct ramps *ramps, size_t length)
{
    if (length > ramps->room - ramps->newest)
        return false;
    while (ramps->length < length)
        ramps->words[ramps->newest + ramps->length++] = UINT64_MAX;
    return true;
}

/* Puts a node's ramp over the start of the newest. */
static bool overlay(struct ramps *ramps, uint32_t node)
{
    size_t start = (size_t)ramps->starts[node];
    size_t length = (size_t)ramps->starts[node + 1] - start;
    if (!lengthen(ramps, length))
        return false;
    memcpy(ramps->words + ramps->newest, ramps->words + start, length * sizeof(uint64_t));
    return true;
}

/* Turns the newest ramp into that of the same subtree with `left` joined below it. */
static bool join_below(struct ramps *ramps, uint32_t left)
{
    const cairn_node *region = &ramps->nodes[left];
    const cairn_node *spine = region;
    uint64_t *ramp = ramps->words + ramps->newest;
    size_t pebbles = 1;
    /* Going down, the region owes less and less, and each entry moves to one already read. */
    for (size_t h = ramps->length; h-- > 0;) {
        uint64_t owed = smaller(region->size - 1, ramp[h]);
        for (; spine->size - 1 > owed; spine = &ramps->nodes[spine->right])
            pebbles++;
        if (!lengthen(ramps, h + pebbles + 1))
            return false;
        ramp[h + pebbles] = ramp[h] - owed + region->slack;
        ramp[h] = UINT64_MAX;
    }
    for (size_t h = ramps->length - 1; h > 0; h--)
        ramp[h - 1] = smaller(ramp[h - 1], ramp[h]);
    return overlay(ramps, left);
}

/* A node without slack is never a left child, so it needs no ramp. */
static bool find_ramps(struct ramps *ramps, size_t count)
{
    if (!lengthen(ramps, 1))
        return false;
    ramps->words[0] = ramps->nodes[LEAF].slack;
    ramps->starts[LEAF] = 0;
    for (size_t i = 0; i < count; i++) {
        const cairn_node *node = &ramps->nodes[i];
        if (i != LEAF && node->slack > 0 &&
            !(overlay(ramps, node->right) && join_below(ramps, node->left)))
            return false;
        ramps->newest += ramps->length;
        ramps->starts[i + 1] = ramps->newest;
        ramps->length = 0;
    }
    return true;
}

cairn_status cairn_shape_certify(cairn_shape *shape, uint64_t *work, size_t size, uint64_t length)
{
    if (!shape || !work)
        return CAIRN_INVALID;
    cairn_shape certified = *shape;
    certified.length = length;
    cairn_status status = cairn_shape_validate(&certified);
    if (status != CAIRN_OK)
        return status;
    size_t count = shape->node_count;
    size_t words = size / sizeof *work;
    if (words <= 2 * count)
        return CAIRN_EXHAUSTED;

    /* The chain is the left children passed on the way down to its last position, and that leaf. */
    uint64_t *passed = work;
    size_t depth = 0;
    for (uint32_t at = (uint32_t)count - 1; at != LEAF;) {
        const cairn_node *node = &shape->nodes[at];
        at = node->left;
        if (length > shape->nodes[at].size) {
            length -= shape->nodes[at].size;
            passed[depth++] = at;
            at = node->right;
        }
    }
    struct ramps ramps = {
        shape->nodes, work + count, work + 2 * count + 1, words - 2 * count - 1, 0, 0};
    bool fits = find_ramps(&ramps, count) && overlay(&ramps, LEAF);
    while (fits && depth > 0)
        fits = join_below(&ramps, (uint32_t)passed[--depth]);
    if (!fits)
        return CAIRN_EXHAUSTED;
    certified.pebbles = (uint32_t)ramps.length;
    *shape = certified;
    return CAIRN_OK;
}
