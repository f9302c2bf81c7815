#include "history/chain_fields.h"

#include <stdlib.h>

#include "base/error.h"
#include "core/bits.h"

enum {
    LABELS = 3, /* with this many fields of one proved value each, the keys name rounds */
    MOST_COMPARED = 64
};

cairn_status cairn_start_chain_fields(struct chain_fields *fields)
{
    const struct intake *intake = fields->proof->intake;
    if (!(fields->all = calloc(field_count(intake), sizeof *fields->all)))
        return FAIL_MEMORY();
    for (size_t field = 0; field < field_count(intake); field++) {
        if (contents_of(intake, field)->first && contents_of(intake, field)->wanted) {
            fields->main = field;
            fields->with_values++;
        }
    }
    if (fields->with_values > 1)
        return CAIRN_OK;
    cairn_put_in_play(fields->proof, fields->main);
    const struct flaw *damage = &contents_of(intake, fields->main)->damage;
    return damage->line > 0 ? cairn_explain_flaw(&intake->form, damage) : CAIRN_OK;
}

static bool proves_round(const struct values *values, size_t index)
{
    return original_of(values, index)->state == PROVED && first_with_value(values, index) != ANCHOR;
}

void cairn_count_proved(struct chain_fields *fields, struct slice slice)
{
    const struct intake *intake = fields->proof->intake;
    const struct values *values = &intake->values;
    if (slice.first == ANCHOR)
        memset(fields->all, 0, field_count(intake) * sizeof *fields->all);
    for (size_t i = (size_t)larger(slice.first, 1); i < slice.end; i++) {
        struct field_standing *field = &fields->all[values->entries[i].field];
        field->proved += original_of(values, i)->state == PROVED;
        field->rounds += proves_round(values, i);
    }
    for (size_t field = 0; field < field_count(intake) && slice.end == values->count; field++)
        if (contents_of(intake, field)->wanted &&
            fields->all[field].rounds > fields->all[fields->main].rounds)
            fields->main = field;
}

static bool is_mostly_proved(const struct chain_fields *fields, size_t field)
{
    const struct field_contents *contents = contents_of(fields->proof->intake, field);
    return contents->wanted && 2 * fields->all[field].proved > contents->filled;
}

static void look_along_row(struct chain_fields *fields, size_t first)
{
    const struct values *values = &fields->proof->intake->values;
    bool has_proof = false;
    bool has_sure_proof = false;
    bool has_main = false;
    size_t end = first;
    do {
        size_t field = values->entries[end].field;
        has_proof |= proves_round(values, end);
        has_sure_proof |= proves_round(values, end) && is_mostly_proved(fields, field);
        has_main |= field == fields->main;
    } while (++end < values->count && !values->entries[end].starts_row);
    for (size_t i = first; i < end; i++) {
        struct field_standing *field = &fields->all[values->entries[i].field];
        field->beside_proof |= has_proof;
        field->beside_main |= has_main && values->entries[i].field != fields->main;
        field->proves_alone |= proves_round(values, i) && !has_sure_proof;
    }
}

void cairn_look_along_rows(struct chain_fields *fields, struct slice slice)
{
    const struct entry *entries = fields->proof->intake->values.entries;
    for (size_t i = (size_t)larger(slice.first, 1); i < slice.end && fields->with_values > 1; i++)
        if (entries[i].starts_row)
            look_along_row(fields, i);
}

/* ---- The choice ---- */

static bool share_last_name(const struct rows *rows, size_t a, size_t b)
{
    return span_equals_in_any_case(cairn_field_last_name(rows, (uint32_t)a),
                                   cairn_field_last_name(rows, (uint32_t)b));
}

/* Those that have proved values, and what they have in common. */
struct proven {
    size_t count;
    size_t fields[MOST_COMPARED]; /* the first of them */
    size_t singles;               /* how many prove a round, if none proves more */
    bool share_name;
};

/* A field that only quotes the chain, as a chat may, is no chain field. */
static struct proven check_proved_fields(struct chain_fields *fields)
{
    const struct intake *intake = fields->proof->intake;
    struct proven proven = {.share_name = true};
    for (size_t field = 0; field < field_count(intake); field++) {
        struct field_standing *own = &fields->all[field];
        if (!contents_of(intake, field)->wanted ||
            !(is_mostly_proved(fields, field) || own->proves_alone || field == fields->main))
            continue;
        own->standing = CHECKED;
        if (proven.count < MOST_COMPARED)
            proven.fields[proven.count++] = field;
        proven.singles += own->rounds == 1 && fields->all[fields->main].rounds == 1;
        proven.share_name &= own->rounds == 0 || share_last_name(intake->rows, field, fields->main);
    }
    return proven;
}

static enum standing judge_other_field(const struct chain_fields *fields,
                                       const struct proven *proven, size_t field)
{
    const struct intake *intake = fields->proof->intake;
    const struct rows *rows = intake->rows;
    const struct field_contents *contents = contents_of(intake, field);
    uint32_t id = (uint32_t)field;
    bool named = cairn_field_last_name(rows, id).size > 0;
    bool like_main = share_last_name(rows, field, fields->main);
    if (contents->filled == 1 && contents->values + contents->damaged + contents->parts == 1 &&
        (proven->share_name && named ? like_main && proven->singles > 1
                                     : proven->singles >= LABELS))
        return CHECKED;
    if (contents->values + contents->damaged == 0)
        return UNCHECKED;

    /* Damage is in no entry, so its rows were not looked along. */
    bool beside =
        fields->all[field].beside_proof || (contents->values == 0 && contents->filled > 1);
    bool like_any = false;
    bool in_document =
        cairn_field_is_title(rows, id) && !cairn_field_is_title(rows, (uint32_t)fields->main);
    for (size_t k = 0; k < proven->count; k++) {
        uint32_t other = (uint32_t)proven->fields[k];
        beside |= fields->all[other].rounds > 0 && cairn_field_is_inside(rows, id, other);
        in_document |= cairn_field_is_inside(rows, other, id);
        like_any |= named && share_last_name(rows, field, other);
    }
    /* One proved value cannot show whether its namesake is a salt or another round. */
    if (beside)
        return like_main && contents->values > 0 &&
                       contents_of(intake, fields->main)->values == 1 &&
                       fields->all[field].proved == 0
                   ? SUSPECT
                   : UNCHECKED;
    /* One that has the anchor, and no round, may well describe the chain. */
    if (like_any ||
        (!named && !in_document && contents->values > 0 && fields->all[field].proved == 0 &&
         (like_main || cairn_field_column(rows, id) > 0)))
        return CHECKED;
    return in_document || contents->values == 0 ? UNCHECKED : SUSPECT;
}

/* With nothing proved, the fault is in the fields that hang together, or else in all. */
static void check_likeliest_fields(struct chain_fields *fields)
{
    const struct proof *proof = fields->proof;
    bool any_in_play = memchr(proof->in_play, true, field_count(proof->intake)) != NULL;
    for (size_t field = 0; field < field_count(proof->intake); field++) {
        const struct field_contents *contents = contents_of(proof->intake, field);
        if (contents->wanted && contents->first && (proof->in_play[field] || !any_in_play))
            fields->all[field].standing = CHECKED;
    }
}

/* A word may stand in the last row, so it is damage if checked values come after it. */
static cairn_status find_damage(const struct chain_fields *fields)
{
    const struct intake *intake = fields->proof->intake;
    uint64_t last_line = 0;
    for (size_t field = 0; field < field_count(intake); field++)
        if (fields->all[field].standing == CHECKED && !fields->all[field].beside_main)
            last_line =
                larger(last_line, intake->values.entries[contents_of(intake, field)->last].line);
    const struct flaw *first = NULL;
    for (size_t field = 0; field < field_count(intake); field++) {
        const struct field_contents *contents = contents_of(intake, field);
        const struct flaw *flaw = &contents->damage;
        if (flaw->line == 0 && contents->last_word.line < last_line &&
            !fields->all[field].beside_main)
            flaw = &contents->last_word;
        if (fields->all[field].standing == CHECKED && flaw->line > 0 &&
            (!first || flaw->line < first->line))
            first = flaw;
    }
    return first ? cairn_explain_flaw(&intake->form, first) : CAIRN_OK;
}

cairn_status cairn_choose_chain_fields(struct chain_fields *fields)
{
    const struct intake *intake = fields->proof->intake;
    if (fields->all[fields->main].rounds == 0) {
        check_likeliest_fields(fields);
    } else {
        struct proven proven = check_proved_fields(fields);
        for (size_t field = 0; field < field_count(intake); field++)
            if (contents_of(intake, field)->wanted && fields->all[field].standing != CHECKED)
                fields->all[field].standing = judge_other_field(fields, &proven, field);
    }
    cairn_status status = find_damage(fields);
    bool more = false;
    for (size_t field = 0; field < field_count(intake); field++)
        more |= fields->all[field].standing == CHECKED && cairn_put_in_play(fields->proof, field);
    fields->proof->search.is_current &= !more;
    return status == CAIRN_OK && more ? CAIRN_UNFINISHED : status;
}
