#include "support/shapes.h"

bool with_labels = true;

void tree_begin(struct tree *tree)
{
    tree->nodes[0] = (cairn_node){.size = 1};
    tree->count = 1;
}

uint32_t tree_join(struct tree *tree, uint32_t left, uint32_t right)
{
    assert_true(tree->count < COUNT(tree->nodes));
    tree->nodes[tree->count] = (cairn_node){
        .left = left, .right = right, .size = tree->nodes[left].size + tree->nodes[right].size};
    return tree->count++;
}

cairn_status certify(cairn_shape *shape, uint64_t length)
{
    static uint64_t work[CAIRN_CERTIFY_SIZE(3000, 1500) / sizeof(uint64_t)];
    return cairn_shape_certify(shape, work, sizeof work, length);
}

void tree_finish(struct tree *tree, uint64_t length, uint32_t hashes)
{
    assert_ok(cairn_shape_init(&tree->shape, tree->nodes, tree->count, hashes));
    assert_ok(certify(&tree->shape, length));
}

void tree_halves(struct tree *tree, uint64_t length, uint32_t hashes)
{
    tree_begin(tree);
    for (uint32_t root = 0; tree->nodes[root].size < length;)
        root = tree_join(tree, root, root);
    tree_finish(tree, length, hashes);
}

void tree_fibonacci(struct tree *tree, uint64_t length, uint32_t hashes)
{
    tree_begin(tree);
    for (uint32_t root = 0; tree->nodes[root].size < length;)
        root = tree_join(tree, root, root > 0 ? root - 1 : 0);
    tree_finish(tree, length, hashes);
}

void tree_triangle(struct tree *tree, uint64_t length)
{
    tree_begin(tree);
    for (uint32_t row = 0, root = 0; tree->nodes[root].size < length;) {
        row = tree_join(tree, 0, row);
        root = tree_join(tree, row, root);
    }
    tree_finish(tree, length, 1);
}

void tree_random(struct tree *tree, uint64_t limit)
{
    uint32_t hashes = 1 + (uint32_t)random_below(random_below(2) ? 3 : 12);
    tree_begin(tree);
    for (uint64_t tries = random_below(60); tries > 0; tries--) {
        uint32_t recent = tree->count - 1 - (uint32_t)random_below(tree->count) / 4;
        uint32_t any = (uint32_t)random_below(tree->count);
        uint32_t node =
            random_below(2) ? tree_join(tree, recent, any) : tree_join(tree, any, recent);
        if (tree->nodes[node].size > limit ||
            cairn_shape_init(&tree->shape, tree->nodes, tree->count, hashes) != CAIRN_OK)
            tree->count--;
    }
    uint64_t size = tree->nodes[tree->count - 1].size;
    tree_finish(tree, random_below(2) ? size : 1 + random_below(size), hashes);
}

void shaped_open(struct shaped_rig *rig, enum hooks hooks, const cairn_shape *shape)
{
    toy_init(&rig->toy, hooks);
    rig->shape = shape;
    rig->slots = allocate(shape->pebbles * sizeof *rig->slots);
    memset(rig->slots, 0xa5, shape->pebbles * sizeof *rig->slots);
    rig->label_count = with_labels ? shape->pebbles : 0;
    size_t size = rig->label_count * sizeof *rig->labels;
    rig->labels = with_labels ? memset(allocate(size), 0xa5, size) : NULL;
}

void shaped_close(struct shaped_rig *rig)
{
    free(rig->slots);
    free(rig->labels);
}

cairn_status shaped_init(struct shaped_rig *rig, uint64_t length)
{
    size_t pebbles = rig->shape->pebbles;
    return cairn_shaped_init(&rig->pebbler, (uint8_t *)rig->slots, 8 * pebbles, rig->labels,
                             rig->label_count, &rig->toy.f, rig->shape, toy_seed, length);
}

cairn_status shaped_import(struct shaped_rig *rig, const uint8_t *state, size_t size)
{
    size_t pebbles = rig->shape->pebbles;
    return cairn_shaped_import(&rig->pebbler, (uint8_t *)rig->slots, 8 * pebbles, rig->labels,
                               rig->label_count, &rig->toy.f, rig->shape, state, size);
}

void shaped_ready(struct shaped_rig *rig, uint64_t length)
{
    toy_take(&rig->toy);
    assert_ok(shaped_init(rig, length));
    assert_ok(cairn_shaped_setup(&rig->pebbler, UINT64_MAX));
    assert_int_equal(toy_take(&rig->toy), length - 1);
}

unsigned shaped_pebbles(const struct shaped_rig *rig)
{
    uint64_t remaining = cairn_shaped_remaining(&rig->pebbler);
    unsigned pebbles = 0;
    bool in_its_place = true;
    for (unsigned slot = 0; slot < rig->shape->pebbles; slot++) {
        uint64_t x = rig->slots[slot];
        in_its_place &= x <= remaining;
        if (rig->labels)
            in_its_place &= x - 1 == rig->labels[slot].position;
        else if (x != 0 && slot > 0)
            in_its_place &= pebbles == slot && x > rig->slots[slot - 1];
        pebbles += x != 0;
    }
    assert_true(in_its_place);
    assert_int_equal(rig->pebbler.held, pebbles);
    return pebbles;
}

uint64_t shaped_next(struct shaped_rig *rig)
{
    uint8_t value[8];
    uint64_t remaining = cairn_shaped_remaining(&rig->pebbler);
    assert_ok(cairn_shaped_next(&rig->pebbler, value));
    assert_int_equal(toy_position(value), remaining - 1);
    assert_int_equal(cairn_shaped_remaining(&rig->pebbler), remaining - 1);
    assert_true(rig->toy.hashes <= rig->shape->hashes);
    return toy_take(&rig->toy);
}

void assert_as_if_new(const struct shaped_rig *rig)
{
    unsigned pebbles = shaped_pebbles(rig);
    if (cairn_shaped_remaining(&rig->pebbler) == 0)
        return;
    struct shaped_rig new;
    shaped_open(&new, JUMPS, rig->shape);
    shaped_ready(&new, cairn_shaped_remaining(&rig->pebbler));
    assert_int_equal(shaped_pebbles(&new), pebbles);
    for (unsigned i = 0; i < pebbles; i++) {
        unsigned slot = 0;
        while (slot < rig->shape->pebbles && rig->slots[slot] != new.slots[i])
            slot++;
        assert_true(slot < rig->shape->pebbles);
    }
    shaped_close(&new);
}
