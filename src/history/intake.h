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

enum {
    MOST_NEWCOMERS = 64
};

/* What one field has held. */
struct field_contents {
    bool seen;
    bool wanted;           /* its values are kept */
    bool is_beside_values; /* in some row */
    uint32_t first, last;  /* of its entries */
    uint64_t values;
    uint64_t placeholders;   /* among those */
    uint64_t damaged, parts; /* cells that are DAMAGED, or SOME_HEX */
    uint64_t filled, empty;  /* cells of any kind that are not empty, and that are */
    struct flaw damage;      /* the first */
    struct flaw last_words;  /* the first plain word since its last value */
    size_t entries_before_words;
    struct {
        bool asked;
        struct column *column; /* or NULL */
    } numbers[NUMBER_KINDS];
};

struct intake {
    struct rows *rows;
    struct value_form form;
    const char *wanted;            /* the field that the caller names, or NULL */
    uint8_t salt[CAIRN_MAX_WIDTH]; /* if it could be taken for a value; or else zeros */

    struct values values;
    struct columns columns[NUMBER_KINDS];
    struct buffer fields;   /* a field_contents for each */
    struct buffer sheets;   /* where each starts */
    struct buffer comments; /* their values, which wait for the end so that they split no row */
    uint64_t rows_with_values;
    bool has_more_than_values; /* some row is not just one value */
    uint64_t notes;
    struct flaw likeliest; /* the first cell with some hex that is no value */

    /* The latest row: */
    const struct row *row; /* while it is being taken */
    struct location location;
    size_t row_start; /* its first entry */
    size_t row_size;  /* in cells */
    size_t newcomer_count;
    uint32_t newcomers[MOST_NEWCOMERS]; /* its fields that have not yet been beside values */
};

static inline size_t field_count(const struct intake *intake)
{
    return intake->fields.size / sizeof(struct field_contents);
}

static inline struct field_contents *contents_of(const struct intake *intake, size_t field)
{
    return (struct field_contents *)intake->fields.text + field;
}

/* Makes the anchor the first entry. `salt` may be NULL. */
cairn_status cairn_start_intake(struct intake *intake, const cairn_link *anchor, const char *salt);
cairn_status cairn_take_row(struct intake *intake, const struct row *row);

/* Gives the latest row its numbers. The next row does so too. */
cairn_status cairn_end_row(struct intake *intake);

/* Fails if there is nothing to prove, or a field that the caller names is not there. */
cairn_status cairn_end_intake(struct intake *intake);
void cairn_free_intake(struct intake *intake);

struct location cairn_locate(const struct intake *intake, size_t index);

/* The name of a field, or else its column. Returns `label`. */
char *cairn_field_label(const struct intake *intake, char label[FIELD_NAME_SIZE], size_t field);

#endif
