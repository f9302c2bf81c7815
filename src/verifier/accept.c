/* Deciding on a value. */
#include <stdio.h>

#include "base/otp_hash.h"
#include "base/verdict.h"
#include "core/bits.h"
#include "platform/clock.h"
#include "verifier/change.h"

/* One request against one chain. */
struct attempt {
    struct chain chain; /* moves down if the value is good */
    cairn_request *request;
    bool others_wait;
    bool above_anchor; /* the value states a position that the chain never had */
    cairn_otp_response response;
};

static cairn_status advance(cairn_verifier *verifier, struct attempt *attempt, const uint8_t *value,
                            uint64_t position, uint64_t window)
{
    cairn_request *request = attempt->request;
    cairn_link *latest = &attempt->chain.latest;
    attempt->above_anchor =
        position != CAIRN_NO_POSITION && position > attempt->chain.anchor.position;
    uint64_t tried = attempt->others_wait ? smaller(window, QUICK_WINDOW) : window;
    cairn_status status = cairn_check(verifier->f, &request->steps, value, position, latest->value,
                                      latest->position, tried);
    if (tried < smaller(window, latest->position) &&
        (status == CAIRN_REJECTED || status == CAIRN_BEYOND_WINDOW))
        return FAIL_UNFINISHED();
    if (status == CAIRN_REJECTED && position == CAIRN_NO_POSITION && verifier->f->uses_position)
        return FAIL(status, "the value is not the very next one; with salt=, a skip needs a link");
    if (status != CAIRN_OK)
        return explain_verdict(status, "the latest accepted value", window);
    memcpy(latest->value, value, latest->width);
    request->remaining = latest->position -= request->steps;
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
        status =
            cairn_adopt_chain(verifier, draft, request, anchor, draft->record.present.window, 0);
    if (status == CAIRN_OK)
        request->remaining = anchor->position;
    else
        cairn_add_notice(request, "the password is good, but the chain was not renewed: %s",
                         cairn_last_error());
}

static cairn_status try_password(cairn_verifier *verifier, struct attempt *attempt)
{
    cairn_status status = cairn_otp_parse_response(&attempt->response, attempt->request->text);
    /* Two readings share one window, so that no text costs more than another. */
    size_t count = attempt->response.reading_count;
    for (size_t i = 0; i < count && (i == 0 || status == CAIRN_REJECTED); i++)
        status = advance(verifier, attempt, attempt->response.readings[i], CAIRN_NO_POSITION,
                         larger((attempt->chain.window + count - 1 - i) / count, 1));
    return status;
}

static cairn_status try_chain(cairn_verifier *verifier, struct attempt *attempt)
{
    const cairn_link *latest = &attempt->chain.latest;
    const char *text = attempt->request->text;
    cairn_wipe(&attempt->response, sizeof attempt->response);
    cairn_status status = cairn_verifier_use(verifier, latest);
    if (status != CAIRN_OK)
        return status;
    if (cairn_otp_applies(latest) && !has_otp_prefix(span_trim(span_of(text))))
        return try_password(verifier, attempt);
    cairn_link link;
    status = cairn_link_parse(&link, text, latest->function);
    if (status == CAIRN_OK)
        status = advance(verifier, attempt, link.value, link.position, attempt->chain.window);
    cairn_wipe(link.value, sizeof link.value);
    return status;
}

/* How much a refusal says about the value. 0 for a status that is no refusal. */
static size_t weight_of(cairn_status status)
{
    static const cairn_status refusals[] = {CAIRN_INVALID, CAIRN_EXHAUSTED, CAIRN_REJECTED,
                                            CAIRN_BEYOND_WINDOW, CAIRN_REPLAYED};
    size_t weight = sizeof refusals / sizeof *refusals;
    while (weight > 0 && refusals[weight - 1] != status)
        weight--;
    return weight;
}

/* The present chain has refused the value, with `refusal`. */
static cairn_status try_successor(cairn_verifier *verifier, struct draft *draft,
                                  struct attempt *attempt, cairn_status refusal)
{
    char cause[sizeof attempt->request->message];
    snprintf(cause, sizeof cause, "%s", cairn_last_error());
    size_t weight = attempt->above_anchor ? weight_of(CAIRN_INVALID) : weight_of(refusal);
    attempt->chain = cairn_successor_of(&draft->record);
    cairn_status status = try_chain(verifier, attempt);
    if (status == CAIRN_OK)
        return cairn_hand_over(draft, &attempt->chain);
    return weight_of(status) > 0 && weight_of(status) <= weight ? FAIL(refusal, "%s", cause)
                                                                : status;
}

static cairn_status decide_value(cairn_verifier *verifier, struct draft *draft,
                                 cairn_request *request, const struct job *job)
{
    if (!exists(&draft->record.present))
        return FAIL(CAIRN_UNKNOWN_NAME, "the name is not enrolled");
    if (strcmp(draft->holder, draft->token) != 0 ||
        (draft->token[0] && seconds_now() > verifier->hold.end))
        return FAIL(CAIRN_HELD, "%s",
                    draft->token[0] ? "the login has run out of time, or was unlocked"
                                    : "a login holds the name");
    struct attempt attempt = {
        .chain = draft->record.present, .request = request, .others_wait = draft->others_wait};
    cairn_status status = try_chain(verifier, &attempt);
    if (status == CAIRN_OK) {
        draft->record.present = attempt.chain;
        draft->advanced = true;
    } else if (weight_of(status) > 0 && exists(&draft->record.successor)) {
        status = try_successor(verifier, draft, &attempt, status);
    }
    if (status == CAIRN_OK && attempt.response.renews)
        renew(verifier, draft, request, &attempt.response.renewal, job->flags);
    cairn_wipe(&attempt.response, sizeof attempt.response);
    return status;
}

static void count_hashes(void *count, uint64_t hashes)
{
    *(uint64_t *)count += hashes;
}

/* In a login, every refusal takes a whole window of hashing. Its time then shows neither whether
 * the name exists, nor whether the answer could be read. */
static cairn_status decide_login(cairn_verifier *verifier, struct draft *draft,
                                 cairn_request *request, const struct job *job)
{
    bool live = exists(&draft->record.present) &&
                (draft->record.present.latest.position > 0 || exists(&draft->record.successor));
    const struct chain *chain = live ? &draft->record.present : &verifier->model;
    uint64_t owed = smaller(chain->window, chain->anchor.position);
    cairn_status status = cairn_verifier_use(verifier, &chain->anchor);
    if (status != CAIRN_OK)
        return status;
    uint64_t hashes = 0;
    cairn_function_watch(verifier->f, count_hashes, &hashes);
    status = decide_value(verifier, draft, request, job);
    cairn_function_watch(verifier->f, NULL, NULL);
    if (status == CAIRN_OK || status == CAIRN_UNFINISHED)
        return status;
    uint8_t value[CAIRN_MAX_WIDTH] = {0};
    if (cairn_verifier_use(verifier, &chain->anchor) == CAIRN_OK)
        for (; hashes < owed; hashes++)
            verifier->f->step(verifier->f->context, value, value, hashes);
    return status;
}

static cairn_status decide_accept(cairn_verifier *verifier, struct draft *draft,
                                  cairn_request *request, const struct job *job)
{
    return (draft->token[0] ? decide_login : decide_value)(verifier, draft, request, job);
}

cairn_status cairn_verifier_accept(cairn_verifier *verifier, cairn_request *requests, size_t count,
                                   unsigned flags)
{
    if (flags & ~(unsigned)(CAIRN_RENEW | CAIRN_PARTIAL))
        return cairn_refuse_all(
            requests, count,
            FAIL(CAIRN_INVALID, "accepting takes only the flags CAIRN_RENEW and CAIRN_PARTIAL"));
    struct job job = {.decide = decide_accept,
                      .flags = flags,
                      .reads_history = flags & CAIRN_RENEW,
                      .heeds_holds = true};
    return cairn_run_batch(verifier, requests, count, &job);
}
