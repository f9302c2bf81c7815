/* The numbers and identities in Schoenmakers' paper. Half hashes are counted in halves. */
#include "core/schedule.h"
#include "support/rounds.h"

enum {
    MOST = 1 << ROUNDS_ORDER
};

/* Measured over P_k's 2^(k+1) - 1 rounds, from index 1. */
static struct profile {
    uint64_t hashes[2 * MOST];
    uint64_t stored[2 * MOST];
} now, before;

static void measure(struct profile *profile, cairn_schedule schedule, unsigned k)
{
    struct rounds rounds;
    rounds_init(&rounds, schedule, 1U << k);
    for (size_t round = 1; round < 2U << k; round++) {
        assert_int_equal(rounds_play(&rounds), round < 1U << k ? CAIRN_UNFINISHED : CAIRN_OK);
        profile->hashes[round] = rounds.hashes;
        profile->stored[round] = rounds.stored;
    }
    assert_int_equal(rounds_play(&rounds), CAIRN_EXHAUSTED);
}

static uint64_t peak(const uint64_t *values, size_t count)
{
    uint64_t most = 0;
    for (size_t i = 0; i < count; i++)
        most = larger(most, values[i]);
    return most;
}

TEST(the_optimal_schedules_t0_to_t4)
{
    const char *const schedules[] = {"", "1", "012", "0002122", "000000022112223"};
    for (unsigned k = 0; k <= 4; k++) {
        measure(&now, CAIRN_OPTIMAL, k);
        for (size_t round = 1; round < 1U << k; round++)
            assert_int_equal(now.hashes[round], schedules[k][round - 1] - '0');
    }
}

TEST(every_round_in_the_figures_of_p4)
{
    const char *const names[] = {"optimal", "speed2", "speed1", "rushing"};
    FILE *table = open_vectors("p4-rounds.tsv");
    size_t matched = 0;
    for (char *row[4]; next_row(table, row, 4);) {
        for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_RUSHING; schedule++) {
            if (strcmp(row[0], names[schedule]) != 0)
                continue;
            measure(&now, schedule, 4);
            assert_int_equal(now.hashes[number_in(row[1])], number_in(row[2]));
            assert_int_equal(now.stored[number_in(row[1])], number_in(row[3]));
            matched++;
        }
    }
    fclose(table);
    assert_int_equal(matched, 4 * 31);
}

TEST(total_work_worst_work_and_worst_storage)
{
    for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_RUSHING; schedule++) {
        for (unsigned k = 1; k <= ROUNDS_ORDER; k++) {
            size_t n = 1U << k;
            measure(&now, schedule, k);
            uint64_t total = 0;
            for (size_t round = 1; round < 2 * n; round++)
                total += now.hashes[round];
            assert_int_equal(total, k * n / 2);
            const uint64_t work[] = {k > 1 ? (k + 1) / 2 : 0, k - 1, k - 1, n / 2 - 1};
            assert_int_equal(peak(now.hashes + n, n), work[schedule]);
            assert_int_equal(peak(now.stored + 1, 2 * n - 1),
                             schedule == CAIRN_SPEED1 ? larger(k + 1, 2 * k - 2) : k + 1);
        }
    }
}

/* W_k is T_(k-1) + W_(k-1), then 0, then W_(k-1). */
TEST(the_recurrence_for_work)
{
    for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_RUSHING; schedule++) {
        for (unsigned k = 1; k <= ROUNDS_ORDER; k++) {
            size_t half = 1U << (k - 1);
            measure(&now, schedule, k);
            measure(&before, schedule, k - 1);
            const uint64_t *work = now.hashes + 2 * half;
            assert_int_equal(work[0], 0);
            assert_int_equal(work[half], 0);
            for (size_t r = 1; r < half; r++) {
                assert_int_equal(work[r], before.hashes[r] + before.hashes[half + r]);
                assert_int_equal(work[half + r], before.hashes[half + r]);
            }
        }
    }
}

/* halves[k][r] is the unrounded T_k: zeros, then U_k, then V_k. */
static unsigned halves[ROUNDS_ORDER + 1][MOST];

static void build_unrounded_schedules(void)
{
    halves[1][1] = 2;
    halves[2][2] = halves[2][3] = 3;
    for (unsigned k = 3; k <= ROUNDS_ORDER; k++) {
        size_t eighth = 1U << (k - 3);
        const unsigned *old_u = halves[k - 1] + 2 * eighth;
        unsigned *u = halves[k] + 4 * eighth;
        unsigned *v = u + 2 * eighth;
        for (size_t i = 0; i < eighth; i++) {
            u[i] = v[i] = old_u[i] + 1;
            u[eighth + i] = 2;
            v[eighth + i] = old_u[eighth + i] + 1;
        }
    }
}

TEST(the_recursion_for_u_and_v_rounds_to_the_optimal_schedule)
{
    build_unrounded_schedules();
    for (unsigned k = 2; k <= ROUNDS_ORDER; k++) {
        measure(&now, CAIRN_OPTIMAL, k);
        for (size_t r = 1; r < 1U << k; r++)
            assert_int_equal(now.hashes[r], (halves[k][r] + (k + r) % 2) / 2);
    }
}

/* U_k, V_k and the unrounded W_(k-1) fill every round to (k + 1) / 2. */
TEST(the_key_equation)
{
    static unsigned work[MOST];
    build_unrounded_schedules();
    for (unsigned k = 2; k <= ROUNDS_ORDER; k++) {
        size_t quarter = 1U << (k - 2);
        for (size_t r = 1; r < quarter; r++) {
            work[quarter + r] = work[r];
            work[r] += halves[k - 2][r];
        }
        /* With whole hashes, T_1 takes a half from each neighbour. */
        for (size_t r = 0; r < 2 * quarter; r++)
            assert_int_equal(halves[k][2 * quarter + r] + work[r], k + 1);
    }
}

TEST(the_speed2_slots_at_360_and_359)
{
    /* P_8 works towards 255, P_6 towards 319, P_5 towards 351 and P_3 towards 359. */
    const uint64_t at_360[] = {359, 358, 356, 352, 336, 320, 256, 48, 0};
    const uint64_t at_359[] = {358, 356, 352, 338, 336, 320, 256, 50, 0};
    struct rig rig;
    rig_ready(&rig, JUMPS, CAIRN_SPEED2, 512);
    while (cairn_pebbler_remaining(&rig.pebbler) > 360)
        rig_next(&rig);
    for (size_t slot = 0; slot < 9; slot++)
        assert_int_equal(rig.memory[slot + 1] - 1, at_360[slot]);
    rig_next(&rig);
    for (size_t slot = 0; slot < 9; slot++)
        assert_int_equal(rig.memory[slot + 1] - 1, at_359[slot]);
}

/* From a hashing sub-pebbler's bit down to the next one's, or to the end. */
static unsigned segment(uint64_t c, unsigned order)
{
    return order + 1 - bits_in(hashing_orders(c) % (1ULL << order));
}

TEST(the_bits_of_the_counter_split_into_each_sub_pebblers_work)
{
    assert_int_equal(hashing_orders(360), 1 << 8 | 1 << 5);
    assert_int_equal(segment(360, 8), 3);
    assert_int_equal(segment(360, 5), 6);
    build_unrounded_schedules();
    for (size_t c = 4; c < 2 * (size_t)MOST; c++) {
        for (unsigned order = 2; order < bits_in(c); order++) {
            size_t rounds_left = c % (1U << order);
            if (c >> order & 1 && rounds_left > 0)
                assert_int_equal(halves[order][(1U << order) - rounds_left],
                                 hashing_orders(c) >> order & 1 ? segment(c, order) : 0);
        }
    }
}

static void assert_sum_matches(cairn_schedule schedule, unsigned order, uint64_t rounds_left)
{
    assert_int_equal(hashes_owed(schedule, order, rounds_left) -
                         hashes_owed(schedule, order, rounds_left - 1),
                     cairn_named_work(schedule)(NULL, order, (1ULL << order) - rounds_left));
}

/* Whole up to order 20; above, on both sides of every point where a term of the sum changes. */
TEST(hashes_owed_sums_the_schedule)
{
    for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_SPEED2; schedule++) {
        for (unsigned order = 1; order <= CAIRN_MAX_ORDER; order++) {
            uint64_t rounds = (1ULL << order) - 1;
            assert_int_equal(hashes_owed(schedule, order, rounds), rounds);
            for (uint64_t u = 1; order <= 20 && u <= rounds; u++)
                assert_sum_matches(schedule, order, u);
            for (unsigned m = 0; m <= order; m++)
                for (unsigned l = 0; l < m; l++)
                    for (uint64_t u = (1ULL << m) - (1ULL << l) - 1, i = 0; i < 4; u++, i++)
                        if (u >= 1 && u <= rounds)
                            assert_sum_matches(schedule, order, u);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_optimal_schedules_t0_to_t4),
        cmocka_unit_test(every_round_in_the_figures_of_p4),
        cmocka_unit_test(total_work_worst_work_and_worst_storage),
        cmocka_unit_test(the_recurrence_for_work),
        cmocka_unit_test(the_recursion_for_u_and_v_rounds_to_the_optimal_schedule),
        cmocka_unit_test(the_key_equation),
        cmocka_unit_test(the_speed2_slots_at_360_and_359),
        cmocka_unit_test(the_bits_of_the_counter_split_into_each_sub_pebblers_work),
        cmocka_unit_test(hashes_owed_sums_the_schedule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
