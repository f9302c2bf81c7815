/* A workbook (ECMA-376). Each sheet is a table, and a cell's line is its row's number. */
#include <stdlib.h>

#include "rows/inflate.h"
#include "rows/markup.h"
#include "rows/table.h"

enum {
    MOST_COLUMNS = 1 << 14,
    CELL_COST = 4 /* of the allowance, for each cell, even one that the sheet leaves out */
};

struct workbook {
    struct workbook_parts list;
    struct buffer strings;     /* the shared ones, end to end */
    struct buffer string_ends; /* a size_t for each */

    struct buffer text; /* of the row's cells, end to end */
    bool in_value, in_pronunciation, is_shared;
    size_t column_count;
    struct cell columns[MOST_COLUMNS]; /* their text has only a size, until the row ends */
    struct table table;
};

/* One shared string, or one far column, can stand for a great deal. */
static void spend(struct rows *rows, struct workbook *book, size_t bytes)
{
    if (bytes > book->list.allowance)
        cairn_refuse(rows, CAIRN_INVALID,
                     "the workbook's cells expand to over 100 times its size, which is the limit");
    else
        book->list.allowance -= bytes;
}

static void add_columns(struct rows *rows, struct workbook *book, size_t count)
{
    for (; book->column_count < count && rows->status == CAIRN_OK; spend(rows, book, CELL_COST))
        book->columns[book->column_count++] = (struct cell){.line = rows->line};
}

static void start_cell(struct rows *rows, struct workbook *book, struct span attributes)
{
    size_t column = book->column_count + 1;
    book->is_shared = false;
    for (struct span name, value; cairn_take_attribute(&attributes, &name, &value);) {
        book->is_shared |= span_is(name, "t") && span_is(value, "s");
        for (size_t i = 0;
             span_is(name, "r") && i < value.size && i < 4 && is_letter(value.text[i]); i++)
            column = (i > 0 ? 26 * column : 0) + (size_t)(lower_case(value.text[i]) - 'a') + 1;
    }
    if (column <= book->column_count || column > MOST_COLUMNS)
        cairn_refuse(rows, CAIRN_INVALID, "the sheet's cells are out of order");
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
    if (book->column_count > 0 && book->table.width <= MOST_COLUMNS)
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
    if (span_is(tag->text, "v") || span_is(tag->text, "t")) {
        book->in_value = starts && !tag->is_empty;
    } else if (span_is(tag->text, "rph")) {
        book->in_pronunciation = starts && !tag->is_empty;
    } else if (span_is(tag->text, "si") && (!starts || tag->is_empty)) {
        cairn_buffer_add(&book->string_ends,
                         (struct span){(const char *)&book->strings.size, sizeof(size_t)});
    } else if (span_is(tag->text, "c") && starts) {
        start_cell(rows, book, tag->attributes);
    } else if (span_is(tag->text, "row")) {
        end_sheet_row(rows, book);
        rows->line += starts;
        for (struct span name, value; cairn_take_attribute(&tag->attributes, &name, &value);)
            if (span_is(name, "r"))
                span_number(value, &rows->line, UINT32_MAX);
    }
}

static void read_part(struct rows *rows, struct workbook *book, struct input *input, bool is_sheet)
{
    cairn_end_table(&book->table);
    rows->line = 0;
    for (struct markup item; rows->status == CAIRN_OK && cairn_take_markup(&item, input);) {
        if (item.kind == START_TAG || item.kind == END_TAG)
            take_tag(rows, book, &item);
        else if (item.kind != TEXT || !book->in_value || book->in_pronunciation)
            continue;
        else if (!is_sheet)
            cairn_buffer_add(&book->strings, item.text);
        else if (book->column_count > 0)
            add_to_cell(rows, book, item.text);
        if (book->strings.failed || book->string_ends.failed || book->text.failed)
            cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
    }
    end_sheet_row(rows, book);
}

static void read_workbook(struct rows *rows, void *state, struct input *file)
{
    struct workbook *book = state;
    rows->status =
        cairn_list_workbook(&book->list, (struct span){file->at, (size_t)(file->end - file->at)});
    for (size_t i = 0; i < book->list.count && rows->status == CAIRN_OK; i++) {
        const struct zip_part *part = &book->list.parts[i];
        char *xml = calloc((size_t)part->size + 2, 1);
        if (!xml)
            rows->status = FAIL_MEMORY();
        else if (!part->deflated)
            memcpy(xml, part->packed.text, part->size);
        else if (!cairn_inflate(xml, part))
            rows->status = FAIL(CAIRN_INVALID, "the workbook is damaged: a part does not unpack");
        if (xml && rows->status == CAIRN_OK)
            read_part(rows, book, &(struct input){xml, xml + part->size, true},
                      span_count(part->name, '/') > 1);
        free(xml);
    }
}

static void free_workbook(void *state)
{
    struct workbook *book = state;
    free(book->strings.text);
    free(book->string_ends.text);
    free(book->text.text);
}

const struct format cairn_xlsx_format = {"xlsx", sizeof(struct workbook), read_workbook,
                                         free_workbook};
