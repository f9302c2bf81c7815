/* Ending a name's chains. */
#include "base/error.h"
#include "verifier/change.h"

static cairn_status decide_remove(cairn_verifier *verifier, struct draft *draft,
                                  cairn_request *request, const struct job *job)
{
    (void)verifier, (void)job;
    return exists(&draft->record.present) ? cairn_hand_over(draft, &(struct chain){0})
                                          : FAIL_NOT_ENROLLED(request->name);
}

cairn_status cairn_verifier_remove(cairn_verifier *verifier, const char *name)
{
    cairn_request request = {.name = name};
    struct job job = {.decide = decide_remove, .ignores_text = true, .reads_history = true};
    return cairn_run_batch(verifier, &request, 1, &job);
}
