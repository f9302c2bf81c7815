/* Shapes: the numbers that follow from a tree. */
#include "core/bits.h"
#include "core/bytes.h"
#include "core/shaped.h"

/* How long before its end a subtree has `wanted` hashes still to spare, or 0 if it never has. */
static uint64_t lead_for(const cairn_shape *shape, uint32_t subtree, uint64_t wanted)
{
    uint64_t releases = 0;
    while (subtree != LEAF && wanted > shape->hashes) {
        const cairn_node *node = &shape->nodes[subtree];
        const cairn_node *left = &shape->nodes[node->left];
        if (wanted <= left->slack) {
            subtree = node->left;
        } else {
            wanted = wanted - left->slack + (left->size - 1);
            releases += left->size;
            subtree = node->right;
        }
    }
    return wanted <= shape->hashes ? releases * shape->hashes + wanted : 0;
}

/* Works out a node from its children. The nodes before it are known to be right. */
static cairn_status derive_node(const cairn_shape *shape, cairn_node *node, size_t index)
{
    *node = (cairn_node){shape->nodes[index].left, shape->nodes[index].right, 1, shape->hashes, 0};
    if (index == LEAF)
        return node->left == LEAF && node->right == LEAF ? CAIRN_OK : CAIRN_DAMAGED;
    if (node->left >= index || node->right >= index)
        return CAIRN_DAMAGED;
    const cairn_node *left = &shape->nodes[node->left];
    const cairn_node *right = &shape->nodes[node->right];
    node->size = left->size + right->size;
    /* Every time and every slack is at most size * hashes, so none overflows. */
    uint64_t high = (node->size >> 32) * shape->hashes;
    if (node->size < left->size || (high + (low_bits(node->size, 32) * shape->hashes >> 32)) >> 32)
        return CAIRN_DAMAGED;
    /* Only the first pass can do the work of a node without slack, and only on the right spine. */
    if (left->slack == 0)
        return CAIRN_REJECTED;
    uint64_t setup = left->size - 1;
    node->slack =
        right->slack > 0 && setup <= right->slack ? right->slack - setup + left->slack : 0;
    node->lead = lead_for(shape, node->right, setup);
    return CAIRN_OK;
}

static bool within_limits(const cairn_shape *shape)
{
    return shape && shape->nodes && shape->node_count - 1 < CAIRN_MAX_NODES && shape->hashes >= 1 &&
           shape->hashes <= CAIRN_MAX_HASHES && !shape->reserved[0] && !shape->reserved[1];
}

cairn_status cairn_shape_init(cairn_shape *shape, cairn_node *nodes, size_t count, uint32_t hashes)
{
    if (!shape)
        return CAIRN_INVALID;
    *shape = (cairn_shape){.nodes = nodes, .node_count = count, .hashes = hashes};
    cairn_status status = within_limits(shape) ? CAIRN_OK : CAIRN_INVALID;
    for (size_t i = 0; i < count && status == CAIRN_OK; i++) {
        cairn_node node;
        status = derive_node(shape, &node, i);
        nodes[i] = node;
    }
    if (status == CAIRN_OK)
        shape->length = smaller(nodes[count - 1].size, CAIRN_MAX_LENGTH);
    else
        memset(shape, 0, sizeof *shape);
    return status;
}

cairn_status cairn_shape_validate(const cairn_shape *shape)
{
    if (!within_limits(shape))
        return CAIRN_INVALID;
    for (size_t i = 0; i < shape->node_count; i++) {
        const cairn_node *given = &shape->nodes[i];
        cairn_node node;
        cairn_status status = derive_node(shape, &node, i);
        if (status != CAIRN_OK)
            return status;
        if (given->size != node.size || given->slack != node.slack || given->lead != node.lead)
            return CAIRN_DAMAGED;
    }
    uint64_t longest = smaller(shape->nodes[shape->node_count - 1].size, CAIRN_MAX_LENGTH);
    return shape->length >= 1 && shape->length <= longest ? CAIRN_OK : CAIRN_INVALID;
}
