#include "verifier/batch.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/json.h"
#include "platform/clock.h"

enum {
    MOST_TRIES = 100,
    /* A swap can fail while the record reads the same, if a hold has come and gone. */
    MOST_IDLE_TRIES = 5
};

/* With CAIRN_PARTIAL, deciding stops after this long. */
static const double partial_seconds = 1;

/* A record as the database has it. */
struct stored {
    char anchor[CAIRN_LINK_SIZE], latest[CAIRN_LINK_SIZE], window[NUMBER_SIZE];
    char *history; /* from malloc, or NULL for an empty one */
};

/* One name, and its requests in their order. */
struct group {
    const char *name;
    cairn_request **requests;
    size_t count;
    bool finished;
    unsigned idle_tries;
    struct stored before, after;
    struct draft draft;
};

struct batch {
    cairn_verifier *verifier;
    const struct job *job;
    cairn_request *requests;
    size_t request_count;
    struct group **group_of; /* each request's, or NULL if it is malformed */
    struct group *groups, *end;
    struct query *queries;
};

static void answer(cairn_request *request, cairn_status status)
{
    request->status = status;
    if (status != CAIRN_OK) {
        request->steps = request->remaining = 0;
        snprintf(request->message, sizeof request->message, "%s", cairn_last_error());
    }
}

/* With CAIRN_OK, the group's answers stand. */
static void finish(struct group *group, cairn_status status)
{
    for (size_t i = 0; i < group->count && status != CAIRN_OK; i++)
        answer(group->requests[i], status);
    group->finished = true;
}

/* Moves `*group`, which starts as NULL, to the next that is not finished, if there is one. */
static bool next_unfinished(const struct batch *batch, struct group **group)
{
    *group = *group ? *group + 1 : batch->groups;
    while (*group < batch->end && (*group)->finished)
        ++*group;
    return *group < batch->end;
}

static const char *history_of(const struct stored *stored)
{
    return stored->history ? stored->history : "";
}

/* ---- Reading ---- */

/* One record that cannot be used does not stop the others. */
static cairn_status read_record(void *groups, const char *const columns[RESULT_COLUMNS])
{
    struct group *group = (struct group *)groups + strtoul(columns[KEY_COLUMN], NULL, 10);
    struct stored *before = &group->before;
    /* A record that reads the same but never matches is stored wrongly, as a BLOB is. */
    bool same = strcmp(before->latest, columns[LATEST_COLUMN]) == 0 &&
                strcmp(before->window, columns[WINDOW_COLUMN]) == 0 &&
                strcmp(history_of(before), columns[HISTORY_COLUMN]) == 0;
    group->idle_tries = same ? group->idle_tries + 1 : 0;
    snprintf(group->draft.holder, TOKEN_SIZE, "%s", columns[HOLD_COLUMN]);
    snprintf(before->latest, sizeof before->latest, "%s", columns[LATEST_COLUMN]);
    snprintf(before->window, sizeof before->window, "%s", columns[WINDOW_COLUMN]);
    free(before->history);
    before->history = strdup(columns[HISTORY_COLUMN]);
    cairn_status status = before->history ? cairn_parse_record(&group->draft.record, group->name,
                                                               columns, before->history)
                                          : FAIL_MEMORY();
    if (group->idle_tries > MOST_IDLE_TRIES ||
        strlen(columns[LATEST_COLUMN]) >= sizeof before->latest)
        status = FAIL(CAIRN_DAMAGED, "the database's record of %s is damaged", group->name);
    if (status != CAIRN_OK)
        finish(group, status);
    return CAIRN_OK;
}

/* The database gets the names as {"NAME":INDEX,...}. */
static cairn_status read_records(struct batch *batch)
{
    const struct hold *hold = &batch->verifier->hold;
    char *names = malloc((size_t)(batch->end - batch->groups + 1) *
                         (JSON_STRING_SIZE(LONGEST_NAME) + NUMBER_SIZE));
    if (!names)
        return FAIL_MEMORY();
    char *end = stpcpy(names, "{");
    for (struct group *group = NULL; next_unfinished(batch, &group);) {
        free(group->draft.record.earlier.chains);
        group->draft =
            (struct draft){.token = strcmp(group->name, hold->name) == 0 ? hold->token : ""};
        stpcpy(group->draft.record.name, group->name);
        end = cairn_json_string(stpcpy(end, end == names + 1 ? "" : ","), group->name);
        end += sprintf(end, ":%td", group - batch->groups);
    }
    stpcpy(end, "}");
    struct query query = {.statement = READ_BATCH,
                          .parameters = {batch->job->reads_history ? "history" : "", names},
                          .context = batch->groups};
    cairn_status status = cairn_verifier_run(batch->verifier, &query, 1, read_record);
    free(names);
    return status;
}

static bool is_ascii(const char *name)
{
    while (*name && !(*name & 0x80))
        name++;
    return !*name;
}

/* Answers the names that the database's encoding cannot hold, and reads the rest. */
static cairn_status read_without_unfit_names(struct batch *batch)
{
    for (struct group *group = NULL; next_unfinished(batch, &group);) {
        cairn_record record;
        if (!is_ascii(group->name) &&
            cairn_verifier_find(batch->verifier, &record, group->name) == CAIRN_INVALID)
            finish(group, CAIRN_INVALID);
    }
    return read_records(batch);
}

static cairn_status read_without_abandoned_holds(struct batch *batch)
{
    bool any = false;
    for (struct group *group = NULL; next_unfinished(batch, &group);) {
        if (!group->draft.holder[0] || group->draft.token[0])
            continue;
        cairn_status status = cairn_end_abandoned_hold(batch->verifier, group->name);
        if (status != CAIRN_OK)
            return status;
        any = true;
    }
    return any ? read_records(batch) : CAIRN_OK;
}

/* ---- Deciding and writing ---- */

/* Goes in the order of the requests, so that with CAIRN_PARTIAL the first are answered first. */
static void decide_all(struct batch *batch)
{
    const struct job *job = batch->job;
    bool partial = job->flags & CAIRN_PARTIAL;
    double deadline = seconds_now() + partial_seconds;
    bool others_wait = false;
    bool stopped = false;
    for (size_t i = 0; i < batch->request_count; i++) {
        struct group *group = batch->group_of[i];
        cairn_request *request = &batch->requests[i];
        if (!group || group->finished)
            continue;
        request->message[0] = '\0';
        group->draft.others_wait = others_wait;
        answer(request, stopped ? FAIL_UNFINISHED()
                                : job->decide(batch->verifier, &group->draft, request, job));
        others_wait = partial;
        stopped = partial && (request->status == CAIRN_UNFINISHED || seconds_now() > deadline);
    }
}

static cairn_status make_swap(struct query *swap, struct group *group, const struct job *job)
{
    const struct draft *draft = &group->draft;
    const struct chain *chain = &draft->record.present;
    const struct stored *before = &group->before;
    struct stored *after = &group->after;
    const char *latest = exists(chain) ? cairn_link_format(&chain->latest, after->latest) : "";
    *swap = (struct query){.statement = ADVANCE_RECORD,
                           .parameters = {latest, group->name, before->latest, draft->token},
                           .context = group};
    if (!draft->replaced)
        return CAIRN_OK;
    const char *anchor = exists(chain) ? cairn_link_format(&chain->anchor, after->anchor) : "";
    snprintf(after->window, sizeof after->window, "%" PRIu64, chain->window);
    free(after->history);
    after->history = cairn_format_history(&draft->record);
    *swap = (struct query){.statement = REPLACE_RECORD,
                           .parameters = {group->name, anchor, latest, after->window,
                                          after->history, before->latest, history_of(before),
                                          job->heeds_holds ? draft->token : "*", before->window},
                           .context = group};
    return after->history ? CAIRN_OK : FAIL_MEMORY();
}

/* Leaves unfinished the names that lost a race. Each such loss is another process's progress. */
static cairn_status write_records(struct batch *batch)
{
    /* The schema's version changes in the same commit as the first record that needs it. */
    struct query *swaps = batch->queries + 1;
    batch->queries[0] = (struct query){.statement = ALLOW_SUCCESSORS};
    bool successors = false;
    size_t count = 0;
    for (struct group *group = NULL; next_unfinished(batch, &group);) {
        const struct draft *draft = &group->draft;
        successors |= draft->replaced && exists(&draft->record.successor);
        if (!draft->advanced && !draft->replaced)
            finish(group, CAIRN_OK);
        else if (make_swap(&swaps[count], group, batch->job) != CAIRN_OK)
            finish(group, CAIRN_SYSTEM);
        else
            count++;
    }
    cairn_status status =
        cairn_verifier_run(batch->verifier, swaps - successors, count + successors, NULL);
    for (size_t i = 0; i < count && status == CAIRN_OK; i++)
        if (swaps[i].changed)
            finish(swaps[i].context, CAIRN_OK);
    return status;
}

static cairn_status try_once(struct batch *batch)
{
    cairn_status status = read_records(batch);
    if (status == CAIRN_INVALID)
        status = read_without_unfit_names(batch);
    if (status == CAIRN_OK && batch->job->heeds_holds)
        status = read_without_abandoned_holds(batch);
    if (status != CAIRN_OK)
        return status;
    decide_all(batch);
    return write_records(batch);
}

static void finish_all(struct batch *batch)
{
    cairn_status status = CAIRN_OK;
    for (int tries = 0; status == CAIRN_OK && next_unfinished(batch, &(struct group *){NULL});
         tries++)
        status = tries < MOST_TRIES
                     ? try_once(batch)
                     : FAIL(CAIRN_SYSTEM, "the name's record could not be changed in %d tries",
                            MOST_TRIES);
    for (struct group *group = NULL; next_unfinished(batch, &group);)
        finish(group, status);
    for (struct group *group = batch->groups; group < batch->end; group++) {
        free(group->before.history);
        free(group->after.history);
        free(group->draft.record.earlier.chains);
    }
}

/* ---- Requests ---- */

/* One order of names for all also means that no two transactions wait for each other. */
static int by_name(const void *a, const void *b)
{
    const cairn_request *x = *(cairn_request *const *)a;
    const cairn_request *y = *(cairn_request *const *)b;
    int order = strcmp(x->name, y->name);
    return order ? order : (x > y) - (x < y);
}

static cairn_status check_request(const cairn_request *request, const struct job *job)
{
    if (!request->text && !job->ignores_text)
        return FAIL(CAIRN_INVALID, "the request has no text");
    cairn_status status = CHECK_RESERVED(request);
    return status == CAIRN_OK ? cairn_check_name(request->name) : status;
}

static void group_by_name(struct batch *batch, cairn_request **sorted)
{
    size_t good = 0;
    for (size_t i = 0; i < batch->request_count; i++) {
        cairn_request *request = &batch->requests[i];
        answer(request, check_request(request, batch->job));
        if (request->status == CAIRN_OK)
            sorted[good++] = request;
    }
    qsort(sorted, good, sizeof(cairn_request *), by_name);
    batch->end = batch->groups;
    for (size_t i = 0; i < good; i++) {
        if (i == 0 || strcmp(sorted[i]->name, sorted[i - 1]->name) != 0)
            *batch->end++ = (struct group){
                .name = sorted[i]->name, .requests = &sorted[i], .before.window = "0"};
        batch->end[-1].count++;
        batch->group_of[sorted[i] - batch->requests] = &batch->end[-1];
    }
}

cairn_status cairn_run_batch(cairn_verifier *verifier, cairn_request *requests, size_t count,
                             const struct job *job)
{
    if (count == 0)
        return cairn_check_handle(verifier);
    if (!requests)
        return FAIL(CAIRN_INVALID, "the requests are a null pointer");
    struct batch batch = {.verifier = verifier,
                          .job = job,
                          .requests = requests,
                          .request_count = count,
                          .group_of = calloc(count, sizeof(struct group *)),
                          .groups = calloc(count, sizeof(struct group)),
                          .queries = calloc(count + 1, sizeof(struct query))};
    cairn_request **sorted = calloc(count, sizeof(cairn_request *));
    cairn_status status = batch.group_of && batch.groups && batch.queries && sorted
                              ? cairn_check_handle(verifier)
                              : FAIL_MEMORY();
    if (status == CAIRN_OK) {
        group_by_name(&batch, sorted);
        finish_all(&batch);
    } else {
        cairn_refuse_all(requests, count, status);
    }
    free(batch.group_of);
    free(batch.groups);
    free(batch.queries);
    free(sorted);
    for (size_t i = 0; i < count; i++)
        if (requests[i].status != CAIRN_OK)
            return FAIL(requests[i].status, "%s", requests[i].message);
    return CAIRN_OK;
}

cairn_status cairn_refuse_all(cairn_request *requests, size_t count, cairn_status status)
{
    for (size_t i = 0; requests && i < count; i++)
        answer(&requests[i], status);
    return status;
}

void cairn_add_notice(cairn_request *request, const char *format, ...)
{
    char *message = request->message;
    size_t used = strlen(message);
    if (used > 0 && used + 2 < sizeof request->message)
        used = (size_t)(stpcpy(message + used, "; ") - message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof request->message - used, format, arguments);
    va_end(arguments);
}
