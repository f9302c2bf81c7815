#include <cairn/plan.h>

#include "support/toy.h"

#define POWER(k) (UINT64_C(1) << (k))

static uint64_t allocations_left = UINT64_MAX;

WRAP(void *, malloc, size_t size)
{
    return allocations_left-- == 0 ? NULL : real_malloc(size);
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return allocations_left-- == 0 ? NULL : real_calloc(count, size);
}

WRAP(void *, realloc, void *memory, size_t size)
{
    return allocations_left-- == 0 ? NULL : real_realloc(memory, size);
}

/* The figures of the shape for a goal, which they must meet. The nodes are gone. */
static cairn_shape figures(uint64_t length, cairn_goal goal)
{
    cairn_shape *shape;
    assert_ok(cairn_plan_open(&shape, length, &goal));
    cairn_shape copy = *shape;
    cairn_plan_close(shape);
    assert_int_equal(copy.length, length);
    assert_true(goal.hashes ? copy.hashes <= goal.hashes : copy.pebbles <= goal.pebbles);
    return copy;
}

static cairn_goal quick(uint64_t hashes, uint64_t pebbles)
{
    return (cairn_goal){.hashes = hashes, .pebbles = pebbles, .effort = CAIRN_EFFORT_QUICK};
}

/* Releases up to `count` values, in exactly the memory that the shape states. */
static void release(const cairn_shape *shape, uint64_t count)
{
    struct toy toy;
    cairn_shaped pebbler;
    uint8_t value[sizeof(uint64_t)];
    size_t size = shape->pebbles * sizeof value;
    uint8_t *slots = allocate(size);
    cairn_label *labels = allocate(shape->pebbles * sizeof *labels);
    toy_init(&toy, JUMPS);
    assert_ok(cairn_shaped_init(&pebbler, slots, size, labels, shape->pebbles, &toy.f, shape,
                                toy_seed, shape->length));
    assert_ok(cairn_shaped_setup(&pebbler, UINT64_MAX));
    toy_take(&toy);
    for (uint64_t i = 1; i <= count && i <= shape->length; i++) {
        assert_ok(cairn_shaped_next(&pebbler, value));
        assert_int_equal(toy_position(value), shape->length - i);
        assert_in_range(toy_take(&toy), 0, shape->hashes);
    }
    free(slots);
    free(labels);
}

static void plan_and_release(uint64_t length, cairn_goal goal)
{
    cairn_shape *shape;
    assert_ok(cairn_plan_open(&shape, length, &goal));
    assert_true(goal.hashes ? shape->hashes <= goal.hashes : shape->pebbles <= goal.pebbles);
    release(shape, 5000);
    cairn_plan_close(shape);
}

TEST(every_short_chain_comes_out_within_its_budget)
{
    for (uint64_t length = 1; length <= 1100; length++) {
        plan_and_release(length, quick(1 + length % 3, 0));
        plan_and_release(length, length % 2 ? quick(4 + length % 7, 0) : quick(0, 2 + length % 7));
    }
}

TEST(so_do_the_longest_and_the_most_generous)
{
    plan_and_release(POWER(48), quick(6, 0));
    plan_and_release(POWER(48), quick(UINT64_MAX, 0));
    plan_and_release(POWER(48) - 1, quick(0, 40));
    plan_and_release(POWER(32) + 1, quick(0, UINT64_MAX));
    plan_and_release(1, quick(0, 1));
}

TEST(the_normal_search_meets_the_documented_figures)
{
    static const struct {
        unsigned order, hashes, pebbles, nodes;
    } targets[] = {{16, 1, 362, 706}, {16, 2, 100, 183},   {16, 4, 32, 161},  {16, 7, 16, 77},
                   {16, 8, 14, 72},   {20, 1, 1448, 2874}, {20, 2, 260, 500}, {20, 3, 113, 226},
                   {20, 8, 21, 158},  {20, 9, 19, 132}};
    for (size_t i = 0; i < COUNT(targets); i++) {
        cairn_shape shape =
            figures(POWER(targets[i].order), (cairn_goal){.hashes = targets[i].hashes});
        assert_in_range(shape.pebbles, 1, targets[i].pebbles);
        assert_in_range(shape.node_count, 1, targets[i].nodes);
    }
    assert_int_equal(figures(POWER(20), (cairn_goal){.pebbles = 19}).hashes, 9);
    assert_int_equal(figures(POWER(20), (cairn_goal){.pebbles = 113}).hashes, 3);
    assert_int_equal(figures(POWER(20), (cairn_goal){.pebbles = 4}).hashes, 1444);
}

TEST(fibonacci_has_the_documented_figures)
{
    static const unsigned rows[][3] = {{16, 10, 13}, {20, 13, 16}, {32, 20, 25}, {48, 31, 37}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        cairn_shape *shape;
        assert_ok(cairn_plan_open_fibonacci(&shape, POWER(rows[i][0])));
        assert_int_equal(shape->hashes, rows[i][1]);
        assert_int_equal(shape->pebbles, rows[i][2]);
        release(shape, 5000);
        cairn_plan_close(shape);
    }
}

static void assert_no_worse(uint64_t length, uint64_t hashes, uint64_t pebbles)
{
    assert_in_range(figures(length, quick(hashes, 0)).pebbles, 1, pebbles);
    assert_in_range(figures(length, quick(0, pebbles)).hashes, 1, hashes);
}

TEST(no_plan_is_worse_than_halves_or_fibonacci)
{
    for (unsigned order = 1; order <= CAIRN_MAX_ORDER; order += order < 12 ? 1 : 18) {
        uint64_t length = POWER(order) - random_below(POWER(order - 1));
        cairn_shape *fibonacci;
        assert_ok(cairn_plan_open_fibonacci(&fibonacci, length));
        assert_no_worse(length, fibonacci->hashes, fibonacci->pebbles);
        assert_no_worse(length, (order + 1) / 2, bits_in(length));
        cairn_plan_close(fibonacci);
    }
}

TEST(more_effort_is_never_worse)
{
    cairn_goal goal = quick(4, 0);
    uint32_t first = figures(60, goal).pebbles;
    goal.effort = CAIRN_EFFORT_NORMAL;
    uint32_t normal = figures(60, goal).pebbles;
    assert_in_range(normal, 1, first);
    goal.effort = CAIRN_EFFORT_THOROUGH;
    assert_in_range(figures(60, goal).pebbles, 1, normal);
}

static uint64_t fingerprint(uint64_t length, cairn_goal goal)
{
    cairn_shape *shape;
    uint64_t sum = 0;
    assert_ok(cairn_plan_open(&shape, length, &goal));
    for (size_t i = 0; i < shape->node_count; i++)
        sum = (sum * 65599 + shape->nodes[i].left) * 65599 + shape->nodes[i].right;
    cairn_plan_close(shape);
    return sum % 1000000007;
}

/* One for each method. This also runs under emulation. */
TEST(every_machine_finds_the_same_shapes)
{
    assert_int_equal(fingerprint(100000, (cairn_goal){.hashes = 3}), 45926413);
    assert_int_equal(fingerprint(POWER(40), (cairn_goal){.hashes = 15}), 424150881);
    assert_int_equal(fingerprint(100000, (cairn_goal){.pebbles = 4}), 808025663);
}

/*
 * A program may plan its shape each time it starts, and its saved state opens only under that
 * shape. So no release may change these. A better search is a new effort.
 */
TEST(a_request_always_gives_the_same_shape)
{
    static const struct {
        uint64_t length;
        cairn_goal goal;
        uint64_t fingerprint;
    } released[] = {
        {1000, {.hashes = 1}, 330284767},
        {1000, {.hashes = 3}, 982003692},
        {POWER(16), {.hashes = 2}, 751514517},
        {POWER(16), {.hashes = 4}, 487875667},
        {POWER(16), {.hashes = 8}, 595320140},
        {POWER(16), {.pebbles = 12}, 821800675},
        {POWER(20), {.hashes = 6}, 192423841},
        {POWER(20), {.pebbles = 21}, 315778320},
        {POWER(32), {.hashes = 13}, 664025793},
        {POWER(20), {.hashes = 4, .effort = CAIRN_EFFORT_QUICK}, 291823770},
        {POWER(32), {.pebbles = 40, .effort = CAIRN_EFFORT_QUICK}, 418897982},
        {POWER(48), {.hashes = 20, .effort = CAIRN_EFFORT_QUICK}, 937079062},
        {100, {.hashes = 2, .effort = CAIRN_EFFORT_THOROUGH}, 474856141},
        {300, {.pebbles = 6, .effort = CAIRN_EFFORT_THOROUGH}, 26095448},
    };
    for (size_t i = 0; i < COUNT(released); i++)
        assert_int_equal(fingerprint(released[i].length, released[i].goal),
                         released[i].fingerprint);
}

TEST(a_refusal_names_the_nearest_budget_that_works)
{
    static const struct {
        uint64_t length, hashes, pebbles;
    } cases[] = {{2098177, 1, 0}, {POWER(48), 1, 0}, {2, 0, 1}, {65536, 0, 2}, {POWER(48), 0, 2}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        cairn_shape *shape;
        cairn_goal goal = quick(cases[i].hashes, cases[i].pebbles);
        uint64_t *amount = goal.hashes ? &goal.hashes : &goal.pebbles;
        assert_fails(cairn_plan_open(&shape, cases[i].length, &goal), CAIRN_INVALID, "works is ");
        assert_null(shape);
        *amount = strtoull(strstr(cairn_last_error(), "works is ") + 9, NULL, 10);
        figures(cases[i].length, goal);
        if (--*amount > 0)
            assert_int_equal(cairn_plan_open(&shape, cases[i].length, &goal), CAIRN_INVALID);
    }
    assert_int_equal(figures(2098176, quick(1, 0)).pebbles, CAIRN_MAX_PLANNED_PEBBLES);
    assert_int_equal(figures(65535, quick(0, 2)).pebbles, 2);
}

struct watcher {
    uint64_t calls, stop_at, done;
};

static int watch(void *context, uint64_t done, uint64_t total)
{
    struct watcher *watcher = context;
    assert_in_range(done, watcher->done, total);
    watcher->done = done;
    return ++watcher->calls == watcher->stop_at;
}

TEST(progress_only_rises_and_can_stop_the_search)
{
    for (uint64_t stop_at = 1; stop_at <= 1000; stop_at *= 10) {
        cairn_shape *shape;
        struct watcher watcher = {.stop_at = stop_at};
        cairn_goal goal = {
            .hashes = 20, .effort = CAIRN_EFFORT_THOROUGH, .progress = watch, .context = &watcher};
        assert_fails(cairn_plan_open(&shape, POWER(48), &goal), CAIRN_STOPPED, "stopped");
        assert_null(shape);
        assert_int_equal(watcher.calls, stop_at);
    }
}

TEST(any_allocation_may_fail)
{
    const cairn_goal goal = quick(5, 0);
    cairn_status status = CAIRN_SYSTEM;
    uint64_t allowed = 0;
    for (; status != CAIRN_OK; allowed++) {
        cairn_shape *shape;
        allocations_left = allowed;
        status = cairn_plan_open(&shape, 500, &goal);
        bool failed = allocations_left > allowed;
        allocations_left = UINT64_MAX;
        assert_int_equal(status, failed ? CAIRN_SYSTEM : CAIRN_OK);
        assert_int_equal(shape == NULL, failed);
        cairn_plan_close(shape);
    }
    assert_true(allowed > 10);
}

TEST(bad_arguments_are_named)
{
    cairn_shape *shape;
    cairn_goal goal = quick(4, 0);
    assert_fails(cairn_plan_open(NULL, 9, &goal), CAIRN_INVALID, "null");
    assert_fails(cairn_plan_open(&shape, 9, NULL), CAIRN_INVALID, "null");
    assert_fails(cairn_plan_open_fibonacci(NULL, 9), CAIRN_INVALID, "null");
    assert_fails(cairn_plan_open(&shape, 0, &goal), CAIRN_INVALID, "length");
    assert_fails(cairn_plan_open_fibonacci(&shape, POWER(48) + 1), CAIRN_INVALID, "length");
    goal.reserved[3] = 1;
    assert_fails(cairn_plan_open(&shape, 9, &goal), CAIRN_INVALID, "reserved");
    goal.effort = CAIRN_EFFORT_THOROUGH + 1;
    assert_fails(cairn_plan_open(&shape, 9, &goal), CAIRN_INVALID, "effort");
    goal = quick(4, 4);
    assert_fails(cairn_plan_open(&shape, 9, &goal), CAIRN_INVALID, "either");
    goal = quick(0, 0);
    assert_fails(cairn_plan_open(&shape, 9, &goal), CAIRN_INVALID, "either");
}

/* An argument names the one test to run. */
int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_chain_comes_out_within_its_budget),
        cmocka_unit_test(so_do_the_longest_and_the_most_generous),
        cmocka_unit_test(the_normal_search_meets_the_documented_figures),
        cmocka_unit_test(fibonacci_has_the_documented_figures),
        cmocka_unit_test(no_plan_is_worse_than_halves_or_fibonacci),
        cmocka_unit_test(more_effort_is_never_worse),
        cmocka_unit_test(every_machine_finds_the_same_shapes),
        cmocka_unit_test(a_request_always_gives_the_same_shape),
        cmocka_unit_test(a_refusal_names_the_nearest_budget_that_works),
        cmocka_unit_test(progress_only_rises_and_can_stop_the_search),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(bad_arguments_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
