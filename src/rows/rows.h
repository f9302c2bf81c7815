/* Bytes to rows of named cells. docs/histories.md says what each format gives.
 *
 *     bytes -> text -> one reader -> the splitter -> rows
 *
 * The caller is after *codes*, long words such as hashes, and says which words are. Codes tell a
 * table's header from its data, and keep their places where free text shifts. */
#ifndef CAIRN_ROWS_ROWS_H
#define CAIRN_ROWS_ROWS_H

#include <cairn/function.h>

#include "base/limit.h"
#include "base/span.h"

enum {
    DOCUMENT = 0, /* the field that all others are inside */
    COMMENTS = 1, /* that of the codes in comments, keys and the like */
    MOST_FIELDS = LIMIT(65535, 127),
    FIELD_NAME_SIZE = 128 /* a longer name is cut when it is shown, but is still its own field */
};

/* How sure it is that a cell stands under its field. */
enum placing {
    MARKED,
    UNMARKED, /* it is only counted off among words, so it moves up if one of those is left out */
    ASTRAY    /* its row may be a title or a footer, and no row of the table */
};

struct cell {
    struct span text;
    uint64_t line;
    uint32_t field;
    bool embedded; /* in a URL or the like, and not standing by itself */
    uint8_t placing;
    bool may_be_code; /* if not, it is at most a short one that was cut */
    /* In text, numbers move up if one is left out, and fall apart at a gap for thousands. So those
     * of one field surely mean the same only if they have the same tally of numbers around them. */
    uint8_t tally;
};

enum row_kind {
    DATA_ROW,
    HEADER_ROW, /* these two have no cells */
    NOTE_ROW,   /* a title, a total, or other words */
    COMMENT_ROW /* one code of a comment */
};

/* It lasts until the sink returns. */
struct row {
    enum row_kind kind;
    bool continues; /* a row of several lines is given a line at a time */
    uint64_t line;
    const struct cell *cells;
    size_t count;
};

enum match {
    NO_CODE,
    PART_OF_CODE, /* a code that was cut short, or else an address or an id */
    WHOLE_CODE    /* sound or not */
};

struct row_sink {
    void *context;
    /* A cell is one code, or has none that is not also a cell of the row. */
    cairn_status (*take)(void *context, const struct row *row);

    const void *form; /* of the codes */
    /* `word` is a run of letters and digits. A code may lengthen it, as far as `end`. */
    enum match (*match)(const void *form, struct span *word, const char *end);
    size_t code_size;     /* in hex digits */
    bool has_short_codes; /* that are made of short words */
    /* Choose the format by the first line with a code, so that no line waits for a later one. */
    bool is_eager;
};

struct rows;

/* `format` is a format's name, or NULL to choose by the start of the input. */
cairn_status cairn_rows_open(struct rows **rows, const char *format, const struct row_sink *sink);
void cairn_rows_close(struct rows *rows);

/* The rows do not depend on where the pieces are cut. Call neither after a failure. */
cairn_status cairn_rows_feed(struct rows *rows, const uint8_t *bytes, size_t size);
cairn_status cairn_rows_finish(struct rows *rows);

/* The name of the sheet that is being read, which lasts as long as `rows`; NULL in no workbook. */
const char *cairn_rows_sheet(const struct rows *rows);

/* Once the input has ended. */
const char *cairn_rows_format(const struct rows *rows);

/* For a failure of the sink's: adds a likely cause to its message, if one is known. */
cairn_status cairn_rows_explain(const struct rows *rows, cairn_status status);

/* ---- Fields, numbered from 0. Their names are final once the input has ended. ---- */

/* Its header, label or path of keys inside the row, or "" if it has only a place. A `full` path
 * starts from the document. Returns `name`. */
char *cairn_field_name(const struct rows *rows, char name[FIELD_NAME_SIZE], uint32_t field,
                       bool full);

/* The last key of that path. */
struct span cairn_field_last_name(const struct rows *rows, uint32_t field);

/* From 1, or 0 for a field that stands under a key. */
size_t cairn_field_column(const struct rows *rows, uint32_t field);

/* The object, element, label or table that it is a member of. */
uint32_t cairn_field_parent(const struct rows *rows, uint32_t field);

/* Whether every key beside `field` is also one beside `other`. */
bool cairn_field_has_keys_of(const struct rows *rows, uint32_t field, uint32_t other);

/* The further codes of a short list, or of a cell, are in fields of their own. This gives such a
 * field's place, from 2, and that of the first. Any other field has place 1, and is its own first.
 */
struct list_place {
    uint32_t first;
    size_t place;
    bool is_long; /* some such list was not short */
};
struct list_place cairn_field_in_list(const struct rows *rows, uint32_t field);

/* Whether its rows are a list inside other rows. */
bool cairn_field_is_nested(const struct rows *rows, uint32_t field);

/* Whether the rows of `inner` are a list inside the rows, or the document, of `outer`. */
bool cairn_field_is_inside(const struct rows *rows, uint32_t inner, uint32_t outer);

#endif
