/* The last stage before the sink: a cell that has a code among other text, such as a URL, is read
 * as a line of free text. Its first code without a label keeps the cell's field. */
#include <stdlib.h>

#include "rows/text.h"
#include "rows/words.h"

enum {
    PARTS_AT_ONCE = LIMIT(4096, 8)
};

struct splitter {
    struct lines_of_text text;
    struct row row;      /* as far as it has been split */
    bool is_field_taken; /* of the cell that is being split */
    uint8_t placing;
    struct cell parts[PARTS_AT_ONCE];
};

static void give_parts(struct rows *rows, struct splitter *splitter)
{
    give_row(rows, &splitter->row);
    splitter->row.continues = true;
    splitter->row.count = 0;
}

void cairn_add_part(struct rows *rows, struct cell part)
{
    struct splitter *splitter = rows->splitter;
    if (splitter->row.count == PARTS_AT_ONCE)
        give_parts(rows, splitter);
    splitter->is_field_taken |= part.field == splitter->text.scopes->field;
    part.placing = splitter->placing;
    part.may_be_code = may_have_code(rows, part.text);
    splitter->parts[splitter->row.count++] = part;
}

static bool has_code_among_text(struct rows *rows, const struct cell *cell)
{
    if (!cell->may_be_code)
        return false;
    struct span text = span_trim(cell->text);
    struct span code = text;
    return cairn_find_code(rows, &code) != NO_CODE && code.size < text.size;
}

void cairn_split_cells(struct rows *rows, const struct row *row)
{
    size_t whole = 0;
    while (whole < row->count && !has_code_among_text(rows, &row->cells[whole]))
        whole++;
    if (whole == row->count) {
        give_row(rows, row);
        return;
    }
    struct splitter *splitter = rows->splitter;
    if (!splitter && !(splitter = rows->splitter = calloc(1, sizeof *splitter))) {
        cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
        return;
    }
    splitter->row = (struct row){row->kind, row->continues, row->line, splitter->parts, 0};
    for (size_t i = 0; i < row->count; i++) {
        splitter->is_field_taken = false;
        splitter->placing = row->cells[i].placing;
        bool is_split = i == whole || (i > whole && has_code_among_text(rows, &row->cells[i]));
        if (is_split)
            cairn_read_cell_as_line(rows, &splitter->text, &row->cells[i]);
        /* A cell that is astray got its field only for having a code, which has turned out to have
         * a label of its own. */
        if (!splitter->is_field_taken && !(is_split && splitter->placing == ASTRAY))
            cairn_add_part(rows, row->cells[i]);
    }
    give_parts(rows, splitter);
}

void cairn_free_splitter(struct splitter *splitter)
{
    if (splitter)
        free(splitter->text.tokens.text);
    free(splitter);
}
