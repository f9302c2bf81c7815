/* Chain files on a disk that fails at every call, and again while they recover. */
#include "file/simulated_disk.h"

/* More than the calls in one process: two loads, a repair and two commits. */
enum {
    CALLS = 19
};

static uint64_t lowest_seen;

static void arm(int point)
{
    disk.dead = false;
    disk.calls_to_fault = point < 0 ? -1 : point % CALLS;
    disk.fault = (enum fault)(point < 0 ? 0 : point / CALLS);
}

/* One process's life: it opens the file and tries for two values. Returns how many it got. */
static int run_holder(int point)
{
    cairn_chain *chain;
    cairn_link link;
    int released = 0;
    arm(point);
    cairn_status status = cairn_chain_open(&chain, chain_path);
    assert_true(status == CAIRN_OK || status == CAIRN_SYSTEM);
    for (int i = 0; chain && i < 2; i++) {
        status = cairn_chain_next(chain, &link);
        if (status != CAIRN_OK) {
            assert_int_equal(status, CAIRN_SYSTEM);
            assert_true(all_zero(&link, sizeof link));
            continue;
        }
        assert_in_range(link.position, 0, lowest_seen - 1);
        assert_memory_equal(link.value, value_at(link.position), WIDTH);
        lowest_seen = link.position;
        released++;
    }
    cairn_chain_close(chain);
    return released;
}

static void fresh_disk(void)
{
    disk = (struct disk){.calls_to_fault = -1};
    lowest_seen = LENGTH;
}

TEST(no_pair_of_faults_repeats_a_value_or_loses_the_chain)
{
    fresh_disk();
    cairn_chain_close(make_chain());
    const struct disk start = disk;
    for (int first = 0; first < CALLS * FAULT_KINDS; first++) {
        for (int second = 0; second < CALLS * FAULT_KINDS; second++) {
            disk = start;
            lowest_seen = LENGTH;
            run_holder(first);
            run_holder(second);
            assert_true(second % CALLS < CALLS - 1 || disk.calls_to_fault >= 0);
            cut_power((enum fault)((first + second) % PROCESS_KILLED));
            assert_int_equal(run_holder(-1), 2);
            assert_in_range(lowest_seen, LENGTH - 6, LENGTH - 2);
        }
    }
}

TEST(either_copy_alone_is_safe_once_a_value_is_out)
{
    for (size_t lost = 0; lost < 2; lost++) {
        for (int point = 0; point < CALLS * FAULT_KINDS; point++) {
            fresh_disk();
            cairn_chain_close(make_chain());
            run_holder(point);
            assert_int_equal(run_holder(-1), 2);
            cut_power(POWER_CUT_LOSING_WRITES);
            memset(disk.cache + lost * FILE_SIZE / 2, 0, FILE_SIZE / 2);
            assert_int_equal(run_holder(-1), 2);
        }
    }
}

static cairn_status run_setup(int point)
{
    cairn_chain *chain;
    arm(point);
    cairn_status status = disk.exists ? cairn_chain_open(&chain, chain_path)
                                      : cairn_chain_create(&chain, chain_path, &options);
    if (status == CAIRN_OK)
        do
            status = cairn_chain_setup(chain, 400);
        while (status == CAIRN_UNFINISHED);
    cairn_chain_close(chain);
    return status;
}

TEST(no_pair_of_faults_spoils_a_setup)
{
    for (int first = 0; first < CALLS * FAULT_KINDS; first++) {
        for (int second = first % 3; second < CALLS * FAULT_KINDS; second += 3) {
            fresh_disk();
            run_setup(first);
            run_setup(second);
            cut_power(POWER_CUT_SCRAMBLING_WRITES);
            assert_ok(run_setup(-1));
            assert_int_equal(run_holder(-1), 2);
            assert_int_equal(lowest_seen, LENGTH - 2);
        }
    }
}

TEST(a_batch_is_one_commit)
{
    fresh_disk();
    cairn_chain *chain = make_chain();
    assert_ok(cairn_chain_reserve(chain, 5, 900));
    for (int i = 0; i < 900; i++)
        next_position(chain);
    assert_int_equal(disk.writes, 2);
    cairn_chain_close(chain);
}

TEST(a_read_only_file_can_be_read_but_not_spent)
{
    fresh_disk();
    cairn_chain_close(make_chain());
    disk.read_only = true;
    disk.cache[100] ^= 1;
    cairn_chain *chain = open_chain();
    cairn_link link;
    assert_true(describe(chain).damaged && !describe(chain).repaired);
    assert_ok(cairn_chain_peek(chain, &link, 7));
    assert_fails(cairn_chain_next(chain, &link), CAIRN_SYSTEM, "Read-only");
    assert_int_equal(describe(chain).remaining, LENGTH);
    cairn_chain_close(chain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(no_pair_of_faults_repeats_a_value_or_loses_the_chain,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(either_copy_alone_is_safe_once_a_value_is_out, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(no_pair_of_faults_spoils_a_setup, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_batch_is_one_commit, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_read_only_file_can_be_read_but_not_spent, set_up,
                                        tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
