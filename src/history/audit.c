/* An audit from its first byte to its report. */
#include "history/audit.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    /* After either, only the likeliest columns of numbers are kept. */
    SAMPLE_ROWS = LIMIT(256, 5),
    SAMPLE_VALUES = LIMIT(1 << 14, 12),
    LONGEST_SLICE = 1 << 16
};

/* ---- Reading ---- */

static void settle_columns(cairn_audit *audit)
{
    struct intake *intake = &audit->intake;
    cairn_score_counters(&intake->columns[ROUND_NUMBERS], &intake->values);
    cairn_score_outcomes(&audit->outcomes, &intake->columns[OUTCOMES], &intake->values);
    for (size_t kind = 0; kind < NUMBER_KINDS; kind++)
        if (!intake->columns[kind].wanted)
            cairn_keep_best_columns(&intake->columns[kind], intake->values.width <= 32 ? 2 : 1);
    audit->has_sample = true;
}

static cairn_status take_row(void *context, const struct row *row)
{
    cairn_audit *audit = context;
    struct intake *intake = &audit->intake;
    if (!audit->has_sample && !row->continues && row->kind == DATA_ROW &&
        (intake->rows_with_values >= SAMPLE_ROWS || intake->values.count >= SAMPLE_VALUES)) {
        if (cairn_end_row(intake) != CAIRN_OK)
            return CAIRN_SYSTEM;
        settle_columns(audit);
    }
    /* A link of another function says nothing against the history, so it is only unreadable. */
    cairn_status status = cairn_take_row(intake, row);
    return status == CAIRN_REJECTED ? CAIRN_INVALID : status;
}

static cairn_status copy_names(cairn_audit *audit, const cairn_audit_options *options)
{
    struct intake *intake = &audit->intake;
    const char *given[] = {options->field, options->rounds, options->outcomes};
    const char **kept[] = {&intake->wanted, &intake->columns[ROUND_NUMBERS].wanted,
                           &intake->columns[OUTCOMES].wanted};
    for (size_t i = 0; i < sizeof given / sizeof *given; i++) {
        if (given[i] && (!given[i][0] || strlen(given[i]) >= FIELD_NAME_SIZE))
            return FAIL(CAIRN_INVALID, "a field's name has 1 to %d bytes", FIELD_NAME_SIZE - 1);
        if (given[i])
            *kept[i] = memcpy(audit->names[i], given[i], strlen(given[i]));
    }
    return CAIRN_OK;
}

static cairn_status start(cairn_audit *audit, const char *anchor,
                          const cairn_audit_options *options)
{
    struct intake *intake = &audit->intake;
    if (CHECK_RESERVED(options) || copy_names(audit, options))
        return CAIRN_INVALID;
    if (options->window > CAIRN_MAX_LENGTH)
        return FAIL(CAIRN_INVALID, "a window is at most 2^48");
    if (!options->salt && (options->formula || options->outcomes))
        return FAIL(CAIRN_INVALID, "outcomes cannot be checked without the site's salt");
    audit->is_strict = options->strict;
    audit->proof.intake = intake;
    audit->proof.anchor = &audit->anchor;
    audit->proof.window = options->window > 0 ? options->window : CAIRN_AUDIT_WINDOW;
    audit->fields.intake = audit->numbering.intake = audit->outcomes.intake = intake;
    audit->fields.proof = &audit->proof;
    audit->numbering.fields = audit->outcomes.fields = &audit->fields;
    audit->verdict.intake = intake;
    audit->verdict.proof = &audit->proof;
    audit->verdict.fields = &audit->fields;
    audit->verdict.numbering = &audit->numbering;
    audit->verdict.outcomes = &audit->outcomes;
    intake->columns[ROUND_NUMBERS].parse =
        options->rounds ? cairn_first_number : cairn_whole_number;
    intake->columns[OUTCOMES].parse = options->salt ? cairn_stated_outcome : NULL;

    const cairn_link *link = &audit->anchor.link;
    cairn_status status = cairn_read_anchor(&audit->anchor, anchor, options->function);
    audit->verdict.top = link->position;
    cairn_set_form(&intake->form, link->function, link->width, audit->anchor.named != NULL);
    if (status == CAIRN_OK && options->salt)
        status = cairn_start_outcomes(&audit->outcomes, options->salt, options->formula);
    struct row_sink sink = sink_for(&intake->form, audit, take_row);
    if (status == CAIRN_OK)
        status = cairn_rows_open(&intake->rows, options->format, &sink);
    return status == CAIRN_OK ? cairn_start_intake(intake, link, options->salt) : status;
}

cairn_status cairn_audit_open(cairn_audit **audit, const char *anchor,
                              const cairn_audit_options *options)
{
    if (audit)
        *audit = NULL;
    if (!audit || !anchor)
        return FAIL_NULL();
    cairn_audit *opened = calloc(1, sizeof *opened);
    if (!opened)
        return FAIL_MEMORY();
    cairn_status status = start(opened, anchor, options ? options : &(cairn_audit_options){0});
    if (status == CAIRN_OK)
        *audit = opened;
    else
        cairn_audit_close(opened);
    return status;
}

void cairn_audit_close(cairn_audit *audit)
{
    if (!audit)
        return;
    cairn_free_report(&audit->report);
    cairn_free_outcomes(&audit->outcomes);
    free(audit->fields.all);
    cairn_free_proof(&audit->proof);
    cairn_free_intake(&audit->intake);
    cairn_free_anchor(&audit->anchor);
    free(audit);
}

cairn_status cairn_audit_feed(cairn_audit *audit, const void *bytes, size_t size)
{
    if (!audit)
        return FAIL(CAIRN_INVALID, "the audit is not open");
    if (audit->stage != READING)
        return FAIL(CAIRN_INVALID, "the audit's input has ended");
    if (audit->failure.status != CAIRN_OK || (!bytes && size > 0))
        return keep_failure(&audit->failure, FAIL_NULL());
    return keep_failure(&audit->failure, cairn_rows_feed(audit->intake.rows, bytes, size));
}

/* ---- Checking ---- */

static cairn_status end_input(cairn_audit *audit)
{
    const struct value_form *form = &audit->intake.form;
    cairn_status status = cairn_rows_finish(audit->intake.rows);
    if (status == CAIRN_OK && !audit->anchor.named && form->function_known)
        status = cairn_name_function(&audit->anchor, form->function);
    if (status == CAIRN_OK)
        status = cairn_end_intake(&audit->intake);
    if (status == CAIRN_OK)
        status = cairn_start_proof(&audit->proof);
    return status == CAIRN_OK ? cairn_start_chain_fields(&audit->fields) : status;
}

/* Once the fields are chosen, the search may have more to do. */
static cairn_status choose_fields(cairn_audit *audit, struct slice slice, enum stage *next)
{
    cairn_look_along_rows(&audit->fields, slice);
    if (slice.end < audit->intake.values.count)
        return CAIRN_OK;
    cairn_status status = cairn_choose_chain_fields(&audit->fields);
    *next = status == CAIRN_UNFINISHED ? SEARCHING : *next;
    return status == CAIRN_UNFINISHED ? CAIRN_OK : status;
}

static void try_formulas(cairn_audit *audit, struct slice slice, enum stage *next)
{
    struct outcomes *outcomes = &audit->outcomes;
    if (outcomes->salt && !outcomes->latest)
        cairn_find_outcomes(outcomes, audit->numbering.column);
    if (outcomes->stated_count > 0 && cairn_try_formula(outcomes, slice))
        *next = TRYING_FORMULAS;
    else if (outcomes->salt && slice.end == audit->intake.values.count)
        keep_failure(&audit->misfit, cairn_end_outcomes(outcomes));
}

/* A false value is told even if the salt is wrong. */
static cairn_status judge(cairn_audit *audit, struct slice slice)
{
    cairn_status status = cairn_judge(&audit->verdict, slice);
    if (status != CAIRN_OK || slice.end < audit->intake.values.count)
        return status;
    if (audit->misfit.status != CAIRN_OK && audit->verdict.faults.count == 0)
        return keep_failure(&audit->misfit, CAIRN_OK);
    if (audit->is_strict)
        cairn_harden_warnings(&audit->verdict);
    return cairn_write_report(&audit->report, &audit->verdict);
}

/* `*next` is the stage that follows, once this one has had its last slice. */
static cairn_status take_turn(cairn_audit *audit, struct slice slice, enum stage *next)
{
    switch (audit->stage) {
    case READING:
        return end_input(audit);
    case LINKING_IN_ORDER:
        return cairn_link_in_order(&audit->proof, slice);
    case INDEXING:
        return cairn_index_values(&audit->proof, slice);
    case LINKING_NEIGHBOURS:
        return cairn_link_neighbours(&audit->proof, slice);
    case SEARCHING:
        return cairn_search(&audit->proof);
    case COUNTING_ROUNDS:
        return cairn_count_rounds(&audit->proof);
    case COUNTING_PROVED:
        cairn_count_proved(&audit->fields, slice);
        return CAIRN_OK;
    case CHOOSING_FIELDS:
        return choose_fields(audit, slice, next);
    case ENDING_PROOF:
        cairn_end_proof(&audit->proof, slice);
        return CAIRN_OK;
    case VOTING_ON_OFFSETS:
        cairn_vote_on_offsets(&audit->numbering, slice);
        return CAIRN_OK;
    case CHOOSING_NUMBERING:
        return cairn_choose_numbering(&audit->numbering, slice);
    case TRYING_FORMULAS:
        try_formulas(audit, slice, next);
        return CAIRN_OK;
    default:
        return judge(audit, slice);
    }
}

/* Returns the work that it did. */
static uint64_t advance(cairn_audit *audit, uint64_t budget)
{
    size_t count = audit->intake.values.count;
    size_t size = (size_t)smaller(larger(budget / 2, SLICE), LONGEST_SLICE);
    struct slice slice = {audit->cursor, (size_t)smaller(audit->cursor + size, count)};
    bool is_one_turn =
        audit->stage == READING || audit->stage == SEARCHING || audit->stage == COUNTING_ROUNDS;
    enum stage next = audit->stage + 1;
    cairn_status status = take_turn(audit, slice, &next);
    if (status == CAIRN_UNFINISHED)
        return SLICE;
    keep_failure(&audit->failure, cairn_rows_explain(audit->intake.rows, status));
    audit->cursor = is_one_turn || slice.end == count ? ANCHOR : slice.end;
    audit->stage = audit->cursor == ANCHOR ? next : audit->stage;
    return slice.end - slice.first;
}

static void write_progress(const cairn_audit *audit, cairn_report *report)
{
    const struct search *search = &audit->proof.search;
    bool searching = audit->stage == SEARCHING && search->limit > SLICE;
    report->work_total = searching
                             ? smaller(2 * audit->proof.window,
                                       cairn_reach(&audit->proof) * smaller(search->count, 1 << 20))
                             : audit->intake.values.count;
    report->work_done =
        searching ? smaller(cairn_steps_spent(&audit->proof), report->work_total) : audit->cursor;
}

cairn_status cairn_audit_finish(cairn_audit *audit, cairn_report *report, uint64_t budget)
{
    if (!audit || !report)
        return FAIL_NULL();
    memset(report, 0, sizeof *report);
    for (uint64_t work = 0; audit->stage != DONE && audit->failure.status == CAIRN_OK;) {
        if (work > 0 && work >= budget) {
            write_progress(audit, report);
            return FAIL(CAIRN_UNFINISHED, "the audit has further to go");
        }
        work += advance(audit, budget);
    }
    if (audit->failure.status != CAIRN_OK)
        return keep_failure(&audit->failure, CAIRN_OK);
    *report = audit->report.public;
    return report->proved ? CAIRN_OK
                          : FAIL(CAIRN_REJECTED, "line %" PRIu64 ": %s", report->faults->line,
                                 report->faults->cause);
}

static cairn_finding finding_of(const cairn_audit *audit, size_t index)
{
    const struct values *values = &audit->intake.values;
    const struct entry *entry = &values->entries[index];
    if (entry->faulty || (entry->warned && audit->is_strict))
        return CAIRN_ENTRY_FAULT;
    if (is_confirmed(&audit->fields, index))
        return entry->state == REPEAT ? CAIRN_ENTRY_REPEAT : CAIRN_ENTRY_PROVED;
    bool is_open =
        field_of(&audit->fields, index)->role == CHAIN && !cairn_is_excused(&audit->fields, index);
    return is_open ? CAIRN_ENTRY_UNDECIDED : CAIRN_ENTRY_UNCHECKED;
}

cairn_status cairn_audit_entry(const cairn_audit *audit, cairn_entry *entry, uint64_t index)
{
    if (!audit || !entry)
        return FAIL_NULL();
    memset(entry, 0, sizeof *entry);
    if (index >= audit->report.public.entries)
        return FAIL(CAIRN_INVALID, "the audit's report has no entry %" PRIu64, index);
    const struct values *values = &audit->intake.values;
    size_t i = (size_t)index + 1;
    const struct entry *own = &values->entries[i];
    struct comparison outcome = cairn_compare_outcome(&audit->outcomes, i);
    entry->line = own->line;
    entry->round = is_proved(values, i) ? round_of(values, i) : 0;
    entry->finding = finding_of(audit, i);
    entry->width = values->width;
    memcpy(entry->value, value_of(values, i), values->width);
    entry->number = audit->numbering.column ? audit->numbering.column->numbers[i] : NO_NUMBER;
    entry->outcome = outcome.computed;
    entry->stated_outcome = outcome.stated;
    entry->warned = own->warned && !audit->is_strict;
    return CAIRN_OK;
}
