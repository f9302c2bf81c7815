#include "history/verdict.h"

#include <inttypes.h>
#include <stdarg.h>

#include "base/error.h"
#include "base/printable.h"
#include "core/bits.h"

static __attribute__((format(printf, 3, 4))) void
add_finding(struct findings *findings, uint64_t line, const char *format, ...)
{
    uint64_t count = findings->count++;
    if (count >= MOST_LISTED)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(findings->causes[count], CAUSE_SIZE, format, arguments);
    va_end(arguments);
    findings->listed[count] = (cairn_fault){line, findings->causes[count]};
}

/* Of values that hang together but not from the anchor, only the highest is listed. */
static void judge_unproved(struct verdict *verdict, struct entry *entry,
                           const struct entry *original)
{
    const struct proof *proof = verdict->numbering->fields->proof;
    if (original->state == LOOSE || original->state == LINKED) {
        verdict->undecided++;
        return;
    }
    entry->faulty = true;
    verdict->unproved++;
    verdict->runs += entry == original && (original->state != REFUTED || steps_of(original) > 1);
    if (original->state == COLLIDING)
        add_finding(&verdict->faults, entry->line,
                    "the value collides with another: both hash to the same one");
    if (original->state == SEARCHED)
        add_finding(
            &verdict->faults, entry->line,
            "the value does not lead to the anchor %s %" PRIu64 " steps; %s",
            proof->anchor->link.position < proof->window ? "in the chain's"
                                                         : "or to another value within",
            cairn_reach(proof),
            !reaches_anchor(proof) ? "the anchor, the function or the window may be the wrong one"
            : original->next == ANCHOR ? "it was changed or mistyped, or it is from another chain"
                                       : "it and the values after it may be from another chain");
}

static bool judge_position(struct verdict *verdict, uint64_t line, uint64_t round, uint64_t stated)
{
    if (stated != CAIRN_NO_POSITION && verdict->top == CAIRN_NO_POSITION)
        verdict->top = smaller(stated + round, CAIRN_MAX_LENGTH);
    if (round > verdict->top)
        add_finding(&verdict->faults, line,
                    "the value is round %" PRIu64
                    ", but the anchor's position allows only %" PRIu64,
                    round, verdict->top);
    else if (stated != CAIRN_NO_POSITION && stated != verdict->top - round)
        add_finding(&verdict->faults, line,
                    "the link states position %" PRIu64 ", but its value is at %" PRIu64, stated,
                    verdict->top - round);
    else
        return true;
    return false;
}

/* One skip puts all later rounds out by the same amount, and is one warning. */
static bool judge_number(struct verdict *verdict, struct entry *entry, uint64_t round,
                         uint64_t number)
{
    const struct numbering *numbering = verdict->numbering;
    bool is_strict = numbering->fields->proof->intake->columns[ROUND_NUMBERS].wanted != NULL;
    uint64_t difference = number - number_for(numbering, round);
    if (difference != 0 && (is_strict || difference != verdict->difference))
        add_finding(is_strict ? &verdict->faults : &verdict->warnings, entry->line,
                    "the value is on the chain, but numbered %" PRIu64
                    " where the others make it %" PRId64 "; %s",
                    number, (int64_t)number_for(numbering, round),
                    entry->state == REPEAT ? "it was played before, and may have been used again"
                                           : "a round may have been left out or moved");
    verdict->difference = difference;
    entry->warned = difference != 0 && !is_strict;
    return difference == 0 || !is_strict;
}

static void judge_outcome(struct verdict *verdict, struct entry *entry, size_t index)
{
    bool is_listed = verdict->faults.count < MOST_LISTED;
    uint64_t stated = is_listed ? cairn_outcome_as_stated(verdict->outcomes, index) : 0;
    uint64_t cents = is_listed ? cairn_true_outcome(verdict->outcomes, index) : 0;
    entry->faulty = true;
    verdict->wrong_outcomes++;
    add_finding(&verdict->faults, entry->line,
                "the outcome is stated as %" PRIu64 ".%02" PRIu64 ", but the value gives %" PRIu64
                ".%02" PRIu64,
                stated / 100, stated % 100, cents / 100, cents % 100);
}

static cairn_status judge_proved(struct verdict *verdict, size_t index)
{
    const struct chain_fields *fields = verdict->numbering->fields;
    const struct intake *intake = fields->proof->intake;
    struct entry *entry = &intake->values.entries[index];
    uint64_t round = steps_of(original_of(&intake->values, index));
    uint64_t number = row_number(fields, verdict->numbering->column, index);
    if (entry->state == REPEAT)
        verdict->repeats++;
    else
        add_round(&verdict->proved, round);
    if (!judge_position(verdict, entry->line, round, stated_position(&intake->values, index)) ||
        (number != NO_NUMBER && !judge_number(verdict, entry, round, number))) {
        entry->faulty = true;
        verdict->misplaced++;
    }
    if (entry->wrong_outcome && verdict->outcomes->chosen)
        judge_outcome(verdict, entry, index);
    if (round > 0 && cairn_lacks_outcome(verdict->outcomes, index)) {
        entry->warned = true;
        add_finding(&verdict->warnings, entry->line,
                    "the outcome cannot be read, so it was not checked");
    }
    if (number == NO_NUMBER && intake->columns[ROUND_NUMBERS].wanted &&
        entry->field == fields->main && entry->state != REPEAT)
        return FAIL(CAIRN_INVALID, "line %" PRIu32 ": the value has no round number", entry->line);
    return CAIRN_OK;
}

static void judge_suspect(struct verdict *verdict, struct entry *entry, size_t index)
{
    const struct intake *intake = verdict->numbering->fields->proof->intake;
    char label[FIELD_NAME_SIZE];
    char shown[FIELD_NAME_SIZE];
    entry->warned = true;
    if (index == contents_of(intake, entry->field)->first)
        add_finding(
            &verdict->warnings, entry->line,
            "the value in '%s' was not found on the chain; if that field is meant to hold "
            "rounds, they are not proved",
            escape_text(shown, sizeof shown, cairn_field_label(intake, label, entry->field), ""));
}

/* Where values go by their places, a round that is not yet revealed lets its client seed move up.
 * That can be the first or the last row, if its value is alone and the next row's is not. */
static bool may_be_displaced(const struct chain_fields *fields, size_t index)
{
    const struct intake *intake = fields->proof->intake;
    const struct entry *entries = intake->values.entries;
    size_t last = intake->values.count - 1;
    size_t seed = index == 1 ? 3 : last - 1; /* of the next row */
    return last >= 3 && (index == 1 || index == last) && entries[index].starts_row &&
           entries[seed - 1].starts_row && !entries[seed].starts_row &&
           entries[seed - 1].field == entries[index].field && is_confirmed(fields, seed - 1) &&
           !is_confirmed(fields, seed) &&
           cairn_field_last_name(intake->rows, entries[seed].field).size == 0;
}

static void judge_displaced(struct verdict *verdict, struct entry *entry)
{
    entry->warned = true;
    add_finding(&verdict->warnings, entry->line,
                "the value was not found on the chain; its row has a value too few, so it may "
                "only stand beside a round that is not yet revealed");
}

static cairn_status conclude(struct verdict *verdict, uint64_t unproved_line)
{
    const struct proof *proof = verdict->numbering->fields->proof;
    if (!proof->f && proof->anchor->lacking)
        return FAIL(CAIRN_INVALID,
                    "no function of this build links the values, but it lacks %s, which the cairn "
                    "command has",
                    proof->anchor->lacking);
    if (verdict->unproved > 0 && verdict->faults.count == 0)
        add_finding(&verdict->faults, unproved_line,
                    "the value leads only to values that are not on the chain");
    if (verdict->faults.count > 0)
        return CAIRN_OK;
    if (verdict->undecided > 0)
        return FAIL(CAIRN_INVALID,
                    "the search was cut short for %" PRIu64 " values; give the anchor's position, "
                    "or name the field to check",
                    verdict->undecided);
    if (verdict->proved.count == 0)
        return proof->intake->likeliest.line > 0
                   ? cairn_explain_flaw(&proof->intake->form, &proof->intake->likeliest)
                   : FAIL(CAIRN_INVALID, "there is no value but the anchor itself");
    return CAIRN_OK;
}

cairn_status cairn_judge_values(struct verdict *verdict, struct slice slice)
{
    const struct chain_fields *fields = verdict->numbering->fields;
    const struct values *values = &fields->proof->intake->values;
    cairn_status status = CAIRN_OK;
    for (size_t i = (size_t)larger(slice.first, 1); i < slice.end && status == CAIRN_OK; i++) {
        struct entry *entry = &values->entries[i];
        enum standing standing = standing_of(fields, i)->standing;
        if (standing == SUSPECT)
            judge_suspect(verdict, entry, i);
        else if (standing == CHECKED && original_of(values, i)->state == PROVED)
            status = judge_proved(verdict, i);
        else if (standing == CHECKED && may_be_displaced(fields, i))
            judge_displaced(verdict, entry);
        else if (standing == CHECKED)
            judge_unproved(verdict, entry, original_of(values, i));
    }
    if (status != CAIRN_OK || slice.end < values->count)
        return status;
    size_t first = 1;
    while (verdict->unproved > 0 && !values->entries[first].faulty)
        first++;
    if (verdict->outcomes->salt && !verdict->outcomes->column && verdict->faults.count == 0)
        add_finding(&verdict->warnings, values->entries[first].line,
                    "the history states no outcomes, so none was checked");
    return conclude(verdict, values->entries[first].line);
}
