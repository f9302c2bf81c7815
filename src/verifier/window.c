/* Setting a window, and weighing what it costs. */
#include <inttypes.h>

#include "base/error.h"
#include "core/bits.h"
#include "platform/clock.h"
#include "verifier/change.h"

enum {
    TIMED_STEPS = 1 << 11
};

/* The best of a few tries, since whatever else the machine does only adds time. */
static double seconds_a_step(const cairn_function *f)
{
    uint8_t value[CAIRN_MAX_WIDTH] = {0};
    double best = 1;
    for (int tries = 0; tries < 3; tries++) {
        double start = seconds_now();
        for (uint64_t step = 0; step < TIMED_STEPS; step++)
            f->step(f->context, value, value, step);
        double seconds = (seconds_now() - start) / (double)TIMED_STEPS;
        best = seconds < best ? seconds : best;
    }
    return best;
}

void cairn_warn_of_slow_window(cairn_verifier *verifier, const struct chain *chain,
                               cairn_request *request)
{
    uint64_t steps = smaller(chain->window, chain->latest.position);
    if (steps <= QUICK_WINDOW || cairn_verifier_use(verifier, &chain->latest) != CAIRN_OK)
        return;
    double seconds = (double)steps * seconds_a_step(verifier->f);
    if (seconds > 1)
        cairn_add_notice(request,
                         "warning: with a window of %" PRIu64
                         ", each wrong value costs about %.1f seconds of hashing here",
                         chain->window, seconds);
}

static cairn_status decide_window(cairn_verifier *verifier, struct draft *draft,
                                  cairn_request *request, const struct job *job)
{
    struct chain *present = &draft->record.present;
    if (!exists(present))
        return FAIL_NOT_ENROLLED(request->name);
    present->window = draft->record.successor.window = job->window;
    draft->replaced = true;
    request->remaining = present->latest.position;
    cairn_warn_of_slow_window(verifier, present, request);
    return CAIRN_OK;
}

cairn_status cairn_verifier_set_window(cairn_verifier *verifier, cairn_request *requests,
                                       size_t count, uint64_t window)
{
    if (window == 0 || window > CAIRN_MAX_LENGTH)
        return cairn_refuse_all(requests, count, FAIL(CAIRN_INVALID, "a window is from 1 to 2^48"));
    struct job job = {
        .decide = decide_window, .window = window, .ignores_text = true, .reads_history = true};
    return cairn_run_batch(verifier, requests, count, &job);
}
