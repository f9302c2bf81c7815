/* Rows to values: an audit's first stage. */
#ifndef CAIRN_HISTORY_INTAKE_H
#define CAIRN_HISTORY_INTAKE_H

#include "base/buffer.h"
#include "history/cell.h"
#include "history/numbers.h"

enum number_kind {
    ROUND_NUMBERS,
    OUTCOMES,
    NUMBER_KINDS
};

/* What one field has held. */
struct field_contents {
    bool seen;
    bool wanted;          /* its values are kept */
    uint32_t first, last; /* of its entries */
    uint64_t values;
    uint64_t damaged, parts; /* cells that are DAMAGED, or SOME_HEX */
    uint64_t filled, empty;  /* cells of any kind that are not empty, and that are */
    struct flaw damage;      /* the first */
    struct flaw last_word;   /* a plain word that is, so far, its last cell */
    bool starts_with_word;
    struct {
        bool asked;
        struct column *column; /* or NULL */
    } numbers[NUMBER_KINDS];
};

struct intake {
    struct rows *rows;
    struct value_form form;
    const char *wanted; /* the field that the caller names, or NULL */

    struct values values;
    struct columns columns[NUMBER_KINDS];
    struct buffer fields; /* a field_contents for each */
    size_t row_start;     /* the first entry of the latest row */
    uint64_t rows_with_values;
    uint64_t comments, notes;
    struct flaw likeliest; /* the first cell with some hex that is no value */
};

static inline size_t field_count(const struct intake *intake)
{
    return intake->fields.size / sizeof(struct field_contents);
}

static inline struct field_contents *contents_of(const struct intake *intake, size_t field)
{
    return (struct field_contents *)intake->fields.text + field;
}

/* Makes the anchor the first entry. */
cairn_status cairn_start_intake(struct intake *intake, const cairn_link *anchor);
cairn_status cairn_take_row(struct intake *intake, const struct row *row);

/* Gives the latest row its numbers. The next row does so too. */
cairn_status cairn_end_row(struct intake *intake);

/* Fails if there is nothing to prove, or a field that the caller names is not there. */
cairn_status cairn_end_intake(struct intake *intake);
void cairn_free_intake(struct intake *intake);

/* The name of a field, or else its column. Returns `label`. */
char *cairn_field_label(const struct intake *intake, char label[FIELD_NAME_SIZE], size_t field);

#endif
