/* Logins, forks, and what another process may do between a read and its swap. */
#include <unistd.h>

#include "verifier/fixture.h"
#include "verifier/handle.h"

static cairn_verifier *other;
static char challenge[CAIRN_OTP_SIZE];
static const struct driver *real_driver;
static void (*before_swap)(void);

static cairn_status run_interrupted(void *connection, struct query *queries, size_t count,
                                    row_reader *reader)
{
    if (queries->statement == ADVANCE_RECORD || queries->statement == REPLACE_RECORD)
        before_swap();
    return real_driver->run(connection, queries, count, reader);
}

/* Runs `rival` just before each of the verifier's swaps, until it is called with NULL. */
static void interrupt_swaps(void (*rival)(void))
{
    static struct driver interrupted;
    if (rival) {
        real_driver = verifier->driver;
        interrupted = *real_driver;
        interrupted.run = run_interrupted;
        assert_ok(cairn_verifier_open(&other, database, 0));
    } else {
        cairn_verifier_close(other);
    }
    before_swap = rival;
    verifier->driver = rival ? &interrupted : real_driver;
}

TEST(a_login_keeps_other_handles_out_until_it_ends)
{
    assert_ok(cairn_verifier_open(&other, database, 0));
    assert_ok(enroll("held", link_as(20, 20), 0));
    assert_ok(cairn_verifier_begin_login(other, challenge, "held", 600));
    assert_string_equal(challenge, "");
    assert_int_equal(cairn_verifier_begin_login(verifier, challenge, "held", 600), CAIRN_HELD);
    assert_int_equal(present(verifier, "held", hex_at(19)), CAIRN_HELD);
    assert_ok(present(other, "held", hex_at(19)));
    cairn_verifier_close(other);
    assert_ok(present(verifier, "held", hex_at(18)));
}

static void begin_a_login(void)
{
    assert_ok(cairn_verifier_begin_login(other, challenge, "raced", 600));
}

TEST(a_login_that_begins_while_a_value_is_checked_still_keeps_it_out)
{
    assert_ok(enroll("raced", link_as(20, 20), 0));
    interrupt_swaps(begin_a_login);
    cairn_status status = present(verifier, "raced", hex_at(19));
    interrupt_swaps(NULL);
    assert_int_equal(status, CAIRN_HELD);
    assert_ok(present(verifier, "raced", hex_at(19)));
}

static void begin_a_login_for_renewal(void)
{
    assert_ok(cairn_verifier_begin_login(other, challenge, "renews", 600));
}

TEST(a_login_that_begins_meanwhile_keeps_a_renewal_out_too)
{
    assert_ok(enroll("renews", "otp-md5,seed=test:1:7965e05436f5029f", 0));
    request.text = "init-hex:9e876134d90499dd:md5 9 new:0011223344556677";
    interrupt_swaps(begin_a_login_for_renewal);
    cairn_status status = cairn_verifier_accept(verifier, &request, 1, CAIRN_RENEW);
    interrupt_swaps(NULL);
    assert_int_equal(status, CAIRN_HELD);
    assert_ok(cairn_verifier_accept(verifier, &request, 1, CAIRN_RENEW));
    assert_int_equal(request.remaining, 9);
}

static void have_the_chain_and_end_it(void)
{
    cairn_request own = {.name = "again", .text = link_as(20, 20)};
    assert_ok(cairn_verifier_enroll(other, &own, 1, 0, 0));
    assert_ok(cairn_verifier_remove(other, "again"));
}

TEST(a_chain_that_comes_and_goes_during_an_enrollment_is_still_refused)
{
    interrupt_swaps(have_the_chain_and_end_it);
    cairn_status status = enroll("again", link_as(20, 20), 0);
    interrupt_swaps(NULL);
    assert_int_equal(status, CAIRN_REUSED);
}

static uint64_t rival_window = 11;

static void change_the_window(void)
{
    cairn_request own = {.name = "resized"};
    if (rival_window < 30)
        assert_ok(cairn_verifier_set_window(other, &own, 1, rival_window++));
}

TEST(a_record_whose_window_keeps_changing_is_not_taken_for_damaged)
{
    assert_ok(enroll("resized", link_as(20, 20), 0));
    interrupt_swaps(change_the_window);
    cairn_status status = cairn_verifier_remove(verifier, "resized");
    interrupt_swaps(NULL);
    assert_ok(status);
    assert_int_equal(rival_window, 30);
}

static void spend_once(void)
{
    cairn_request own = {.name = "widened", .text = hex_at(15)};
    cairn_status status = cairn_verifier_accept(other, &own, 1, 0);
    assert_true(status == CAIRN_OK || status == CAIRN_REPLAYED);
}

TEST(a_new_window_does_not_undo_an_acceptance_that_came_meanwhile)
{
    assert_ok(enroll("widened", link_as(20, 20), 0));
    interrupt_swaps(spend_once);
    cairn_status status = cairn_verifier_set_window(verifier, &request, 1, 50);
    interrupt_swaps(NULL);
    assert_ok(status);
    assert_int_equal(present(verifier, "widened", hex_at(15)), CAIRN_REPLAYED);
}

static void begin_a_login_for_handover(void)
{
    assert_ok(cairn_verifier_begin_login(other, challenge, "hands over", 600));
}

TEST(a_login_that_begins_meanwhile_keeps_a_handover_out_too)
{
    assert_ok(enroll("hands over", "otp-md5,seed=other:9:0011223344556677", 0));
    assert_ok(enroll("hands over", link_as(20, 20), CAIRN_SUCCESSOR));
    interrupt_swaps(begin_a_login_for_handover);
    cairn_status status = present(verifier, "hands over", hex_at(19));
    interrupt_swaps(NULL);
    assert_int_equal(status, CAIRN_HELD);
    assert_ok(present(verifier, "hands over", hex_at(19)));
}

static void replace_the_successor(void)
{
    cairn_request own = {.name = "withdrawn", .text = "otp-md5,seed=b:9:8899aabbccddeeff"};
    assert_ok(cairn_verifier_enroll(other, &own, 1, 0, CAIRN_SUCCESSOR));
}

TEST(a_successor_that_is_replaced_meanwhile_does_not_take_over)
{
    assert_ok(enroll("withdrawn", "otp-md5,seed=a:9:0011223344556677", 0));
    assert_ok(enroll("withdrawn", link_as(20, 20), CAIRN_SUCCESSOR));
    interrupt_swaps(replace_the_successor);
    cairn_status status = present(verifier, "withdrawn", hex_at(19));
    interrupt_swaps(NULL);
    assert_int_equal(status, CAIRN_INVALID);
}

TEST(a_login_that_has_run_out_does_not_end_the_next_ones_hold)
{
    assert_ok(cairn_verifier_open(&other, database, 0));
    assert_ok(cairn_verifier_begin_login(other, challenge, "late", 1));
    usleep(1100000);
    assert_ok(cairn_verifier_begin_login(verifier, challenge, "late", 600));
    cairn_status status = cairn_verifier_begin_login(other, challenge, "late", 600);
    cairn_verifier_close(other);
    assert_int_equal(status, CAIRN_HELD);
}

static uint64_t rival_position = 200;

static void spend_a_value(void)
{
    cairn_request own = {.name = "busy", .text = hex_at(--rival_position)};
    assert_ok(cairn_verifier_accept(other, &own, 1, 0));
}

TEST(a_swap_that_always_loses_is_given_up)
{
    char lowest[CAIRN_LINK_SIZE];
    snprintf(lowest, sizeof lowest, "%s", hex_at(0));
    request = (cairn_request){.name = "busy", .text = link_as(200, 200)};
    assert_ok(cairn_verifier_enroll(verifier, &request, 1, 0, 0));
    interrupt_swaps(spend_a_value);
    cairn_status status = present(verifier, "busy", lowest);
    interrupt_swaps(NULL);
    assert_fails(status, CAIRN_SYSTEM, "100 tries");
}

/* As if the database had taken no write since the lease began. */
static void let_lease_lapse(cairn_verifier *login)
{
    struct query query = {.statement = EXTEND_HOLD,
                          .parameters = {"-2000", login->hold.name, login->hold.token}};
    assert_ok(cairn_verifier_run(login, &query, 1, NULL));
    assert_true(query.changed);
}

TEST(a_hold_outlasts_a_lease_that_could_not_be_renewed)
{
    assert_ok(enroll("stalled", link_as(20, 20), 0));
    assert_ok(cairn_verifier_open(&other, database, 0));
    assert_ok(cairn_verifier_begin_login(other, challenge, "stalled", 600));
    let_lease_lapse(other);
    assert_int_equal(present(verifier, "stalled", hex_at(19)), CAIRN_HELD);
    let_lease_lapse(other);
    assert_int_equal(cairn_verifier_begin_login(verifier, challenge, "stalled", 600), CAIRN_HELD);
    let_lease_lapse(other);
    assert_ok(present(other, "stalled", hex_at(19)));
    cairn_verifier_close(other);
}

TEST(a_hold_ends_with_its_process)
{
    assert_ok(enroll("dead", link_as(20, 20), 0));
    if (fork() == 0)
        _exit(cairn_verifier_open(&other, database, 0) ||
              cairn_verifier_begin_login(other, challenge, "dead", 600));
    assert_child_succeeds();
    assert_int_equal(cairn_verifier_begin_login(verifier, challenge, "dead", 600), CAIRN_HELD);
    sleep(4);
    assert_ok(present(verifier, "dead", hex_at(19)));
}

TEST(logins_for_shared_unknown_names_never_fail_each_other)
{
    for (int process = 0; process < 6; process++) {
        if (fork() != 0)
            continue;
        cairn_status status = cairn_verifier_open(&other, database, 0);
        for (int i = 0; i < 60 && (status == CAIRN_OK || status == CAIRN_HELD); i++) {
            const char name[] = {'u', (char)('0' + (i * (process + 1) + process) % 6), '\0'};
            status = cairn_verifier_begin_login(other, challenge, name, 600);
        }
        cairn_verifier_close(other);
        _exit(status != CAIRN_OK && status != CAIRN_HELD);
    }
    for (int process = 0; process < 6; process++)
        assert_child_succeeds();
}

static uint64_t hashes_done;
static cairn_watcher *librarys_watcher;

static void count_hashes(void *context, uint64_t hashes)
{
    hashes_done += hashes;
    if (librarys_watcher)
        librarys_watcher(context, hashes);
}

/* So that the test hears of every hash too. */
WRAP(void, cairn_function_watch, cairn_function *f, cairn_watcher *watcher, void *context)
{
    librarys_watcher = watcher;
    real_cairn_function_watch(f, count_hashes, context);
}

/* Unknown names imitate "!": it sorts first, and no test has yet enrolled an OTP chain. */
TEST(every_refusal_in_a_login_takes_the_same_hashing)
{
    assert_ok(enroll("!", link_as(20, 20), 0));
    assert_ok(enroll("spent", link_as(1, 1), 0));
    assert_ok(present(verifier, "spent", hex_at(0)));
    const char *const names[] = {"!", "nobody", "spent"};
    for (size_t i = 0; i < 3 * COUNT(names); i++) {
        const char *text = i % 3 == 0 ? "junk" : hex_at(i % 3 == 1 ? 20 : 99);
        assert_ok(cairn_verifier_begin_login(verifier, challenge, names[i / 3], 600));
        hashes_done = 0;
        assert_int_not_equal(present(verifier, names[i / 3], text), CAIRN_OK);
        assert_int_equal(hashes_done, 10);
    }
    cairn_verifier_end_login(verifier);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_refusal_in_a_login_takes_the_same_hashing),
        cmocka_unit_test(a_login_keeps_other_handles_out_until_it_ends),
        cmocka_unit_test(a_login_that_begins_while_a_value_is_checked_still_keeps_it_out),
        cmocka_unit_test(a_login_that_begins_meanwhile_keeps_a_renewal_out_too),
        cmocka_unit_test(a_chain_that_comes_and_goes_during_an_enrollment_is_still_refused),
        cmocka_unit_test(a_record_whose_window_keeps_changing_is_not_taken_for_damaged),
        cmocka_unit_test(a_new_window_does_not_undo_an_acceptance_that_came_meanwhile),
        cmocka_unit_test(a_login_that_begins_meanwhile_keeps_a_handover_out_too),
        cmocka_unit_test(a_successor_that_is_replaced_meanwhile_does_not_take_over),
        cmocka_unit_test(a_login_that_has_run_out_does_not_end_the_next_ones_hold),
        cmocka_unit_test(a_swap_that_always_loses_is_given_up),
        cmocka_unit_test(a_hold_outlasts_a_lease_that_could_not_be_renewed),
        cmocka_unit_test(a_hold_ends_with_its_process),
        cmocka_unit_test(logins_for_shared_unknown_names_never_fail_each_other),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
