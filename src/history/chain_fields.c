#include "history/chain_fields.h"

#include <stdlib.h>

#include "base/error.h"
#include "core/bits.h"

enum {
    ROUND_KEYS = 3, /* with this many fields of one proved value each, the keys name rounds */
    MOST_COMPARED = 64,
    BLOCK_ZEROS = 8 /* bytes */
};

static bool may_be_chain(const struct intake *intake, size_t field)
{
    return contents_of(intake, field)->wanted && field != COMMENTS;
}

cairn_status cairn_start_chain_fields(struct chain_fields *fields)
{
    const struct intake *intake = fields->intake;
    if (!(fields->all = calloc(field_count(intake), sizeof *fields->all)))
        return FAIL_MEMORY();
    for (size_t field = 0; field < field_count(intake); field++) {
        if (contents_of(intake, field)->first && may_be_chain(intake, field)) {
            fields->main = field;
            fields->with_values++;
        }
    }
    if (fields->with_values > 1)
        return CAIRN_OK;
    cairn_search_whole_field(fields->proof, fields->main);
    const struct flaw *damage = &contents_of(intake, fields->main)->damage;
    return damage->line > 0 ? cairn_explain_flaw(&intake->form, damage) : CAIRN_OK;
}

/* ---- What the proof shows of each field ---- */

static bool is_block_hash(const struct values *values, size_t index)
{
    return values->width > BLOCK_ZEROS &&
           memcmp(value_of(values, index), (uint8_t[BLOCK_ZEROS]){0}, BLOCK_ZEROS) == 0;
}

bool cairn_is_excused(const struct chain_fields *fields, size_t index)
{
    const struct values *values = &fields->intake->values;
    return values->entries[index].is_placeholder ||
           (is_block_hash(values, index) && field_of(fields, index)->rounds == 0);
}

static bool proves_round(const struct values *values, size_t index)
{
    return is_proved(values, index) && first_with_value(values, index) != ANCHOR;
}

void cairn_count_proved(struct chain_fields *fields, struct slice slice)
{
    const struct intake *intake = fields->intake;
    const struct values *values = &intake->values;
    if (slice.first == ANCHOR) {
        memset(fields->all, 0, field_count(intake) * sizeof *fields->all);
        fields->rows_with_several = fields->rows_with_commitment = 0;
    }
    for (size_t i = (size_t)larger(slice.first, 1); i < slice.end; i++) {
        struct field_findings *field = &fields->all[values->entries[i].field];
        field->proved += is_proved(values, i);
        if (proves_round(values, i)) {
            field->first_round = field->rounds++ > 0 ? field->first_round : (uint32_t)i;
            field->last_round = (uint32_t)i;
        } else if (!is_proved(values, i)) {
            field->open += !values->entries[i].is_placeholder && !is_block_hash(values, i);
        }
    }
    for (size_t field = 0; field < field_count(intake) && slice.end == values->count; field++)
        if (may_be_chain(intake, field) &&
            fields->all[field].rounds > fields->all[fields->main].rounds)
            fields->main = field;
}

static bool is_mostly_proved(const struct chain_fields *fields, size_t field)
{
    return 2 * fields->all[field].proved > contents_of(fields->intake, field)->filled;
}

/* Rule 6: the value below this one is in its row, and neither has any other link. */
static bool is_commitment(const struct values *values, size_t index, struct slice row)
{
    const struct entry *upper = original_of(values, index);
    bool is_highest = upper == values->entries || upper->state == LOOSE || upper->state == SEARCHED;
    return is_highest && upper->next >= row.first && upper->next < row.end &&
           values->entries[upper->next].next == ANCHOR;
}

static void look_along_row(struct chain_fields *fields, struct slice row)
{
    const struct values *values = &fields->intake->values;
    const struct entry *proof = NULL;
    bool has_sure_proof = false;
    bool has_main = false;
    bool has_commitment = false;
    for (size_t i = row.first; i < row.end; i++) {
        size_t field = values->entries[i].field;
        proof = proves_round(values, i) ? &values->entries[i] : proof;
        has_sure_proof |= proves_round(values, i) && is_mostly_proved(fields, field) &&
                          may_be_chain(fields->intake, field);
        has_main |= field == fields->main;
        has_commitment |= is_commitment(values, i, row);
    }
    fields->rows_with_several += row.end - row.first > 1;
    fields->rows_with_commitment += has_commitment;
    for (size_t i = row.first; i < row.end; i++) {
        struct field_findings *field = &fields->all[values->entries[i].field];
        field->rows_beside_proof += proof != NULL;
        field->shares_line_with_proof |=
            proof && proof != &values->entries[i] && proof->line == values->entries[i].line;
        field->is_beside_main |= has_main && values->entries[i].field != fields->main;
        field->is_only_proof |= proves_round(values, i) && !has_sure_proof;
    }
}

void cairn_look_along_rows(struct chain_fields *fields, struct slice slice)
{
    const struct values *values = &fields->intake->values;
    for (size_t i = (size_t)larger(slice.first, 1); i < slice.end && fields->with_values > 1; i++)
        if (values->entries[i].starts_row)
            look_along_row(fields, row_around(values, i));
}

/* ---- The fields that prove something ---- */

struct provers {
    size_t count;
    uint32_t fields[MOST_COMPARED]; /* the first of them */
    size_t with_one_round;          /* if none proves more */
    bool share_last_name;
};

static bool is_named(const struct rows *rows, uint32_t field)
{
    return cairn_field_last_name(rows, field).size > 0;
}

static bool share_last_name(const struct rows *rows, uint32_t a, uint32_t b)
{
    return span_equals_in_any_case(cairn_field_last_name(rows, a), cairn_field_last_name(rows, b));
}

/* Rule 2: as a chat may. */
static bool only_quotes_chain(const struct chain_fields *fields, size_t field)
{
    return !is_mostly_proved(fields, field) && !fields->all[field].is_only_proof &&
           field != fields->main;
}

static struct provers find_provers(struct chain_fields *fields)
{
    const struct intake *intake = fields->intake;
    struct provers provers = {.share_last_name = true};
    for (uint32_t field = 0; field < field_count(intake); field++) {
        struct field_findings *own = &fields->all[field];
        if (!may_be_chain(intake, field) || only_quotes_chain(fields, field))
            continue;
        own->role = CHAIN;
        if (own->rounds == 0)
            continue;
        if (provers.count < MOST_COMPARED)
            provers.fields[provers.count++] = field;
        provers.with_one_round += fields->all[fields->main].rounds == 1;
        provers.share_last_name &= share_last_name(intake->rows, field, (uint32_t)fields->main);
    }
    return provers;
}

/* ---- The others. Each condition is about one of them, and then about one prover. ---- */

static bool is_sibling_of(const struct chain_fields *fields, uint32_t field, uint32_t prover)
{
    const struct rows *rows = fields->intake->rows;
    return cairn_field_parent(rows, field) == cairn_field_parent(rows, prover);
}

static bool is_in_same_list(const struct chain_fields *fields, uint32_t field, uint32_t prover)
{
    const struct rows *rows = fields->intake->rows;
    return cairn_field_in_list(rows, field).first == cairn_field_in_list(rows, prover).first;
}

/* Rule 1: a place in a short list is a field of its own only if several rows have it. */
static bool is_item_of(const struct chain_fields *fields, uint32_t field, uint32_t prover)
{
    return is_in_same_list(fields, field, prover) &&
           (cairn_field_in_list(fields->intake->rows, field).is_long ||
            contents_of(fields->intake, field)->filled < 2);
}

/* Rule 2: it has the prover's last name, and no key that the prover's rows lack. */
static bool is_namesake_of(const struct chain_fields *fields, uint32_t field, uint32_t prover)
{
    const struct rows *rows = fields->intake->rows;
    return is_named(rows, field) && share_last_name(rows, field, prover) &&
           cairn_field_has_keys_of(rows, field, prover);
}

/* Rule 2: it has no name, and stands in the prover's table or text. Among values with a name, only
 * one that starts its line does. One that has the anchor may well describe the chain. */
static bool is_unnamed_beside(const struct chain_fields *fields, uint32_t field, uint32_t prover)
{
    const struct rows *rows = fields->intake->rows;
    return !is_named(rows, field) && fields->all[field].open > 0 &&
           fields->all[field].proved == 0 && is_sibling_of(fields, field, prover) &&
           (!is_named(rows, prover) || cairn_field_column(rows, field) == 1);
}

/* Rule 4. What is in the document is not inside a row. */
static bool is_in_list_inside(const struct chain_fields *fields, uint32_t field, uint32_t prover)
{
    const struct rows *rows = fields->intake->rows;
    return cairn_field_is_inside(rows, field, prover) &&
           cairn_field_is_inside(rows, prover, DOCUMENT);
}

static bool holds_for_any(bool (*condition)(const struct chain_fields *, uint32_t, uint32_t),
                          const struct chain_fields *fields, const struct provers *provers,
                          uint32_t field)
{
    for (size_t k = 0; k < provers->count; k++)
        if (condition(fields, field, provers->fields[k]))
            return true;
    return false;
}

/* Rule 2: where each round has a key of its own, any field of one value among them is a round. */
static bool has_rounds_key(const struct chain_fields *fields, const struct provers *provers,
                           uint32_t field)
{
    const struct field_contents *contents = contents_of(fields->intake, field);
    if (contents->filled != 1 || contents->values + contents->damaged + contents->parts != 1)
        return false;
    if (provers->share_last_name && is_named(fields->intake->rows, field))
        return provers->with_one_round > 1 && holds_for_any(is_namesake_of, fields, provers, field);
    return provers->with_one_round >= ROUND_KEYS &&
           holds_for_any(is_sibling_of, fields, provers, field);
}

/* Rule 4. Damage is in no entry, so its rows were not looked along. */
static bool stands_beside_proof(const struct chain_fields *fields, const struct provers *provers,
                                uint32_t field)
{
    const struct field_contents *contents = contents_of(fields->intake, field);
    return fields->all[field].rows_beside_proof > 0 ||
           (contents->values == 0 && contents->filled > 1) ||
           holds_for_any(is_in_list_inside, fields, provers, field) ||
           holds_for_any(is_in_same_list, fields, provers, field);
}

/* Rule 4: one proved value cannot show whether its namesake is a salt or another round. */
static bool is_namesake_of_only_value(const struct chain_fields *fields, uint32_t field)
{
    return contents_of(fields->intake, fields->main)->values == 1 && fields->all[field].open > 0 &&
           share_last_name(fields->intake->rows, field, (uint32_t)fields->main);
}

/* Rule 4: no name tells it from the rounds, as when two blocks of a table stand side by side. */
static bool repeats_column_of(const struct chain_fields *fields, uint32_t field, uint32_t prover)
{
    return is_sibling_of(fields, field, prover) && is_namesake_of(fields, field, prover) &&
           !is_in_same_list(fields, field, prover);
}

/* Rule 4: in text, only a guess makes one row of several lines, so once is not enough. Nor are a
 * few times, for a label like that of the rounds: a stray bracket may have given it its path. */
static bool is_beside_by_guess(const struct chain_fields *fields, uint32_t field)
{
    const struct field_findings *own = &fields->all[field];
    uint64_t rounds = fields->all[fields->main].rounds;
    bool is_rare = share_last_name(fields->intake->rows, field, (uint32_t)fields->main)
                       ? 2 * own->rows_beside_proof <= rounds
                       : own->rows_beside_proof == 1;
    return is_rare && own->rows_beside_proof > 0 && !own->shares_line_with_proof && rounds > 1 &&
           strcmp(cairn_rows_format(fields->intake->rows), "text") == 0;
}

static enum role role_of_other(const struct chain_fields *fields, const struct provers *provers,
                               uint32_t field)
{
    const struct field_contents *contents = contents_of(fields->intake, field);
    if (field == COMMENTS)
        return DOUBTFUL;
    if (fields->all[field].open + contents->damaged + contents->parts == 0)
        return UNCHECKED;
    if (has_rounds_key(fields, provers, field))
        return CHAIN;
    bool is_beside = stands_beside_proof(fields, provers, field);
    if (is_beside && is_namesake_of_only_value(fields, field) && provers->count == 1)
        return DOUBTFUL;
    if (holds_for_any(is_item_of, fields, provers, field))
        return CHAIN;
    if (contents->values + contents->damaged == 0)
        return UNCHECKED;
    if (is_beside && holds_for_any(repeats_column_of, fields, provers, field))
        return DOUBTFUL;
    if (is_beside)
        return is_beside_by_guess(fields, field) ? DOUBTFUL : UNCHECKED;
    if (holds_for_any(is_namesake_of, fields, provers, field) ||
        holds_for_any(is_unnamed_beside, fields, provers, field))
        return CHAIN;
    return DOUBTFUL;
}

/* ---- The choice ---- */

static void give_roles(struct chain_fields *fields)
{
    const struct intake *intake = fields->intake;
    struct provers provers = find_provers(fields);
    for (uint32_t field = 0; field < field_count(intake); field++) {
        struct field_findings *own = &fields->all[field];
        if (contents_of(intake, field)->wanted && own->role != CHAIN)
            own->role = role_of_other(fields, &provers, field);
        own->is_beside_main &= provers.with_one_round < ROUND_KEYS;
    }
}

/* With nothing proved, the fault is in the fields that hang together, or else in all. */
static void blame_likeliest_fields(struct chain_fields *fields)
{
    const struct intake *intake = fields->intake;
    const bool *hangs_together = fields->proof->is_searched_whole;
    bool any_does = false;
    for (size_t field = 0; field < field_count(intake); field++)
        any_does |= hangs_together[field] && may_be_chain(intake, field);
    for (size_t field = 0; field < field_count(intake); field++)
        if (may_be_chain(intake, field) && contents_of(intake, field)->first &&
            (hangs_together[field] || !any_does))
            fields->all[field].role = CHAIN;
}

/* Rule 5: words may end a field, but not if another has values after them. */
static cairn_status find_damage(const struct chain_fields *fields)
{
    const struct intake *intake = fields->intake;
    size_t last = ANCHOR;
    for (size_t field = 0; field < field_count(intake); field++)
        if (fields->all[field].role == CHAIN && !fields->all[field].is_beside_main)
            last = (size_t)larger(last, fields->all[field].last_round);
    const struct flaw *first = NULL;
    for (size_t field = 0; field < field_count(intake); field++) {
        const struct field_contents *contents = contents_of(intake, field);
        const struct flaw *flaw = &contents->damage;
        bool has_words_before_values =
            contents->entries_before_words <= last &&
            contents->last_words.line < intake->values.entries[last].line;
        if (flaw->line == 0 && has_words_before_values && !fields->all[field].is_beside_main)
            flaw = &contents->last_words;
        if (fields->all[field].role == CHAIN && flaw->line > 0 &&
            (!first || flaw->line < first->line))
            first = flaw;
    }
    return first ? cairn_explain_flaw(&intake->form, first) : CAIRN_OK;
}

cairn_status cairn_choose_chain_fields(struct chain_fields *fields)
{
    if (fields->rows_with_commitment > 1 &&
        fields->rows_with_commitment == fields->rows_with_several)
        return FAIL(CAIRN_INVALID,
                    "each row has a value and its hash, but no row leads to another: these are "
                    "separate commitments, and no chain, so each needs its own published hash");
    if (fields->all[fields->main].rounds > 0)
        give_roles(fields);
    else
        blame_likeliest_fields(fields);
    cairn_status status = find_damage(fields);
    bool has_more = false;
    for (size_t field = 0; field < field_count(fields->intake); field++)
        has_more |=
            fields->all[field].role == CHAIN && cairn_search_whole_field(fields->proof, field);
    return status == CAIRN_OK && has_more ? CAIRN_UNFINISHED : status;
}
