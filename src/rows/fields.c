#include <stdio.h>
#include <stdlib.h>

#include "platform/random.h"
#include "rows/reader.h"

enum {
    MOST_KEY_BYTES = 16 << 20,
    FIELDS_AT_ONCE = 256
};

cairn_status cairn_start_fields(struct fields *fields)
{
    fields->all = calloc(FIELDS_AT_ONCE, sizeof *fields->all);
    if (!fields->all)
        return FAIL_MEMORY();
    fields->all[fields->count++] = (struct field){.key = NO_KEY, .is_row = true};
    return cairn_random((uint8_t *)&fields->salt, sizeof fields->salt);
}

void cairn_free_fields(struct fields *fields)
{
    for (uint32_t i = 1; i < fields->count; i++)
        free((char *)fields->all[i].key.text);
    free(fields->all);
}

static uint16_t *slot_for(struct fields *fields, uint32_t parent, struct span key, int32_t place)
{
    const uint32_t odd = 0x9e3779b1;
    uint32_t hash = ((fields->salt ^ parent) * odd ^ (uint32_t)place) * odd;
    for (size_t i = 0; i < key.size; i++)
        hash = (hash ^ hash >> 15 ^ (uint8_t)key.text[i]) * odd;
    for (hash >>= 15;; hash++) {
        uint16_t *slot = &fields->slots[hash % (sizeof fields->slots / sizeof *slot)];
        const struct field *field = &fields->all[*slot];
        if (*slot == ROOT ||
            (field->parent == parent && field->place == place && span_equals(field->key, key)))
            return slot;
    }
}

static cairn_status add_field(struct fields *fields, struct field field)
{
    fields->key_bytes += field.key.size;
    if (fields->count == MOST_FIELDS || fields->key_bytes > MOST_KEY_BYTES)
        return FAIL(CAIRN_INVALID, "the limit of %d fields, or 16 MiB of their names, is reached",
                    MOST_FIELDS);
    if (fields->count % FIELDS_AT_ONCE == 0) {
        struct field *all = realloc(fields->all, (fields->count + FIELDS_AT_ONCE) * sizeof *all);
        if (!all)
            return FAIL_MEMORY();
        fields->all = all;
    }
    char *key = malloc(field.key.size + 1);
    if (!key)
        return FAIL_MEMORY();
    field.key.text = memcpy(key, field.key.text, field.key.size);
    fields->all[fields->count++] = field;
    return CAIRN_OK;
}

uint32_t cairn_column_of(struct rows *rows, uint32_t parent, struct span key, int32_t place,
                         size_t column)
{
    struct fields *fields = &rows->fields;
    uint16_t *slot = slot_for(fields, parent, key, place);
    if (*slot != ROOT)
        return *slot;
    cairn_status status = add_field(fields, (struct field){.key = key,
                                                           .parent = parent,
                                                           .place = place,
                                                           .column = (uint32_t)column,
                                                           .is_row = place == ITEM_PLACE});
    if (status != CAIRN_OK)
        cairn_refuse(rows, status, cairn_last_error());
    else
        *slot = (uint16_t)(fields->count - 1);
    /* A code in a key is in no cell, but must not vanish. */
    cairn_give_comment(rows, key);
    return *slot;
}

uint32_t cairn_child(struct rows *rows, uint32_t parent, struct span key, int32_t place)
{
    return cairn_column_of(rows, parent, key, place, 0);
}

uint32_t cairn_item_of(struct rows *rows, uint32_t list)
{
    return cairn_child(rows, list, NO_KEY, ITEM_PLACE);
}

uint32_t cairn_move_field(struct rows *rows, uint32_t field, uint32_t from, uint32_t to)
{
    while (from != field) {
        uint32_t step = field;
        while (field_at(rows, step)->parent != from)
            step = field_at(rows, step)->parent;
        const struct field *old = field_at(rows, step);
        to = cairn_column_of(rows, to, old->key, old->place, old->column);
        from = step;
    }
    return to;
}

/* A list's items go by the list's key. */
static const struct field *name_giver(const struct rows *rows, uint32_t field)
{
    while (field_at(rows, field)->place == ITEM_PLACE)
        field = field_at(rows, field)->parent;
    return field_at(rows, field);
}

struct span cairn_field_last_name(const struct rows *rows, uint32_t field)
{
    return name_giver(rows, field)->key;
}

char *cairn_field_name(const struct rows *rows, char name[FIELD_NAME_SIZE], uint32_t field,
                       bool full)
{
    const struct field *last = name_giver(rows, field);
    snprintf(name, FIELD_NAME_SIZE, "%.*s", (int)last->key.size, last->key.text);
    if (!name[0] || (field_at(rows, field)->is_row && !full))
        return name;
    for (field = last->parent; field != ROOT; field = field_at(rows, field)->parent) {
        struct span key = field_at(rows, field)->key;
        size_t size = strlen(name);
        if ((field_at(rows, field)->is_row && !full) || key.size + size + 2 > FIELD_NAME_SIZE)
            break;
        if (key.size == 0)
            continue;
        memmove(name + key.size + 1, name, size + 1);
        memcpy(name, key.text, key.size);
        name[key.size] = '.';
    }
    return name;
}

size_t cairn_field_column(const struct rows *rows, uint32_t field)
{
    return field_at(rows, field)->column;
}

bool cairn_field_is_title(const struct rows *rows, uint32_t field)
{
    while (field != ROOT && !field_at(rows, field)->is_title)
        field = field_at(rows, field)->parent;
    return field != ROOT;
}

static uint32_t row_of(const struct rows *rows, uint32_t field)
{
    while (!field_at(rows, field)->is_row)
        field = field_at(rows, field)->parent;
    return field;
}

bool cairn_field_is_inside(const struct rows *rows, uint32_t inner, uint32_t outer)
{
    outer = row_of(rows, outer);
    for (inner = row_of(rows, inner); inner != ROOT;) {
        inner = row_of(rows, field_at(rows, inner)->parent);
        if (inner == outer)
            return true;
    }
    return false;
}
