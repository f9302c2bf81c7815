/* Setting a window, and weighing what it costs. */
#include <inttypes.h>

#include "base/error.h"
#include "core/bits.h"
#include "platform/hash_time.h"
#include "verifier/change.h"

void cairn_warn_of_slow_window(cairn_verifier *verifier, const struct chain *chain,
                               cairn_request *request)
{
    uint64_t steps = smaller(chain->window, chain->latest.position);
    if (steps <= QUICK_WINDOW || cairn_verifier_use(verifier, &chain->latest) != CAIRN_OK)
        return;
    double seconds = (double)steps * seconds_a_hash(verifier->f, 1);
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
