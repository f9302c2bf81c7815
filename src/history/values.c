#include "history/values.h"

#include <stdlib.h>

#include "base/error.h"
#include "core/bits.h"
#include "platform/pages.h"
#include "platform/random.h"

_Static_assert(CAIRN_MAX_AUDITED + 1 < MOST_ENTRY, "each entry must fit a slot");

enum {
    AHEAD = 32,
    MOST_SPARE = LIMIT(1 << 23, 0) /* entries */
};

/* What the widest takes: its entry, its bytes, a position, a round number, and 1.25 slots. */
_Static_assert(sizeof(struct entry) + CAIRN_MAX_WIDTH + POSITION_BYTES + 8 + 5 <= 100,
               "the header promises this");

void *cairn_resize(void *array, size_t count, size_t size)
{
    void *grown = count <= SIZE_MAX / size ? realloc(array, count * size) : NULL;
    cairn_prefer_huge_pages(grown, count * size);
    return grown;
}

cairn_status cairn_grow_values(struct values *values)
{
    if (values->count > values->limit + 1)
        return FAIL(CAIRN_INVALID,
                    "the history has over %zu values, the most that an audit keeps; audit it in "
                    "parts, or verify it in order",
                    values->limit);
    /* Moving the arrays is slow, and with 64-bit addresses room costs nothing until it is used. */
    size_t spare = sizeof(size_t) < 8 ? 0 : (size_t)smaller(32 * values->room, MOST_SPARE);
    size_t room = (size_t)smaller(values->room / 2 * 3 + spare + SLICE, values->limit + 2);
    struct entry *entries = cairn_resize(values->entries, room, sizeof *entries);
    values->entries = entries ? entries : values->entries;
    uint8_t *bytes = cairn_resize(values->bytes, room, values->width);
    values->bytes = bytes ? bytes : values->bytes;
    uint8_t *positions = values->positions ? calloc(room, POSITION_BYTES) : NULL;
    if (positions) {
        memcpy(positions, values->positions, values->room * POSITION_BYTES);
        free(values->positions);
        values->positions = positions;
    }
    if (!entries || !bytes || positions != values->positions)
        return FAIL(CAIRN_SYSTEM, "out of memory after %zu values", values->count);
    values->room = room;
    return CAIRN_OK;
}

cairn_status cairn_set_position(struct values *values, size_t index, uint64_t position)
{
    if (!values->positions && !(values->positions = calloc(values->room, POSITION_BYTES)))
        return FAIL_MEMORY();
    put_number(values->positions + index * POSITION_BYTES, POSITION_BYTES, position + 1);
    return CAIRN_OK;
}

void cairn_free_values(struct values *values)
{
    free(values->entries);
    free(values->bytes);
    free(values->positions);
    free(values->slots);
}

/* ---- The index ---- */

/* The key is random, so that whoever wrote the history cannot make its values share a slot. */
static uint64_t hash_of(const struct values *values, const uint8_t *value)
{
    uint64_t hash = values->slot_key;
    for (size_t at = 0; at < values->width; at += 8) {
        uint64_t part;
        memcpy(&part, value + smaller(at, values->width - 8), sizeof part);
        hash = (hash ^ part) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 29;
        hash *= values->slot_key | 1;
    }
    return hash;
}

static uint32_t *first_slot(const struct values *values, uint64_t hash)
{
    return &values->slots[(hash >> 32) * values->slot_count >> 32];
}

/* A slot's spare bits hold some of the hash, which saves looking at most other values. */
static uint32_t tag_of(uint64_t hash)
{
    return (uint32_t)hash & ~MOST_ENTRY;
}

/* The slot that has the value, or else the empty one where it belongs. */
static uint32_t *slot_for(const struct values *values, const uint8_t *value, uint64_t hash)
{
    uint32_t *slot = first_slot(values, hash);
    while (*slot && (tag_of(*slot) != tag_of(hash) ||
                     !same_bytes(value_of(values, (*slot & MOST_ENTRY) - 1), value, values->width)))
        slot = slot + 1 < values->slots + values->slot_count ? slot + 1 : values->slots;
    return slot;
}

bool cairn_find_entry(const struct values *values, uint32_t *index, const uint8_t *value)
{
    uint32_t slot = *slot_for(values, value, hash_of(values, value));
    *index = (slot & MOST_ENTRY) - 1;
    return slot > 0;
}

cairn_status cairn_start_index(struct values *values, size_t count)
{
    /* Narrower values leave room for more slots, which makes look-ups shorter. */
    values->slot_count = count / 4 * (values->width <= 32 ? 10 : 5) + SLICE;
    values->slots = calloc(values->slot_count, sizeof *values->slots);
    cairn_prefer_huge_pages(values->slots, values->slot_count * sizeof *values->slots);
    return values->slots ? cairn_random((uint8_t *)&values->slot_key, sizeof values->slot_key)
                         : FAIL_MEMORY();
}

static void index_entry(struct values *values, size_t index, uint64_t hash)
{
    uint32_t *slot = slot_for(values, value_of(values, index), hash);
    if (*slot) {
        values->entries[index].state = REPEAT;
        set_next(&values->entries[index], (*slot & MOST_ENTRY) - 1);
    } else {
        *slot = tag_of(hash) | ((uint32_t)index + 1);
    }
}

void cairn_index_entries(struct values *values, struct slice slice)
{
    /* Each slot is fetched from memory a few values before it is needed. */
    uint64_t hashes[AHEAD];
    for (size_t i = slice.first; i < slice.end + AHEAD; i++) {
        if (i >= slice.first + AHEAD)
            index_entry(values, i - AHEAD, hashes[i % AHEAD]);
        if (i < slice.end) {
            hashes[i % AHEAD] = hash_of(values, value_of(values, i));
            __builtin_prefetch(first_slot(values, hashes[i % AHEAD]), 1);
        }
    }
}
