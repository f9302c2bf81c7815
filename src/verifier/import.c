/* Importing an export: check all of it, and then merge its names in batches. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/error.h"
#include "verifier/backup.h"
#include "verifier/batch.h"
#include "verifier/merge.h"

enum {
    BATCH_RECORDS = 1000,
    BATCH_CHAINS = 4000 /* that have ended */
};

struct importer {
    cairn_verifier *verifier;
    cairn_import_counts *counts;
    char first_conflict[1024];
    size_t count, chains; /* in the present batch */
    cairn_request requests[BATCH_RECORDS];
    struct record records[BATCH_RECORDS];
    bool changed[BATCH_RECORDS];
};

static cairn_status decide_import(cairn_verifier *verifier, struct draft *draft,
                                  cairn_request *request, const struct job *job)
{
    struct importer *importer = job->context;
    ptrdiff_t index = request - importer->requests;
    cairn_status status =
        cairn_merge(verifier, &draft->record, &importer->changed[index], &importer->records[index]);
    draft->replaced |= importer->changed[index];
    return status;
}

static void empty_batch(struct importer *importer)
{
    for (size_t i = 0; i < importer->count; i++)
        free(importer->records[i].earlier.chains);
    importer->count = importer->chains = 0;
}

static cairn_status merge_batch(struct importer *importer)
{
    const struct job job = {
        .decide = decide_import, .context = importer, .ignores_text = true, .reads_history = true};
    cairn_import_counts *counts = importer->counts;
    cairn_status status = CAIRN_OK;
    cairn_run_batch(importer->verifier, importer->requests, importer->count, &job);
    for (size_t i = 0; i < importer->count; i++) {
        const cairn_request *request = &importer->requests[i];
        if (request->status == CAIRN_OK)
            ++*(importer->changed[i] ? &counts->changed : &counts->unchanged);
        else if (request->status == CAIRN_SYSTEM)
            status =
                FAIL(request->status, "%s; the same import can be run again", request->message);
        else if (counts->refused++ == 0)
            snprintf(importer->first_conflict, sizeof importer->first_conflict, "%s: %s",
                     request->name, request->message);
    }
    empty_batch(importer);
    return status;
}

static cairn_status add_to_batch(void *context, struct record *record)
{
    struct importer *importer = context;
    struct record *kept = &importer->records[importer->count];
    *kept = *record;
    record->earlier = (struct ended_chains){0};
    importer->requests[importer->count++] = (cairn_request){.name = kept->name};
    importer->chains += kept->earlier.count;
    return importer->count < BATCH_RECORDS && importer->chains < BATCH_CHAINS
               ? CAIRN_OK
               : merge_batch(importer);
}

static cairn_status merge_all(struct importer *importer, FILE *copy, char key[TOKEN_SIZE])
{
    struct query adopt = {.statement = ADOPT_DECOY_KEY, .parameters = {key}};
    cairn_status status = cairn_verifier_run(importer->verifier, &adopt, 1, NULL);
    if (status == CAIRN_OK)
        status = cairn_read_backup(fileno(copy), NULL, key, add_to_batch, importer);
    if (status == CAIRN_OK)
        status = merge_batch(importer);
    empty_batch(importer);
    if (status == CAIRN_OK && importer->counts->refused > 0)
        return FAIL(CAIRN_EXISTS, "%" PRIu64 " of the names could not be merged; the first is %s",
                    importer->counts->refused, importer->first_conflict);
    return status;
}

/* Nothing is merged until the whole export has been checked, so it waits in a file of our own. */
static cairn_status import(struct importer *importer, int input)
{
    char key[TOKEN_SIZE];
    FILE *copy = cairn_open_temporary();
    cairn_status status = copy ? cairn_read_backup(input, copy, key, NULL, NULL) : CAIRN_OK;
    if (!copy || ferror(copy) ||
        (status == CAIRN_OK && (fflush(copy) != 0 || lseek(fileno(copy), 0, SEEK_SET) != 0)))
        status =
            FAIL(CAIRN_SYSTEM,
                 "cannot keep a copy of the export in %.500s: %s; TMPDIR can name another folder",
                 cairn_temporary_folder(), strerror(errno));
    status = status == CAIRN_OK ? merge_all(importer, copy, key)
                                : FAIL(status, "%s; nothing was imported", cairn_last_error());
    if (copy)
        fclose(copy);
    return status;
}

cairn_status cairn_verifier_import(cairn_verifier *verifier, cairn_import_counts *counts,
                                   int descriptor)
{
    if (!counts)
        return FAIL_NULL();
    memset(counts, 0, sizeof *counts);
    struct importer *importer = calloc(1, sizeof *importer);
    cairn_status status = importer ? cairn_check_handle(verifier) : FAIL_MEMORY();
    if (status == CAIRN_OK) {
        importer->verifier = verifier;
        importer->counts = counts;
        status = import(importer, descriptor);
    }
    free(importer);
    return status;
}
