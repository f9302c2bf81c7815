/* The general framework, and the in-place pebblers against it. */
#include "support/rounds.h"

static void play_first_output(struct rounds *rounds, uint64_t length)
{
    uint64_t hashes = 0;
    while (rounds_play(rounds) == CAIRN_UNFINISHED)
        hashes += rounds->hashes;
    assert_int_equal(hashes, length - 1);
}

TEST(every_short_chain_keeps_to_its_schedules_bounds)
{
    struct rounds rounds;
    for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_RUSHING; schedule++) {
        for (uint64_t length = 1; length <= 1100; length++) {
            unsigned k = length > 1 ? bits_in(length - 1) : 1;
            const uint64_t work[] = {k > 1 ? (k + 1) / 2 : 0, k - 1, k - 1, (1U << (k - 1)) - 1};
            rounds_init(&rounds, schedule, length);
            play_first_output(&rounds, length);
            for (uint64_t left = length; left > 0; left--) {
                assert_int_equal(toy_position(rounds.value), left - 1);
                assert_in_range(rounds.hashes, 0, work[schedule]);
                assert_in_range(rounds.stored, 1,
                                schedule == CAIRN_SPEED1 && k > 3 ? 2 * k - 2 : k + 1);
                assert_int_equal(rounds_play(&rounds), left > 1 ? CAIRN_OK : CAIRN_EXHAUSTED);
            }
            assert_int_equal(rounds.stored, 0);
        }
    }
}

TEST(the_in_place_pebblers_match_the_framework_round_by_round)
{
    struct rounds rounds;
    struct rig rig;
    for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_SPEED2; schedule++) {
        for (uint64_t length = 1; length < 8192; length += length < 1100 ? 1 : 1013) {
            rounds_init(&rounds, schedule, length);
            rig_ready(&rig, length % 2 ? JUMPS : JUMPS_AND_LANES, schedule, length);
            play_first_output(&rounds, length);
            do {
                assert_int_equal(rig_pebbles(&rig), rounds.stored);
                assert_int_equal(rig_next(&rig), rounds.hashes);
            } while (rounds_play(&rounds) == CAIRN_OK);
            assert_int_equal(cairn_pebbler_remaining(&rig.pebbler), 0);
        }
    }
}

/* Mixes in the position and every byte, at any width. */
static int scramble(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    size_t width = *(size_t *)context;
    uint64_t carry = position;
    for (size_t i = 0; i < width; i++) {
        carry = (carry + in[i] + 1) * 0x9e3779b97f4a7c15U;
        out[i] = (uint8_t)(carry >> 56);
    }
    return 0;
}

TEST(every_short_chain_matches_the_naive_one)
{
    static uint8_t slots[CAIRN_FRAMEWORK_SIZE(CAIRN_MAX_WIDTH, 10)];
    uint8_t value[CAIRN_MAX_WIDTH];
    for (size_t length = 1; length <= 1100; length++) {
        size_t width = 1 + length % CAIRN_MAX_WIDTH;
        cairn_function f = {
            .width = width, .context = &width, .step = scramble, .uses_position = true};
        uint8_t *chain = naive_chain(&f, length);
        for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_RUSHING; schedule++) {
            cairn_framework framework;
            assert_ok(
                cairn_framework_init(&framework, slots, sizeof slots, &f, schedule, chain, length));
            for (size_t position = length; position-- > 0;) {
                while (cairn_framework_round(&framework, value) == CAIRN_UNFINISHED)
                    assert_int_equal(position, length - 1);
                assert_memory_equal(value, chain + position * width, width);
            }
            if (schedule > CAIRN_SPEED2)
                continue;
            cairn_pebbler pebbler;
            assert_ok(
                cairn_pebbler_init(&pebbler, slots, sizeof slots, &f, schedule, chain, length));
            assert_ok(cairn_pebbler_setup(&pebbler, length));
            for (size_t position = length; position-- > 0;) {
                assert_ok(cairn_pebbler_next(&pebbler, value));
                assert_memory_equal(value, chain + position * width, width);
            }
        }
        free(chain);
    }
}

/* Everything in the first round, with an error of *context hashes. */
static uint64_t eager_work(void *context, unsigned order, uint64_t round)
{
    return round == 1 ? (uint64_t)((1 << order) - 1 + *(int *)context) : 0;
}

TEST(a_callers_schedule_works_if_it_adds_up)
{
    struct rounds rounds;
    for (int error = -1; error <= 1; error++) {
        rounds_init(&rounds, CAIRN_OPTIMAL, 100);
        cairn_framework_follow(&rounds.framework, eager_work, &error);
        uint64_t left = 100;
        cairn_status status;
        while ((status = rounds_play(&rounds)) == CAIRN_OK || status == CAIRN_UNFINISHED)
            if (status == CAIRN_OK)
                assert_int_equal(toy_position(rounds.value), --left);
        assert_int_equal(status, error ? CAIRN_INVALID : CAIRN_EXHAUSTED);
        assert_int_equal(left == 0, error == 0);
        assert_int_equal(rounds_play(&rounds), status);
        assert_int_equal(rounds.stored, 0);
    }
}

TEST(no_failure_of_the_function_lets_a_wrong_value_out)
{
    struct rounds rounds;
    for (uint64_t good = 0; good < 100; good++) {
        rounds_init(&rounds, CAIRN_OPTIMAL, 45);
        rounds.toy.fail_after = good;
        uint64_t left = 45;
        cairn_status status;
        do {
            status = rounds_play(&rounds);
            assert_int_equal(toy_position(rounds.value), status == CAIRN_OK ? --left : UINT64_MAX);
        } while (status == CAIRN_OK || status == CAIRN_UNFINISHED);
        assert_int_equal(status, CAIRN_FUNCTION_FAILED);
        rounds.toy.fail_after = UINT64_MAX;
        assert_int_equal(rounds_play(&rounds), CAIRN_FUNCTION_FAILED);
    }
}

TEST(bad_arguments_are_refused)
{
    struct toy toy;
    cairn_framework framework;
    uint8_t slots[CAIRN_FRAMEWORK_SIZE(8, 4)];
    toy_init(&toy, STEP_ONLY);
    assert_ok(
        cairn_framework_init(&framework, slots, sizeof slots, &toy.f, CAIRN_SPEED1, toy_seed, 31));
    assert_int_equal(
        cairn_framework_init(&framework, slots, sizeof slots, &toy.f, CAIRN_SPEED1, toy_seed, 32),
        CAIRN_INVALID);
    assert_int_equal(cairn_framework_round(&framework, slots), CAIRN_INVALID);
    assert_int_equal(cairn_framework_init(&framework, slots, sizeof slots, &toy.f,
                                          (cairn_schedule)4, toy_seed, 2),
                     CAIRN_INVALID);
    assert_int_equal(
        cairn_framework_init(NULL, slots, sizeof slots, &toy.f, CAIRN_SPEED1, toy_seed, 2),
        CAIRN_INVALID);
    cairn_framework_follow(NULL, NULL, NULL); /* It has no status, and must not crash. */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_chain_keeps_to_its_schedules_bounds),
        cmocka_unit_test(the_in_place_pebblers_match_the_framework_round_by_round),
        cmocka_unit_test(every_short_chain_matches_the_naive_one),
        cmocka_unit_test(a_callers_schedule_works_if_it_adds_up),
        cmocka_unit_test(no_failure_of_the_function_lets_a_wrong_value_out),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
