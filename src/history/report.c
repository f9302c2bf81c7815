#include "history/report.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/json.h"
#include "base/printable.h"

#define add cairn_buffer_print

enum {
    LISTED_IN_TEXT = 10
};

/* ---- JSON ---- */

static void add_string(struct buffer *json, const char *before, const char *text)
{
    char quoted[JSON_STRING_SIZE(CAUSE_SIZE)] = "null";
    if (text)
        cairn_json_string(quoted, text);
    add(json, "%s%s", before, quoted);
}

static void add_findings(struct buffer *json, const char *key, const cairn_fault *listed,
                         size_t count)
{
    add(json, ", \"%s\": [", key);
    for (size_t i = 0; i < count; i++) {
        add(json, "%s{\"line\": %" PRIu64, i > 0 ? ", " : "", listed[i].line);
        add_string(json, ", \"cause\": ", listed[i].cause);
        add(json, "}");
    }
    add(json, "]");
}

static void write_json(struct buffer *json, const cairn_report *report,
                       const struct verdict *verdict)
{
    const struct numbering *numbering = verdict->numbering;
    const struct trial *chosen = verdict->outcomes->chosen;
    add(json, "{\"proved\": %s", report->proved ? "true" : "false");
    add_string(json, ", \"function\": ", report->function);
    add(json, ", \"values\": %" PRIu64, report->values);
    if (report->values > 0)
        add(json, ", \"first_round\": %" PRIu64 ", \"last_round\": %" PRIu64, report->first_round,
            report->last_round);
    else
        add(json, ", \"first_round\": null, \"last_round\": null");
    add(json, ", \"missing\": %" PRIu64 ", \"repeats\": %" PRIu64 ", \"unchecked\": [",
        report->missing, report->repeats);
    for (size_t i = 0; i < report->unchecked_count; i++)
        add_string(json, i > 0 ? ", " : "", report->unchecked[i]);
    add(json, "]");
    add_findings(json, "faults", report->faults, report->fault_count);
    add_findings(json, "warnings", report->warnings, report->warning_count);
    add(json, ", \"undecided\": %" PRIu64, report->undecided);
    add_string(json, ", \"format\": ", cairn_rows_format(numbering->fields->proof->intake->rows));
    add_string(json, ", \"rounds\": ", numbering->column ? numbering->column->name : NULL);
    add_string(json, ", \"formula\": ", chosen ? cairn_formula_name(chosen->formula) : NULL);
    add(json, ", \"outcomes\": %" PRIu64 "}", report->outcomes);
}

/* ---- Sentences ---- */

struct count {
    uint64_t count;
    const char *one, *many;
};

static void add_count(struct buffer *text, struct count count)
{
    add(text, "%" PRIu64 " %s", count.count, count.count == 1 ? count.one : count.many);
}

/* A sentence of those that are not 0, if there are any. */
static void add_counts(struct buffer *text, const char *start, const char *between,
                       const struct count counts[3])
{
    size_t told = 0;
    for (size_t i = 0; i < 3; i++) {
        if (counts[i].count == 0)
            continue;
        add(text, "%s", told++ ? between : start);
        add_count(text, counts[i]);
    }
    add(text, "%s", told ? ".\n" : "");
}

static void tell_findings(struct buffer *text, const struct findings *findings, const char *start,
                          const char *plural)
{
    for (size_t i = 0; i < findings->count && i < LISTED_IN_TEXT; i++)
        add(text, "%s %" PRIu64 ": %s.\n", start, findings->listed[i].line,
            findings->listed[i].cause);
    if (findings->count > LISTED_IN_TEXT)
        add(text, "Those are the first %d %s.\n", LISTED_IN_TEXT, plural);
}

static void tell_likely_causes(struct buffer *text, const struct proof *proof)
{
    const struct anchor *anchor = proof->anchor;
    if (proof->alternative)
        add(text, "The values do link under %s, so try that function.\n",
            cairn_function_name(proof->alternative));
    if (proof->above != ANCHOR)
        add(text,
            "The anchor hashes to the value on line %" PRIu32
            ", so the two may have been swapped.\n",
            proof->intake->values.entries[proof->above].line);
    for (size_t i = 0; !proof->f && i < anchor->candidate_count; i++)
        add(text, "%s%s%s",
            i == 0                            ? "The functions tried were "
            : i + 1 < anchor->candidate_count ? ", "
                                              : " and ",
            cairn_function_name(anchor->candidates[i]),
            i + 1 == anchor->candidate_count ? ".\n" : "");
}

static void tell_of_faults(struct buffer *text, const struct verdict *verdict)
{
    const struct proof *proof = verdict->numbering->fields->proof;
    if (!reaches_anchor(proof) && verdict->runs == 1 && verdict->unproved > 1 &&
        verdict->undecided == 0)
        add(text,
            "Not proved: the %" PRIu64 " values form one unbroken chain, but it does not lead to "
            "this anchor. They may belong to another of the site's chains.\n",
            verdict->unproved);
    else
        add_counts(text, "Not proved: ", ", and ",
                   (struct count[]){
                       {verdict->unproved, "value was not found on the chain",
                        "values were not found on the chain"},
                       {verdict->misplaced, "value is out of place", "values are out of place"},
                       {verdict->wrong_outcomes, "outcome is wrong", "outcomes are wrong"}});
    tell_findings(text, &verdict->faults, "Line", "faults");
    if (verdict->wrong_outcomes > 0 && cairn_misfits_at_one_end(verdict->outcomes))
        add(text, "The wrong outcomes are all at one end, so the site may have changed its formula "
                  "or its salt there.\n");
    if (verdict->undecided > 0) {
        add_count(text, (struct count){verdict->undecided, "more value is", "more values are"});
        add(text, " undecided, as the search was cut short.%s\n",
            proof->anchor->link.position == CAIRN_NO_POSITION
                ? " With the anchor's position, it could go further."
                : "");
    }
    if (verdict->proved.count == 0)
        tell_likely_causes(text, proof);
}

static void tell_of_proof(struct buffer *text, const cairn_report *report, uint64_t warnings)
{
    if (report->proved && warnings > 0) {
        add(text, "Proved, with ");
        add_count(text, (struct count){warnings, "warning", "warnings"});
    }
    add(text, "%s", !report->proved ? "" : warnings > 0 ? ": " : "Proved: ");
    add_count(text, (struct count){report->values, "value is", "values are"});
    add(text, " on the %s chain that ends in this anchor.\n", report->function);
    if (report->values == 1) {
        add(text, "It is round %" PRIu64 ", counting from the anchor.\n", report->first_round);
        return;
    }
    add(text, "They run from round %" PRIu64 " to round %" PRIu64 ", counting from the anchor",
        report->first_round, report->last_round);
    if (report->missing == 0) {
        add(text, ", with none missing.\n");
        return;
    }
    add(text, ". ");
    add_count(text,
              (struct count){report->missing, "round between them is", "rounds between them are"});
    add(text, " missing.\n");
}

static void tell_of_omissions(struct buffer *text, const cairn_report *report,
                              const struct chain_fields *fields)
{
    const struct intake *intake = fields->proof->intake;
    uint64_t unrevealed = 0;
    for (size_t field = 0; field < field_count(intake); field++) {
        const struct field_contents *contents = contents_of(intake, field);
        if (fields->all[field].standing == CHECKED)
            unrevealed += contents->empty + contents->filled - contents->values;
    }
    add_counts(
        text, "Passed over: ", ", ",
        (struct count[]){{report->repeats, "repeat", "repeats"},
                         {unrevealed, "round that is not revealed", "rounds that are not revealed"},
                         {intake->notes, "line without a value", "lines without a value"}});
    for (size_t i = 0; i < report->unchecked_count; i++) {
        char shown[ESCAPE_SIZE * FIELD_NAME_SIZE];
        add(text, "%s%s%s", i == 0 ? "Not checked: the values in " : ", ",
            escape_text(shown, sizeof shown, report->unchecked[i], ""),
            i + 1 == report->unchecked_count ? ".\n" : "");
    }
}

static void write_text(struct buffer *text, const cairn_report *report,
                       const struct verdict *verdict)
{
    const struct chain_fields *fields = verdict->numbering->fields;
    if (!report->proved)
        tell_of_faults(text, verdict);
    if (report->values > 0)
        tell_of_proof(text, report, verdict->warnings.count);
    if (report->proved && fields->proof->intake->columns[ROUND_NUMBERS].wanted)
        add(text, "The site's round numbers keep in step with those.\n");
    if (report->outcomes > 0) {
        add_count(text, (struct count){report->outcomes, "outcome fits", "outcomes fit"});
        add(text, " the formula %s with this salt.\n",
            cairn_formula_name(verdict->outcomes->chosen->formula));
    }
    tell_findings(text, &verdict->warnings, "Warning, line", "warnings");
    tell_of_omissions(text, report, fields);
    if (report->proved && report->outcomes > 0)
        add(text, "This shows that the outcomes were fixed with the anchor and the salt. That is "
                  "fair only if the salt was unknown when the anchor was published.\n");
    else if (report->proved)
        add(text, "This shows that the values were fixed with the anchor. It does not show how the "
                  "site turns them into outcomes.\n");
}

/* ---- The struct ---- */

static void name_unchecked(struct report *report, const char *name)
{
    size_t *count = &report->public.unchecked_count;
    for (size_t i = 0; i < *count; i++)
        if (strcmp(report->unchecked[i], name) == 0)
            return;
    report->unchecked[*count] = strdup(name);
    report->text.failed |= !report->unchecked[*count];
    *count += !report->text.failed;
}

static void list_unchecked(struct report *report, const struct chain_fields *fields)
{
    const struct intake *intake = fields->proof->intake;
    char main[FIELD_NAME_SIZE];
    char label[FIELD_NAME_SIZE];
    cairn_field_label(intake, main, fields->main);
    for (size_t field = 0; field < field_count(intake); field++) {
        const struct field_contents *contents = contents_of(intake, field);
        if (contents->values + contents->damaged == 0 || fields->all[field].standing == CHECKED)
            continue;
        if (strcmp(cairn_field_label(intake, label, field), main) == 0 &&
            cairn_field_last_name(intake->rows, (uint32_t)field).size > 0)
            cairn_field_name(intake->rows, label, (uint32_t)field, true);
        name_unchecked(report,
                       report->public.unchecked_count < MOST_NAMED ? label : "other fields");
    }
    if (intake->comments > 0)
        name_unchecked(report, "comments");
}

cairn_status cairn_write_report(struct report *report, const struct verdict *verdict)
{
    const struct chain_fields *fields = verdict->numbering->fields;
    const struct rounds_seen *proved = &verdict->proved;
    const struct trial *chosen = verdict->outcomes->chosen;
    report->public = (cairn_report){
        .proved = verdict->faults.count == 0,
        .function = fields->proof->f ? cairn_function_name(fields->proof->f) : NULL,
        .values = proved->count,
        .first_round = proved->first,
        .last_round = proved->last,
        .missing = proved->count > 0 ? proved->last - proved->first + 1 - proved->count : 0,
        .repeats = verdict->repeats,
        .entries = fields->proof->intake->values.count - 1,
        .unchecked = (const char *const *)report->unchecked,
        .faults = verdict->faults.listed,
        .fault_count = (size_t)smaller(verdict->faults.count, MOST_LISTED),
        .warnings = verdict->warnings.listed,
        .warning_count = (size_t)smaller(verdict->warnings.count, MOST_LISTED),
        .undecided = verdict->undecided,
        .outcomes = chosen ? chosen->fits.count : 0};
    list_unchecked(report, fields);
    write_json(&report->json, &report->public, verdict);
    write_text(&report->text, &report->public, verdict);
    report->public.json = report->json.text;
    report->public.text = report->text.text;
    return report->json.failed || report->text.failed ? FAIL_MEMORY() : CAIRN_OK;
}

void cairn_free_report(struct report *report)
{
    for (size_t i = 0; i < sizeof report->unchecked / sizeof *report->unchecked; i++)
        free(report->unchecked[i]);
    free(report->json.text);
    free(report->text.text);
}
