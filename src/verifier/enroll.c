/* Giving a name a chain. */
#include "base/error.h"
#include "verifier/change.h"

static cairn_status decide_enrollment(cairn_verifier *verifier, struct draft *draft,
                                      cairn_request *request, const struct job *job)
{
    const struct record *record = &draft->record;
    bool follows = job->flags & CAIRN_SUCCESSOR;
    cairn_link anchor;
    cairn_status status = cairn_link_parse(&anchor, request->text, NULL);
    if (status != CAIRN_OK)
        return status;
    if (anchor.position == 0)
        return FAIL(CAIRN_INVALID, "a link at position 0 is a seed, and has no values below it");
    request->steps = 0;
    request->remaining = anchor.position;
    bool is_present = same_link(&anchor, &record->present.anchor);
    bool is_successor = follows && same_link(&anchor, &record->successor.anchor);
    if (job->flags & CAIRN_IF_NEW && (is_present || is_successor)) {
        request->remaining = is_present ? record->present.latest.position : anchor.position;
        return CAIRN_OK;
    }
    if (is_successor)
        return FAIL(CAIRN_EXISTS, "this anchor is already the name's successor");
    if (follows && !exists(&record->present))
        return FAIL(CAIRN_UNKNOWN_NAME, "the name is not enrolled, so it can have no successor");
    if (!follows && exists(&record->present) && !(job->flags & CAIRN_REPLACE))
        return FAIL(CAIRN_EXISTS, "the name is already enrolled");
    status = cairn_adopt_chain(verifier, draft, request, &anchor, job->window, job->flags);
    struct chain chain = follows ? cairn_successor_of(record) : record->present;
    if (status == CAIRN_OK)
        cairn_warn_of_slow_window(verifier, &chain, request);
    return status;
}

cairn_status cairn_verifier_enroll(cairn_verifier *verifier, cairn_request *requests, size_t count,
                                   uint64_t window, unsigned flags)
{
    const unsigned known = CAIRN_REPLACE | CAIRN_SUCCESSOR | CAIRN_IF_NEW | CAIRN_PARTIAL;
    if (window > CAIRN_MAX_LENGTH || flags & ~known)
        return cairn_refuse_all(
            requests, count,
            FAIL(CAIRN_INVALID,
                 "enrolling takes a window of at most 2^48, and only its own flags"));
    if (flags & CAIRN_REPLACE && flags & CAIRN_SUCCESSOR)
        return cairn_refuse_all(
            requests, count,
            FAIL(CAIRN_INVALID, "an anchor either replaces a chain or follows it, not both"));
    struct job job = {
        .decide = decide_enrollment, .flags = flags, .window = window, .reads_history = true};
    return cairn_run_batch(verifier, requests, count, &job);
}
