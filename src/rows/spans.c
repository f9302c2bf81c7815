#include "rows/spans.h"

static void hang(struct hanging *hanging, struct span text, uint64_t rows)
{
    hanging->rows = rows;
    hanging->size = text.size <= sizeof hanging->text ? text.size : 0;
    memcpy(hanging->text, text.text, hanging->size);
}

size_t cairn_spread_cells(struct spans *spans, struct cell *cells, size_t count)
{
    struct cell own[MOST_SPANNED];
    if (!spans->are_used || count > MOST_SPANNED)
        return count;
    memcpy(own, cells, count * sizeof *own);
    size_t width = 0;
    size_t next = 0;
    uint64_t spanned = 0; /* the columns that the next cell has had */
    for (size_t column = 0; column < MOST_SPANNED; column++) {
        struct hanging *above = &spans->in_column[column];
        cells[column] = CELL(NO_KEY, own->line, ROOT);
        if (above->rows > 0) {
            above->rows--;
            cells[column].text = (struct span){above->text, above->size};
        } else if (next < count) {
            const struct extent *extent = &spans->of_cell[next];
            if (spanned == 0 || extent->is_heading)
                cells[column] = own[next];
            hang(above, cells[column].text, extent->rows);
            /* A row of one cell is a title or a note, however wide it is. */
            spanned = spanned == extent->columns || count == 1 ? 0 : spanned + 1;
            next += spanned == 0;
        } else {
            continue;
        }
        width = column + 1;
    }
    for (next += spanned > 0; next < count; next++)
        cells[width++] = own[next];
    return width;
}
