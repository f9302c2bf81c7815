#include <stdio.h>
#include <stdlib.h>

#include "platform/random.h"
#include "rows/reader.h"

enum {
    MOST_KEY_BYTES = LIMIT(16 << 20, 2048),
    KEPT_SHARE = 4, /* one part in this many, of the fields and their bytes, needs no code */
    KEPT_CHILDREN = LIMIT(1024, 12)
};

cairn_status cairn_start_fields(struct fields *fields)
{
    /* Room costs nothing until it is used. */
    fields->all = malloc(MOST_FIELDS * sizeof *fields->all);
    if (!fields->all)
        return FAIL_MEMORY();
    fields->all[fields->count++] = (struct field){.key = NO_KEY, .is_row = true};
    fields->all[fields->count++] =
        (struct field){.key = span_of("comments"), .place = COMMENT_PLACE, .is_row = true};
    return cairn_random((uint8_t *)&fields->salt, sizeof fields->salt);
}

void cairn_free_fields(struct fields *fields)
{
    for (uint32_t i = COMMENTS + 1; i < fields->count; i++)
        free((char *)fields->all[i].key.text);
    free(fields->all);
}

static size_t slot_for(const struct fields *fields, uint32_t parent, struct span key, int32_t place)
{
    const uint32_t odd = 0x9e3779b1;
    uint32_t hash = ((fields->salt ^ parent) * odd ^ (uint32_t)place) * odd;
    for (size_t i = 0; i < key.size; i++)
        hash = (hash ^ hash >> 15 ^ (uint8_t)key.text[i]) * odd;
    for (hash >>= 15;; hash++) {
        size_t slot = hash % (sizeof fields->slots / sizeof *fields->slots);
        const struct field *field = &fields->all[fields->slots[slot]];
        if (fields->slots[slot] == ROOT ||
            (field->parent == parent && field->place == place && span_equals(field->key, key)))
            return slot;
    }
}

static uint32_t find_child(const struct fields *fields, uint32_t parent, struct span key,
                           int32_t place)
{
    return fields->slots[slot_for(fields, parent, key, place)];
}

bool cairn_has_room_for_keys(const struct rows *rows)
{
    return rows->fields.count < MOST_FIELDS / KEPT_SHARE &&
           rows->fields.key_bytes < MOST_KEY_BYTES / KEPT_SHARE;
}

static uint32_t refuse_field(struct rows *rows)
{
    cairn_refuse(rows, CAIRN_INVALID,
                 "the limit of 65535 fields, or 16 MiB of their names, is reached");
    return ROOT;
}

uint32_t cairn_keep_field(struct rows *rows, uint32_t field)
{
    struct fields *fields = &rows->fields;
    for (uint32_t id = field; is_passing(&fields->all[id]); id = fields->all[id].parent) {
        struct field *kept = &fields->all[id];
        fields->passing[kept->level] = ROOT;
        kept->level = 0;
        kept->elder = fields->all[kept->parent].youngest;
        fields->all[kept->parent].youngest = id;
        fields->all[kept->parent].children++;
        fields->key_bytes += kept->key.size;
        fields->slots[slot_for(fields, kept->parent, kept->key, kept->place)] = (uint16_t)id;
    }
    return fields->key_bytes > MOST_KEY_BYTES ? refuse_field(rows) : field;
}

/* The field takes the place of the last of its level. */
static uint32_t add_passing_field(struct rows *rows, struct field field)
{
    struct fields *fields = &rows->fields;
    field.level = fields->all[field.parent].level + 1;
    if (field.level > MOST_LEVELS ||
        (fields->count == MOST_FIELDS && !fields->passing[field.level]))
        return refuse_field(rows);
    char *key = malloc(field.key.size + 1);
    if (!key) {
        cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
        return ROOT;
    }
    field.key.text = memcpy(key, field.key.text, field.key.size);
    uint16_t *id = &fields->passing[field.level];
    if (*id == ROOT)
        *id = (uint16_t)fields->count++;
    else
        free((char *)fields->all[*id].key.text);
    fields->all[*id] = field;
    return *id;
}

uint32_t cairn_column_of(struct rows *rows, uint32_t parent, struct span key, int32_t place,
                         size_t column)
{
    uint32_t field = find_child(&rows->fields, parent, key, place);
    if (field != ROOT)
        return field;
    /* A code in a key is in no cell, but must not vanish. */
    cairn_give_comment(rows, key);
    field = add_passing_field(rows, (struct field){.key = key,
                                                   .parent = parent,
                                                   .place = place,
                                                   .column = (uint32_t)column,
                                                   .is_row = place == ITEM_PLACE});
    bool has_room = cairn_has_room_for_keys(rows) && key.size < LONGEST_WORD &&
                    !is_passing(field_at(rows, parent)) &&
                    field_at(rows, parent)->children < KEPT_CHILDREN;
    return has_room ? cairn_keep_field(rows, field) : field;
}

uint32_t cairn_child(struct rows *rows, uint32_t parent, struct span key, int32_t place)
{
    return cairn_column_of(rows, parent, key, place, 0);
}

uint32_t cairn_item_of(struct rows *rows, uint32_t list)
{
    return cairn_child(rows, list, NO_KEY, ITEM_PLACE);
}

/* The name follows INTO, which may follow words such as OR IGNORE, and which T-SQL leaves out. */
uint32_t cairn_sql_table(struct rows *rows, struct span line)
{
    bool copies = span_starts(line, "copy ") && span_find(line, " FROM stdin;");
    if (rows->sink.is_eager ||
        !(copies || span_starts(line, "insert ") || span_starts(line, "replace ")))
        return ROOT;
    span_cut(&line, ' ');
    bool has_into = false;
    struct span rest = line;
    for (size_t i = 0; i < 4 && !has_into; i++)
        has_into = span_is(span_cut(&rest, ' '), "into");
    rest = span_skip(has_into ? rest : line, " ");
    struct span word = span_cut(&rest, ' ');
    rest = span_strip(rest);
    bool is_statement = has_into
                            ? rest.size == 0 || span_has(line, '(') || span_starts(rest, "value")
                            : copies || span_find(line, "VALUES");
    return is_statement ? cairn_child(rows, ROOT, span_cut(&word, '('), ITEM_PLACE) : ROOT;
}

uint32_t cairn_place_in_cell(struct rows *rows, uint32_t first, size_t place)
{
    field_at(rows, first)->has_long_list |= place > MOST_CODES_IN_A_ROW;
    return place < 2 || place > MOST_CODES_IN_A_ROW
               ? first
               : cairn_child(rows, first, NO_KEY, LIST_PLACES - (int32_t)place);
}

uint32_t cairn_place_in_list(struct rows *rows, uint32_t first, size_t place)
{
    return rows->sink.is_eager ? first : cairn_place_in_cell(rows, first, place);
}

struct list_place cairn_field_in_list(const struct rows *rows, uint32_t field)
{
    const struct field *own = field_at(rows, field);
    bool is_further = own->place < LIST_PLACES && own->place > TABLE_PLACES;
    uint32_t first = is_further ? own->parent : field;
    return (struct list_place){first, is_further ? (size_t)(LIST_PLACES - own->place) : 1,
                               field_at(rows, first)->has_long_list};
}

uint32_t cairn_move_field(struct rows *rows, uint32_t field, uint32_t from, uint32_t to)
{
    while (from != field) {
        uint32_t step = field;
        while (field_at(rows, step)->parent != from)
            step = field_at(rows, step)->parent;
        const struct field *old = field_at(rows, step);
        to = cairn_keep_field(rows, cairn_column_of(rows, to, old->key, old->place, old->column));
        from = step;
    }
    return to;
}

/* A list's items go by the list's key. */
static const struct field *name_giver(const struct rows *rows, uint32_t field)
{
    field = cairn_field_in_list(rows, field).first;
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
    field = cairn_field_in_list(rows, field).first;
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

uint32_t cairn_field_parent(const struct rows *rows, uint32_t field)
{
    return field_at(rows, field)->parent;
}

bool cairn_field_has_keys_of(const struct rows *rows, uint32_t field, uint32_t other)
{
    const struct field *own = name_giver(rows, field);
    uint32_t parent = name_giver(rows, other)->parent;
    for (uint32_t id = field_at(rows, own->parent)->youngest; id != ROOT;
         id = field_at(rows, id)->elder) {
        const struct field *sibling = field_at(rows, id);
        if (sibling != own && sibling->key.size > 0 &&
            !find_child(&rows->fields, parent, sibling->key, sibling->place))
            return false;
    }
    return true;
}

static uint32_t row_of(const struct rows *rows, uint32_t field)
{
    while (!field_at(rows, field)->is_row)
        field = field_at(rows, field)->parent;
    return field;
}

bool cairn_field_is_nested(const struct rows *rows, uint32_t field)
{
    uint32_t row = row_of(rows, field);
    return row != ROOT &&
           (rows->dialect.one_a_line || row_of(rows, field_at(rows, row)->parent) != ROOT);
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
