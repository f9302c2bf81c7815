/* The cells that wait for their row to end. */
#include <inttypes.h>
#include <stdlib.h>

#include "rows/words.h"

void cairn_refuse(struct rows *rows, cairn_status status, const char *cause)
{
    if (rows->status == CAIRN_OK)
        rows->status = FAIL(status, "line %" PRIu64 ": %s", rows->line, cause);
}

void cairn_refuse_cells(struct rows *rows)
{
    cairn_refuse(rows, CAIRN_INVALID, "the limit of 65,536 cells in a row is reached");
}

bool cairn_keep_cell(struct rows *rows, const struct cell *cell)
{
    if (is_passing(field_at(rows, cell->field)) && has_code(rows, cell->text, WHOLE_CODE))
        cairn_keep_field(rows, cell->field);
    return !is_passing(field_at(rows, cell->field));
}

void cairn_free_cells(struct rows *rows, size_t first)
{
    for (; rows->copied > first; rows->copied--)
        free((char *)rows->cells[rows->copied - 1].text.text);
    rows->cell_count = first;
}

void cairn_copy_cells(struct rows *rows)
{
    for (; rows->copied < rows->cell_count; rows->copied++) {
        struct span *text = &rows->cells[rows->copied].text;
        char *copy = malloc(text->size + 1);
        if (!copy) {
            cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
            return;
        }
        text->text = memcpy(copy, text->text, text->size);
    }
}

void cairn_give_record_line(struct rows *rows)
{
    if (rows->cell_count == 0)
        return;
    give_data(rows, rows->cells, rows->cell_count, rows->record_begun);
    cairn_free_cells(rows, 0);
    rows->record_begun = true;
}

/* The cells that wait belong to the new record. */
void cairn_start_record(struct rows *rows)
{
    rows->record++;
    rows->record_begun = false;
    for (size_t i = 0; i < rows->cell_count; i++)
        field_at(rows, rows->cells[i].field)->last_seen = rows->record;
}

void cairn_add_to_record(struct rows *rows, struct cell cell)
{
    struct field *field = field_at(rows, cell.field);
    if (!cairn_keep_cell(rows, &cell))
        return;
    if (field->last_seen == rows->record) {
        bool on_this_line = field->first_cell < rows->cell_count &&
                            rows->cells[field->first_cell].field == cell.field;
        if (on_this_line)
            cairn_give_record_line(rows);
        cairn_start_record(rows);
    }
    field->last_seen = rows->record;
    field->first_cell = rows->cell_count;
    add_cell(rows, cell);
}

void cairn_give_comment(struct rows *rows, struct span text)
{
    uint64_t line = rows->line;
    for (struct span code = text; cairn_find_code(rows, &code) == WHOLE_CODE; code = text) {
        line += span_count((struct span){text.text, (size_t)(code.text - text.text)}, '\n');
        give_row(rows, &(struct row){COMMENT_ROW, false, line, &CELL(code, line, COMMENTS), 1});
        text = span_after(text, (size_t)(code.text - text.text) + code.size);
    }
}
