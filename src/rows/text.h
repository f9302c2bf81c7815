/* Free text: lists, logs, YAML, SQL, consoles and pasted dialogs.
 *
 * A cell's field is the label before it, inside the labels that it is indented or bracketed under.
 * Without a label, it is its place among the line's codes, or numbers, since names and other words
 * come and go. A row goes on until one of its fields comes again. */
#ifndef CAIRN_ROWS_TEXT_H
#define CAIRN_ROWS_TEXT_H

#include "rows/reader.h"

/* A label that others stand under. */
struct scope {
    uint32_t field;
    size_t indent;  /* a line that is indented no further ends it */
    char closer;    /* and so does this mark, unless it is NUL */
    bool is_item;   /* of a list with dashes */
    bool is_list;   /* of codes, in brackets */
    bool is_in_row; /* a list that is part of a row */
    size_t items;   /* that such a list has had; for an item, with this one */
};

/* How far a line, or a tuple in it, has come. */
struct places {
    size_t words; /* of any kind, but for labels and what they label */
    size_t codes;
    size_t named; /* codes after a word such as "seed" */
    size_t whole_numbers;
    size_t ids;         /* words such as CR-5000 */
    size_t numbers[2];  /* whole or not, since the last code */
    size_t all_numbers; /* with those that are to come before the next, once they are counted */
    size_t code_word;   /* which of the words the first code was */
    uint32_t code_field;
    bool follows_tuple;
};

/* Starts as zeros. */
struct lines_of_text {
    bool is_page; /* of HTML, where any word may follow a list */
    bool in_cell; /* so that it gives parts, and no rows */

    struct scope scopes[MOST_DEPTH]; /* the first is the document, or the cell */
    size_t depth;
    uint32_t sql_table;  /* the latest, or ROOT */
    uint32_t heading;    /* a line of words, which labels the lone codes below it */
    struct places usual; /* of the latest line with a code that had no label */
    size_t lone_codes;   /* lines in succession that had only a code */
    size_t lone_size;    /* of the latest */
    bool has_other_lines;
    uint32_t latest_field; /* of the first code on the latest line that had one */
    bool has_other_cells;  /* a line with cells but no code has come since */
    bool lines_are_rows;

    /* The present line: */
    bool begun;
    size_t indent;
    struct buffer tokens;
    uint32_t label; /* that waits for its value */
    struct places places;
    uint32_t first_field; /* of its first code */
    bool has_cells, is_list, in_comment;
};

/* Reads a line that stands whole. It may have line feeds, which are only counted. */
void cairn_read_line(struct rows *rows, struct lines_of_text *text, struct span line);

/* Gives each of the cell's parts to cairn_add_part. */
void cairn_read_cell_as_line(struct rows *rows, struct lines_of_text *text,
                             const struct cell *cell);

#endif
