/* The numbers that stand beside the values: the site's round numbers, and its outcomes.
 *
 * Which fields hold those is known only after the proof. So all are kept for the first rows, and
 * the likeliest for the rest. */
#ifndef CAIRN_HISTORY_NUMBERS_H
#define CAIRN_HISTORY_NUMBERS_H

#include "history/values.h"
#include "rows/rows.h"

#define NO_NUMBER UINT64_MAX

enum {
    MOST_COLUMNS = 256
};

/* The numbers under one name. */
struct column {
    char name[FIELD_NAME_SIZE];
    uint32_t field; /* the first of that name */
    bool dropped;
    uint64_t score;       /* how likely it is to be the one */
    uint64_t in_this_row; /* or NO_NUMBER */
    uint64_t *numbers;    /* for each entry, that of its row */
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

/* The column of that name, made if need be; NULL if it is not kept. A `shared` name is one that
 * several fields may have. */
struct column *cairn_column_named(struct columns *columns, uint32_t field, const char *name,
                                  bool shared);

cairn_status cairn_grow_columns(struct columns *columns, const struct values *values);

/* Gives the row's numbers to its entries, which are those from `first` on. */
static inline cairn_status end_row_of_numbers(struct columns *columns, const struct values *values,
                                              size_t first)
{
    cairn_status status =
        columns->room < values->room ? cairn_grow_columns(columns, values) : CAIRN_OK;
    for (size_t k = 0; k < columns->kept_count && status == CAIRN_OK; k++) {
        struct column *column = columns->kept[k];
        for (size_t i = first; i < values->count; i++)
            column->numbers[i] = column->in_this_row;
        column->in_this_row = NO_NUMBER;
    }
    return status;
}

/* Drops all but the best `most` by their scores, and any with none. */
void cairn_keep_best_columns(struct columns *columns, size_t most);

/* If a column has exactly the wanted name, drops those whose names only end so. */
void cairn_keep_named_column(struct columns *columns);

void cairn_free_columns(struct columns *columns);

#endif
