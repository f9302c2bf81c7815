/* Where a shape's pebbles lie, from the counter alone.
 *
 * Each region is set up in the hashes that those above it have to spare. That leaves a pebble where
 * the set-up has reached, and one at the start of each node of its right spine below there. */
#include "core/bits.h"
#include "core/shaped.h"

/* The parent of the lowest region that a subtree has with `count` values left. The leaf is its own
 * child, so it serves as the parent of the last region. */
static const cairn_node *lowest_parent(const cairn_node *nodes, const cairn_node *subtree,
                                       uint64_t count)
{
    while (subtree != &nodes[LEAF] && count <= nodes[subtree->left].size)
        subtree = &nodes[subtree->left];
    return subtree;
}

/* The hashes that a subtree's last `count` releases leave unused. Each region's slack goes first to
 * the set-ups below it. */
static uint64_t hashes_spare(const cairn_node *nodes, const cairn_node *subtree, uint64_t count)
{
    uint64_t spare = 0;
    uint64_t unpaid = 0;
    while (count > 0) {
        const cairn_node *parent = lowest_parent(nodes, subtree, count);
        const cairn_node *region = &nodes[parent->left];
        uint64_t paid = smaller(unpaid, region->slack);
        spare += region->slack - paid;
        unpaid = unpaid - paid + region->size - 1;
        count -= region->size;
        subtree = &nodes[parent->right];
    }
    return spare;
}

/* count * shape->hashes, from products of 32 bits. For the plain product a Cortex-M0 would call a
 * helper, at the deepest point of the stack. */
static uint64_t hashes_in(const cairn_shape *shape, uint64_t count)
{
    uint32_t high = (uint32_t)(count >> 32) * shape->hashes;
    uint32_t middle = (uint16_t)(count >> 16) * shape->hashes;
    uint32_t low = (uint16_t)count * shape->hashes;
    return ((uint64_t)high << 32) + ((uint64_t)middle << 16) + low;
}

/* Goes to the start of the region above `end`. */
static void enter_region(struct walk *walk, const cairn_shape *shape, uint64_t counter)
{
    const cairn_node *nodes = shape->nodes;
    const cairn_node *subtree = &nodes[walk->parent ? walk->parent->right : shape->node_count - 1];
    walk->position = walk->reached = walk->end;
    walk->parent = lowest_parent(nodes, subtree, counter - walk->end);
    walk->spine = &nodes[walk->parent->left];
    walk->end += walk->spine->size;
    if (walk->spine == &nodes[LEAF])
        return;
    /* Few set-ups have begun at any time, and `lead` spares the others a descent. */
    uint64_t above = counter - walk->end;
    if (walk->parent->lead == 0 || hashes_in(shape, above) < walk->parent->lead)
        walk->reached = walk->end - 1 - hashes_spare(nodes, &nodes[walk->parent->right], above);
}

bool cairn_walk_on(struct walk *walk, const cairn_shape *shape, uint64_t counter)
{
    if (walk->position < walk->reached) {
        walk->spine = &shape->nodes[walk->spine->right];
        walk->position = smaller(walk->end - walk->spine->size, walk->reached);
    } else if (walk->end < counter) {
        enter_region(walk, shape, counter);
    } else {
        return false;
    }
    return true;
}
