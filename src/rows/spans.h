/* The cells of an HTML table that span several rows or columns. */
#ifndef CAIRN_ROWS_SPANS_H
#define CAIRN_ROWS_SPANS_H

#include "rows/reader.h"

/* These bound the work that a short row can ask for. */
enum {
    MOST_SPANNED = LIMIT(64, 4),     /* columns, from the first */
    LONGEST_SPANNED = LIMIT(160, 24) /* bytes; a longer cell is empty in its further rows */
};

struct extent {
    uint64_t rows, columns; /* beyond its own */
    bool is_heading;        /* so it names each of its columns */
};

/* Starts as zeros. */
struct spans {
    struct extent of_cell[MOST_SPANNED]; /* in the present row */
    struct hanging {
        uint64_t rows;
        size_t size;
        char text[LONGEST_SPANNED];
    } in_column[MOST_SPANNED];
    bool are_used;
};

/* Moves a row's own cells to their columns, among those that hang down from above. There must be
 * room for twice MOST_SPANNED. Returns the new count. */
size_t cairn_spread_cells(struct spans *spans, struct cell *cells, size_t count);

#endif
