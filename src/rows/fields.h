/* The fields, as a tree of keys and places.
 *
 * Keys can be data, such as players' names. So only the first are kept for their own sake, and a
 * later one is *passing*: it lasts until the next passing field of its level is made, unless a
 * code is found under it. A reader needs only the path that it is on, so that is enough. */
#ifndef CAIRN_ROWS_FIELDS_H
#define CAIRN_ROWS_FIELDS_H

#include "rows/rows.h"

enum {
    ROOT = DOCUMENT, /* it also stands for no field */
    MOST_DEPTH = LIMIT(256, 8),
    MOST_LEVELS = 4 * MOST_DEPTH /* of passing fields, since a bracket or a tag can make several */
};

/* A child is told from the others by its key and its place. Columns have places from 1 up. */
enum place {
    ITEM_PLACE = -1,  /* the items of a list */
    KEY_PLACE = -2,   /* the key of a member that is a row */
    STRAY_PLACE = -3, /* a cell that fits no column */
    PAGE_PLACE = -4,  /* a web page outside its tables */
    COMMENT_PLACE = -5,
    LIST_PLACES = -8,  /* less a code's place in its list */
    TABLE_PLACES = -32 /* less a hash of the table's header */
};

struct field {
    struct span key;
    uint32_t parent;
    int32_t place;
    uint32_t column;
    uint32_t children;
    uint32_t youngest, elder; /* its last child, and the child of its parent before it */
    uint32_t level;           /* 0 if it is kept; or else how many passing fields its path has */
    bool is_row;              /* names start again below it */
    bool has_long_list;

    /* For the reader's own use. */
    bool has_codes;
    uint32_t first_child, next_sibling; /* as they came last time */
    uint32_t map_code;  /* if it is a map of rows: the field of a code in one of its members */
    uint64_t last_seen; /* in which row or element */
    size_t repeats;     /* how often it has come there */
    size_t first_cell;  /* of those that it had there */
};

struct fields {
    struct field *all;
    uint32_t count;
    size_t key_bytes;
    uint32_t salt; /* so that whoever wrote the input cannot make its keys share a slot */
    uint16_t slots[2 * (MOST_FIELDS + 1)];
    uint16_t passing[MOST_LEVELS + 1]; /* the field of each level, or ROOT */
};

static inline bool is_passing(const struct field *field)
{
    return field->level > 0;
}

cairn_status cairn_start_fields(struct fields *fields);
void cairn_free_fields(struct fields *fields);

/* These find the field or make it. At a limit they fail `rows`, and return ROOT. */
uint32_t cairn_child(struct rows *rows, uint32_t parent, struct span key, int32_t place);
uint32_t cairn_item_of(struct rows *rows, uint32_t list);

/* One that is made here gets this column. */
uint32_t cairn_column_of(struct rows *rows, uint32_t parent, struct span key, int32_t place,
                         size_t column);

/* The field of a cell's code at that place, from 1; and the same in a list, which an eager sink
 * takes as one field. */
uint32_t cairn_place_in_cell(struct rows *rows, uint32_t first, size_t place);
uint32_t cairn_place_in_list(struct rows *rows, uint32_t first, size_t place);

/* What the codes of the table that a line of SQL fills are under; ROOT for any other line, and for
 * an eager sink. The tables share their numbers, as those of one history may be in several. */
uint32_t cairn_sql_table(struct rows *rows, struct span line);

/* Keeps a passing field, with its path. Returns the field. */
uint32_t cairn_keep_field(struct rows *rows, uint32_t field);

/* Whether keys are still kept for their own sake. */
bool cairn_has_room_for_keys(const struct rows *rows);

/* The field that has the path from `to` that `field` has from `from`. */
uint32_t cairn_move_field(struct rows *rows, uint32_t field, uint32_t from, uint32_t to);

#define NO_KEY ((struct span){"", 0})

#endif
