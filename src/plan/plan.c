#include <cairn/plan.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "plan/search.h"

static cairn_status check_length(uint64_t length)
{
    if (length == 0 || length > CAIRN_MAX_LENGTH)
        return FAIL(CAIRN_INVALID, "a length must be from 1 to 2^48");
    return CAIRN_OK;
}

static cairn_status check_goal(const cairn_goal *goal)
{
    if ((goal->hashes == 0) == (goal->pebbles == 0))
        return FAIL(CAIRN_INVALID, "a goal must have either hashes or pebbles, and not both");
    if ((unsigned)goal->effort > CAIRN_EFFORT_THOROUGH)
        return FAIL(CAIRN_INVALID, "the goal's effort is not a cairn_effort");
    return CHECK_RESERVED(goal);
}

/* The budget with `amount` as its given half, and all that is allowed of the half to lower. */
static struct budget limit_for(enum axis lowered, uint64_t amount)
{
    if (lowered == HASHES)
        return (struct budget){CAIRN_MAX_HASHES, smaller(amount, CAIRN_MAX_PLANNED_PEBBLES)};
    return (struct budget){smaller(amount, CAIRN_MAX_HASHES), CAIRN_MAX_PLANNED_PEBBLES};
}

static cairn_status refuse(struct workspace *work, enum axis lowered, uint64_t amount)
{
    /* Halves serve any length with this many of either. */
    uint64_t enough = CAIRN_MAX_ORDER + 1;
    for (uint64_t too_few = amount; too_few + 1 < enough;) {
        uint64_t middle = (too_few + enough) / 2;
        if (cairn_search_can_meet(work, limit_for(lowered, middle), lowered))
            enough = middle;
        else
            too_few = middle;
    }
    const char *plural = amount == 1 ? "" : lowered == HASHES ? "s" : "es";
    if (lowered == HASHES)
        return FAIL(CAIRN_INVALID,
                    "found no shape for %" PRIu64 " values with %" PRIu64
                    " pebble%s and at most %d hashes a release; the nearest that works is %" PRIu64
                    " pebbles",
                    work->length, amount, plural, CAIRN_MAX_HASHES, enough);
    return FAIL(CAIRN_INVALID,
                "found no shape for %" PRIu64 " values with %" PRIu64
                " hash%s a release and at most %d pebbles; the nearest that works is %" PRIu64
                " hashes",
                work->length, amount, plural, CAIRN_MAX_PLANNED_PEBBLES, enough);
}

/* Closes the search. Its shape is handed over only if it ran to its end. */
static cairn_status finish(cairn_shape **shape, struct workspace *work, cairn_status status)
{
    if (work->pool.out_of_memory)
        status = FAIL_MEMORY();
    else if (work->stopped)
        status = explained(CAIRN_STOPPED);
    if (status == CAIRN_OK)
        *shape = work->best;
    else
        free(work->best);
    cairn_search_close(work);
    return status;
}

cairn_status cairn_plan_open(cairn_shape **shape, uint64_t length, const cairn_goal *goal)
{
    if (shape)
        *shape = NULL;
    if (!shape || !goal)
        return FAIL_NULL();
    if (check_length(length) != CAIRN_OK || check_goal(goal) != CAIRN_OK)
        return CAIRN_INVALID;
    struct workspace *work = cairn_search_open(length, goal);
    if (!work)
        return FAIL_MEMORY();
    enum axis lowered = goal->hashes ? PEBBLES : HASHES;
    uint64_t amount = goal->hashes ? goal->hashes : goal->pebbles;
    cairn_search_run(work, limit_for(lowered, amount), lowered);
    return finish(shape, work, work->best ? CAIRN_OK : refuse(work, lowered, amount));
}

cairn_status cairn_plan_open_fibonacci(cairn_shape **shape, uint64_t length)
{
    if (!shape)
        return FAIL_NULL();
    *shape = NULL;
    if (check_length(length) != CAIRN_OK)
        return CAIRN_INVALID;
    const cairn_goal goal = {.effort = CAIRN_EFFORT_QUICK};
    struct workspace *work = cairn_search_open(length, &goal);
    if (!work)
        return FAIL_MEMORY();
    cairn_search_fibonacci(work);
    return finish(shape, work, CAIRN_OK);
}

void cairn_plan_close(cairn_shape *shape)
{
    free(shape);
}
