/* A workbook (ECMA-376). Each sheet is a table, and a cell's line is its row's number. */
#include <stdlib.h>

#include "base/hex.h"
#include "base/utf8.h"
#include "rows/sheets.h"
#include "rows/table.h"

enum {
    WIDEST_SHEET = MOST_CELLS / 4,
    CELL_COST = 4 /* of the allowance, for each cell, even one that the sheet leaves out */
};

struct workbook {
    struct zip zip;
    struct sheets sheets;
    struct buffer strings;     /* the shared ones, end to end */
    struct buffer string_ends; /* a size_t for each */

    struct buffer text; /* of the row's cells, end to end */
    bool in_value, in_pronunciation, is_shared;
    size_t column_count;
    struct cell columns[WIDEST_SHEET]; /* their text has only a size, until the row ends */
    struct table table;
};

/* One shared string, or one far column, can stand for a great deal. */
static void spend(struct rows *rows, struct workbook *book, size_t bytes)
{
    if (rows->status == CAIRN_OK)
        rows->status = cairn_spend_allowance(&book->zip, bytes);
}

/* _x000D_ is a carriage return. */
static struct span unescaped(struct span text)
{
    char *to = (char *)text.text;
    if (!span_has(text, '_'))
        return text;
    for (struct span rest = text; rest.size > 0;) {
        uint8_t unit[2];
        bool is_escape = rest.size >= 7 && memcmp(rest.text, "_x", 2) == 0 && rest.text[6] == '_' &&
                         decode_hex(unit, rest.text + 2, 2) && (unit[0] || unit[1]);
        if (is_escape)
            to = put_utf8(to, (uint32_t)unit[0] << 8 | unit[1]);
        else
            *to++ = *rest.text;
        rest = span_after(rest, is_escape ? 7 : 1);
    }
    return (struct span){text.text, (size_t)(to - text.text)};
}

static void add_columns(struct rows *rows, struct workbook *book, size_t count)
{
    for (; book->column_count < count && rows->status == CAIRN_OK; spend(rows, book, CELL_COST))
        book->columns[book->column_count++] = (struct cell){.line = rows->line};
}

static void start_cell(struct rows *rows, struct workbook *book, struct markup *tag)
{
    size_t column = book->column_count + 1;
    book->is_shared = false;
    for (struct attribute attribute; cairn_take_attribute(&attribute, tag);) {
        struct span name = attribute.name;
        struct span value = attribute.value;
        book->is_shared |= span_is(name, "t") && span_is(value, "s");
        for (size_t i = 0;
             span_is(name, "r") && i < value.size && i < 4 && is_letter(value.text[i]); i++)
            column = (i > 0 ? 26 * column : 0) + (size_t)(lower_case(value.text[i]) - 'a') + 1;
    }
    if (rows->line == 0 || column <= book->column_count || column > WIDEST_SHEET)
        cairn_refuse(rows, CAIRN_INVALID, "the sheet's cells are out of order, or in no row");
    add_columns(rows, book, column);
}

static void add_to_cell(struct rows *rows, struct workbook *book, struct span text)
{
    const size_t *ends = (const size_t *)book->string_ends.text;
    uint64_t index;
    if (book->is_shared) {
        if (!ends ||
            !span_number(span_strip(text), &index, book->string_ends.size / sizeof *ends - 1)) {
            cairn_refuse(rows, CAIRN_INVALID, "the cell names a string that the workbook lacks");
            return;
        }
        size_t start = index > 0 ? ends[index - 1] : 0;
        text = (struct span){buffer_text(&book->strings).text + start, ends[index] - start};
        spend(rows, book, text.size);
    }
    cairn_buffer_add(&book->text, text);
    book->columns[book->column_count - 1].text.size += text.size;
}

static void end_sheet_row(struct rows *rows, struct workbook *book)
{
    if (book->column_count > 0 && book->table.width <= WIDEST_SHEET)
        add_columns(rows, book, book->table.width);
    const char *at = buffer_text(&book->text).text;
    for (size_t i = 0; i < book->column_count; at += book->columns[i++].text.size)
        book->columns[i].text.text = at;
    if (book->column_count > 0 && rows->status == CAIRN_OK)
        cairn_add_to_table(rows, &book->table, book->columns, book->column_count);
    book->column_count = book->text.size = 0;
}

static void take_tag(struct rows *rows, struct workbook *book, struct markup *tag)
{
    bool starts = tag->kind == START_TAG;
    tag->text = without_prefix(tag->text);
    if (span_is(tag->text, "v") || span_is(tag->text, "t")) {
        book->in_value = starts && !tag->is_empty;
    } else if (span_is(tag->text, "rph")) {
        book->in_pronunciation = starts && !tag->is_empty;
    } else if (span_is(tag->text, "si") && (!starts || tag->is_empty)) {
        cairn_buffer_add(&book->string_ends,
                         (struct span){(const char *)&book->strings.size, sizeof(size_t)});
    } else if (span_is(tag->text, "c") && starts) {
        start_cell(rows, book, tag);
    } else if (span_is(tag->text, "row")) {
        end_sheet_row(rows, book);
        rows->line += starts;
        for (struct attribute attribute; cairn_take_attribute(&attribute, tag);)
            if (span_is(attribute.name, "r") &&
                !span_number(attribute.value, &rows->line, UINT32_MAX))
                rows->line = 0;
    }
}

static void read_part(struct rows *rows, struct workbook *book, const char *path, bool is_sheet)
{
    struct span xml;
    rows->status = cairn_unzip(&book->zip, &xml, path);
    if (rows->status == CAIRN_OK && !xml.text && is_sheet)
        rows->status =
            FAIL(CAIRN_INVALID, "the workbook is damaged: it lists a sheet that it lacks");
    if (!xml.text)
        return;
    struct input input = input_of(xml);
    cairn_end_table(&book->table);
    rows->line = 0;
    for (struct markup item; rows->status == CAIRN_OK && cairn_take_markup(&item, &input);) {
        if (item.kind == START_TAG || item.kind == END_TAG)
            take_tag(rows, book, &item);
        else if (item.kind != TEXT || !book->in_value || book->in_pronunciation)
            continue;
        else if (!is_sheet)
            cairn_buffer_add(&book->strings, unescaped(item.text));
        else if (book->column_count > 0)
            add_to_cell(rows, book, unescaped(item.text));
        if (book->strings.failed || book->string_ends.failed || book->text.failed)
            cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
    }
    end_sheet_row(rows, book);
    free((char *)xml.text);
}

static void read_workbook(struct rows *rows, void *state, struct input *file)
{
    struct workbook *book = state;
    rows->status =
        cairn_open_zip(&book->zip, (struct span){file->at, (size_t)(file->end - file->at)});
    if (rows->status == CAIRN_OK)
        rows->status = cairn_list_sheets(&book->sheets, &book->zip);
    if (rows->status == CAIRN_OK)
        read_part(rows, book, book->sheets.strings, false);
    for (size_t i = 0; i < book->sheets.count && rows->status == CAIRN_OK; i++) {
        rows->sheet = book->sheets.all[i].name;
        read_part(rows, book, book->sheets.all[i].path, true);
    }
}

static void free_workbook(void *state)
{
    struct workbook *book = state;
    free(book->strings.text);
    free(book->string_ends.text);
    free(book->text.text);
    cairn_free_table(&book->table);
}

const struct format cairn_xlsx_format = {"xlsx", sizeof(struct workbook), read_workbook,
                                         free_workbook};
