/* What a format's reader is, and what it may use. A new format is a file and a row in format.c. */
#ifndef CAIRN_ROWS_READER_H
#define CAIRN_ROWS_READER_H

#include "base/buffer.h"
#include "base/encoding.h"
#include "base/error.h"
#include "rows/fields.h"
#include "rows/search.h"

enum {
    MOST_CELLS = LIMIT(1 << 16, 32),      /* in a row, with those of the rows around it */
    LONGEST_WORD = LIMIT(64 << 10, 128),  /* in free text */
    LONGEST_HELD = LIMIT(16 << 20, 2048), /* a table's row, a string or a tag */
    MOST_CODES_IN_A_ROW = 8 /* more than these, side by side and unnamed, are a list */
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
    const char *advice;    /* for a kind of file that is seldom read rightly */
};

struct rows {
    struct row_sink sink;
    cairn_status status; /* the first failure; its message is cairn_last_error */
    uint64_t line;       /* that the reader has reached */
    struct dialect dialect;
    const char *sheet;
    void *state;
    struct splitter *splitter;

    /* For rows.c. */
    size_t zip_bytes; /* of a zip file's start that have come, or SIZE_MAX if it is none */
    struct decoder decoder;
    bool after_return;
    struct buffer text;
    size_t searched; /* for the end of the first row with a code */
    bool has_code, in_quotes;
    size_t size_for_next_turn; /* of the text, before the reader is called again */

    /* For cells.c. */
    struct cell *cells; /* of the rows that have begun, outermost first */
    size_t cell_count;
    size_t copied;   /* the first cells own their text */
    uint64_t record; /* counts the rows that end when a field repeats */
    bool record_begun;

    struct fields fields;
};

/* A field never moves. */
static inline struct field *field_at(const struct rows *rows, uint32_t field)
{
    return &rows->fields.all[field];
}

/* ---- format.c ---- */

/* Sets only the format, by its name. */
cairn_status cairn_name_format(struct dialect *dialect, const char *name);

/* Completes rows->dialect, from the start of the input. */
void cairn_choose_dialect(struct rows *rows, struct span start);

/* ---- split.c ---- */

/* Gives the row, with each cell that has a code among other text in its parts. */
void cairn_split_cells(struct rows *rows, const struct row *row);
void cairn_add_part(struct rows *rows, struct cell part);
void cairn_free_splitter(struct splitter *splitter);

/* ---- cells.c ---- */

/* Fails `rows`, unless it has failed, with a message about the present line. */
void cairn_refuse(struct rows *rows, cairn_status status, const char *cause);
void cairn_refuse_cells(struct rows *rows);

/* As a function, gcc would build the cell on the stack and copy it, which stalls the CPU. */
#define CELL(its_text, its_line, its_field)                                                        \
    ((struct cell){.text = (its_text), .line = (its_line), .field = (its_field)})

/* Whether the cell counts. One under a passing field does only if it has a code. */
bool cairn_keep_cell(struct rows *rows, const struct cell *cell);

static inline void add_cell(struct rows *rows, struct cell cell)
{
    if (is_passing(field_at(rows, cell.field)) && !cairn_keep_cell(rows, &cell))
        return;
    if (rows->cell_count < MOST_CELLS)
        rows->cells[rows->cell_count++] = cell;
    else
        cairn_refuse_cells(rows);
}

static inline void give_row(struct rows *rows, const struct row *row)
{
    if (rows->status == CAIRN_OK)
        rows->status = rows->sink.take(rows->sink.context, row);
}

/* The one pass that most text gets. */
static inline bool may_have_code(const struct rows *rows, struct span text)
{
    return text.size >= 16 && (rows->sink.has_short_codes || has_long_word(text));
}

/* A cell of a code's size that starts as one does has no room for anything else. */
static inline bool is_usual_code(const struct rows *rows, struct span text)
{
    return text.size == rows->sink.code_size && word_bits(text.text) == 0xffff;
}

static inline void give_data(struct rows *rows, struct cell *cells, size_t count, bool continues)
{
    bool may_split = false;
    for (struct cell *cell = cells; cell < cells + count; cell++) {
        bool is_usual = is_usual_code(rows, cell->text);
        cell->may_be_code = is_usual || may_have_code(rows, cell->text);
        may_split |= cell->may_be_code && !is_usual;
    }
    if (count > 0)
        (may_split ? cairn_split_cells
                   : give_row)(rows, &(struct row){DATA_ROW, continues, cells->line, cells, count});
}

static inline void give_cells(struct rows *rows, struct cell *cells, size_t count)
{
    give_data(rows, cells, count, false);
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

/* Gives each code of the text, as a comment's. */
void cairn_give_comment(struct rows *rows, struct span text);

#endif
