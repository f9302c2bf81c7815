/* The shaped pebbler's exported state. */
#include "core/bytes.h"
#include "core/frame.h"
#include "support/shapes.h"

static struct tree tree;
static struct shaped_rig rig;
static uint8_t saved[CAIRN_SHAPED_STATE_SIZE(8, 200)];
static size_t size;

static void save(void)
{
    size = CAIRN_SHAPED_STATE_SIZE(8, tree.shape.pebbles);
    assert_true(size <= sizeof saved);
    assert_ok(cairn_shaped_export(&rig.pebbler, saved, &size));
}

static void save_and_restore(void)
{
    save();
    shaped_close(&rig);
    shaped_open(&rig, JUMPS, &tree.shape);
    assert_ok(shaped_import(&rig, saved, sizeof saved));
    toy_take(&rig.toy);
}

static void save_an_example(void)
{
    tree_fibonacci(&tree, 100, 5);
    shaped_open(&rig, JUMPS, &tree.shape);
    shaped_ready(&rig, 100);
    for (int i = 0; i < 30; i++)
        shaped_next(&rig);
    save();
}

/* A refusal leaves the slots as they were, and a pebbler that releases nothing. */
static void assert_refused(size_t bytes, cairn_status status)
{
    uint8_t value[8];
    uint64_t before[200];
    memcpy(before, rig.slots, 8 * (size_t)rig.shape->pebbles);
    assert_int_equal(shaped_import(&rig, saved, bytes), status);
    assert_memory_equal(before, rig.slots, 8 * (size_t)rig.shape->pebbles);
    assert_int_equal(cairn_shaped_next(&rig.pebbler, value), CAIRN_INVALID);
}

TEST(state_survives_at_any_point)
{
    for (int i = 0; i < 300; i++) {
        tree_random(&tree, 200);
        shaped_open(&rig, JUMPS, &tree.shape);
        assert_ok(shaped_init(&rig, tree.shape.length));
        do
            save_and_restore();
        while (cairn_shaped_setup(&rig.pebbler, 1 + random_below(4)) == CAIRN_UNFINISHED);
        for (toy_take(&rig.toy); cairn_shaped_remaining(&rig.pebbler) > 0;) {
            shaped_next(&rig);
            if (random_below(4) == 0)
                save_and_restore();
            shaped_pebbles(&rig);
        }
        save_and_restore();
        assert_int_equal(size, CAIRN_SHAPED_STATE_SIZE(8, 0));
        assert_int_equal(shaped_pebbles(&rig), 0);
        shaped_close(&rig);
    }
}

/* The twin is of the other kind. Now and then it starts again from the rig's state. */
TEST(labels_change_no_hash_and_no_state_at_any_counter)
{
    for (int i = 0; i < 500; i++) {
        struct shaped_rig twin;
        tree_random(&tree, 400);
        shaped_open(&rig, JUMPS, &tree.shape);
        with_labels = !with_labels;
        shaped_open(&twin, i % 2 ? STEP_ONLY : JUMPS_AND_LANES, &tree.shape);
        with_labels = !with_labels;
        shaped_ready(&rig, tree.shape.length);
        shaped_ready(&twin, tree.shape.length);
        while (cairn_shaped_remaining(&rig.pebbler) > 0) {
            assert_int_equal(shaped_next(&twin), shaped_next(&rig));
            uint8_t twins[sizeof saved];
            size_t twins_size = sizeof twins;
            save();
            assert_ok(cairn_shaped_export(&twin.pebbler, twins, &twins_size));
            assert_int_equal(twins_size, size);
            assert_memory_equal(twins, saved, size);
            if (random_below(50) == 0)
                assert_ok(shaped_import(&twin, saved, size));
            toy_take(&rig.toy);
            toy_take(&twin.toy);
        }
        shaped_close(&twin);
        shaped_close(&rig);
    }
}

TEST(any_changed_bit_or_missing_byte_is_damage)
{
    save_an_example();
    for (size_t bit = 0; bit < 8 * size; bit++) {
        saved[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_refused(size, CAIRN_DAMAGED);
        saved[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_refused(bit / 8, CAIRN_DAMAGED);
    }
    shaped_close(&rig);
}

static void seal_frame(void)
{
    put_number(saved + 24, 4, cairn_crc(0, saved, 24));
}

TEST(the_frame_must_belong_to_the_pebbles)
{
    save_an_example();
    saved[15]--;
    seal_frame();
    assert_refused(size, CAIRN_DAMAGED);
    /* With both checksums right, the counter still calls for another number of pebbles. */
    saved[15] = 1;
    seal_frame();
    put_number(saved + size - 4, 4, cairn_crc(cairn_crc(0, saved, 24), saved + 28, size - 32));
    assert_refused(size, CAIRN_DAMAGED);
    saved[0]++;
    seal_frame();
    assert_refused(size, CAIRN_NEWER);
    shaped_close(&rig);
}

TEST(another_shape_function_or_pebbler_is_foreign)
{
    save_an_example();
    rig.toy.f.width = 4;
    assert_refused(size, CAIRN_FOREIGN);
    shaped_close(&rig);
    for (int other = 0; other < 3; other++) {
        tree_fibonacci(&tree, 100, other == 0 ? 6 : 5);
        if (other == 1)
            tree_halves(&tree, 100, 5);
        if (other == 2)
            assert_ok(certify(&tree.shape, 69));
        shaped_open(&rig, JUMPS, &tree.shape);
        assert_refused(size, CAIRN_FOREIGN);
        shaped_close(&rig);
    }

    struct rig paper;
    uint8_t slots[64];
    cairn_pebbler pebbler;
    rig_ready(&paper, JUMPS, CAIRN_OPTIMAL, 50);
    assert_int_equal(cairn_pebbler_import(&pebbler, slots, sizeof slots, &paper.toy.f, saved, size),
                     CAIRN_FOREIGN);
    assert_non_null(strstr(cairn_status_text(CAIRN_FOREIGN), "shape"));
    assert_ok(cairn_pebbler_export(&paper.pebbler, saved, &(size_t){sizeof saved}));
    shaped_open(&rig, JUMPS, &tree.shape);
    assert_refused(sizeof saved, CAIRN_FOREIGN);
    shaped_close(&rig);
}

TEST(a_failed_export_loses_nothing)
{
    save_an_example();
    size_t room = size - 1;
    assert_int_equal(cairn_shaped_export(&rig.pebbler, saved, &room), CAIRN_INVALID);
    assert_int_equal(room, 0);
    rig.toy.fail_after = 0;
    assert_int_equal(cairn_shaped_export(&rig.pebbler, saved, &size), CAIRN_FUNCTION_FAILED);
    toy_init(&rig.toy, JUMPS);
    shaped_next(&rig);
    shaped_close(&rig);
}

/* The sample is a chain of md5 from the seed 0, with 70 values left. */
TEST(the_stored_sample_opens_and_is_written_the_same)
{
    uint8_t sample[256];
    FILE *file = fopen("tests/data/shaped-2.state", "rb");
    assert_non_null(file);
    size_t bytes = fread(sample, 1, sizeof sample, file);
    fclose(file);
    cairn_function *f = open_function("md5");
    const uint8_t seed[16] = {0};
    uint8_t slots[16 * 16];
    cairn_label labels[16];
    cairn_shaped pebbler;
    tree_fibonacci(&tree, 100, 5);
    assert_ok(cairn_shaped_import(&pebbler, slots, sizeof slots, with_labels ? labels : NULL,
                                  with_labels ? COUNT(labels) : 0, f, &tree.shape, sample, bytes));
    size = sizeof saved;
    assert_ok(cairn_shaped_export(&pebbler, saved, &size));
    assert_int_equal(size, bytes);
    assert_memory_equal(saved, sample, size);
    for (uint64_t position = 70; position-- > 0;) {
        uint8_t value[16];
        uint8_t expected[16];
        assert_ok(cairn_shaped_next(&pebbler, value));
        assert_ok(cairn_advance(f, expected, seed, 0, position));
        assert_memory_equal(value, expected, 16);
    }
    cairn_function_close(f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(state_survives_at_any_point),
        cmocka_unit_test(labels_change_no_hash_and_no_state_at_any_counter),
        cmocka_unit_test(any_changed_bit_or_missing_byte_is_damage),
        cmocka_unit_test(the_frame_must_belong_to_the_pebbles),
        cmocka_unit_test(another_shape_function_or_pebbler_is_foreign),
        cmocka_unit_test(a_failed_export_loses_nothing),
        cmocka_unit_test(the_stored_sample_opens_and_is_written_the_same),
    };
    return run_on_both_pebblers(tests);
}
