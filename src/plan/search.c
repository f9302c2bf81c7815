#include "plan/search.h"

#include <stdlib.h>

#define MILLION UINT64_C(1000000)

enum {
    FIRST_SCORE_COUNT = 4
};

struct method {
    void (*build)(struct workspace *work);
    struct budget least, most;                                  /* where it is of use */
    void (*vary)(struct workspace *work, struct budget budget); /* or NULL */
};

#define LARGEST CAIRN_MAX_HASHES, CAIRN_MAX_PLANNED_PEBBLES

static const struct method halves = {cairn_halves_build, {1, 1}, {LARGEST}, NULL};
static const struct method fibonacci = {cairn_fibonacci_build, {1, 1}, {LARGEST}, NULL};
static const struct method merge = {cairn_merge_build, {1, 1}, {LARGEST}, NULL};
static const struct method ladder = {cairn_ladder_build, {1, 1}, {CAIRN_MAX_HASHES, 24}, NULL};
static const struct method grid = {
    cairn_grid_build, {1, 1}, {GRID_MAX_HASHES, CAIRN_MAX_PLANNED_PEBBLES}, cairn_grid_vary};
static const struct method beam = {
    cairn_beam_build, {4, 5}, {CAIRN_MAX_HASHES, BEAM_MAX_PEBBLES}, cairn_beam_vary};

/* Those that start from nothing. Regular and small shapes come first, to win a tie. */
static const struct method *const methods[] = {&halves, &fibonacci, &grid, &beam, &ladder, NULL};

/* A spell of varying one method, which ends when its steps or its tries are used up. */
struct stage {
    const struct method *method;
    uint64_t steps, tries;
    unsigned score_count;
    /* How many tries in a row may fail to gain on the tree that they inherit, before it is dropped.
     * With 0 nothing is inherited, and shapes stay small. */
    unsigned patience;
};

static const struct stage stages[] = {
    {&grid, 60 * MILLION, 1500, FIRST_SCORE_COUNT, 0},
    {&beam, 200 * MILLION, 150, FIRST_SCORE_COUNT, 0},
    {&grid, 1000 * MILLION, 10000, FIRST_SCORE_COUNT, 0},
    {&beam, 5000 * MILLION, 100, 16, 0},
    {&beam, 60000 * MILLION, 100, 32, 8},
};

/* Each effort begins as the one below it does, so that it never does worse. */
static const size_t stage_counts[] = {[CAIRN_EFFORT_QUICK] = 0,
                                      [CAIRN_EFFORT_NORMAL] = 2,
                                      [CAIRN_EFFORT_THOROUGH] = sizeof stages / sizeof *stages};

struct workspace *cairn_search_open(uint64_t length, const cairn_goal *goal)
{
    struct workspace *work = calloc(1, sizeof *work);
    if (!work)
        return NULL;
    work->length = length;
    work->goal = goal;
    work->expected_steps = MILLION;
    for (size_t i = 0; i < stage_counts[goal->effort]; i++)
        work->expected_steps += stages[i].steps;
    work->tuning.score_count = FIRST_SCORE_COUNT;
    cairn_beam_vary(work, work->limit);
    return work;
}

void cairn_search_close(struct workspace *work)
{
    cairn_pool_free(&work->pool);
    free(work->beam);
    free(work);
}

static uint64_t along(struct budget budget, enum axis axis)
{
    return axis == HASHES ? budget.hashes : budget.pebbles;
}

static struct budget with(struct budget budget, enum axis axis, uint64_t amount)
{
    *(axis == HASHES ? &budget.hashes : &budget.pebbles) = amount;
    return budget;
}

static struct budget budget_of(const cairn_shape *shape)
{
    return (struct budget){shape->hashes, shape->pebbles};
}

/* The largest budget that would be a gain, and that the method can take. */
static struct budget next_budget(const struct workspace *work, const struct method *method,
                                 enum axis axis)
{
    uint64_t amount =
        work->best ? along(budget_of(work->best), axis) - 1 : along(work->limit, axis);
    return with(work->limit, axis, smaller(amount, along(method->most, axis)));
}

static bool serves(const struct method *method, struct budget budget)
{
    return budget.hashes >= method->least.hashes && budget.hashes <= method->most.hashes &&
           budget.pebbles >= method->least.pebbles && budget.pebbles <= method->most.pebbles;
}

/* Completes a shape from cairn_root_cut. Returns whether the core finds it within the budget. */
static bool certify(struct workspace *work, cairn_shape *shape, struct budget budget)
{
    size_t count = shape->node_count;
    cairn_node *nodes = (cairn_node *)shape->nodes;
    if (cairn_shape_init(shape, nodes, count, (uint32_t)budget.hashes) != CAIRN_OK)
        return false;
    size_t size = CAIRN_CERTIFY_SIZE(count, budget.pebbles);
    uint64_t *memory = malloc(size);
    work->pool.out_of_memory |= !memory;
    cairn_status status = cairn_shape_certify(shape, memory, size, work->length);
    free(memory);
    return status == CAIRN_OK && shape->pebbles <= budget.pebbles;
}

/* No budget that is tried is above the best shape's along the axis that is being lowered. */
static bool is_better(const cairn_shape *shape, const cairn_shape *best)
{
    return !best || shape->hashes != best->hashes || shape->pebbles != best->pebbles ||
           shape->node_count < best->node_count;
}

/* Returns whether the method has built a new best shape. */
static bool try_budget(struct workspace *work, const struct method *method, struct budget budget)
{
    work->root.reach = 0;
    if (!serves(method, budget) || !may_go_on(work) || !cairn_pool_reset(&work->pool, budget))
        return false;
    method->build(work);
    if (work->root.reach < work->length)
        return false;
    cairn_shape *shape = cairn_root_cut(&work->root, &work->pool, work->length);
    bool kept = shape && certify(work, shape, budget) && is_better(shape, work->best);
    free(kept ? work->best : shape);
    if (kept)
        work->best = shape;
    return kept;
}

/* Whether the method beats the best shape, with the tuning as it is. */
static bool gain(struct workspace *work, const struct method *method, enum axis axis)
{
    struct budget budget = next_budget(work, method, axis);
    while (!try_budget(work, method, budget)) {
        /* The beam can fail with very many hashes, and yet succeed with fewer. */
        budget.hashes /= 2;
        if (axis == PEBBLES || budget.hashes < CAIRN_MAX_ORDER / 2)
            return false;
    }
    return true;
}

/* If the method gains at all, finds by bisection how much. */
static void descend(struct workspace *work, const struct method *method, enum axis axis)
{
    if (!gain(work, method, axis))
        return;
    for (uint64_t failed = 0; failed + 1 < along(budget_of(work->best), axis);) {
        uint64_t middle = (failed + along(budget_of(work->best), axis)) / 2;
        if (!try_budget(work, method, with(work->limit, axis, middle)))
            failed = middle;
    }
}

static void descend_with_all(struct workspace *work, enum axis axis)
{
    for (size_t i = 0; methods[i]; i++)
        descend(work, methods[i], axis);
}

static void inherit(struct workspace *work, cairn_shape *shape)
{
    free(work->inherited);
    work->inherited = shape;
}

/* Varies the tuning, and keeps each change that serves more values at the next budget. */
static void run_stage(struct workspace *work, const struct stage *stage, enum axis axis)
{
    const struct method *method = stage->method;
    uint64_t end = work->pool.steps + stage->steps;
    uint64_t record = 0;
    unsigned idle = 0;
    work->tuning.score_count = stage->score_count;
    cairn_beam_vary(work, work->limit);
    struct tuning kept = work->tuning;
    while (work->pool.steps < end && may_go_on(work)) {
        struct budget budget = next_budget(work, method, axis);
        if (!serves(method, budget))
            break;
        uint64_t least_steps = work->pool.steps + stage->steps / stage->tries;
        if (try_budget(work, method, budget)) {
            inherit(work, NULL);
            descend(work, method, axis);
            kept = work->tuning;
            record = 0;
        } else if (work->root.reach >= record) {
            kept = work->tuning;
            idle = work->root.reach > record + record / 1024 ? 0 : idle + 1;
            record = smaller(work->root.reach, work->length);
            if (stage->patience && record > 0)
                inherit(work, cairn_root_cut(&work->root, &work->pool, record));
        } else {
            idle++;
        }
        if (stage->patience && idle >= stage->patience) {
            inherit(work, NULL);
            record = 0;
        }
        work->tuning = kept;
        method->vary(work, budget);
        work->pool.steps = larger(work->pool.steps, least_steps);
    }
    work->pool.steps = larger(work->pool.steps, end);
    work->tuning = kept;
    inherit(work, NULL);
}

/* Seeks fewer nodes at the best shape's own budget: from each method, and then by merging. */
static void shrink(struct workspace *work)
{
    uint64_t end = work->pool.steps + work->expected_steps / 4;
    for (size_t i = 0; methods[i]; i++)
        try_budget(work, methods[i], budget_of(work->best));
    for (size_t idle = 0; idle < 8 * work->best->node_count && work->pool.steps < end;)
        idle = try_budget(work, &merge, budget_of(work->best)) ? 0 : idle + 1;
}

bool cairn_search_can_meet(struct workspace *work, struct budget limit, enum axis axis)
{
    bool found = false;
    work->limit = limit;
    for (size_t i = 0; !found && methods[i]; i++)
        found = gain(work, methods[i], axis);
    free(work->best);
    work->best = NULL;
    return found;
}

void cairn_search_run(struct workspace *work, struct budget limit, enum axis axis)
{
    work->limit = limit;
    descend_with_all(work, axis);
    if (!work->best)
        return;
    for (size_t i = 0; i < stage_counts[work->goal->effort]; i++)
        run_stage(work, &stages[i], axis);
    work->limit = with(limit, axis, along(budget_of(work->best), axis));
    work->tuning.score_count = FIRST_SCORE_COUNT;
    descend_with_all(work, axis == HASHES ? PEBBLES : HASHES);
    shrink(work);
}

void cairn_search_fibonacci(struct workspace *work)
{
    work->limit = fibonacci.most;
    descend(work, &fibonacci, HASHES);
}
