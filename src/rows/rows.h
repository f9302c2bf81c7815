/* Bytes to rows of named cells. docs/histories.md says what each format gives.
 *
 *     bytes -> text -> one reader -> rows
 *
 * The caller is after *codes*, long words such as hashes, and says which words are. Codes tell a
 * table's header from its data, and keep their places where free text shifts. */
#ifndef CAIRN_ROWS_ROWS_H
#define CAIRN_ROWS_ROWS_H

#include <cairn/function.h>

#include "base/span.h"

enum {
    DOCUMENT = 0, /* the field that all others are inside */
    MOST_FIELDS = 65535,
    FIELD_NAME_SIZE = 128 /* a longer name is cut when it is shown, but is still its own field */
};

struct cell {
    struct span text;
    uint64_t line;
    uint32_t field;
    bool embedded; /* in a URL or the like, and not standing by itself */
};

enum row_kind {
    DATA_ROW,
    HEADER_ROW, /* these three have no cells */
    NOTE_ROW,   /* a title, a total, or other words */
    COMMENT_ROW /* given only if it has a code */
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
    /* `word` is a run of letters and digits. A code may lengthen it, as far as `end`. */
    enum match (*match)(void *context, struct span *word, const char *end);
    cairn_status (*take)(void *context, const struct row *row);
    /* Choose the format by the first line with a code, so that no line waits for a later one. */
    bool prompt;
};

struct rows;

/* `format` is a format's name, or NULL to choose by the start of the input. */
cairn_status cairn_rows_open(struct rows **rows, const char *format, const struct row_sink *sink);
void cairn_rows_close(struct rows *rows);

/* The rows do not depend on where the pieces are cut. Call neither after a failure. */
cairn_status cairn_rows_feed(struct rows *rows, const uint8_t *bytes, size_t size);
cairn_status cairn_rows_finish(struct rows *rows);

/* Once the input has ended. */
const char *cairn_rows_format(const struct rows *rows);

/* Reads a cell as a line of free text, for a sink that finds a code in a URL or a sentence. The
 * first code without a label keeps the cell's field. One without any has no parts.
 * Not for use on the parts. */
typedef void part_taker(void *context, const struct cell *part);
cairn_status cairn_split_cell(struct rows *rows, const struct cell *cell, part_taker *take,
                              void *context);

/* ---- Fields, numbered from 0. Their names are final once the input has ended. ---- */

/* Its header, label or path of keys inside the row, or "" if it has only a place. A `full` path
 * starts from the document. Returns `name`. */
char *cairn_field_name(const struct rows *rows, char name[FIELD_NAME_SIZE], uint32_t field,
                       bool full);

/* The last key of that path. */
struct span cairn_field_last_name(const struct rows *rows, uint32_t field);

/* From 1, or 0 for a field that stands under a key. */
size_t cairn_field_column(const struct rows *rows, uint32_t field);

/* Whether it stood above a table's header. */
bool cairn_field_is_title(const struct rows *rows, uint32_t field);

/* Whether the rows of `inner` are a list inside the rows, or the document, of `outer`. */
bool cairn_field_is_inside(const struct rows *rows, uint32_t inner, uint32_t outer);

#endif
