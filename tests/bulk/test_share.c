/* What threads are started for, and what they are kept from. */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "bulk/share.h"
#include "platform/relay.h"
#include "support/support.h"

TEST(a_function_that_is_not_thread_safe_gets_one_thread)
{
    assert_int_equal(cairn_threads_for(&(cairn_function){.thread_safe = false}, UINT64_MAX), 1);
}

static bool blocks_interrupts(void)
{
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    return sigismember(&blocked, SIGINT);
}

static atomic_bool second_is_done;

/* Task 0 waits for task 1, which another thread must therefore take. */
static cairn_status note_mask(void *context, size_t task)
{
    ((bool *)context)[task] = blocks_interrupts();
    if (task == 1)
        second_is_done = true;
    for (int waited = 0; !second_is_done && waited < 60000; waited++)
        usleep(1000);
    return CAIRN_OK;
}

TEST(signals_reach_only_the_calling_thread)
{
    sigset_t none;
    bool blocked[2];
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    assert_ok(cairn_share(note_mask, blocked, 2, 2));
    assert_false(blocked[0]);
    assert_true(blocked[1]);
}

struct line {
    size_t fetched, finished, stop_at;
    size_t piece[4];
    bool out_of_order;
};

static bool fetch(void *context, size_t thread)
{
    struct line *line = context;
    line->piece[thread] = line->fetched;
    return line->fetched++ < 100;
}

/* Later pieces overtake these. */
static void delay_some(void *context, size_t thread)
{
    if (((struct line *)context)->piece[thread] % 5 == 0)
        usleep(1000);
}

static bool finish(void *context, size_t thread)
{
    struct line *line = context;
    line->out_of_order |= line->piece[thread] != line->finished;
    return ++line->finished != line->stop_at;
}

TEST(a_relay_finishes_pieces_in_order_until_one_stops_it)
{
    const struct stages stages = {fetch, delay_some, finish};
    for (size_t threads = 1; threads <= 4; threads++) {
        struct line whole = {0};
        struct line stopped = {.stop_at = 31};
        cairn_relay(&stages, &whole, threads);
        cairn_relay(&stages, &stopped, threads);
        assert_false(whole.out_of_order || stopped.out_of_order);
        assert_int_equal(whole.finished, 100);
        assert_int_equal(stopped.finished, 31);
        assert_in_range(stopped.fetched, 31, 30 + threads);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_function_that_is_not_thread_safe_gets_one_thread),
        cmocka_unit_test(signals_reach_only_the_calling_thread),
        cmocka_unit_test(a_relay_finishes_pieces_in_order_until_one_stops_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
