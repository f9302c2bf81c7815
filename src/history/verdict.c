/* Rules 1 to 5: the values. */
#include "history/verdict.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/printable.h"

enum {
    FEWEST_ALTERNATIONS = 3,
    LONGEST_COMPARED = 64 /* values of a row, or a long one would be walked again for each */
};

/* Of two entries that are proved. */
static uint64_t rounds_apart(const struct values *values, size_t one, size_t other)
{
    uint64_t a = round_of(values, one);
    uint64_t b = round_of(values, other);
    return larger(a, b) - smaller(a, b);
}

/* ---- Rule 5: where nothing marks the places, a value can slip into an empty one ---- */

/* A client seed in the place of a round that is not revealed: its row has fewer values than the
 * nearest proved one. */
static bool may_be_seed_out_of_place(const struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    const struct field_findings *field = field_of(verdict->fields, index);
    size_t proved = index < field->first_round ? field->first_round : field->last_round;
    if (values->entries[index].placing != UNMARKED || proved == ANCHOR)
        return false;
    size_t own = index + 1;
    size_t other = proved + 1;
    for (size_t left = LONGEST_COMPARED;
         left > 0 && goes_on_at(values, own) && goes_on_at(values, other); left--)
        own++, other++;
    return !goes_on_at(values, own) && goes_on_at(values, other) &&
           values->entries[other].placing == UNMARKED && !is_proved(values, other);
}

static bool has_round_after(const struct values *values, size_t index)
{
    size_t end = row_within(values, index, LONGEST_COMPARED).end;
    while (++index < end)
        if (is_proved(values, index))
            return true;
    return false;
}

/* A client seed in its own place, which rounds without one have slipped into: its row has a round
 * further on, and theirs have none. */
static bool may_be_seed_among_rounds(const struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    const struct field_findings *field = field_of(verdict->fields, index);
    return values->entries[index].placing == UNMARKED && field->rounds > 0 &&
           has_round_after(values, index) && !has_round_after(values, field->first_round) &&
           !has_round_after(values, field->last_round);
}

/* A round in the place of a client seed: its row has nothing in the place of a round. */
static bool may_be_round_out_of_place(const struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    if (values->entries[index].placing != UNMARKED ||
        field_of(verdict->fields, index)->rows_beside_proof == 0)
        return false;
    struct slice row = row_within(values, index, LONGEST_COMPARED);
    for (size_t i = row.first; i < row.end; i++)
        if (field_of(verdict->fields, i)->role == CHAIN)
            return false;
    return true;
}

/* ---- Values that are not proved ---- */

/* Rules 1 and 5: before the first proved value of its field, or after the last. */
static bool is_at_an_end(const struct verdict *verdict, size_t index)
{
    const struct field_findings *field = field_of(verdict->fields, index);
    return verdict->fields->all[verdict->fields->main].rounds > 0 &&
           (index < field->first_round || index > field->last_round);
}

/* Rule 4: such a value stands between each two rounds, none of which is missing. So it may be a
 * client seed: in a table that was pasted a cell to a line, or in each row's list of seeds. */
static bool alternates_with_rounds(const struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    const struct field_findings *field = field_of(verdict->fields, index);
    bool goes_by_place = values->entries[index].placing == UNMARKED ||
                         cairn_field_is_nested(verdict->intake->rows, values->entries[index].field);
    if (!goes_by_place || !verdict->intake->has_more_than_values ||
        field->rounds < FEWEST_ALTERNATIONS || field->open != field->rounds)
        return false;
    return rounds_apart(values, field->first_round, field->last_round) + 1 == field->rounds &&
           is_proved(values, index - 1) &&
           (index + 1 == values->count || is_proved(values, index + 1));
}

bool cairn_lacks_number(const struct verdict *verdict, size_t index)
{
    const struct column *column = verdict->numbering->column;
    return verdict->intake->values.entries[index].placing == UNMARKED && column &&
           column->numbers[index] == NO_NUMBER;
}

/* Of values that hang together but not from the anchor, only the highest is listed. */
static void judge_false(struct verdict *verdict, size_t index)
{
    const struct proof *proof = verdict->proof;
    struct entry *entry = &verdict->intake->values.entries[index];
    const struct entry *original = original_of(&verdict->intake->values, index);
    entry->faulty = true;
    verdict->unproved++;
    verdict->unproved_repeats += entry != original;
    verdict->runs += entry == original && (original->state != REFUTED || steps_of(original) > 1);
    if (original->state == COLLIDING)
        cairn_fault_in(verdict, index,
                       "the value collides with another: both hash to the same one");
    if (original->state != SEARCHED)
        return;
    bool is_whole_chain = proof->anchor->link.position < proof->window;
    const char *cause = "it was changed or mistyped, or it is from another chain";
    if (!reaches_anchor(proof))
        cause = "the anchor, the function or the window may be the wrong one";
    else if (original->next != ANCHOR)
        cause = "it and the values after it may be from another chain";
    cairn_fault_in(verdict, index, "the value does not lead to the anchor %s %" PRIu64 " steps; %s",
                   is_whole_chain ? "in the chain's" : "or to another value within",
                   cairn_reach(proof), cause);
}

/* A field gets one warning, however many such values it has. */
static void judge_in_doubtful_field(struct verdict *verdict, size_t index)
{
    struct entry *entry = &verdict->intake->values.entries[index];
    struct field_findings *field = &verdict->fields->all[entry->field];
    char label[FIELD_NAME_SIZE];
    char shown[FIELD_NAME_SIZE];
    entry->warned = true;
    if (field->is_told)
        return;
    field->is_told = true;
    cairn_warn_of(verdict, index,
                  "the value in '%s' was not found on the chain; if that field is meant to hold "
                  "rounds, they are not proved",
                  escape_text(shown, sizeof shown,
                              cairn_field_label(verdict->intake, label, entry->field), ""));
}

static void judge_in_chain_field(struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    enum entry_state state = original_of(values, index)->state;
    if (is_at_an_end(verdict, index) && values->entries[index].placing == ASTRAY)
        cairn_warn_of(verdict, index,
                      "the value was not found on the chain; its row does not fit "
                      "the table, so it may be no round's");
    else if (is_at_an_end(verdict, index) && may_be_seed_out_of_place(verdict, index))
        cairn_warn_of(verdict, index,
                      "the value was not found on the chain; its row has a value too "
                      "few, so it may only stand beside a round that is not yet revealed");
    else if (cairn_lacks_number(verdict, index))
        cairn_warn_of(verdict, index,
                      "the value was not found on the chain; its line has no round number, so "
                      "it may be no round's");
    else if (alternates_with_rounds(verdict, index) || may_be_seed_among_rounds(verdict, index))
        judge_in_doubtful_field(verdict, index);
    else if (state == LOOSE || state == LINKED)
        verdict->undecided++;
    else
        judge_false(verdict, index);
}

/* ---- Values that are proved ---- */

/* A value's first entry may be in a field that only quotes it. */
static cairn_status judge_confirmed(struct verdict *verdict, size_t index)
{
    const struct values *values = &verdict->intake->values;
    struct entry *original = &values->entries[first_with_value(values, index)];
    if (original->is_counted || original == values->entries)
        verdict->repeats++;
    else
        add_round(&verdict->proved, round_of(values, index));
    original->is_counted = true;
    cairn_status status = cairn_judge_round(verdict, index);
    if (verdict->outcomes->chosen && verdict->outcomes->stated_count > 0)
        cairn_judge_outcome(verdict, index);
    return status;
}

/* ---- Rows ---- */

/* Whether its row's number, or outcome, is taken to be this entry's. */
static bool owns_number(const struct verdict *verdict, size_t index, enum number_kind kind)
{
    return kind == OUTCOMES ? cairn_gives_outcome(verdict->outcomes, index)
                            : is_rows_own(verdict->fields, index);
}

bool cairn_is_further_round(const struct verdict *verdict, size_t index, enum number_kind kind)
{
    const struct values *values = &verdict->intake->values;
    struct slice row = row_within(values, index, LONGEST_COMPARED);
    for (size_t i = row.first; i < row.end; i++)
        if (owns_number(verdict, i, kind) && rounds_apart(values, i, index) <= 1)
            return false;
    return true;
}

/* Whether it is like the rows of the rounds, but has no round and no finding: it has only a client
 * seed, a commitment or zeros. */
static bool is_blank(const struct verdict *verdict, struct slice row, enum number_kind kind)
{
    bool is_like_rounds = false;
    for (size_t i = row.first; i < row.end; i++) {
        const struct entry *entry = &verdict->intake->values.entries[i];
        const struct field_findings *field = field_of(verdict->fields, i);
        if (entry->faulty || entry->warned || owns_number(verdict, i, kind))
            return false;
        is_like_rounds |= field->rounds > 0 || field->rows_beside_proof > 0;
    }
    return is_like_rounds;
}

/* Its number counts as that of a row without any value. */
static void note_if_blank(const struct verdict *verdict, size_t first, enum number_kind kind,
                          struct column *column)
{
    const struct values *values = &verdict->intake->values;
    if (column && column->numbers[first] != column->numbers[first - 1] &&
        is_blank(verdict, row_around(values, first), kind))
        cairn_add_blank(column, column->numbers[first], values->entries[first].field, false,
                        cairn_locate(verdict->intake, first));
}

static void end_row(const struct verdict *verdict, size_t last)
{
    size_t first = row_around(&verdict->intake->values, last).first;
    note_if_blank(verdict, first, ROUND_NUMBERS, verdict->numbering->column);
    for (size_t k = 0; k < verdict->outcomes->stated_count; k++)
        note_if_blank(verdict, first, OUTCOMES, verdict->outcomes->stated[k].column);
}

/* ---- The whole ---- */

uint64_t cairn_count_unrevealed(const struct verdict *verdict)
{
    uint64_t count = verdict->placeholders;
    for (size_t field = 0; field < field_count(verdict->intake); field++) {
        const struct field_contents *contents = contents_of(verdict->intake, field);
        if (verdict->fields->all[field].role == CHAIN)
            count += contents->empty + contents->filled - contents->values;
    }
    return count;
}

static cairn_status conclude(struct verdict *verdict)
{
    const struct intake *intake = verdict->intake;
    if (!verdict->proof->f && verdict->proof->anchor->lacking)
        return FAIL(CAIRN_INVALID,
                    "no function of this build links the values, but it lacks %s, which the cairn "
                    "command has",
                    verdict->proof->anchor->lacking);
    for (size_t i = 1; verdict->unproved > 0 && verdict->faults.count == 0; i++)
        if (intake->values.entries[i].faulty)
            cairn_fault_in(verdict, i, "the value leads only to values that are not on the chain");
    if (verdict->faults.count > 0)
        return CAIRN_OK;
    if (verdict->undecided > 0)
        return FAIL(CAIRN_INVALID,
                    "the search was cut short for %" PRIu64 " values; give the anchor's position, "
                    "or name the field to check",
                    verdict->undecided);
    if (verdict->proved.count == 0 && intake->likeliest.line > 0)
        return cairn_explain_flaw(&intake->form, &intake->likeliest);
    if (verdict->proved.count == 0)
        return FAIL(CAIRN_INVALID,
                    "there is no value but the anchor itself, zeros, the salt or a block's hash");
    return CAIRN_OK;
}

cairn_status cairn_judge(struct verdict *verdict, struct slice slice)
{
    const struct chain_fields *fields = verdict->fields;
    const struct values *values = &verdict->intake->values;
    cairn_status status = CAIRN_OK;
    for (size_t i = (size_t)larger(slice.first, 1); i < slice.end && status == CAIRN_OK; i++) {
        enum role role = field_of(fields, i)->role;
        if (is_proved(values, i))
            status = role == CHAIN ? judge_confirmed(verdict, i) : CAIRN_OK;
        else if (cairn_is_excused(fields, i))
            verdict->placeholders += role == CHAIN;
        else if (role == CHAIN)
            judge_in_chain_field(verdict, i);
        else if (role == DOUBTFUL || may_be_round_out_of_place(verdict, i))
            judge_in_doubtful_field(verdict, i);
        if (!goes_on_at(values, i + 1) && !(fields->with_values == 1 && is_proved(values, i)))
            end_row(verdict, i);
    }
    if (status != CAIRN_OK || slice.end < values->count)
        return status;
    cairn_judge_missing_rounds(verdict);
    if (verdict->outcomes->salt)
        cairn_judge_unchecked_outcomes(verdict);
    return conclude(verdict);
}
