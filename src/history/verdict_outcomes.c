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
    return blank->high >= UNIT && contents_of(verdict->intake, blank->field)->is_beside_values;
}

void cairn_judge_unchecked_outcomes(struct verdict *verdict)
{
    const struct outcomes *outcomes = verdict->outcomes;
    size_t first = verdict->fields->all[verdict->fields->main].first_round;
    if (outcomes->stated_count == 0 && verdict->faults.count + verdict->unproved == 0)
        cairn_warn_at(verdict, cairn_locate(verdict->intake, first),
                      "the history states no outcomes, so none was checked");
    for (size_t k = 0; k < outcomes->stated_count; k++) {
        const struct column *column = outcomes->stated[k].column;
        for (size_t n = 0; n < column->blank_count; n++) {
            if (!states_outcome(verdict, &column->blanks[n]))
                continue;
            cairn_warn_at(verdict, column->blanks[n].location,
                          "the row has an outcome but no value, so no such outcome was checked");
            return;
        }
    }
}
