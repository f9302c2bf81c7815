/* Giving a name a chain, and making sure that it never gets one back. */
#include <stdio.h>
#include <stdlib.h>

#include "core/bytes.h"
#include "function/error.h"
#include "function/span.h"
#include "verifier/batch.h"

enum {
    DEFAULT_WINDOW = 1000,
    REACH = 65536
};

/* CAIRN_REUSED if `from` is `target`, or reaches it. Stated positions bound nothing here. */
static cairn_status reaches(cairn_verifier *verifier, const cairn_link *from,
                            const cairn_link *target)
{
    uint8_t value[CAIRN_MAX_WIDTH];
    memcpy(value, from->value, sizeof value);
    cairn_status status = cairn_verifier_use(verifier, from);
    for (uint64_t step = 0; step <= REACH && status == CAIRN_OK; step++) {
        if (same_bytes(value, target->value, from->width))
            return FAIL(
                CAIRN_REUSED,
                "the name has had this chain before, and its spent values would be good again");
        if (verifier->f->step(verifier->f->context, value, value, from->position + step) != 0)
            status = explained(CAIRN_FUNCTION_FAILED);
    }
    return status;
}

static cairn_status check_unrelated(cairn_verifier *verifier, const cairn_link *anchor,
                                    const cairn_link *earlier)
{
    if (anchor->width != earlier->width)
        return CAIRN_OK;
    if (strstr(anchor->function, ",seed=") && strcmp(anchor->function, earlier->function) == 0)
        return FAIL(CAIRN_REUSED,
                    "the name has had this OTP algorithm and seed before; choose a new seed");
    cairn_status status = reaches(verifier, anchor, earlier);
    return status == CAIRN_OK ? reaches(verifier, earlier, anchor) : status;
}

static cairn_status check_history(cairn_verifier *verifier, const cairn_link *anchor,
                                  const char *history)
{
    cairn_status status = CAIRN_OK;
    for (struct span rest = span_of(history); rest.size > 0 && status == CAIRN_OK;) {
        struct span line = span_cut(&rest, '\n');
        char text[CAIRN_LINK_SIZE];
        cairn_link earlier;
        snprintf(text, sizeof text, "%.*s", (int)line.size, line.text);
        if (cairn_link_parse(&earlier, text, NULL) != CAIRN_OK)
            return FAIL(CAIRN_DAMAGED, "the database's history of the name is damaged");
        status = check_unrelated(verifier, anchor, &earlier);
    }
    return status;
}

/* The draft's history with its present chain added, or NULL. */
static char *longer_history(const struct draft *draft)
{
    const cairn_record *record = &draft->record;
    const char *old = draft->history ? draft->history : "";
    char *history = malloc(strlen(old) + 2 * (size_t)CAIRN_LINK_SIZE + 1);
    if (!history)
        return NULL;
    char text[CAIRN_LINK_SIZE];
    char *end = stpcpy(history, old);
    if (record->window > 0)
        end += sprintf(end, "%s\n", cairn_link_format(&record->anchor, text));
    if (record->window > 0 && record->latest.position != record->anchor.position)
        sprintf(end, "%s\n", cairn_link_format(&record->latest, text));
    return history;
}

cairn_status cairn_replace_chain(cairn_verifier *verifier, struct draft *draft,
                                 const cairn_link *anchor, uint64_t window)
{
    char *history = longer_history(draft);
    if (!history)
        return FAIL_MEMORY();
    cairn_status status = anchor ? check_history(verifier, anchor, history) : CAIRN_OK;
    if (status != CAIRN_OK) {
        free(history);
        return status;
    }
    free(draft->history);
    draft->history = history;
    draft->replaced = true;
    draft->record.window = window;
    if (anchor)
        draft->record.anchor = draft->record.latest = *anchor;
    return CAIRN_OK;
}

static cairn_status decide_enroll(cairn_verifier *verifier, struct draft *draft,
                                  cairn_request *request, const struct job *job)
{
    cairn_link anchor;
    cairn_status status = cairn_link_parse(&anchor, request->text, NULL);
    if (status != CAIRN_OK)
        return status;
    if (anchor.position == 0)
        return FAIL(CAIRN_INVALID, "a link at position 0 is a seed, and has no values below it");
    if (draft->record.window > 0 && !(job->flags & CAIRN_REPLACE))
        return FAIL(CAIRN_EXISTS, "the name is already enrolled");
    request->steps = 0;
    request->remaining = anchor.position;
    uint64_t usual = cairn_otp_applies(&anchor) ? 1 : DEFAULT_WINDOW;
    return cairn_replace_chain(verifier, draft, &anchor, job->window ? job->window : usual);
}

cairn_status cairn_verifier_enroll(cairn_verifier *verifier, cairn_request *requests, size_t count,
                                   uint64_t window, unsigned flags)
{
    if (window > CAIRN_MAX_LENGTH || flags & ~(unsigned)CAIRN_REPLACE)
        return cairn_refuse_all(
            requests, count,
            FAIL(CAIRN_INVALID,
                 "enrolling takes a window of at most 2^48, and only the flag CAIRN_REPLACE"));
    struct job job = {
        .decide = decide_enroll, .flags = flags, .window = window, .reads_history = true};
    return cairn_settle(verifier, requests, count, &job);
}

static cairn_status decide_remove(cairn_verifier *verifier, struct draft *draft,
                                  cairn_request *request, const struct job *job)
{
    (void)job;
    if (draft->record.window == 0)
        return FAIL(CAIRN_UNKNOWN_NAME, "%s is not enrolled", request->name);
    return cairn_replace_chain(verifier, draft, NULL, 0);
}

cairn_status cairn_verifier_remove(cairn_verifier *verifier, const char *name)
{
    cairn_request request = {.name = name, .text = ""};
    struct job job = {.decide = decide_remove, .reads_history = true};
    return cairn_settle(verifier, &request, 1, &job);
}
