/* The numbers that stand beside the values: the site's round numbers, and its outcomes.
 *
 * Which fields hold those is known only after the proof. So all are kept for the first rows, and
 * the likeliest for the rest. */
#ifndef CAIRN_HISTORY_NUMBERS_H
#define CAIRN_HISTORY_NUMBERS_H

#include "history/values.h"
#include "history/written.h"
#include "rows/rows.h"

enum {
    MOST_COLUMNS = LIMIT(256, 6),
    MOST_BLANKS = LIMIT(16, 2)
};

/* Rows that have a number but no value, with their numbers in succession. */
struct blank {
    uint64_t low, high;
    uint32_t field;
    bool has_more;            /* than the number, in some row */
    struct location location; /* of the first */
};

/* The numbers under one name. */
struct column {
    char name[FIELD_NAME_SIZE];
    uint32_t field;   /* the first of that name */
    bool is_in_round; /* its object or table has a code, so it is no player's id or the like */
    uint8_t tally;    /* of its cells, if they are outcomes */
    bool is_needed, is_dropped;
    uint64_t score;    /* how likely it is to be the one */
    uint64_t *numbers; /* for each entry, that of its row */

    uint64_t in_this_row;       /* or NO_NUMBER */
    uint32_t field_in_this_row; /* or DOCUMENT */
    size_t blank_count; /* once there is no more room, the last grows to take in any number */
    struct blank blanks[MOST_BLANKS];
};

/* Starts as zeros, but for the first two. */
struct columns {
    const char *wanted;                  /* the field that the caller names, or NULL */
    uint64_t (*parse)(struct span text); /* NULL if no such numbers are kept */
    bool settled;                        /* the likeliest have been chosen */
    size_t count, room;                  /* of columns, and of the numbers in each */
    struct column *kept[MOST_COLUMNS];
    size_t kept_count;
    struct column all[MOST_COLUMNS];
};

/* The column for a cell's field, made if need be; NULL if it is not kept. Fields in different rows
 * share one if they have the same name, or the same last name and both are in a round. */
struct column *cairn_column_for(struct columns *columns, const struct rows *rows,
                                const struct cell *cell, const char *name, bool is_in_round);

/* The same, for the cells of a column's field that have another tally. */
struct column *cairn_column_like(struct columns *columns, const struct column *other,
                                 uint8_t tally);

cairn_status cairn_grow_columns(struct columns *columns, const struct values *values);

/* Notes the number of a row without a value. */
void cairn_add_blank(struct column *column, uint64_t number, uint32_t field, bool has_more,
                     struct location location);

/* Gives the row's number to its entries, which are those from `first` on. A blank just before it
 * with the same number, as when a log tells of a round's start, was that round too. */
static inline void give_number(struct column *column, const struct values *values, size_t first)
{
    for (size_t i = first; i < values->count; i++)
        column->numbers[i] = column->in_this_row;
    if (column->blank_count == 0)
        return;
    const struct blank *last = &column->blanks[column->blank_count - 1];
    column->blank_count -= last->low == column->in_this_row && last->high == last->low;
}

/* Drops all but the best `most` by their scores, and any with none. It spares those that are
 * needed. */
void cairn_keep_best_columns(struct columns *columns, size_t most);

/* If a column has exactly the wanted name, drops those whose names only end so. */
void cairn_keep_named_column(struct columns *columns);

void cairn_free_columns(struct columns *columns);

#endif
