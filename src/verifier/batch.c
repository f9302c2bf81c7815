#include "verifier/batch.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "function/error.h"

/* One name, and its requests in their order. */
struct entry {
    cairn_request **requests;
    size_t count;
    bool damaged;
    struct draft draft;
    char *old_history;
    char old_latest[CAIRN_LINK_SIZE];
    char anchor[CAIRN_LINK_SIZE];
    char latest[CAIRN_LINK_SIZE];
    char window[24];
};

struct batch {
    cairn_verifier *verifier;
    const struct job *job;
    struct entry *entries; /* those not yet settled */
    struct query *queries;
    size_t count;
};

static void answer(cairn_request *request, cairn_status status)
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
        answer(entry->requests[i], status);
}

static void forget(struct entry *entry)
{
    free(entry->draft.history);
    free(entry->old_history);
    entry->draft.history = entry->old_history = NULL;
}

static cairn_status read_row(void *entries, const char *const columns[MOST_COLUMNS])
{
    struct entry *entry = (struct entry *)entries + strtoul(columns[5], NULL, 10);
    /* One damaged record does not stop the others. */
    entry->damaged =
        cairn_parse_record(&entry->draft.record, columns) != CAIRN_OK ||
        snprintf(entry->old_latest, CAIRN_LINK_SIZE, "%s", columns[1]) >= CAIRN_LINK_SIZE;
    if (entry->damaged)
        answer_all(entry, FAIL(CAIRN_DAMAGED, "the database's record of the name is damaged"));
    snprintf(entry->draft.holder, TOKEN_SIZE, "%s", columns[3]);
    if (!columns[4][0])
        return CAIRN_OK;
    entry->draft.history = strdup(columns[4]);
    entry->old_history = strdup(columns[4]);
    return entry->draft.history && entry->old_history ? CAIRN_OK : FAIL_MEMORY();
}

/* Returns {"NAME":INDEX,...} for the caller to free, or NULL. */
static char *list_names(const struct batch *batch)
{
    char *json = calloc(batch->count + 1, 2 * LONGEST_NAME + 24);
    char *end = json;
    for (size_t i = 0; json && i < batch->count; i++) {
        end = stpcpy(end, i == 0 ? "{\"" : ",\"");
        for (const char *c = batch->entries[i].requests[0]->name; *c; *end++ = *c++)
            if (*c == '"' || *c == '\\')
                *end++ = '\\';
        end += sprintf(end, "\":%zu%s", i, i + 1 == batch->count ? "}" : "");
    }
    return json;
}

static cairn_status read_rows(struct batch *batch)
{
    cairn_verifier *verifier = batch->verifier;
    for (struct entry *entry = batch->entries; entry < batch->entries + batch->count; entry++) {
        bool held = strcmp(entry->requests[0]->name, verifier->held_name) == 0;
        entry->draft = (struct draft){.token = held ? verifier->token : ""};
        entry->old_latest[0] = '\0';
    }
    char *names = list_names(batch);
    struct query query = {.statement = READ_BATCH,
                          .parameters = {batch->job->reads_history ? "history" : "", names},
                          .context = batch->entries};
    cairn_status status = names ? cairn_verifier_run(verifier, &query, 1, read_row) : FAIL_MEMORY();
    free(names);
    return status;
}

/* Returns whether there is anything to write. */
static bool decide(const struct batch *batch, struct entry *entry)
{
    for (size_t i = 0; i < entry->count && !entry->damaged; i++) {
        cairn_request *request = entry->requests[i];
        request->message[0] = '\0';
        answer(request, batch->job->decide(batch->verifier, &entry->draft, request, batch->job));
    }
    return entry->draft.advanced || entry->draft.replaced;
}

static struct query swap_for(const struct job *job, struct entry *entry)
{
    const struct draft *draft = &entry->draft;
    const char *name = entry->requests[0]->name;
    bool live = draft->record.window > 0;
    const char *latest = live ? cairn_link_format(&draft->record.latest, entry->latest) : "";
    if (!draft->replaced)
        return (struct query){
            ADVANCE_RECORD, {latest, name, entry->old_latest, draft->token}, entry, false};
    snprintf(entry->window, sizeof entry->window, "%" PRIu64, draft->record.window);
    return (struct query){
        REPLACE_RECORD,
        {name, live ? cairn_link_format(&draft->record.anchor, entry->anchor) : "", latest,
         entry->window, draft->history ? draft->history : "", entry->old_latest,
         entry->old_history ? entry->old_history : "", job->heeds_holds ? draft->token : "*"},
        entry,
        false};
}

/* Leaves in the batch the names that lost a race. Each such loss is another process's progress. */
static void settle_once(struct batch *batch)
{
    cairn_status status = read_rows(batch);
    size_t writes = 0;
    for (size_t i = 0; i < batch->count; i++) {
        struct entry *entry = &batch->entries[i];
        if (status != CAIRN_OK)
            answer_all(entry, status);
        if (status == CAIRN_OK && decide(batch, entry))
            batch->queries[writes++] = swap_for(batch->job, entry);
        else
            forget(entry);
    }
    status = cairn_verifier_run(batch->verifier, batch->queries, writes, NULL);
    batch->count = 0;
    for (size_t i = 0; i < writes; i++) {
        struct entry *entry = batch->queries[i].context;
        forget(entry);
        if (status != CAIRN_OK)
            answer_all(entry, status);
        else if (!batch->queries[i].changed)
            memmove(&batch->entries[batch->count++], entry, sizeof *entry);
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

static cairn_status check_request(const cairn_request *request)
{
    if (!request->text)
        return FAIL(CAIRN_INVALID, "the request has no text");
    cairn_status status = CHECK_RESERVED(request);
    return status == CAIRN_OK ? cairn_check_name(request->name) : status;
}

static void group(struct batch *batch, cairn_request **sorted, cairn_request *requests,
                  size_t count)
{
    size_t good = 0;
    for (size_t i = 0; i < count; i++) {
        answer(&requests[i], check_request(&requests[i]));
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

cairn_status cairn_settle(cairn_verifier *verifier, cairn_request *requests, size_t count,
                          const struct job *job)
{
    if (count == 0)
        return cairn_verifier_run(verifier, NULL, 0, NULL);
    if (!requests)
        return FAIL(CAIRN_INVALID, "the requests are a null pointer");
    struct batch batch = {verifier, job, calloc(count, sizeof(struct entry)),
                          calloc(count, sizeof(struct query)), 0};
    cairn_request **sorted = calloc(count, sizeof(cairn_request *));
    cairn_status status = batch.entries && batch.queries && sorted
                              ? cairn_verifier_run(verifier, NULL, 0, NULL)
                              : FAIL_MEMORY();
    if (status == CAIRN_OK)
        group(&batch, sorted, requests, count);
    else
        cairn_refuse_all(requests, count, status);
    while (batch.count > 0)
        settle_once(&batch);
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
        answer(&requests[i], status);
    return status;
}
