/* Rules 10 to 12: the outcomes. */
#include <inttypes.h>

#include "base/printable.h"
#include "history/verdict.h"

#define STATED_AND_COMPUTED "the outcome is stated as " CENTS ", but the value gives " CENTS

static void tell_of_rounding(struct verdict *verdict, size_t index, const struct comparison *row)
{
    if (!verdict->is_rounding_told)
        cairn_warn_of(verdict, index,
                      STATED_AND_COMPUTED "; %" PRIu64 " are a cent too high like this, so they "
                                          "were rounded to the nearest, and not down",
                      IN_CENTS(row->stated), IN_CENTS(row->computed),
                      verdict->outcomes->chosen->found.cent_over);
    verdict->is_rounding_told = verdict->intake->values.entries[index].warned = true;
}

static void judge_difference(struct verdict *verdict, size_t index)
{
    const struct trial *chosen = verdict->outcomes->chosen;
    struct comparison row = cairn_compare_outcome(verdict->outcomes, index);
    bool is_anchor = round_of(&verdict->intake->values, index) == 0;
    char name[FIELD_NAME_SIZE];
    if (!row.column) {
        cairn_warn_of(verdict, index,
                      "one of the row's outcomes cannot be read, so it was not checked");
    } else if (row.wrong == 0 && is_rounded(chosen)) {
        tell_of_rounding(verdict, index, &row);
    } else if (row.exact > 0) {
        cairn_warn_of(verdict, index,
                      STATED_AND_COMPUTED "; that is in '%s', and another field has it right",
                      IN_CENTS(row.stated), IN_CENTS(row.computed),
                      escape_text(name, sizeof name, row.column->name, ""));
    } else if (is_anchor || (row.depends_on_instant && is_instant_in_doubt(chosen))) {
        if (row.stated > 0 || !is_anchor)
            cairn_warn_of(verdict, index, STATED_AND_COMPUTED "; %s", IN_CENTS(row.stated),
                          IN_CENTS(row.computed),
                          is_anchor ? "it is the anchor, which need not have been played"
                                    : "the formula's instant= may be the wrong one");
    } else if (cairn_lacks_number(verdict, index)) {
        cairn_warn_of(verdict, index,
                      STATED_AND_COMPUTED "; its line has no round number, so it may be no round's",
                      IN_CENTS(row.stated), IN_CENTS(row.computed));
    } else {
        verdict->wrong_outcomes++;
        cairn_fault_in(verdict, index, STATED_AND_COMPUTED, IN_CENTS(row.stated),
                       IN_CENTS(row.computed));
    }
}

/* A column of previous hashes states no outcomes. A round that strayed into another's row may. */
static bool should_have_outcome(const struct verdict *verdict, size_t index)
{
    const struct chain_fields *fields = verdict->fields;
    return cairn_gives_outcome(verdict->outcomes, index) ||
           2 * field_of(fields, index)->proved < fields->all[fields->main].rounds;
}

void cairn_judge_outcome(struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    bool is_unchecked =
        original_of(values, index)->outcome == NOT_STATED && round_of(values, index) > 0;
    if (values->entries[index].outcome == DIFFERS)
        judge_difference(verdict, index);
    else if (is_unchecked && should_have_outcome(verdict, index))
        cairn_warn_of(verdict, index, "the outcome cannot be read, so it was not checked");
    else if (is_unchecked && cairn_is_further_round(verdict, index, OUTCOMES))
        cairn_warn_of(verdict, index,
                      "the round has no row of its own, so its outcome was not checked");
}

/* A round that is not over may state 0. */
static bool states_outcome(const struct verdict *verdict, const struct blank *blank)
{
    return blank->high >= UNIT && is_in_rounds_field(verdict, blank);
}

/* Without its value, a line's multiplier has another place, unless it has a label. So any further
 * number may be one, in a line that carries on the round numbers. */
static bool may_state_outcome(const struct verdict *verdict, const struct blank *blank)
{
    struct number_range proved = cairn_proved_numbers(verdict);
    bool is_outside = blank->low < proved.low || blank->high > proved.high;
    uint64_t step = missing_rounds(verdict) + 1; /* the longest that the rounds can have */
    bool is_near = blank->high + step >= proved.low && blank->low <= proved.high + step;
    return is_in_rounds_field(verdict, blank) && blank->has_more && is_outside && is_near;
}

/* Returns whether one was told of. */
static bool tell_of_blank(struct verdict *verdict, const struct column *column,
                          bool (*condition)(const struct verdict *, const struct blank *))
{
    for (size_t n = 0; column && n < column->blank_count; n++) {
        const struct blank *blank = &column->blanks[n];
        if (!condition(verdict, blank))
            continue;
        cairn_warn_at(
            verdict, blank->location,
            "the row seems to have an outcome but no value, so no such outcome was checked");
        return true;
    }
    return false;
}

void cairn_judge_unchecked_outcomes(struct verdict *verdict)
{
    const struct outcomes *outcomes = verdict->outcomes;
    size_t first = verdict->fields->all[verdict->fields->main].first_round;
    if (outcomes->stated_count == 0 && verdict->faults.count + verdict->unproved == 0)
        cairn_warn_at(verdict, cairn_locate(verdict->intake, first),
                      "the history states no outcomes beside its values, so none was checked");
    for (size_t k = 0; k < outcomes->stated_count; k++)
        if (tell_of_blank(verdict, outcomes->stated[k].column, states_outcome))
            return;
    if (outcomes->stated_count > 0 && outcomes->stated->column->tally > 0)
        tell_of_blank(verdict, verdict->numbering->column, may_state_outcome);
}
