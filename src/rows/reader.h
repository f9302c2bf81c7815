/* What a format's reader is, and what it may use. A new format is a file and a row in format.c. */
#ifndef CAIRN_ROWS_READER_H
#define CAIRN_ROWS_READER_H

#include "base/buffer.h"
#include "base/encoding.h"
#include "base/error.h"
#include "rows/fields.h"

enum {
    MOST_CELLS = 1 << 16,    /* in a row, with those of the rows around it */
    LONGEST_WORD = 64 << 10, /* in free text */
    LONGEST_HELD = 16 << 20, /* a table's row, a string or a tag */
    MOST_CODES_IN_A_ROW = 8  /* more than these, side by side and unnamed, are a list */
};

/* Text that no reader has taken yet. Each line ends with a line feed, and so does the input. One
 * more stands at `end`, with 16 readable bytes after it. A reader may write over what it takes. */
struct input {
    char *at, *end;
    bool ended;
};

struct format {
    const char *name;
    size_t state_size; /* the state starts as zeros */
    /* Takes all that is whole off the front of `input`. */
    void (*read)(struct rows *rows, void *state, struct input *input);
    void (*free_state)(void *state); /* or NULL */
};

extern const struct format cairn_csv_format, cairn_json_format, cairn_html_format, cairn_xml_format,
    cairn_xlsx_format, cairn_text_format;

/* What the start of the input has shown. */
struct dialect {
    const struct format *format;
    const char *delimiter; /* csv; a space stands for any run of blanks */
    bool bordered;         /* csv: each line starts and ends with the delimiter */
    bool one_a_line;       /* json */
};

struct rows {
    struct row_sink sink;
    cairn_status status; /* the first failure; its message is cairn_last_error */
    uint64_t line;       /* that the reader has reached */
    struct dialect dialect;
    void *state;
    struct lines_of_text *splitter;

    /* For rows.c. */
    size_t zip_bytes; /* of a zip file's start that have come, or SIZE_MAX if it is none */
    struct decoder decoder;
    bool after_return;
    struct buffer text;
    size_t searched; /* for the end of the first row with a code */
    bool has_code, in_quotes;
    size_t awaited; /* the size at which the reader gets its next turn */

    /* For cells.c. */
    struct cell *cells; /* of the rows that have begun, outermost first */
    size_t cell_count;
    size_t copied;   /* the first cells own their text */
    uint64_t record; /* counts the rows that end when a field repeats */
    bool record_begun;

    struct fields fields;
};

static inline struct field *field_at(const struct rows *rows, uint32_t field)
{
    return &rows->fields.all[field];
}

/* ---- format.c ---- */

/* Sets only the format, by its name. */
cairn_status cairn_name_format(struct dialect *dialect, const char *name);

/* Completes rows->dialect, from the start of the input. */
void cairn_choose_dialect(struct rows *rows, struct span start);

/* ---- cells.c ---- */

/* Fails `rows`, unless it has failed, with a message about the present line. */
void cairn_refuse(struct rows *rows, cairn_status status, const char *cause);

static inline void add_cell(struct rows *rows, struct cell cell)
{
    if (rows->cell_count < MOST_CELLS)
        rows->cells[rows->cell_count++] = cell;
    else
        cairn_refuse(rows, CAIRN_INVALID, "the limit of 65,536 cells in a row is reached");
}

static inline void give_row(struct rows *rows, const struct row *row)
{
    if (rows->status == CAIRN_OK)
        rows->status = rows->sink.take(rows->sink.context, row);
}

static inline void give_cells(struct rows *rows, const struct cell *cells, size_t count)
{
    if (count > 0)
        give_row(rows, &(struct row){DATA_ROW, false, cells->line, cells, count});
}

static inline void give_line(struct rows *rows, enum row_kind kind, uint64_t line)
{
    give_row(rows, &(struct row){.kind = kind, .line = line, .cells = rows->cells});
}

/* Drops the cells from `first` on. */
void cairn_free_cells(struct rows *rows, size_t first);

/* The cells from `first` on are a row. */
static inline void end_row(struct rows *rows, size_t first)
{
    give_cells(rows, rows->cells + first, rows->cell_count - first);
    if (rows->copied > first)
        cairn_free_cells(rows, first);
    rows->cell_count = first;
}

/* Lets the waiting cells outlast the text that they point into. */
void cairn_copy_cells(struct rows *rows);

/* A *record* is a row that goes on over lines until one of its fields comes again. */
void cairn_add_to_record(struct rows *rows, struct cell cell);
void cairn_give_record_line(struct rows *rows);
void cairn_start_record(struct rows *rows);

void cairn_give_comment(struct rows *rows, struct span text);

#endif
