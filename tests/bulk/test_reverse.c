/* Bulk reversal, and many chains forwards. */
#include <cairn/bulk.h>
#include <pthread.h>

#include "bulk/levels.h"
#include "support/toy.h"

struct expectation {
    const uint8_t *chain;
    size_t width;
    uint64_t above; /* the position last seen */
    uint64_t stop_below;
    pthread_t thread;
};

static int compare(void *context, const uint8_t *values, size_t count, uint64_t position)
{
    struct expectation *e = context;
    assert_true(pthread_equal(e->thread, pthread_self()));
    assert_int_equal(position + 1, e->above);
    assert_in_range(count, 1, e->above);
    for (size_t i = 0; i < count; i++)
        assert_memory_equal(values + i * e->width, e->chain + --e->above * e->width, e->width);
    return e->above < e->stop_below;
}

static void check_reversal(const cairn_function *f, const uint8_t *chain, size_t lowest,
                           size_t count, size_t memory)
{
    struct expectation e = {chain, f->width, lowest + count, 0, pthread_self()};
    assert_ok(cairn_reverse(f, chain + lowest * f->width, lowest, count, memory, compare, &e));
    assert_int_equal(e.above, lowest);
}

TEST(every_short_length_in_any_memory_matches_the_naive_chain)
{
    const char *const names[] = {"aes128", "sha256,bytes=11,salt=ff", "sha512"};
    for (size_t i = 0; i < COUNT(names); i++) {
        cairn_function *f = open_function(names[i]);
        uint8_t *chain = naive_chain(f, 1200);
        for (size_t count = 0; count <= 1100; count += i + 1) {
            check_reversal(f, chain, count % 7, count, CAIRN_LEAST_MEMORY);
            check_reversal(f, chain, 0, count, CAIRN_DEFAULT_MEMORY);
        }
        free(chain);
        cairn_function_close(f);
    }
}

TEST(long_chains_match_at_every_depth_and_on_threads)
{
    const char *const names[] = {"aes128", "sha256,salt=00"};
    for (size_t i = 0; i < COUNT(names); i++) {
        cairn_function *f = open_function(names[i]);
        uint8_t *chain = naive_chain(f, 400000);
        for (size_t memory = CAIRN_LEAST_MEMORY; memory <= CAIRN_DEFAULT_MEMORY; memory *= 4)
            check_reversal(f, chain, 5, 300000 + (size_t)random_below(99000), memory);
        free(chain);
        cairn_function_close(f);
    }
}

TEST(a_pebbler_reverses_what_no_levels_fit)
{
    cairn_function *f = open_function("sha512,salt=00");
    uint8_t *chain = naive_chain(f, 4200);
    for (size_t count = 4095; count <= 4097; count++) {
        struct levels levels;
        assert_false(cairn_choose_levels(&levels, count, CAIRN_LEAST_MEMORY / f->width, false));
        check_reversal(f, chain, count % 7, count, CAIRN_LEAST_MEMORY);
    }
    free(chain);
    cairn_function_close(f);
}

TEST(levels_fit_their_memory_and_cover_any_length)
{
    size_t levelled = 0;
    for (int i = 0; i < 3000; i++) {
        uint64_t count = 1 + random_below(2ULL << random_below(48));
        size_t room = 64 + (size_t)random_below(64U << random_below(16));
        struct levels levels;
        if (!cairn_choose_levels(&levels, count, room, i % 2))
            continue;
        assert_in_range(values_held(&levels), 1, room);
        assert_true(levels.checkpoints * levels.stride >= count);
        levelled++;
    }
    assert_in_range(levelled, 2500, 2999);
}

static int take_the_top(void *context, const uint8_t *values, size_t count, uint64_t position)
{
    uint64_t *wanted = context;
    for (size_t i = 0; i < count; i++)
        assert_int_equal(toy_position(values + 8 * i), position - i);
    *wanted -= count < *wanted ? count : *wanted;
    return *wanted == 0;
}

TEST(the_longest_chain_starts_right_in_any_memory)
{
    for (size_t memory = CAIRN_LEAST_MEMORY; memory <= CAIRN_DEFAULT_MEMORY; memory *= 8) {
        struct toy toy;
        uint64_t wanted = 100000;
        toy_init(&toy, JUMPS_AND_LANES);
        assert_int_equal(
            cairn_reverse(&toy.f, toy_seed, 0, CAIRN_MAX_LENGTH, memory, take_the_top, &wanted),
            CAIRN_STOPPED);
        assert_int_equal(wanted, 0);
    }
}

TEST(a_failing_function_gives_the_sink_nothing_wrong)
{
    for (uint64_t good = 0; good < 9000; good += 77) {
        struct toy toy;
        uint64_t wanted = 5000;
        toy_init(&toy, good % 2 ? STEP_ONLY : JUMPS_AND_LANES);
        toy.fail_after = good;
        assert_fails(cairn_reverse(&toy.f, toy_seed, 0, 5000, CAIRN_LEAST_MEMORY << good % 8,
                                   take_the_top, &wanted),
                     CAIRN_FUNCTION_FAILED, "function failed");
    }
}

TEST(many_chains_advance_as_each_would_alone)
{
    cairn_function *f = open_function("keccak256,salt=07");
    uint8_t values[100][32];
    uint8_t alone[100][32];
    for (size_t count = 0; count <= 100; count += 11) {
        random_bytes(values[0], sizeof values);
        memcpy(alone, values, sizeof alone);
        assert_ok(cairn_advance_many(f, values[0], count, 3, 5 * count));
        for (size_t i = 0; i < count; i++)
            assert_ok(cairn_advance(f, alone[i], alone[i], 3, 5 * count));
        assert_memory_equal(values, alone, sizeof alone);
    }
    cairn_function_close(f);
}

TEST(bad_arguments_are_refused)
{
    struct toy toy;
    uint64_t value = 1;
    toy_init(&toy, JUMPS);
    assert_fails(cairn_reverse(&toy.f, toy_seed, 0, 9, 4095, take_the_top, NULL), CAIRN_INVALID,
                 "4K");
    assert_fails(cairn_reverse(&toy.f, toy_seed, 1, CAIRN_MAX_LENGTH, 4096, take_the_top, NULL),
                 CAIRN_INVALID, "2^48");
    assert_fails(cairn_advance_many(&toy.f, NULL, 1, 0, 1), CAIRN_INVALID, "values");
    toy.fail_after = 0;
    assert_fails(cairn_advance_many(&toy.f, (uint8_t *)&value, 1, 0, 1), CAIRN_FUNCTION_FAILED,
                 "failed");
    assert_int_equal(value, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_length_in_any_memory_matches_the_naive_chain),
        cmocka_unit_test(long_chains_match_at_every_depth_and_on_threads),
        cmocka_unit_test(a_pebbler_reverses_what_no_levels_fit),
        cmocka_unit_test(levels_fit_their_memory_and_cover_any_length),
        cmocka_unit_test(the_longest_chain_starts_right_in_any_memory),
        cmocka_unit_test(a_failing_function_gives_the_sink_nothing_wrong),
        cmocka_unit_test(many_chains_advance_as_each_would_alone),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
