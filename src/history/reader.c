/* The strict reader: one value a row, and a word about each of a table's rows that gives none. */
#include <cairn/history.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/error.h"
#include "core/bits.h"
#include "history/cell.h"

enum {
    BATCH = LIMIT(1 << 16, 3)
};

/* Lines of one kind that were passed over. */
struct omission {
    uint64_t count;
    uint64_t first_line;
};

/* What a row has held so far. Its value is in place already, but not counted. */
struct row_so_far {
    bool has_value, is_embedded, is_unrevealed;
    uint32_t field;
    struct flaw damage; /* which counts only if the row has no value */
};

struct cairn_reader {
    cairn_receiver *receiver;
    void *context;
    struct first_failure failure;
    bool finished;
    struct rows *rows;
    struct value_form form;
    struct row_so_far row;

    /* Of the latest value, once there is one: */
    uint64_t run; /* how many have come from its field in succession */
    uint64_t line;
    uint32_t field;
    bool in_table, stood_alone;

    struct buffer early;   /* before that, a flaw for each field */
    struct flaw likeliest; /* the first cell with some hex, in a row without a value */
    struct flaw gap;       /* the first row of a table without a value, since the latest with one */
    bool gap_may_end_table;
    struct omission headings, rows_without, unrevealed, comments, others;

    size_t count;
    size_t most_count;
    bool has_links;
    uint64_t positions[BATCH];
    uint64_t lines[BATCH];
    uint8_t values[]; /* with room for one more than a batch */
};

static cairn_status deliver(cairn_reader *reader, const char *notice)
{
    cairn_reading reading = {reader->values, reader->has_links ? reader->positions : NULL,
                             reader->lines, reader->count, notice};
    reader->most_count = (size_t)larger(reader->most_count, reader->count);
    reader->count = 0;
    reader->has_links = false;
    bool stopped =
        (reading.count > 0 || notice) && reader->receiver(reader->context, &reading) != 0;
    return stopped ? explained(CAIRN_STOPPED) : CAIRN_OK;
}

static void count_line(struct omission *omission, uint64_t line)
{
    if (omission->count++ == 0)
        omission->first_line = line;
}

static cairn_status refuse_second_field(uint64_t line)
{
    return FAIL(CAIRN_INVALID, "line %" PRIu64 ": there is more than one field of a value's width",
                line);
}

/* ---- Rows with a value ---- */

static cairn_status take_first_field(cairn_reader *reader, uint32_t field, uint64_t line)
{
    char notice[128];
    const struct flaw *early = cairn_buffer_item(&reader->early, field, sizeof *early);
    if (!early)
        return FAIL_MEMORY();
    if (early->line > 0)
        return cairn_explain_flaw(&reader->form, early);
    if (reader->likeliest.line > 0 && cairn_field_column(reader->rows, field) > 0)
        return cairn_explain_flaw(&reader->form, &reader->likeliest);
    snprintf(notice, sizeof notice,
             "passed over %" PRIu64 " title or header line%s before line %" PRIu64,
             reader->headings.count, reader->headings.count > 1 ? "s" : "", line);
    return reader->headings.count > 0 ? deliver(reader, notice) : CAIRN_OK;
}

/* On lines, a value may stand anywhere. But of two lists with different keys, one holds salts. */
static cairn_status change_field(cairn_reader *reader, uint32_t field, uint64_t line)
{
    const struct rows *rows = reader->rows;
    bool nested = cairn_field_is_inside(rows, field, reader->field) ||
                  cairn_field_is_inside(rows, reader->field, field);
    bool listed = reader->run > 1 && cairn_field_is_inside(rows, field, DOCUMENT);
    struct span name = cairn_field_last_name(rows, field);
    struct span before = cairn_field_last_name(rows, reader->field);
    if ((nested || listed) && name.size > 0 && before.size > 0 && !span_equals(name, before))
        return refuse_second_field(line);
    cairn_status status = reader->run == 0 ? take_first_field(reader, field, line) : CAIRN_OK;
    reader->run = 0;
    reader->field = field;
    reader->in_table = cairn_field_column(rows, field) > 0;
    return status;
}

static inline cairn_status take_held_value(cairn_reader *reader)
{
    /* Free text may have several rows on a line, and one value is enough for them all. */
    reader->line = reader->lines[reader->count];
    if (reader->gap.line > 0 && reader->gap.line != reader->line)
        return cairn_explain_flaw(&reader->form, &reader->gap);
    reader->gap.line = 0;
    if (reader->run == 0 || reader->row.field != reader->field) {
        cairn_status status = change_field(reader, reader->row.field, reader->line);
        if (status != CAIRN_OK)
            return status;
    }
    reader->run++;
    reader->row.has_value = false;
    reader->has_links |= reader->positions[reader->count] != CAIRN_NO_POSITION;
    return ++reader->count == BATCH ? deliver(reader, NULL) : CAIRN_OK;
}

static inline uint8_t *held_value(cairn_reader *reader)
{
    return reader->values + reader->count * reader->form.width;
}

static inline void hold(cairn_reader *reader, const struct cell *cell, uint64_t position)
{
    reader->row.has_value = true;
    reader->row.is_embedded = cell->embedded;
    reader->row.field = cell->field;
    reader->positions[reader->count] = position;
    reader->lines[reader->count] = cell->line;
}

/* Beside a value that stands by itself, one in a URL or the like is passed over. */
static cairn_status take_value(cairn_reader *reader, const struct cell *cell,
                               const struct content *content)
{
    const struct row_so_far *row = &reader->row;
    cairn_status status = CAIRN_OK;
    if (row->has_value && row->field == cell->field && row->is_embedded == cell->embedded) {
        status = take_held_value(reader);
    } else if (row->has_value) {
        if (same_bytes(content->value, held_value(reader), reader->form.width))
            return CAIRN_OK;
        if (cell->embedded == row->is_embedded)
            return refuse_second_field(cell->line);
        count_line(&reader->others, cell->line);
        if (cell->embedded)
            return CAIRN_OK;
    }
    memcpy(held_value(reader), content->value, reader->form.width);
    hold(reader, cell, content->position);
    return status;
}

/* ---- Other cells, and rows without a value ---- */

static cairn_status take_content(cairn_reader *reader, const struct cell *cell,
                                 const struct content *content)
{
    struct row_so_far *row = &reader->row;
    bool in_field = reader->run > 0 && cell->field == reader->field;
    if (content->kind == VALUE)
        return take_value(reader, cell, content);
    if (content->kind == NOTHING) {
        row->is_unrevealed |= in_field;
    } else if (in_field && content->kind == DAMAGED) {
        return cairn_explain_flaw(&reader->form, &content->flaw);
    } else if (content->kind == DAMAGED && cairn_field_column(reader->rows, cell->field) == 0 &&
               reader->run > 0) {
        count_line(&reader->others, cell->line);
    } else if (in_field ||
               (content->kind >= (reader->run > 0 ? DAMAGED : SOME_HEX) && row->damage.line == 0)) {
        row->damage = content->flaw;
    }
    if (reader->run > 0 || content->kind <= PLAIN_WORD)
        return CAIRN_OK;
    struct flaw *early = cairn_buffer_item(&reader->early, cell->field, sizeof *early);
    if (early && early->line == 0)
        *early = content->flaw;
    return early ? CAIRN_OK : FAIL_MEMORY();
}

/* Inside a table it is an error. After one, it may be a footer. */
static cairn_status take_row_without_value(cairn_reader *reader, const struct row *row)
{
    const struct row_so_far *so_far = &reader->row;
    if (reader->run == 0) {
        count_line(&reader->headings, row->line);
        reader->likeliest = reader->likeliest.line > 0 ? reader->likeliest : so_far->damage;
        return CAIRN_OK;
    }
    if (so_far->damage.line > 0)
        return cairn_explain_flaw(&reader->form, &so_far->damage);
    if (so_far->is_unrevealed || reader->in_table || row->kind != DATA_ROW)
        count_line(so_far->is_unrevealed ? &reader->unrevealed : &reader->rows_without, row->line);
    bool footer = so_far->is_unrevealed || !reader->stood_alone;
    if (reader->in_table && row->kind != HEADER_ROW && row->line != reader->line &&
        (reader->gap.line == 0 || (reader->gap_may_end_table && !footer))) {
        reader->gap = (struct flaw){.line = row->line, .cause = "the line has no value in hex"};
        reader->gap_may_end_table = footer;
    }
    return CAIRN_OK;
}

static cairn_status take_row(void *context, const struct row *row)
{
    cairn_reader *reader = context;
    reader->row.is_unrevealed = false;
    reader->row.damage.line = 0;
    if (row->kind == COMMENT_ROW) {
        count_line(&reader->comments, row->line);
        return CAIRN_OK;
    }
    for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        if (!cell->may_be_code && cell->field != reader->field && reader->run > 0)
            continue;
        uint64_t position;
        if (!reader->row.has_value &&
            read_usual_value(&reader->form, held_value(reader), &position, cell->text)) {
            hold(reader, cell, position);
            continue;
        }
        struct content content;
        cairn_status status = cairn_read_cell(&reader->form, &content, cell);
        status = status == CAIRN_OK ? take_content(reader, cell, &content) : status;
        if (status != CAIRN_OK)
            return status;
    }
    if (!reader->row.has_value)
        return take_row_without_value(reader, row);
    reader->stood_alone = row->count == 1;
    return take_held_value(reader);
}

/* ---- The calls ---- */

cairn_status cairn_reader_open(cairn_reader **reader, const char *function,
                               cairn_receiver *receiver, void *context)
{
    if (reader)
        *reader = NULL;
    if (!reader || !receiver)
        return FAIL_NULL();
    cairn_function *f;
    cairn_status status = cairn_function_open(&f, function);
    if (status != CAIRN_OK)
        return status;
    cairn_reader *opened = calloc(1, sizeof *opened + (BATCH + 1) * f->width);
    if (opened) {
        opened->receiver = receiver;
        opened->context = context;
        cairn_set_form(&opened->form, cairn_function_name(f), f->width, true);
        struct row_sink sink = sink_for(&opened->form, opened, take_row);
        sink.is_eager = true;
        status = cairn_rows_open(&opened->rows, NULL, &sink);
    }
    cairn_function_close(f);
    status = opened ? status : FAIL_MEMORY();
    if (status == CAIRN_OK)
        *reader = opened;
    else
        cairn_reader_close(opened);
    return status;
}

void cairn_reader_close(cairn_reader *reader)
{
    if (!reader)
        return;
    cairn_rows_close(reader->rows);
    cairn_wipe(reader->values, (reader->most_count + 1) * reader->form.width);
    free(reader->early.text);
    free(reader);
}

static cairn_status check_open(cairn_reader *reader, bool given)
{
    if (!reader)
        return FAIL(CAIRN_INVALID, "the reader is not open");
    return keep_failure(&reader->failure,
                        reader->finished ? FAIL(CAIRN_INVALID, "the reader is already finished")
                        : given          ? CAIRN_OK
                                         : FAIL(CAIRN_INVALID, "the bytes are a null pointer"));
}

/* Values that came before a fault are delivered too, since one of them may be false. */
static cairn_status deliver_after(cairn_reader *reader, cairn_status status)
{
    if (keep_failure(&reader->failure, cairn_rows_explain(reader->rows, status)) != CAIRN_STOPPED &&
        deliver(reader, NULL) != CAIRN_OK) {
        reader->failure.status = CAIRN_OK;
        return keep_failure(&reader->failure, CAIRN_STOPPED);
    }
    return keep_failure(&reader->failure, CAIRN_OK);
}

cairn_status cairn_reader_feed(cairn_reader *reader, const void *bytes, size_t size)
{
    cairn_status status = check_open(reader, bytes || size == 0);
    return status != CAIRN_OK ? status
                              : deliver_after(reader, cairn_rows_feed(reader->rows, bytes, size));
}

static cairn_status tell_of_omissions(cairn_reader *reader)
{
    const struct {
        const struct omission *lines;
        const char *one, *many;
    } omissions[] = {
        {&reader->rows_without, "row without a value", "rows without a value"},
        {&reader->unrevealed, "round that is not revealed", "rounds that are not revealed"},
        {&reader->comments, "value in a comment", "values in comments"},
        {&reader->others, "value of another field", "values of other fields"},
    };
    cairn_status status = CAIRN_OK;
    for (size_t i = 0; i < sizeof omissions / sizeof *omissions && status == CAIRN_OK; i++) {
        char notice[160];
        uint64_t count = omissions[i].lines->count;
        snprintf(notice, sizeof notice, "passed over %" PRIu64 " %s, %s line %" PRIu64, count,
                 count > 1 ? omissions[i].many : omissions[i].one,
                 count > 1 ? "the first on" : "on", omissions[i].lines->first_line);
        status = count > 0 ? deliver(reader, notice) : CAIRN_OK;
    }
    return status;
}

cairn_status cairn_reader_finish(cairn_reader *reader)
{
    cairn_status status = check_open(reader, true);
    if (status != CAIRN_OK)
        return status;
    reader->finished = true;
    status = deliver_after(reader, cairn_rows_finish(reader->rows));
    if (status == CAIRN_OK && reader->gap.line > 0 && !reader->gap_may_end_table)
        status = cairn_explain_flaw(&reader->form, &reader->gap);
    if (status == CAIRN_OK)
        status = tell_of_omissions(reader);
    if (status == CAIRN_OK && reader->run == 0)
        status = cairn_explain_emptiness(&reader->form, &reader->likeliest);
    return keep_failure(&reader->failure, status);
}
