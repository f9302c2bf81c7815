/* Tables in text: cells between delimiters, quoted as in RFC 4180. */
#ifndef CAIRN_ROWS_CSV_H
#define CAIRN_ROWS_CSV_H

#include "rows/reader.h"

/* Takes a row off `input`, and writes the first MOST_CELLS of its cells to rows->cells. They have
 * no field yet; that member is 1 if the text still has doubled quotes. Returns how many the row
 * has, or 0, with nothing taken, if more must come. It never fails `rows`, so it serves for trials.
 */
size_t cairn_split_row(struct rows *rows, struct input *input);

/* What speaks for a delimiter, in the first row that has a code. */
enum table_evidence {
    NO_TABLE,
    HEADER_ONLY, /* a row above has as many cells */
    CODE_ONLY,   /* a code has a cell to itself */
    HEADER_AND_CODE
};

/* Puts the likeliest delimiter in rows->dialect. */
enum table_evidence cairn_choose_delimiter(struct rows *rows, struct span start);

#endif
