#include "history/report.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/json.h"
#include "base/printable.h"

#define add cairn_buffer_print

enum {
    LISTED_IN_TEXT = 10,
    KINDS = 4 /* of things that one sentence counts */
};

/* ---- JSON ---- */

static void add_string(struct buffer *json, const char *before, const char *text)
{
    char quoted[JSON_STRING_SIZE(CAUSE_SIZE)] = "null";
    if (text)
        cairn_json_string(quoted, text);
    add(json, "%s%s", before, quoted);
}

static void add_names(struct buffer *json, const char *key, const struct names *names)
{
    add(json, ", \"%s\": [", key);
    for (size_t i = 0; i < names->count; i++)
        add_string(json, i > 0 ? ", " : "", names->all[i]);
    add(json, "]");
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

static void write_json(struct report *whole, const struct verdict *verdict)
{
    struct buffer *json = &whole->json;
    const cairn_report *report = &whole->public;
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
    add(json, ", \"missing\": %" PRIu64 ", \"repeats\": %" PRIu64, report->missing,
        report->repeats);
    add_names(json, "unchecked", &whole->unchecked);
    add_findings(json, "faults", report->faults, report->fault_count);
    add_findings(json, "warnings", report->warnings, report->warning_count);
    add(json, ", \"undecided\": %" PRIu64, report->undecided);
    add_string(json, ", \"format\": ", cairn_rows_format(verdict->intake->rows));
    add_string(json, ", \"rounds\": ", numbering->column ? numbering->column->name : NULL);
    add_string(json, ", \"formula\": ", chosen ? cairn_formula_name(chosen->formula) : NULL);
    add(json, ", \"outcomes\": %" PRIu64, report->outcomes);
    add_names(json, "fields", &whole->checked);
    add_names(json, "outcome_fields", &whole->outcome_fields);
    add(json, "}");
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
                       const struct count counts[KINDS])
{
    size_t told = 0;
    for (size_t i = 0; i < KINDS; i++) {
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

static void tell_likely_causes(struct buffer *text, const struct proof *proof, unsigned hints)
{
    const struct anchor *anchor = proof->anchor;
    if (hints & ANOTHER_FUNCTION)
        add(text, "The values do link under %s, so try that function.\n",
            cairn_function_name(proof->alternative));
    if (hints & ANCHOR_SWAPPED)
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

static void tell_of_faults(struct buffer *text, const struct verdict *verdict, unsigned hints)
{
    const struct proof *proof = verdict->proof;
    if (hints & ANOTHER_CHAIN)
        add(text,
            "Not proved: the %" PRIu64 " values form one unbroken chain, but it does not lead to "
            "this anchor. They may belong to another of the site's chains.\n",
            verdict->unproved);
    else
        add_counts(
            text, "Not proved: ", ", and ",
            (struct count[KINDS]){
                {verdict->unproved, "value was not found on the chain",
                 "values were not found on the chain"},
                {verdict->misplaced, "value is out of place", "values are out of place"},
                {verdict->wrong_outcomes, "outcome is wrong", "outcomes are wrong"},
                {verdict->hardened, "warning counts as a fault", "warnings count as faults"}});
    tell_findings(text, &verdict->faults, "Line", "faults");
    if (hints & FORMULA_CHANGED)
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
        tell_likely_causes(text, proof, hints);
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

static void tell_names(struct buffer *text, const char *start, const struct names *names)
{
    for (size_t i = 0; i < names->count; i++) {
        char shown[ESCAPE_SIZE * FIELD_NAME_SIZE];
        add(text, "%s%s", i == 0 ? start : ", ",
            escape_text(shown, sizeof shown, names->all[i], ""));
    }
}

/* A file of nothing but values has no field to name. */
static void tell_what_was_checked(struct report *report, const struct verdict *verdict)
{
    struct buffer *text = &report->text;
    struct column *numbering = verdict->numbering->column;
    if (!verdict->intake->has_more_than_values && report->unchecked.count == 0)
        return;
    char name[ESCAPE_SIZE * FIELD_NAME_SIZE];
    tell_names(text, "Checked: the values in ", &report->checked);
    if (numbering)
        add(text, "; the round numbers in %s, counting %s",
            escape_text(name, sizeof name, numbering->name, ""),
            verdict->numbering->down ? "down" : "up");
    tell_names(text, "; the outcomes in ", &report->outcome_fields);
    add(text, ".\n");
}

static void write_text(struct report *whole, const struct verdict *verdict)
{
    struct buffer *text = &whole->text;
    const cairn_report *report = &whole->public;
    if (!report->proved)
        tell_of_faults(text, verdict, whole->hints);
    if (report->values > 0)
        tell_of_proof(text, report, verdict->warnings.count);
    if (report->proved && verdict->intake->columns[ROUND_NUMBERS].wanted)
        add(text, "The site's round numbers keep in step with those.\n");
    if (report->outcomes > 0) {
        add_count(text, (struct count){report->outcomes, "outcome fits", "outcomes fit"});
        add(text, " the formula %s with this salt.\n",
            cairn_formula_name(verdict->outcomes->chosen->formula));
    }
    tell_findings(text, &verdict->warnings, "Warning, line", "warnings");
    tell_what_was_checked(whole, verdict);
    add_counts(text, "Passed over: ", ", ",
               (struct count[KINDS]){
                   {report->repeats, "repeat", "repeats"},
                   {cairn_count_unrevealed(verdict), "round that is not revealed",
                    "rounds that are not revealed"},
                   {verdict->intake->notes, "line without a value", "lines without a value"}});
    tell_names(text, "Not checked: the values in ", &whole->unchecked);
    add(text, "%s", whole->unchecked.count > 0 ? ".\n" : "");
    if (report->proved && report->outcomes > 0)
        add(text, "This shows that the outcomes were fixed with the anchor and the salt. That is "
                  "fair only if the salt was unknown when the anchor was published.\n");
    else if (report->proved)
        add(text, "This shows that the values were fixed with the anchor. It does not show how the "
                  "site turns them into outcomes.\n");
}

/* ---- The struct ---- */

static void add_name(struct report *report, struct names *names, const char *name)
{
    name = names->count < MOST_NAMED ? name : "other fields";
    for (size_t i = names->count; i-- > 0;)
        if (strcmp(names->all[i], name) == 0)
            return;
    if (names->count > MOST_NAMED)
        return;
    names->all[names->count] = strdup(name);
    report->text.failed |= !names->all[names->count];
    names->count += !report->text.failed;
}

/* It must not go by the name of the field that was checked. */
static void name_unchecked(struct report *report, const struct verdict *verdict, uint32_t field)
{
    const struct rows *rows = verdict->intake->rows;
    uint32_t main = (uint32_t)verdict->fields->main;
    struct list_place own = cairn_field_in_list(rows, field);
    char checked[FIELD_NAME_SIZE];
    char label[FIELD_NAME_SIZE + sizeof " (item 8)"];
    cairn_field_label(verdict->intake, checked, main);
    if (strcmp(cairn_field_label(verdict->intake, label, field), checked) == 0 &&
        cairn_field_last_name(rows, field).size > 0)
        cairn_field_name(rows, label, field, true);
    if (own.first == cairn_field_in_list(rows, main).first)
        sprintf(label + strlen(label), " (item %c)", (char)('0' + own.place));
    add_name(report, &report->unchecked, label);
}

static void list_fields(struct report *report, const struct verdict *verdict)
{
    const struct intake *intake = verdict->intake;
    char label[FIELD_NAME_SIZE];
    /* Comments come last. */
    for (size_t n = 0; n < field_count(intake); n++) {
        uint32_t field = (uint32_t)((n + COMMENTS + 1) % field_count(intake));
        const struct field_contents *contents = contents_of(intake, field);
        const struct field_findings *found = &verdict->fields->all[field];
        if (found->role != CHAIN && contents->values + contents->damaged > 0)
            name_unchecked(report, verdict, field);
        else if (found->role == CHAIN && (found->rounds > 0 || found->proved < contents->values))
            add_name(report, &report->checked, cairn_field_label(intake, label, field));
    }
    for (size_t k = 0; k < verdict->outcomes->stated_count; k++)
        add_name(report, &report->outcome_fields, verdict->outcomes->stated[k].column->name);
}

static unsigned hints_for(const struct verdict *verdict)
{
    const struct proof *proof = verdict->proof;
    unsigned hints = 0;
    if (verdict->outcomes->salt && verdict->outcomes->stated_count == 0)
        hints |= NO_OUTCOMES_STATED;
    if (!reaches_anchor(proof) && verdict->runs == 1 &&
        verdict->unproved - verdict->unproved_repeats > 1 && verdict->undecided == 0)
        hints |= ANOTHER_CHAIN;
    if (verdict->proved.count == 0 && proof->above != ANCHOR)
        hints |= ANCHOR_SWAPPED;
    if (verdict->proved.count == 0 && proof->alternative)
        hints |= ANOTHER_FUNCTION;
    if (verdict->wrong_outcomes > 0 && cairn_misfits_at_one_end(verdict->outcomes))
        hints |= FORMULA_CHANGED;
    return hints;
}

cairn_status cairn_write_report(struct report *report, const struct verdict *verdict)
{
    const struct trial *chosen = verdict->outcomes->chosen;
    list_fields(report, verdict);
    report->hints = hints_for(verdict);
    report->public = (cairn_report){
        .proved = verdict->faults.count == 0,
        .function = verdict->proof->f ? cairn_function_name(verdict->proof->f) : NULL,
        .values = verdict->proved.count,
        .first_round = verdict->proved.first,
        .last_round = verdict->proved.last,
        .missing = missing_rounds(verdict),
        .repeats = verdict->repeats,
        .entries = verdict->intake->values.count - 1,
        .unchecked = (const char *const *)report->unchecked.all,
        .unchecked_count = report->unchecked.count,
        .faults = verdict->faults.listed,
        .fault_count = (size_t)smaller(verdict->faults.count, MOST_LISTED),
        .warnings = verdict->warnings.listed,
        .warning_count = (size_t)smaller(verdict->warnings.count, MOST_LISTED),
        .undecided = verdict->undecided,
        .outcomes = chosen ? chosen->found.fits.count : 0};
    write_json(report, verdict);
    write_text(report, verdict);
    report->public.json = report->json.text;
    report->public.text = report->text.text;
    return report->json.failed || report->text.failed ? FAIL_MEMORY() : CAIRN_OK;
}

void cairn_free_report(struct report *report)
{
    for (size_t i = 0; i <= MOST_NAMED; i++) {
        free(report->checked.all[i]);
        free(report->unchecked.all[i]);
        free(report->outcome_fields.all[i]);
    }
    free(report->json.text);
    free(report->text.text);
}
