/* Bytes to text, and the text to one reader. */
#include <stdlib.h>

#include "core/bits.h"
#include "rows/words.h"

enum {
    PIECE = LIMIT(32 << 10, 64),          /* of bytes, so that their text stays in the cache */
    FORMAT_WINDOW = LIMIT(1 << 20, 4096), /* of text, which settles the format */
    EAGER_WINDOW = LIMIT(64 << 10, 256),  /* the same, for an eager sink */
    PADDING = 17
};

static const char zip_start[] = "PK\x03\x04";

cairn_status cairn_rows_open(struct rows **rows, const char *format, const struct row_sink *sink)
{
    struct rows *opened = *rows = calloc(1, sizeof **rows);
    if (!opened || !(opened->cells = malloc(MOST_CELLS * sizeof *opened->cells)))
        return FAIL_MEMORY();
    opened->sink = *sink;
    opened->line = opened->record = 1;
    cairn_status status = cairn_start_fields(&opened->fields);
    return status == CAIRN_OK && format ? cairn_name_format(&opened->dialect, format) : status;
}

void cairn_rows_close(struct rows *rows)
{
    if (!rows)
        return;
    if (rows->state && rows->dialect.format->free_state)
        rows->dialect.format->free_state(rows->state);
    if (rows->text.text)
        cairn_wipe(rows->text.text, rows->text.room);
    cairn_free_cells(rows, 0);
    cairn_free_fields(&rows->fields);
    free(rows->state);
    cairn_free_splitter(rows->splitter);
    free(rows->text.text);
    free(rows->cells);
    free(rows);
}

const char *cairn_rows_sheet(const struct rows *rows)
{
    return rows->sheet;
}

const char *cairn_rows_format(const struct rows *rows)
{
    return rows->dialect.format->name;
}

cairn_status cairn_rows_explain(const struct rows *rows, cairn_status status)
{
    return status == CAIRN_INVALID && rows->dialect.advice
               ? FAIL(status, "%s; %s", cairn_last_error(), rows->dialect.advice)
               : status;
}

/* The text that settles the format; it is empty until all of that has come. */
static struct span format_window(struct rows *rows, bool ended)
{
    struct span window = buffer_text(&rows->text);
    size_t most = rows->sink.is_eager ? EAGER_WINDOW : FORMAT_WINDOW;
    window.size = (size_t)smaller(window.size, most);
    for (struct span rest = span_after(window, rows->searched);
         rows->sink.is_eager && span_has(rest, '\n');) {
        struct span line = span_cut(&rest, '\n');
        rows->searched = window.size - rest.size;
        if (!cairn_is_comment(rows, line)) {
            rows->has_code |= has_code(rows, line, WHOLE_CODE);
            rows->in_quotes ^= span_count(line, '"') % 2;
        }
        if (rows->has_code && !rows->in_quotes)
            return (struct span){window.text, rows->searched};
    }
    return ended || window.size == most ? window : NO_KEY;
}

static void start_reader(struct rows *rows)
{
    if (rows->status == CAIRN_OK && !(rows->state = calloc(1, rows->dialect.format->state_size)))
        rows->status = FAIL_MEMORY();
}

static void give_text(struct rows *rows, bool ended)
{
    struct buffer *text = &rows->text;
    if (!cairn_buffer_room(text, PADDING)) {
        rows->status = FAIL_MEMORY();
        return;
    }
    memset(text->text + text->size, '\n', PADDING);
    struct input input = {text->text, text->text + text->size, ended};
    if (!rows->state) {
        struct span window = format_window(rows, ended);
        if (window.size == 0)
            return;
        input.at += window.size - span_without_mark(window).size;
        cairn_choose_dialect(rows, span_without_mark(window));
        start_reader(rows);
    }
    if (rows->status != CAIRN_OK || (text->size < rows->size_for_next_turn && !ended))
        return;
    rows->dialect.format->read(rows, rows->state, &input);
    if (rows->status == CAIRN_OK)
        cairn_copy_cells(rows);
    text->size = (size_t)(input.end - input.at);
    memmove(text->text, input.at, text->size);
    if (text->size > LONGEST_HELD)
        cairn_refuse(rows, CAIRN_INVALID,
                     "the limit of 16 MiB for a row, string or tag is reached");
    /* What is left is read again each time, so a long item must not get many turns. */
    rows->size_for_next_turn = text->size > LONGEST_WORD ? text->size + text->size / 4 : 0;
}

/* Turns CR and CR LF into LF, and returns the new end. */
static char *unify_line_ends(struct rows *rows, char *text, char *end)
{
    const char *from = text + (rows->after_return && text < end && *text == '\n');
    rows->after_return = text < end ? end[-1] == '\r' : rows->after_return;
    for (struct span rest = {from, (size_t)(end - from)}; rest.size > 0;) {
        struct span line = span_cut(&rest, '\r');
        bool bare_return = line.text + line.size < end && !span_starts(rest, "\n");
        if (text != line.text)
            memmove(text, line.text, line.size);
        text += line.size;
        if (bare_return)
            *text++ = '\n';
    }
    return text;
}

/* A size of 0 ends the text. */
static void add_text(struct rows *rows, const uint8_t *bytes, size_t size)
{
    char *start = cairn_buffer_room(&rows->text, DECODED_SIZE(size));
    if (!start) {
        rows->status = FAIL_MEMORY();
        return;
    }
    char *end = unify_line_ends(rows, start, cairn_decode_text(&rows->decoder, start, bytes, size));
    char *nul = memchr(start, '\0', (size_t)(end - start));
    end = nul ? nul : end;
    if (size == 0 || nul)
        *end++ = '\n';
    rows->text.size += (size_t)(end - start);
    give_text(rows, size == 0 || nul);
    rows->line -= nul != NULL;
    if (nul)
        cairn_refuse(rows, CAIRN_INVALID, "the line has a NUL byte, so this is not text");
}

/* The bytes that were held back turn out to be text. */
static void rule_out_zip(struct rows *rows)
{
    if (rows->dialect.format == &cairn_xlsx_format)
        rows->status = FAIL(CAIRN_INVALID, "this is no workbook, which would be a zip file");
    else if (rows->zip_bytes > 0)
        add_text(rows, (const uint8_t *)zip_start, rows->zip_bytes);
    rows->zip_bytes = SIZE_MAX;
}

static bool is_zip(const struct rows *rows)
{
    return rows->zip_bytes == strlen(zip_start);
}

cairn_status cairn_rows_feed(struct rows *rows, const uint8_t *bytes, size_t size)
{
    while (size > 0 && rows->zip_bytes < strlen(zip_start)) {
        if (*bytes != (uint8_t)zip_start[rows->zip_bytes]) {
            rule_out_zip(rows);
            break;
        }
        bytes++, size--, rows->zip_bytes++;
        if (is_zip(rows))
            cairn_buffer_add(&rows->text, span_of(zip_start));
    }
    /* A zip file's index is at its end, so it is kept whole. */
    if (is_zip(rows) && size > 0)
        cairn_buffer_add(&rows->text, (struct span){(const char *)bytes, size});
    if (is_zip(rows))
        return rows->text.failed ? FAIL_MEMORY() : CAIRN_OK;
    for (size_t done = 0; done < size && rows->status == CAIRN_OK; done += PIECE)
        add_text(rows, bytes + done, (size_t)smaller(size - done, PIECE));
    return rows->status;
}

cairn_status cairn_rows_finish(struct rows *rows)
{
    if (is_zip(rows)) {
        if (rows->dialect.format && rows->dialect.format != &cairn_xlsx_format)
            return FAIL(CAIRN_INVALID, "this is a zip file, and not %s", cairn_rows_format(rows));
        rows->dialect.format = &cairn_xlsx_format;
        start_reader(rows);
        struct input file = {rows->text.text, rows->text.text + rows->text.size, true};
        if (rows->status == CAIRN_OK)
            cairn_xlsx_format.read(rows, rows->state, &file);
        return rows->status;
    }
    if (rows->zip_bytes != SIZE_MAX)
        rule_out_zip(rows);
    if (rows->status == CAIRN_OK)
        add_text(rows, NULL, 0);
    return rows->status;
}
