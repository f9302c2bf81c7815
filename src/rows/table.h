/* Giving the cells of a table their fields, whether it came as CSV, HTML or a workbook. */
#ifndef CAIRN_ROWS_TABLE_H
#define CAIRN_ROWS_TABLE_H

#include "rows/reader.h"

enum {
    MOST_CODE_COLUMNS = 64 /* that are kept track of */
};

/* Where a row has its codes. */
struct code_columns {
    size_t count;
    size_t columns[MOST_CODE_COLUMNS];
};

/* Starts as zeros. */
struct table {
    size_t header_width; /* 0 without a header */
    uint32_t sql_table;  /* that its first line names, or ROOT */
    bool may_be_pairs;   /* its first row is a word and a number */
    bool is_pairs;       /* each row is a label and its value */

    /* Since the header: */
    uint64_t code_rows;
    size_t width;
    bool is_named;   /* the rows fit the header */
    bool has_fields; /* which are made only for a row of data, as any words may be a header */
    bool starts_with_hash_sign;
    bool fills_last_cell; /* its first row with a code does */
    size_t counter; /* from 1, a column that has had only numbers of rows; 0 if there is none */
    bool counter_has_prefix;
    size_t counter_size; /* of its cell in a recent row */
    uint32_t field;      /* that the columns are under */
    struct code_columns codes;
    size_t code_size; /* of the first code's cell, in the latest row; 0 if that had none */

    uint32_t fields[MOST_CELLS]; /* of the columns */
    struct buffer header;        /* its names, with a NUL after each */
};

/* The cells are a row, by their columns. They may be changed. */
void cairn_add_to_table(struct rows *rows, struct table *table, struct cell *cells, size_t count);

/* Whether a row that starts as a comment does belongs to the table all the same. */
bool cairn_table_has_room_for(struct rows *rows, const struct table *table,
                              const struct cell *cells, size_t count);

/* What follows is another table. */
void cairn_end_table(struct table *table);

void cairn_free_table(void *table);

#endif
