/* An audit's values, in the order of the history, and an index of them. */
#ifndef CAIRN_HISTORY_VALUES_H
#define CAIRN_HISTORY_VALUES_H

#include <cairn/history.h>

#include "base/limit.h"
#include "core/bytes.h"

enum {
    ANCHOR = 0, /* its index among the entries, where it also stands for none */
    POSITION_BYTES = 7,
    SLICE = LIMIT(4096, 4) /* the fewest entries or hashes between looks at the budget */
};

#define MOST_ENTRY ((UINT32_C(1) << 28) - 1)
#define MOST_STEPS ((UINT64_C(1) << 40) - 1)

enum entry_state {
    LOOSE,
    REPEAT,    /* `next` is the first entry with this value */
    LINKED,    /* it hashes to another entry */
    PROVED,    /* and that leads to the anchor */
    SEARCHED,  /* for a whole window, in vain */
    COLLIDING, /* it hashes to an entry that another is linked to */
    REFUTED    /* it leads to one of the last two */
};

enum outcome_state {
    NOT_STATED,
    FITS,
    DIFFERS /* in some field */
};

struct entry {
    uint32_t line;
    unsigned next : 28; /* the entry that is linked to this one, from below */
    unsigned outcome : 2;
    bool is_placeholder : 1; /* all zeros, or the salt */
    bool is_counted : 1;
    /* The steps to the entry that this is linked to; once it is PROVED, to the anchor. */
    uint32_t steps_low;
    uint16_t field;
    uint8_t steps_high;
    unsigned state : 3;
    unsigned placing : 2;
    bool starts_row : 1;
    bool faulty : 1;
    bool warned : 1;
};

struct location {
    uint64_t line;
    const char *sheet; /* NULL in no workbook */
};

struct values {
    size_t width;
    size_t count, room, limit; /* of entries */
    struct entry *entries;
    uint8_t *bytes;
    uint8_t *positions; /* as stated; NULL without links */
    uint32_t *slots;    /* the index: a tag with 1 more than an entry's number, or 0 */
    size_t slot_count;
    uint64_t slot_key;
};

/* The entries that a stage takes in one turn. Its turns go from ANCHOR to the last. */
struct slice {
    size_t first, end;
};

static inline uint8_t *value_of(const struct values *values, size_t index)
{
    return values->bytes + index * values->width;
}

static inline uint64_t steps_of(const struct entry *entry)
{
    return (uint64_t)entry->steps_high << 32 | entry->steps_low;
}

static inline void set_steps(struct entry *entry, uint64_t steps)
{
    entry->steps_low = (uint32_t)steps;
    entry->steps_high = (uint8_t)(steps >> 32);
}

static inline void set_next(struct entry *entry, size_t next)
{
    entry->next = next & MOST_ENTRY;
}

static inline uint32_t first_with_value(const struct values *values, size_t index)
{
    return values->entries[index].state == REPEAT ? values->entries[index].next : (uint32_t)index;
}

/* The entry that tells what was found of this one's value. */
static inline const struct entry *original_of(const struct values *values, size_t index)
{
    return &values->entries[first_with_value(values, index)];
}

static inline bool is_proved(const struct values *values, size_t index)
{
    return original_of(values, index)->state == PROVED;
}

/* Of a value that is proved. */
static inline uint64_t round_of(const struct values *values, size_t index)
{
    return steps_of(original_of(values, index));
}

/* Whether there is such an entry, in the row of the one before. */
static inline bool goes_on_at(const struct values *values, size_t index)
{
    return index < values->count && !values->entries[index].starts_row;
}

/* Its row, from at most `reach` entries before it, and to fewer than that after it. */
static inline struct slice row_within(const struct values *values, size_t index, size_t reach)
{
    struct slice row = {index, index + 1};
    while (goes_on_at(values, row.first) && index - row.first < reach)
        row.first--;
    while (goes_on_at(values, row.end) && row.end - index < reach)
        row.end++;
    return row;
}

static inline struct slice row_around(const struct values *values, size_t index)
{
    return row_within(values, index, SIZE_MAX);
}

/* One more is stored, so that CAIRN_NO_POSITION is 0. */
static inline uint64_t stated_position(const struct values *values, size_t index)
{
    return values->positions
               ? get_number(values->positions + index * POSITION_BYTES, POSITION_BYTES) - 1
               : CAIRN_NO_POSITION;
}

cairn_status cairn_set_position(struct values *values, size_t index, uint64_t position);

/* Makes room for more entries. Until then, there is always room for the bytes of one. */
cairn_status cairn_grow_values(struct values *values);
void cairn_free_values(struct values *values);

/* As realloc, for a long array. */
void *cairn_resize(void *array, size_t count, size_t size);

/* Makes an empty index, for up to `count` entries. */
cairn_status cairn_start_index(struct values *values, size_t count);

/* Adds entries to it. One whose value is there already becomes a REPEAT. */
void cairn_index_entries(struct values *values, struct slice slice);

/* Whether an entry in the index has this value. If so, writes which. */
bool cairn_find_entry(const struct values *values, uint32_t *index, const uint8_t *value);

#endif
