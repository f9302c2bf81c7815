/* The fields, as a tree of keys and places. */
#ifndef CAIRN_ROWS_FIELDS_H
#define CAIRN_ROWS_FIELDS_H

#include "rows/rows.h"

enum {
    ROOT = DOCUMENT, /* it also stands for no field */
    MOST_DEPTH = 256
};

/* A child is told from the others by its key and its place. Columns have places from 1 up. */
enum place {
    ITEM_PLACE = -1,  /* the items of a list */
    KEY_PLACE = -2,   /* the key of a member that is a row */
    STRAY_PLACE = -3, /* a cell that fits no column */
    PAGE_PLACE = -4   /* a web page outside its tables */
};

struct field {
    struct span key;
    uint32_t parent;
    int32_t place;
    uint32_t column;
    bool is_row; /* names start again below it */
    bool is_title;

    /* For the reader's own use. */
    bool has_codes;
    uint32_t first_child, next_sibling; /* as they came last time */
    uint64_t last_seen;                 /* in which row or element */
    size_t mark;
};

struct fields {
    struct field *all;
    uint32_t count;
    size_t key_bytes;
    uint32_t salt; /* so that whoever wrote the input cannot make its keys share a slot */
    uint16_t slots[2 * (MOST_FIELDS + 1)];
};

cairn_status cairn_start_fields(struct fields *fields);
void cairn_free_fields(struct fields *fields);

/* These find the field or make it. At a limit they fail `rows`, and return ROOT. */
uint32_t cairn_child(struct rows *rows, uint32_t parent, struct span key, int32_t place);
uint32_t cairn_item_of(struct rows *rows, uint32_t list);

/* One that is made here gets this column. */
uint32_t cairn_column_of(struct rows *rows, uint32_t parent, struct span key, int32_t place,
                         size_t column);

/* The field that has the path from `to` that `field` has from `from`. */
uint32_t cairn_move_field(struct rows *rows, uint32_t field, uint32_t from, uint32_t to);

#define NO_KEY ((struct span){"", 0})

#endif
