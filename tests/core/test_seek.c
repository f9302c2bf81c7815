/* Skipping and peeking. */
#include "support/toy.h"

enum {
    LONGEST = 300
};

/* The state depends on the counter alone, so this covers every skip on every shorter chain too. */
TEST(every_skip_lands_exactly_and_is_never_dearer)
{
    static struct rig states[LONGEST + 1];
    uint64_t cost_down_to[LONGEST + 1] = {0};
    struct rig rig;
    for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_SPEED2; schedule++) {
        rig_ready(&rig, JUMPS, schedule, LONGEST);
        states[LONGEST] = rig;
        for (size_t left = LONGEST; left-- > 0; states[left] = rig)
            cost_down_to[left] = cost_down_to[left + 1] + rig_next(&rig);
        for (size_t from = 1; from <= LONGEST; from++) {
            for (size_t to = 0; to <= from; to++) {
                rig_ready(&rig, JUMPS, schedule, from);
                assert_ok(cairn_pebbler_skip(&rig.pebbler, from - to));
                assert_int_equal(cairn_pebbler_remaining(&rig.pebbler), to);
                assert_memory_equal(rig.memory + 1, states[to].memory + 1,
                                    8 * (size_t)rig.slot_count);
                assert_in_range(rig.toy.hashes, 0, cost_down_to[to] - cost_down_to[from]);
                assert_in_range(rig.toy.hashes, 0, to ? to - 1 : 0);
                rig_pebbles(&rig);
            }
        }
    }
}

TEST(a_skip_past_the_end_changes_nothing)
{
    struct rig rig;
    rig_ready(&rig, JUMPS, CAIRN_OPTIMAL, 10);
    assert_int_equal(cairn_pebbler_skip(&rig.pebbler, 11), CAIRN_EXHAUSTED);
    assert_int_equal(cairn_pebbler_skip(&rig.pebbler, UINT64_MAX), CAIRN_EXHAUSTED);
    for (int i = 0; i < 10; i++)
        rig_next(&rig);
}

TEST(peek_reads_any_position_and_spends_nothing)
{
    struct rig rig;
    uint8_t value[8];
    rig_ready(&rig, STEP_ONLY, CAIRN_OPTIMAL, 100);
    for (int round = 0; round < 100; round++) {
        for (uint64_t position = 0; position <= 100; position++) {
            assert_ok(cairn_pebbler_peek(&rig.pebbler, value, position));
            assert_int_equal(toy_position(value), position);
        }
        rig_next(&rig);
    }
}

TEST(a_failed_peek_gives_zeros_and_harms_nothing)
{
    struct rig rig;
    uint8_t value[8];
    rig_ready(&rig, STEP_ONLY, CAIRN_OPTIMAL, 64);
    assert_int_equal(cairn_pebbler_peek(&rig.pebbler, value, CAIRN_NO_POSITION), CAIRN_INVALID);
    rig.toy.fail_after = 3;
    assert_int_equal(cairn_pebbler_peek(&rig.pebbler, value, 20), CAIRN_FUNCTION_FAILED);
    assert_true(all_zero(value, sizeof value));
    rig.toy.fail_after = UINT64_MAX;
    rig_next(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_skip_lands_exactly_and_is_never_dearer),
        cmocka_unit_test(a_skip_past_the_end_changes_nothing),
        cmocka_unit_test(peek_reads_any_position_and_spends_nothing),
        cmocka_unit_test(a_failed_peek_gives_zeros_and_harms_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
