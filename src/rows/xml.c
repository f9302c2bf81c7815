/* XML. A field is a path of elements and attributes, and a row is an element that repeats. */
#include <stdlib.h>

#include "rows/markup.h"

struct element {
    uint32_t field;
    uint64_t serial;
    size_t first_cell;
    bool has_children;
};

struct xml {
    struct element open[MOST_DEPTH]; /* the first is the document */
    size_t depth;
    uint64_t elements;
    struct buffer text; /* since the last tag */
    uint64_t text_line;
};

/* An element with neither text nor children is an empty cell. */
static void take_text(struct rows *rows, struct xml *xml, bool is_leaf)
{
    struct span all = buffer_text(&xml->text);
    struct span text = span_strip(all);
    if (text.size > 0 || is_leaf) {
        struct span blanks = {all.text, (size_t)(text.text - all.text)};
        uint64_t line = text.size > 0 ? xml->text_line + span_count(blanks, '\n') : rows->line;
        uint32_t field = xml->open[xml->depth].field;
        /* A list that is deep enough to be in a row. */
        if (is_leaf && xml->depth > 2)
            field = cairn_place_in_list(rows, field, field_at(rows, field)->repeats);
        add_cell(rows, CELL(text, line, field));
        cairn_copy_cells(rows);
    }
    xml->text.size = 0;
}

static void end_element(struct rows *rows, struct xml *xml)
{
    const struct element *element = &xml->open[xml->depth];
    take_text(rows, xml, !element->has_children);
    if (field_at(rows, element->field)->is_row)
        end_row(rows, element->first_cell);
    xml->depth -= xml->depth > 0;
}

static void start_element(struct rows *rows, struct xml *xml, struct markup *tag)
{
    take_text(rows, xml, false);
    if (xml->depth + 1 == MOST_DEPTH) {
        cairn_refuse(rows, CAIRN_INVALID, "the limit of 255 elements inside each other is reached");
        return;
    }
    struct element *parent = &xml->open[xml->depth];
    struct span key = tag->text;
    struct attribute attribute;
    /* Databases write <field name="hash">. */
    if ((span_is(without_prefix(key), "field") || span_is(without_prefix(key), "column")) &&
        span_starts(span_strip(tag->attributes), "name=") && cairn_take_attribute(&attribute, tag))
        key = attribute.value;
    uint32_t id = cairn_child(rows, parent->field, key, 0);
    struct field *field = field_at(rows, id);
    if (field->last_seen == parent->serial + 1 && !field->is_row) {
        field->is_row = true;
        if (field->first_cell < rows->cell_count)
            end_row(rows, field->first_cell);
    }
    field->repeats = field->last_seen == parent->serial + 1 ? field->repeats + 1 : 1;
    field->last_seen = parent->serial + 1;
    field->first_cell = rows->cell_count;
    parent->has_children = true;
    xml->open[++xml->depth] = (struct element){id, ++xml->elements, rows->cell_count, false};
    while (cairn_take_attribute(&attribute, tag))
        add_cell(rows, CELL(attribute.value, rows->line + attribute.line_feeds,
                            cairn_child(rows, id, attribute.name, KEY_PLACE)));
    if (tag->is_empty)
        end_element(rows, xml);
}

static void read_xml(struct rows *rows, void *state, struct input *input)
{
    struct xml *xml = state;
    for (struct markup item; rows->status == CAIRN_OK && cairn_take_markup(&item, input);) {
        if (item.kind == TEXT) {
            xml->text_line = xml->text.size == 0 ? rows->line : xml->text_line;
            cairn_buffer_add(&xml->text, item.text);
        } else if (item.kind == START_TAG) {
            start_element(rows, xml, &item);
        } else {
            cairn_give_comment(rows, item.text);
            cairn_give_comment(rows, item.attributes);
            if (item.kind == END_TAG && xml->depth > 0)
                end_element(rows, xml);
        }
        rows->line += item.line_feeds;
    }
    if (xml->text.failed)
        cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
    while (input->ended && xml->depth > 0)
        end_element(rows, xml);
    if (input->ended)
        end_element(rows, xml);
}

static void free_xml(void *state)
{
    free(((struct xml *)state)->text.text);
}

const struct format cairn_xml_format = {"markup", sizeof(struct xml), read_xml, free_xml};
