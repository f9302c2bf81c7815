/* Deciding on a value. */
#include <stdio.h>

#include "function/span.h"
#include "function/verdict.h"
#include "verifier/batch.h"

static cairn_status advance(cairn_verifier *verifier, struct draft *draft, cairn_request *request,
                            const uint8_t *value, uint64_t position)
{
    cairn_record *record = &draft->record;
    cairn_link *latest = &record->latest;
    cairn_status status = cairn_verifier_use(verifier, latest);
    if (status != CAIRN_OK)
        return status;
    status = cairn_check(verifier->f, &request->steps, value, position, latest->value,
                         latest->position, record->window);
    if (status == CAIRN_REJECTED && position == CAIRN_NO_POSITION && verifier->f->uses_position)
        return FAIL(status, "the value is not the very next one; with salt=, a skip needs a link");
    if (status != CAIRN_OK)
        return explain_verdict(status, "the latest accepted value", record->window);
    memcpy(latest->value, value, latest->width);
    request->remaining = latest->position -= request->steps;
    draft->advanced = true;
    return CAIRN_OK;
}

/* The current password is spent whatever comes of this. */
static void renew(cairn_verifier *verifier, struct draft *draft, cairn_request *request,
                  const cairn_link *anchor, unsigned flags)
{
    cairn_status status = CAIRN_INVALID;
    if (!(flags & CAIRN_RENEW))
        cairn_private_explain("renewal is not allowed here");
    else if (anchor->width > 0)
        status = cairn_replace_chain(verifier, draft, anchor, draft->record.window);
    if (status == CAIRN_OK)
        request->remaining = anchor->position;
    else
        snprintf(request->message, sizeof request->message,
                 "the password is good, but the chain was not renewed: %s", cairn_last_error());
}

static cairn_status decide_password(cairn_verifier *verifier, struct draft *draft,
                                    cairn_request *request, unsigned flags)
{
    cairn_otp_response response;
    cairn_status status = cairn_otp_parse_response(&response, request->text);
    for (size_t i = 0; i < response.reading_count && (i == 0 || status == CAIRN_REJECTED); i++)
        status = advance(verifier, draft, request, response.readings[i], CAIRN_NO_POSITION);
    if (status == CAIRN_OK && response.renews)
        renew(verifier, draft, request, &response.renewal, flags);
    cairn_wipe(&response, sizeof response);
    return status;
}

static cairn_status decide_accept(cairn_verifier *verifier, struct draft *draft,
                                  cairn_request *request, const struct job *job)
{
    const cairn_link *latest = &draft->record.latest;
    if (draft->record.window == 0)
        return FAIL(CAIRN_UNKNOWN_NAME, "the name is not enrolled");
    if (strcmp(draft->holder, draft->token) != 0)
        return FAIL(CAIRN_HELD, "%s",
                    draft->token[0] ? "the login has run out of time" : "a login holds the name");
    if (cairn_otp_applies(latest) && !span_starts(span_trim(span_of(request->text)), "otp-"))
        return decide_password(verifier, draft, request, job->flags);
    cairn_link link;
    cairn_status status = cairn_link_parse(&link, request->text, latest->function);
    if (status == CAIRN_OK)
        status = advance(verifier, draft, request, link.value, link.position);
    cairn_wipe(link.value, sizeof link.value);
    return status;
}

cairn_status cairn_verifier_accept(cairn_verifier *verifier, cairn_request *requests, size_t count,
                                   unsigned flags)
{
    if (flags & ~(unsigned)CAIRN_RENEW)
        return cairn_refuse_all(requests, count,
                                FAIL(CAIRN_INVALID, "accepting takes only the flag CAIRN_RENEW"));
    struct job job = {.decide = decide_accept,
                      .flags = flags,
                      .reads_history = flags & CAIRN_RENEW,
                      .heeds_holds = true};
    return cairn_settle(verifier, requests, count, &job);
}
