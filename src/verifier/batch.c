#include "verifier/batch.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/json.h"
#include "platform/clock.h"
#include "verifier/earlier.h"

enum {
    MOST_TRIES = 100,
    /* A swap can fail while the row reads the same, if a hold has come and gone. */
    MOST_IDLE_TRIES = 5
};

/* With CAIRN_PARTIAL, deciding stops after this long. */
static const double partial_seconds = 1;

/* One name, and its requests in their order. */
struct entry {
    cairn_request **requests;
    size_t count;
    bool answered; /* for good, without deciding */
    unsigned tries, idle_tries;
    struct row row;
    size_t turn; /* the latest group of requests that it was decided in */
    char *old_history, *history;
    char old_window[24];
    char old_latest[CAIRN_LINK_SIZE];
    char anchor[CAIRN_LINK_SIZE];
    char latest[CAIRN_LINK_SIZE];
    char window[24];
};

struct batch {
    cairn_verifier *verifier;
    const struct job *job;
    cairn_request *requests;
    size_t request_count;
    struct entry **entry_of; /* each request's, while it is still to be decided */
    struct entry *entries;   /* the names that are not yet done */
    struct query *queries;
    size_t count;
};

void cairn_answer(cairn_request *request, cairn_status status)
{
    request->status = status;
    if (status != CAIRN_OK) {
        request->steps = request->remaining = 0;
        snprintf(request->message, sizeof request->message, "%s", cairn_last_error());
    }
}

static void answer_all(const struct entry *entry, cairn_status status)
{
    for (size_t i = 0; i < entry->count; i++)
        cairn_answer(entry->requests[i], status);
}

static void give_up_on(struct entry *entry, cairn_status status)
{
    answer_all(entry, status);
    entry->answered = true;
}

/* The old history stays, to be compared if the row is read again. */
static void forget_decision(struct entry *entry)
{
    free(entry->row.earlier);
    free(entry->history);
    entry->row.earlier = entry->history = NULL;
}

static void forget(struct entry *entry)
{
    forget_decision(entry);
    free(entry->old_history);
    entry->old_history = NULL;
}

static bool reads_the_same(const struct entry *entry, const char *const columns[MOST_COLUMNS])
{
    return strcmp(entry->old_latest, columns[LATEST_COLUMN]) == 0 &&
           strcmp(entry->old_window, columns[WINDOW_COLUMN]) == 0 &&
           strcmp(entry->old_history ? entry->old_history : "", columns[HISTORY_COLUMN]) == 0;
}

static cairn_status read_row(void *entries, const char *const columns[MOST_COLUMNS])
{
    struct entry *entry = (struct entry *)entries + strtoul(columns[KEY_COLUMN], NULL, 10);
    /* A row that reads the same but never matches is stored wrongly, as a BLOB is. */
    entry->idle_tries = reads_the_same(entry, columns) ? entry->idle_tries + 1 : 0;
    forget(entry);
    struct span history = span_of(columns[HISTORY_COLUMN]);
    /* One damaged record does not stop the others. */
    if (entry->idle_tries > MOST_IDLE_TRIES ||
        cairn_parse_record(&entry->row.record, columns) != CAIRN_OK ||
        cairn_take_successor(&entry->row.successor, &history) != CAIRN_OK ||
        snprintf(entry->old_latest, CAIRN_LINK_SIZE, "%s", columns[LATEST_COLUMN]) >=
            CAIRN_LINK_SIZE)
        give_up_on(entry, FAIL(CAIRN_DAMAGED, "the database's record of the name is damaged"));
    snprintf(entry->row.hold, TOKEN_SIZE, "%s", columns[HOLD_COLUMN]);
    snprintf(entry->old_window, sizeof entry->old_window, "%s", columns[WINDOW_COLUMN]);
    if (!columns[HISTORY_COLUMN][0])
        return CAIRN_OK;
    entry->row.earlier = history.size > 0 ? strdup(history.text) : NULL;
    entry->old_history = strdup(columns[HISTORY_COLUMN]);
    return (entry->row.earlier || history.size == 0) && entry->old_history ? CAIRN_OK
                                                                           : FAIL_MEMORY();
}

/* Returns {"NAME":INDEX,...} for the caller to free, or NULL. */
static char *list_names(const struct batch *batch)
{
    char *json = calloc(batch->count + 1, JSON_STRING_SIZE(LONGEST_NAME) + 24);
    char *end = json;
    for (size_t i = 0; json && i < batch->count; i++) {
        end =
            cairn_json_string(stpcpy(end, i == 0 ? "{" : ","), batch->entries[i].requests[0]->name);
        end += sprintf(end, ":%zu%s", i, i + 1 == batch->count ? "}" : "");
    }
    return json;
}

static cairn_status read_rows(struct batch *batch)
{
    cairn_verifier *verifier = batch->verifier;
    for (struct entry *entry = batch->entries; entry < batch->entries + batch->count; entry++) {
        bool held = strcmp(entry->requests[0]->name, verifier->hold.name) == 0;
        forget_decision(entry);
        entry->row = (struct row){.token = held ? verifier->hold.token : ""};
        entry->turn = 0;
        if (entry->tries == 0)
            stpcpy(entry->old_window, "0");
    }
    char *names = list_names(batch);
    struct query query = {.statement = READ_BATCH,
                          .parameters = {batch->job->reads_history ? "history" : "", names},
                          .context = batch->entries};
    cairn_status status = names ? cairn_verifier_run(verifier, &query, 1, read_row) : FAIL_MEMORY();
    free(names);
    return status;
}

static bool is_ascii(const char *name)
{
    while (*name && !(*name & 0x80))
        name++;
    return !*name;
}

/* Answers the names that the database's encoding cannot hold, and takes them out of the batch. */
static void drop_unfit_names(struct batch *batch)
{
    size_t kept = 0;
    for (struct entry *entry = batch->entries; entry < batch->entries + batch->count; entry++) {
        const char *name = entry->requests[0]->name;
        cairn_record record;
        if (!is_ascii(name) &&
            cairn_verifier_find(batch->verifier, &record, name) == CAIRN_INVALID) {
            answer_all(entry, CAIRN_INVALID);
            forget(entry);
        } else {
            memmove(&batch->entries[kept++], entry, sizeof *entry);
        }
    }
    batch->count = kept;
}

/* Takes the requests from `*next` on that can be decided together. Returns how many. */
static size_t take_turn(struct batch *batch, struct row **rows, cairn_request **requests,
                        size_t *next)
{
    size_t most = batch->job->decide_together ? MOST_TOGETHER : 1;
    size_t turn = *next + 1;
    size_t count = 0;
    for (; *next < batch->request_count && count < most; ++*next) {
        struct entry *entry = batch->entry_of[*next];
        if (!entry)
            continue;
        if (entry->turn == turn)
            break;
        entry->turn = turn;
        batch->entry_of[*next] = NULL;
        rows[count] = &entry->row;
        requests[count] = &batch->requests[*next];
        requests[count++]->message[0] = '\0';
    }
    return count;
}

/* Goes in the order of the requests, so that with CAIRN_PARTIAL the first are answered first. */
static void decide_all(struct batch *batch)
{
    for (struct entry *entry = batch->entries; entry < batch->entries + batch->count; entry++)
        for (size_t i = 0; i < entry->count && !entry->answered; i++)
            batch->entry_of[entry->requests[i] - batch->requests] = entry;
    const struct job *job = batch->job;
    bool partial = job->flags & CAIRN_PARTIAL;
    double deadline = seconds_now() + partial_seconds;
    bool others_wait = false;
    bool stopped = false;
    struct row *rows[MOST_TOGETHER];
    cairn_request *requests[MOST_TOGETHER];
    for (size_t next = 0, count; (count = take_turn(batch, rows, requests, &next)) > 0;) {
        rows[0]->others_wait = others_wait;
        for (size_t i = 0; stopped && i < count; i++)
            cairn_answer(requests[i], FAIL(CAIRN_UNFINISHED, "the request is not decided yet"));
        if (!stopped && job->decide_together)
            job->decide_together(batch->verifier, rows, requests, count, job);
        else if (!stopped)
            cairn_answer(requests[0], job->decide(batch->verifier, rows[0], requests[0], job));
        others_wait = partial;
        stopped = partial && (requests[0]->status == CAIRN_UNFINISHED || seconds_now() > deadline);
    }
}

static struct query swap_for(const struct job *job, struct entry *entry)
{
    const struct row *row = &entry->row;
    const char *name = entry->requests[0]->name;
    bool live = row->record.window > 0;
    const char *latest = live ? cairn_link_format(&row->record.latest, entry->latest) : "";
    if (!row->replaced)
        return (struct query){
            ADVANCE_RECORD, {latest, name, entry->old_latest, row->token}, entry, false, false};
    snprintf(entry->window, sizeof entry->window, "%" PRIu64, row->record.window);
    return (struct query){REPLACE_RECORD,
                          {name, live ? cairn_link_format(&row->record.anchor, entry->anchor) : "",
                           latest, entry->window, entry->history, entry->old_latest,
                           entry->old_history ? entry->old_history : "",
                           job->heeds_holds ? row->token : "*", entry->old_window},
                          entry,
                          false,
                          false};
}

/* Leaves in the batch the names that lost a race. Each such loss is another process's progress. */
static void try_once(struct batch *batch)
{
    cairn_status status = read_rows(batch);
    if (status == CAIRN_INVALID) {
        drop_unfit_names(batch);
        status = batch->count > 0 ? read_rows(batch) : CAIRN_OK;
    }
    bool held = false;
    for (struct entry *entry = batch->entries; entry < batch->entries + batch->count; entry++) {
        if (status == CAIRN_OK && batch->job->heeds_holds && entry->row.hold[0] &&
            !entry->row.token[0]) {
            status = cairn_end_abandoned_hold(batch->verifier, entry->requests[0]->name);
            held = true;
        }
    }
    if (status == CAIRN_OK && held)
        status = read_rows(batch);
    if (status == CAIRN_OK)
        decide_all(batch);
    /* The schema's version changes in the same commit as the first row that needs it. */
    struct query *swaps = batch->queries + 1;
    batch->queries[0] = (struct query){.statement = ALLOW_SUCCESSORS};
    bool successors = false;
    size_t writes = 0;
    for (struct entry *entry = batch->entries; entry < batch->entries + batch->count; entry++) {
        const struct row *row = &entry->row;
        entry->history = row->replaced ? cairn_join_history(&row->successor, row->earlier) : NULL;
        bool lacks_memory = row->replaced && !entry->history;
        if (status != CAIRN_OK || lacks_memory)
            answer_all(entry, lacks_memory ? FAIL_MEMORY() : status);
        successors |= row->replaced && has_chain(&row->successor);
        if ((row->advanced || row->replaced) && !lacks_memory)
            swaps[writes++] = swap_for(batch->job, entry);
        else
            forget(entry);
    }
    status = cairn_verifier_run(batch->verifier, swaps - successors, writes + successors, NULL);
    batch->count = 0;
    for (size_t i = 0; i < writes; i++) {
        struct entry *entry = swaps[i].context;
        if (status == CAIRN_OK && !swaps[i].changed && ++entry->tries < MOST_TRIES) {
            forget_decision(entry);
            memmove(&batch->entries[batch->count++], entry, sizeof *entry);
            continue;
        }
        forget(entry);
        if (status != CAIRN_OK)
            answer_all(entry, status);
        else if (!swaps[i].changed)
            answer_all(entry,
                       FAIL(CAIRN_SYSTEM, "the name's record could not be changed in %d tries",
                            MOST_TRIES));
    }
}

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

static void group(struct batch *batch, cairn_request **sorted, cairn_request *requests,
                  size_t count)
{
    size_t good = 0;
    for (size_t i = 0; i < count; i++) {
        cairn_answer(&requests[i], check_request(&requests[i], batch->job));
        if (requests[i].status == CAIRN_OK)
            sorted[good++] = &requests[i];
    }
    qsort(sorted, good, sizeof(cairn_request *), by_name);
    for (size_t i = 0; i < good; i++) {
        if (i == 0 || strcmp(sorted[i]->name, sorted[i - 1]->name) != 0)
            batch->entries[batch->count++].requests = &sorted[i];
        batch->entries[batch->count - 1].count++;
    }
}

cairn_status cairn_run_batch(cairn_verifier *verifier, cairn_request *requests, size_t count,
                             const struct job *job)
{
    if (count == 0)
        return cairn_verifier_run(verifier, NULL, 0, NULL);
    if (!requests)
        return FAIL(CAIRN_INVALID, "the requests are a null pointer");
    struct batch batch = {.verifier = verifier,
                          .job = job,
                          .requests = requests,
                          .request_count = count,
                          .entry_of = calloc(count, sizeof(struct entry *)),
                          .entries = calloc(count, sizeof(struct entry)),
                          .queries = calloc(count + 1, sizeof(struct query))};
    cairn_request **sorted = calloc(count, sizeof(cairn_request *));
    cairn_status status = batch.entry_of && batch.entries && batch.queries && sorted
                              ? cairn_verifier_run(verifier, NULL, 0, NULL)
                              : FAIL_MEMORY();
    if (status == CAIRN_OK)
        group(&batch, sorted, requests, count);
    else
        cairn_refuse_all(requests, count, status);
    while (batch.count > 0)
        try_once(&batch);
    free(batch.entry_of);
    free(batch.entries);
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
        cairn_answer(&requests[i], status);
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
