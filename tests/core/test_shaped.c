/* The shaped pebbler's calls: set-up in pieces, skip, peek, and failure. */
#include "support/shapes.h"

static struct tree tree;
static struct shaped_rig rig;
static uint8_t value[8];

TEST(each_release_leaves_the_pebbles_that_the_counter_alone_gives)
{
    for (int i = 0; i < 300; i++) {
        tree_random(&tree, 400);
        shaped_open(&rig, i % 2 ? STEP_ONLY : JUMPS_AND_LANES, &tree.shape);
        shaped_ready(&rig, tree.shape.length);
        while (cairn_shaped_remaining(&rig.pebbler) > 0) {
            shaped_next(&rig);
            assert_as_if_new(&rig);
        }
        memset(value, 1, 8);
        assert_int_equal(cairn_shaped_next(&rig.pebbler, value), CAIRN_EXHAUSTED);
        assert_true(all_zero(value, 8));
        assert_int_equal(cairn_shaped_peek(&rig.pebbler, value, 0), CAIRN_EXHAUSTED);
        shaped_close(&rig);
    }
}

TEST(setup_keeps_to_its_budget_and_holds_the_rest_back)
{
    tree_fibonacci(&tree, 200, 5);
    shaped_open(&rig, JUMPS, &tree.shape);
    for (uint64_t budget = 1; budget < 199; budget++) {
        assert_ok(shaped_init(&rig, 200));
        assert_int_equal(cairn_shaped_setup(&rig.pebbler, 0), CAIRN_UNFINISHED);
        uint64_t left = 199;
        for (; left > budget; left -= budget) {
            assert_int_equal(cairn_shaped_setup(&rig.pebbler, budget), CAIRN_UNFINISHED);
            assert_int_equal(cairn_shaped_next(&rig.pebbler, value), CAIRN_UNFINISHED);
            assert_int_equal(cairn_shaped_skip(&rig.pebbler, 1), CAIRN_UNFINISHED);
            assert_int_equal(cairn_shaped_peek(&rig.pebbler, value, 0), CAIRN_UNFINISHED);
            assert_int_equal(toy_take(&rig.toy), budget);
        }
        assert_ok(cairn_shaped_setup(&rig.pebbler, budget));
        assert_int_equal(toy_take(&rig.toy), left);
        assert_as_if_new(&rig);
    }
    shaped_close(&rig);
}

TEST(the_seed_may_lie_in_any_slot)
{
    tree_halves(&tree, 64, 3);
    shaped_open(&rig, JUMPS, &tree.shape);
    for (size_t slot = 0; slot < 7; slot++) {
        uint8_t *slots = (uint8_t *)rig.slots;
        assert_ok(cairn_shaped_init(&rig.pebbler, slots, 56, rig.labels, rig.label_count,
                                    &rig.toy.f, &tree.shape, memcpy(slots + 8 * slot, toy_seed, 8),
                                    50));
        assert_true(all_zero(slots + 8, 48));
        assert_ok(cairn_shaped_setup(&rig.pebbler, 49));
        assert_as_if_new(&rig);
    }
    shaped_close(&rig);
}

TEST(a_skip_costs_no_more_than_releases_or_a_new_setup)
{
    for (int i = 0; i < 2000; i++) {
        struct shaped_rig twin;
        tree_random(&tree, 1000);
        shaped_open(&rig, JUMPS, &tree.shape);
        shaped_open(&twin, JUMPS, &tree.shape);
        shaped_ready(&rig, tree.shape.length);
        shaped_ready(&twin, tree.shape.length);
        for (uint64_t left = tree.shape.length; left > 0;) {
            assert_int_equal(cairn_shaped_skip(&rig.pebbler, left + 1), CAIRN_EXHAUSTED);
            uint64_t count = random_below(1 + left / (1 + random_below(8)));
            uint64_t released = 0;
            for (uint64_t j = 0; j < count; j++)
                released += shaped_next(&twin);
            assert_ok(cairn_shaped_skip(&rig.pebbler, count));
            left -= count;
            assert_int_equal(cairn_shaped_remaining(&rig.pebbler), left);
            uint64_t hashes = toy_take(&rig.toy);
            assert_true(hashes <= released && hashes <= left);
            assert_as_if_new(&rig);
            for (uint64_t j = random_below(20); j > 0 && left > 0; j--, left--)
                assert_int_equal(shaped_next(&rig), shaped_next(&twin));
        }
        shaped_close(&twin);
        shaped_close(&rig);
    }
}

TEST(a_peek_starts_from_the_nearest_pebble)
{
    tree_fibonacci(&tree, 150, 5);
    shaped_open(&rig, JUMPS, &tree.shape);
    for (shaped_ready(&rig, 150); cairn_shaped_remaining(&rig.pebbler) > 0; shaped_next(&rig)) {
        uint64_t nearest = 0;
        for (uint64_t position = 0; position <= 152; position++) {
            for (unsigned slot = 0; slot < tree.shape.pebbles; slot++)
                nearest = rig.slots[slot] == position + 1 ? position : nearest;
            assert_ok(cairn_shaped_peek(&rig.pebbler, value, position));
            assert_int_equal(toy_position(value), position);
            assert_int_equal(toy_take(&rig.toy), position - nearest);
        }
    }
    shaped_close(&rig);
}

static void fail_at_each_hash(enum hooks hooks)
{
    tree_fibonacci(&tree, 60, 4);
    shaped_open(&rig, hooks, &tree.shape);
    cairn_status status = CAIRN_OK;
    for (uint64_t hashes = 0; status != CAIRN_EXHAUSTED; hashes++) {
        assert_ok(shaped_init(&rig, 60));
        memset(value, 0, 8);
        rig.toy.fail_after = hashes;
        status = cairn_shaped_setup(&rig.pebbler, 60);
        if (status == CAIRN_OK)
            status = cairn_shaped_skip(&rig.pebbler, 9);
        while (status == CAIRN_OK)
            status = cairn_shaped_next(&rig.pebbler, value);
        assert_true(all_zero(rig.slots, 8 * (size_t)tree.shape.pebbles) && all_zero(value, 8));
        if (status == CAIRN_EXHAUSTED)
            continue;
        uint8_t saved[256];
        size_t size = sizeof saved;
        rig.toy.fail_after = UINT64_MAX;
        assert_int_equal(status, CAIRN_FUNCTION_FAILED);
        assert_int_equal(cairn_shaped_setup(&rig.pebbler, 1), status);
        assert_int_equal(cairn_shaped_next(&rig.pebbler, value), status);
        assert_int_equal(cairn_shaped_skip(&rig.pebbler, 1), status);
        assert_int_equal(cairn_shaped_peek(&rig.pebbler, value, 0), status);
        assert_int_equal(cairn_shaped_export(&rig.pebbler, saved, &size), status);
    }
    shaped_close(&rig);
}

TEST(a_failure_at_any_hash_wipes_the_slots_and_lasts)
{
    fail_at_each_hash(STEP_ONLY);
    fail_at_each_hash(JUMPS_AND_LANES);
}

TEST(bad_arguments_are_refused)
{
    tree_halves(&tree, 64, 3);
    shaped_open(&rig, JUMPS, &tree.shape);
    cairn_shaped *pebbler = &rig.pebbler;
    uint8_t *slots = (uint8_t *)rig.slots;
    cairn_label labels[7];
    const cairn_function *f = &rig.toy.f;
    cairn_shape *shape = &tree.shape;
    cairn_shape uncertified;
    cairn_shape from_the_future = tree.shape;
    from_the_future.reserved[1] = &tree;
    assert_ok(cairn_shape_init(&uncertified, tree.nodes, tree.count, 3));
    const cairn_status results[] = {
        cairn_shaped_init(NULL, slots, 56, labels, 7, f, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, NULL, 56, labels, 7, f, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 55, labels, 7, f, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, NULL, 7, f, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 0, f, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 55, NULL, 0, f, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 6, f, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 7, NULL, shape, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 7, f, NULL, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 7, f, &uncertified, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 7, f, &from_the_future, toy_seed, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 7, f, shape, NULL, 64),
        cairn_shaped_init(pebbler, slots, 56, labels, 7, f, shape, toy_seed, 0),
        cairn_shaped_init(pebbler, slots, 56, labels, 7, f, shape, toy_seed, 65),
        cairn_shaped_import(NULL, slots, 56, labels, 7, f, shape, value, 8),
        cairn_shaped_import(pebbler, slots, 56, labels, 7, f, NULL, value, 8),
        cairn_shaped_import(pebbler, slots, 56, labels, 7, f, shape, NULL, 8),
        cairn_shaped_import(pebbler, slots, 56, NULL, 7, f, shape, value, 8),
        cairn_shaped_setup(NULL, 1),
        cairn_shaped_skip(NULL, 1),
        cairn_shaped_peek(NULL, value, 1),
        cairn_shaped_export(NULL, value, NULL)};
    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], CAIRN_INVALID);
    assert_int_equal(cairn_shaped_next(pebbler, value), CAIRN_INVALID);
    assert_int_equal(cairn_shaped_remaining(NULL), 0);
    shaped_ready(&rig, 64);
    assert_int_equal(cairn_shaped_next(pebbler, NULL), CAIRN_INVALID);
    assert_int_equal(cairn_shaped_peek(pebbler, value, CAIRN_MAX_LENGTH + 1), CAIRN_INVALID);
    shaped_next(&rig);
    shaped_close(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_release_leaves_the_pebbles_that_the_counter_alone_gives),
        cmocka_unit_test(setup_keeps_to_its_budget_and_holds_the_rest_back),
        cmocka_unit_test(the_seed_may_lie_in_any_slot),
        cmocka_unit_test(a_skip_costs_no_more_than_releases_or_a_new_setup),
        cmocka_unit_test(a_peek_starts_from_the_nearest_pebble),
        cmocka_unit_test(a_failure_at_any_hash_wipes_the_slots_and_lasts),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return run_on_both_pebblers(tests);
}
