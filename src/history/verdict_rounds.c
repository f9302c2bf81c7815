/* Rules 7 and 8: whether each round is in its place, and none was left out. */
#include <inttypes.h>

#include "base/error.h"
#include "history/verdict.h"

static bool judge_position(struct verdict *verdict, size_t index, uint64_t round)
{
    uint64_t stated = stated_position(&verdict->intake->values, index);
    if (stated != CAIRN_NO_POSITION && verdict->top == CAIRN_NO_POSITION)
        verdict->top = smaller(stated + round, CAIRN_MAX_LENGTH);
    if (round > verdict->top)
        cairn_fault_in(verdict, index,
                       "the value is round %" PRIu64
                       ", but the anchor's position allows only %" PRIu64,
                       round, verdict->top);
    else if (stated != CAIRN_NO_POSITION && stated != verdict->top - round)
        cairn_fault_in(verdict, index,
                       "the link states position %" PRIu64 ", but its value is at %" PRIu64, stated,
                       verdict->top - round);
    return !verdict->intake->values.entries[index].faulty;
}

/* One skip puts all later rounds out by the same amount, and is one warning. */
static void judge_number(struct verdict *verdict, size_t index, uint64_t round, uint64_t number)
{
    struct entry *entry = &verdict->intake->values.entries[index];
    bool is_named = verdict->intake->columns[ROUND_NUMBERS].wanted != NULL;
    uint64_t expected = number_for(verdict->numbering, round);
    bool is_new = number - expected != verdict->difference;
    verdict->difference = number - expected;
    if (number == expected)
        return;
    entry->warned |= !is_named;
    if (is_named || is_new)
        (is_named ? cairn_fault_in : cairn_warn_of)(
            verdict, index,
            "the value is on the chain, but numbered %" PRIu64 " where the others make it %" PRId64
            "; %s",
            number, (int64_t)expected,
            entry->state == REPEAT ? "it was played before, and may have been used again"
                                   : "a round may have been left out or moved");
}

/* Rule 7: a file of nothing but values claims no order. */
static bool claims_order(const struct verdict *verdict)
{
    return verdict->intake->has_more_than_values || cairn_count_unrevealed(verdict) > 0;
}

/* Each kind of break is told once. */
static void tell_of_break(struct verdict *verdict, size_t index, enum step step)
{
    static const char *const breaks[] = {[GAP] = "rounds are missing before this value",
                                         [SAME_ROUND] = "this value is used again",
                                         [TURN_BACK] = "this value is out of order"};
    if (verdict->steps_told & 1U << step)
        return;
    verdict->steps_told |= 1U << step;
    if (claims_order(verdict))
        cairn_warn_of(
            verdict, index, "%s, and no round numbers explain that; a site could %s in this way",
            breaks[step],
            step == GAP ? "skip the rounds that it does not like" : "choose its outcomes");
}

/* Rule 7: a break needs numbers on both sides of it. A link's position is one. */
static void judge_order(struct verdict *verdict, size_t index, uint64_t round, bool is_numbered)
{
    const struct values *values = &verdict->intake->values;
    enum step step = take_step(&verdict->sequence, round);
    is_numbered |= stated_position(values, index) != CAIRN_NO_POSITION;
    if (step != NEXT_ROUND && !(is_numbered && verdict->was_numbered))
        tell_of_break(verdict, index,
                      step == TURN_BACK && values->entries[index].state == REPEAT ? SAME_ROUND
                                                                                  : step);
    verdict->was_numbered = is_numbered;
}

cairn_status cairn_judge_round(struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    const struct entry *entry = &values->entries[index];
    const struct column *column = verdict->numbering->column;
    uint64_t round = round_of(values, index);
    bool is_own = is_rows_own(verdict->fields, index);
    uint64_t number = is_own && column ? column->numbers[index] : NO_NUMBER;
    if (judge_position(verdict, index, round) && number != NO_NUMBER)
        judge_number(verdict, index, round, number);
    verdict->misplaced += entry->faulty;
    if (is_own && round > 0)
        judge_order(verdict, index, round, number != NO_NUMBER);
    else if (round > 0 && verdict->further_round == ANCHOR &&
             cairn_is_further_round(verdict, index, ROUND_NUMBERS))
        verdict->further_round = index;
    if (number == NO_NUMBER && verdict->intake->columns[ROUND_NUMBERS].wanted &&
        entry->field == verdict->fields->main && entry->state != REPEAT)
        return FAIL(CAIRN_INVALID, "line %" PRIu32 ": the value has no round number", entry->line);
    return CAIRN_OK;
}

struct number_range cairn_proved_numbers(const struct verdict *verdict)
{
    uint64_t first = number_for(verdict->numbering, verdict->proved.first);
    uint64_t last = number_for(verdict->numbering, verdict->proved.last);
    return (struct number_range){smaller(first, last), larger(first, last)};
}

/* Rule 8: its number lies between those of the first round and the last. */
static bool is_withheld(const struct verdict *verdict, const struct blank *blank)
{
    struct number_range proved = cairn_proved_numbers(verdict);
    return is_in_rounds_field(verdict, blank) && blank->high > proved.low &&
           blank->low < proved.high;
}

void cairn_judge_missing_rounds(struct verdict *verdict)
{
    const struct column *column = verdict->numbering->column;
    if (missing_rounds(verdict) == 0)
        return;
    for (size_t k = 0; column && k < column->blank_count; k++)
        if (is_withheld(verdict, &column->blanks[k]))
            cairn_warn_at(verdict, column->blanks[k].location,
                          "the round's value is withheld, though later ones are revealed, so it "
                          "is not proved");
    /* The gaps may all be between values that share a row, where only one has a number. */
    if (!column && !verdict->was_numbered && verdict->steps_told == 0)
        tell_of_break(verdict, verdict->fields->all[verdict->fields->main].last_round, GAP);
    else if (column && verdict->further_round != ANCHOR)
        tell_of_break(verdict, verdict->further_round, GAP);
}
