/* The chain file's calls, on a real file system. */
#include <pthread.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "file/fixture.h"

TEST(a_chain_releases_each_value_once_and_then_holds_no_secret)
{
    cairn_chain *chain = make_chain();
    assert_memory_equal(describe(chain).anchor.value, value_at(LENGTH), WIDTH);
    uint8_t bytes[FILE_SIZE];
    for (uint64_t position = LENGTH; position-- > 0;) {
        assert_int_equal(next_position(chain), position);
        assert_null(memmem(bytes, read_file(chain_path, bytes), value_at(position), WIDTH));
    }
    cairn_link link;
    assert_fails(cairn_chain_next(chain, &link), CAIRN_EXHAUSTED, "no values left");
    assert_true(all_zero(&link, sizeof link));
    for (uint64_t position = 0; position < LENGTH; position++)
        assert_null(memmem(bytes, FILE_SIZE, value_at(position), 8));
    assert_int_equal(describe(chain).pebbles, 0);
    cairn_chain_close(chain);
}

TEST(a_new_file_is_private_random_and_never_overwritten)
{
    options.seed = NULL;
    mode_t mask = umask(0277);
    cairn_chain *first = make_chain();
    umask(mask);
    struct stat facts;
    assert_int_equal(stat(chain_path, &facts), 0);
    assert_int_equal(facts.st_mode & 0777, 0600);
    assert_false(describe(first).exposed);

    cairn_chain *second;
    assert_fails(cairn_chain_create(&second, chain_path, &options), CAIRN_EXISTS, "already exists");
    unlink(chain_path);
    assert_ok(cairn_chain_create(&second, chain_path, &options));
    cairn_chain *third = make_chain();
    assert_fails(cairn_chain_setup(second, UINT64_MAX), CAIRN_EXISTS, "already exists");
    assert_memory_not_equal(describe(first).anchor.value, describe(third).anchor.value, WIDTH);
    assert_fails(cairn_chain_reserve(first, 0, 1), CAIRN_FOREIGN, "replaced");
    chmod(chain_path, 0640);
    assert_ok(cairn_chain_reserve(third, 0, 1));
    assert_true(describe(third).exposed);
    cairn_chain_close(first);
    cairn_chain_close(second);
    cairn_chain_close(third);
}

TEST(setup_goes_on_from_where_it_stopped_at_any_position)
{
    const uint64_t spent[] = {0, 1, 360, LENGTH - 1, LENGTH};
    for (size_t i = 0; i < COUNT(spent); i++, unlink(chain_path)) {
        options.spent = spent[i];
        cairn_status status = CAIRN_UNFINISHED;
        for (uint64_t left = LENGTH; status != CAIRN_OK; left -= 37) {
            cairn_chain *chain;
            cairn_link link;
            assert_ok(cairn_chain_create(&chain, chain_path, &options));
            assert_int_equal(describe(chain).setup_left, left);
            assert_true(all_zero(describe(chain).anchor.value, WIDTH));
            assert_fails(cairn_chain_next(chain, &link), CAIRN_UNFINISHED, "unfinished");
            assert_fails(cairn_chain_peek(chain, &link, 0), CAIRN_UNFINISHED, "unfinished");
            status = cairn_chain_setup(chain, 37);
            assert_int_equal(status, left > 37 ? CAIRN_UNFINISHED : CAIRN_OK);
            cairn_chain_close(chain);
        }
        cairn_chain *chain = open_chain();
        assert_memory_equal(describe(chain).anchor.value, value_at(LENGTH), WIDTH);
        assert_int_equal(describe(chain).remaining, LENGTH - spent[i]);
        if (spent[i] < LENGTH)
            assert_int_equal(next_position(chain), LENGTH - spent[i] - 1);
        cairn_chain_close(chain);
    }
}

TEST(only_the_same_options_resume_a_setup)
{
    cairn_chain *chain;
    assert_ok(cairn_chain_create(&chain, chain_path, &options));
    assert_int_equal(cairn_chain_setup(chain, 10), CAIRN_UNFINISHED);
    cairn_chain_close(chain);
    const char *const names[] = {"length", "function", "schedule", "position", "seed"};
    cairn_chain_options others[] = {options, options, options, options, options};
    others[0].length++;
    others[1].function = "keccak256";
    others[2].schedule = CAIRN_SPEED2;
    others[3].spent = 1;
    others[4].seed = value_at(1);
    for (size_t i = 0; i < COUNT(others); i++)
        assert_fails(cairn_chain_create(&chain, chain_path, &others[i]), CAIRN_EXISTS, names[i]);
    options.seed = NULL;
    chain = make_chain();
    assert_int_equal(next_position(chain), LENGTH - 1);
    cairn_chain_close(chain);
}

/* Loading a file takes single hashes, under its lock. A longer run is set-up's own. */
static void make_again_and_spend(void *context, uint64_t hashes)
{
    cairn_chain **rival = context;
    if (*rival || hashes == 1)
        return;
    unlink(chain_path);
    *rival = make_chain();
    assert_int_equal(next_position(*rival), LENGTH - 1);
}

TEST(setup_does_not_overwrite_a_file_that_was_made_again_meanwhile)
{
    /* With two pieces, the old file and the new have had the same number of writes. */
    for (int pieces = 1; pieces <= 3; pieces++, unlink(chain_path)) {
        cairn_chain *chain;
        cairn_chain *rival = NULL;
        assert_ok(cairn_chain_create(&chain, chain_path, &options));
        for (int i = 0; i < pieces; i++)
            assert_int_equal(cairn_chain_setup(chain, 10), CAIRN_UNFINISHED);
        cairn_function_watch(cairn_chain_function(chain), make_again_and_spend, &rival);
        assert_ok(cairn_chain_setup(chain, UINT64_MAX));
        assert_non_null(rival);
        assert_int_equal(next_position(chain), LENGTH - 2);
        cairn_chain_close(chain);
        cairn_chain_close(rival);
    }
}

TEST(bad_options_and_paths_say_why)
{
    const char *const causes[] = {
        "length",   "unknown function",      "schedule", "spent", "31 bytes",
        "reserved", "needs the chain's seed"};
    cairn_chain_options bad[] = {
        options, options, options, options, options, options, {.length = 5, .spent = 1}};
    bad[0].length = 0;
    bad[1].function = "crc32";
    bad[2].schedule = CAIRN_RUSHING;
    bad[3].spent = LENGTH + 1;
    bad[4].seed_size = 31;
    bad[5].reserved[7] = 1;
    cairn_chain *chain;
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_fails(cairn_chain_create(&chain, chain_path, &bad[i]), CAIRN_INVALID, causes[i]);
    assert_fails(cairn_chain_open(&chain, chain_path), CAIRN_SYSTEM, "No such file");
    assert_fails(cairn_chain_open(&chain, ""), CAIRN_INVALID, "empty");
    assert_fails(cairn_chain_open(&chain, "."), CAIRN_FOREIGN, "a folder");
    assert_int_equal(mkfifo(chain_path, 0600), 0);
    assert_fails(cairn_chain_open(&chain, chain_path), CAIRN_FOREIGN, "a pipe");
    assert_fails(cairn_chain_reserve(chain, 0, 1), CAIRN_INVALID, "not open");
}

static int expect_falling(void *context, const uint8_t *values, size_t count, uint64_t position)
{
    uint64_t *above = context;
    assert_int_equal(position + 1, *above);
    for (size_t i = 0; i < count; i++)
        assert_memory_equal(values + i * WIDTH, value_at(--*above), WIDTH);
    return 0;
}

TEST(a_reserved_batch_costs_one_commit_and_is_nobody_elses)
{
    use_function("sha256,salt=11");
    cairn_chain *chain = make_chain();
    cairn_chain *other = open_chain();
    assert_fails(cairn_chain_reserve(chain, 1, LENGTH), CAIRN_EXHAUSTED, "only 1000");
    assert_fails(cairn_chain_reserve(chain, UINT64_MAX, 2), CAIRN_EXHAUSTED, "only 1000");
    assert_ok(cairn_chain_reserve(chain, 10, 500));
    assert_fails(cairn_chain_reserve(chain, 0, 1), CAIRN_INVALID, "500 reserved");
    assert_int_equal(next_position(other), 489);

    uint8_t before[FILE_SIZE];
    uint8_t after[FILE_SIZE];
    cairn_link link;
    read_file(chain_path, before);
    assert_ok(cairn_chain_peek(chain, &link, CAIRN_NO_POSITION));
    assert_int_equal(link.position, 989);
    assert_int_equal(next_position(chain), 989);
    uint64_t above = 989;
    assert_ok(cairn_chain_drain(chain, expect_falling, &above));
    assert_int_equal(above, 490);
    assert_memory_equal(before, after, read_file(chain_path, after));
    assert_int_equal(next_position(chain), 488);
    cairn_chain_close(chain);
    cairn_chain_close(other);
}

TEST(a_handle_inherited_over_fork_refuses_to_release)
{
    cairn_chain *chain = make_chain();
    assert_ok(cairn_chain_reserve(chain, 0, 5));
    pid_t child = fork();
    if (child == 0) {
        cairn_link link;
        bool refused = cairn_chain_next(chain, &link) == CAIRN_FORKED &&
                       all_zero(&link, sizeof link) &&
                       cairn_chain_drain(chain, expect_falling, NULL) == CAIRN_FORKED;
        cairn_chain_close(chain);
        _exit(!refused);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_int_equal(next_position(chain), LENGTH - 1);
    cairn_chain_close(chain);
}

static _Atomic int times_released[LENGTH];

static void *release_all(void *chain)
{
    cairn_link link;
    while (cairn_chain_next(chain, &link) == CAIRN_OK)
        times_released[link.position]++;
    return NULL;
}

TEST(threads_share_handles_and_the_file)
{
    cairn_chain *chains[] = {make_chain(), open_chain()};
    pthread_t threads[4];
    assert_ok(cairn_chain_reserve(chains[0], 0, 500));
    for (size_t i = 0; i < COUNT(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, release_all, chains[i % 2]), 0);
    for (size_t i = 0; i < COUNT(threads); i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < LENGTH; i++)
        assert_int_equal(times_released[i], 1);
    cairn_chain_close(chains[0]);
    cairn_chain_close(chains[1]);
}

TEST(an_open_handle_is_not_fooled_by_a_restored_copy)
{
    uint8_t backup[FILE_SIZE];
    cairn_chain *chain = make_chain();
    read_file(chain_path, backup);
    assert_ok(cairn_chain_reserve(chain, 100, 0));
    write_file(backup, FILE_SIZE);
    assert_int_equal(next_position(chain), LENGTH - 101);

    /* Nor does it leave the file so for others. */
    cairn_link latest;
    uint64_t position;
    assert_ok(cairn_chain_peek(chain, &latest, LENGTH - 101));
    write_file(backup, FILE_SIZE);
    assert_ok(cairn_chain_sync(chain, &position, &latest));
    cairn_chain_close(chain);
    chain = open_chain();
    assert_int_equal(next_position(chain), LENGTH - 102);
    latest.reserved[3] = 1;
    assert_fails(cairn_chain_sync(chain, &position, &latest), CAIRN_INVALID, "reserved");
    cairn_chain_close(chain);
}

TEST(peek_reaches_the_anchor_and_no_further)
{
    cairn_chain *chain = make_chain();
    cairn_link link;
    assert_ok(cairn_chain_reserve(chain, 300, 0));
    for (uint64_t position = 0; position <= LENGTH; position += 50) {
        assert_ok(cairn_chain_peek(chain, &link, position));
        assert_memory_equal(link.value, value_at(position), WIDTH);
    }
    assert_fails(cairn_chain_peek(chain, &link, LENGTH + 1), CAIRN_INVALID, "anchor is at 1000");
    assert_ok(cairn_chain_reserve(chain, 700, 0));
    assert_fails(cairn_chain_peek(chain, &link, CAIRN_NO_POSITION), CAIRN_EXHAUSTED, "no values");
    assert_ok(cairn_chain_peek(chain, &link, LENGTH));
    cairn_chain_close(chain);
}

TEST(peeking_by_round_shows_every_released_value_and_no_other)
{
    cairn_chain *chain = make_chain();
    cairn_chain *other = open_chain();
    cairn_link link;
    assert_fails(cairn_chain_peek_round(chain, &link, 1), CAIRN_INVALID, "has spent 0 of 1000");
    assert_ok(cairn_chain_reserve(other, 30, 0));
    for (uint64_t round = 1; round <= 30; round++) {
        assert_ok(cairn_chain_peek_round(chain, &link, round));
        assert_int_equal(link.position, LENGTH - round);
        assert_memory_equal(link.value, value_at(LENGTH - round), WIDTH);
    }
    const uint64_t refused[] = {0, 31, LENGTH, LENGTH + 1, CAIRN_NO_POSITION};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        assert_fails(cairn_chain_peek_round(chain, &link, refused[i]), CAIRN_INVALID, "round");
        assert_true(all_zero(link.value, WIDTH));
    }

    /* A reserved value is a secret until the handle releases it. */
    assert_ok(cairn_chain_reserve(chain, 0, LENGTH - 30));
    assert_fails(cairn_chain_peek_round(chain, &link, 31), CAIRN_INVALID, "not been released");
    assert_int_equal(next_position(chain), LENGTH - 31);
    assert_ok(cairn_chain_peek_round(chain, &link, 31));
    assert_fails(cairn_chain_peek_round(other, &link, 31), CAIRN_EXHAUSTED, "wiped");
    cairn_chain_close(chain);
    cairn_chain_close(other);
}

TEST(sync_finds_every_position_and_only_moves_forward)
{
    uint8_t backup[FILE_SIZE];
    for (int salted = 0; salted < 2; salted++, unlink(chain_path)) {
        use_function(salted ? "sha256,salt=5a" : "sha256");
        cairn_chain *chain = make_chain();
        assert_ok(cairn_chain_reserve(chain, 400, 0));
        cairn_chain_close(chain);
        read_file(chain_path, backup);
        for (uint64_t i = 0; i < 2 * (uint64_t)(LENGTH + 1); i++) {
            uint64_t found;
            cairn_link latest = link_at(i / 2);
            latest.position = i % 2 ? latest.position : CAIRN_NO_POSITION;
            write_file(backup, FILE_SIZE);
            chain = open_chain();
            assert_ok(cairn_chain_sync(chain, &found, &latest));
            assert_int_equal(found, i / 2);
            assert_int_equal(describe(chain).remaining, found < 600 ? found : 600);
            cairn_chain_close(chain);
        }
    }
}

TEST(sync_rejects_other_chains_and_drops_stale_reserves)
{
    cairn_chain *chain = make_chain();
    uint64_t found;
    cairn_link wrong[] = {link_at(5), link_at(5), link_at(5), link_at(5), link_at(LENGTH)};
    wrong[0].position = 6;
    wrong[1].position = LENGTH + 1;
    wrong[2].function[0] = 'x';
    wrong[3].value[0] ^= 1;
    wrong[3].position = CAIRN_NO_POSITION;
    wrong[4].position = 5;
    assert_ok(cairn_chain_reserve(chain, 0, 10));
    cairn_link latest = link_at(995);
    assert_ok(cairn_chain_sync(chain, &found, &latest));
    assert_int_equal(next_position(chain), 994);
    for (int exhausted = 0; exhausted < 2; exhausted++) {
        for (size_t i = 0; i < COUNT(wrong); i++)
            assert_fails(cairn_chain_sync(chain, &found, &wrong[i]), CAIRN_REJECTED,
                         "not on the chain");
        latest = link_at(0);
        latest.position = CAIRN_NO_POSITION;
        assert_ok(cairn_chain_sync(chain, &found, &latest));
        assert_int_equal(found + describe(chain).remaining + describe(chain).in_hand, 0);
    }
    cairn_chain_close(chain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_chain_releases_each_value_once_and_then_holds_no_secret,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_new_file_is_private_random_and_never_overwritten, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(setup_goes_on_from_where_it_stopped_at_any_position, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(only_the_same_options_resume_a_setup, set_up, tear_down),
        cmocka_unit_test_setup_teardown(
            setup_does_not_overwrite_a_file_that_was_made_again_meanwhile, set_up, tear_down),
        cmocka_unit_test_setup_teardown(bad_options_and_paths_say_why, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_reserved_batch_costs_one_commit_and_is_nobody_elses,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_handle_inherited_over_fork_refuses_to_release, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(threads_share_handles_and_the_file, set_up, tear_down),
        cmocka_unit_test_setup_teardown(an_open_handle_is_not_fooled_by_a_restored_copy, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(peek_reaches_the_anchor_and_no_further, set_up, tear_down),
        cmocka_unit_test_setup_teardown(peeking_by_round_shows_every_released_value_and_no_other,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(sync_finds_every_position_and_only_moves_forward, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(sync_rejects_other_chains_and_drops_stale_reserves, set_up,
                                        tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
