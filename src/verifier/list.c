/* Showing records. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "verifier/handle.h"

static cairn_status read_shown(void *context, const char *const columns[RESULT_COLUMNS])
{
    struct shown_record *shown = context;
    struct record record;
    cairn_status status =
        cairn_parse_record(&record, columns[KEY_COLUMN], columns, columns[HISTORY_COLUMN]);
    shown->successor = record.successor.anchor;
    shown->record = (cairn_record){.anchor = record.present.anchor,
                                   .latest = record.present.latest,
                                   .window = record.present.window,
                                   .next = exists(&record.successor) ? &shown->successor : NULL,
                                   .held = columns[HOLD_COLUMN][0] != '\0'};
    stpcpy(shown->record.name, record.name);
    return status;
}

cairn_status cairn_verifier_find(cairn_verifier *verifier, cairn_record *record, const char *name)
{
    if (record)
        memset(record, 0, sizeof *record);
    if (!verifier || !record)
        return FAIL_NULL();
    cairn_status status = cairn_check_name(name);
    if (status != CAIRN_OK)
        return status;
    stpcpy(record->name, name);
    verifier->found.record = *record;
    struct query query = {
        .statement = READ_RECORD, .parameters = {name}, .context = &verifier->found};
    status = cairn_verifier_run(verifier, &query, 1, read_shown);
    *record = verifier->found.record;
    return status == CAIRN_OK && record->window == 0 ? FAIL_NOT_ENROLLED(name) : status;
}

struct listing {
    char last_name[LONGEST_NAME + 1];
    size_t count; /* in the present page */
    struct shown_record page[PAGE_RECORDS];
    uint64_t left_out;
    cairn_status first_fault;
    char cause[512];
};

static cairn_status add_to_page(void *context, const char *const columns[RESULT_COLUMNS])
{
    struct listing *listing = context;
    struct shown_record *shown = &listing->page[listing->count++];
    cairn_status status = read_shown(shown, columns);
    if (shown->record.name[0])
        stpcpy(listing->last_name, shown->record.name);
    if (status == CAIRN_OK)
        return CAIRN_OK;
    shown->record.window = 0;
    if (listing->left_out++ == 0) {
        listing->first_fault = status;
        snprintf(listing->cause, sizeof listing->cause, "%s", cairn_last_error());
    }
    return CAIRN_OK;
}

/* Page by page, so that memory stays constant. The visitor runs between queries, and so may take
 * its time, or fork. */
cairn_status cairn_verifier_list(cairn_verifier *verifier, cairn_visitor *visitor, void *context)
{
    if (!visitor)
        return FAIL_NULL();
    struct listing *listing = calloc(1, sizeof *listing);
    if (!listing)
        return FAIL_MEMORY();
    char after[LONGEST_NAME + 1];
    struct query query = {.statement = READ_PAGE, .parameters = {after}, .context = listing};
    cairn_status status;
    do {
        stpcpy(after, listing->last_name);
        listing->count = 0;
        status = cairn_verifier_run(verifier, &query, 1, add_to_page);
        for (size_t i = 0; i < listing->count && status == CAIRN_OK; i++)
            if (listing->page[i].record.window > 0 && visitor(context, &listing->page[i].record))
                status = explained(CAIRN_STOPPED);
    } while (status == CAIRN_OK && listing->count == PAGE_RECORDS &&
             strcmp(listing->last_name, after) > 0);
    if (status == CAIRN_OK && listing->left_out > 0)
        status = FAIL(listing->first_fault, "%s; the list leaves out %" PRIu64 " in all",
                      listing->cause, listing->left_out);
    free(listing);
    return status;
}
