#include "rows/markup.h"

#include <stdlib.h>

#include "base/hex.h"
#include "base/utf8.h"

enum {
    LONGEST_ENTITY = 10
};

/* Returns 0 for a name that is not known, which then stays as it is written. */
static uint32_t entity_meaning(struct span name)
{
    static const struct {
        const char *name;
        uint32_t point;
    } entities[] = {{"amp", '&'},   {"lt", '<'},   {"gt", '>'},        {"quot", '"'},
                    {"apos", '\''}, {"nbsp", ' '}, {"hellip", 0x2026}, {"times", 0xd7}};
    for (size_t i = 0; i < sizeof entities / sizeof *entities; i++)
        if (span_is(name, entities[i].name))
            return entities[i].point;
    bool hex = span_starts(name, "#x");
    char *end = NULL;
    unsigned long point =
        span_starts(name, "#") ? strtoul(name.text + 1 + hex, &end, hex ? 16 : 10) : 0;
    /* A line feed would be counted as one of the input's. */
    return end != name.text + name.size || point > 0x10ffff ? 0
           : point == '\n'                                  ? ' '
                                                            : (uint32_t)point;
}

static void decode_entities(struct span *text)
{
    if (!span_has(*text, '&'))
        return;
    char *to = (char *)text->text;
    for (struct span rest = *text; rest.size > 0;) {
        struct span name = {rest.text + 1,
                            rest.size - 1 < LONGEST_ENTITY ? rest.size - 1 : LONGEST_ENTITY};
        uint32_t point = 0;
        if (*rest.text == '&' && span_has(name, ';')) {
            name = span_cut(&name, ';');
            point = entity_meaning(name);
        }
        if (point)
            to = put_utf8(to, point);
        else
            *to++ = *rest.text;
        rest = span_after(rest, point ? name.size + 2 : 1);
    }
    text->size = (size_t)(to - text->text);
}

static bool starts_tag(const char *at)
{
    return *at == '<' && (is_letter(at[1]) || at[1] & 0x80 || strchr("_/!?", at[1]));
}

static struct span take_name(struct span *rest)
{
    struct span name = {rest->text, 0};
    while (name.size < rest->size && !strchr(" \t\n=/>", name.text[name.size]))
        name.size++;
    *rest = span_after(*rest, name.size);
    while (span_has(name, ':'))
        span_cut(&name, ':');
    return name;
}

/* The > that ends the tag, or NULL. */
static const char *find_tag_end(struct span tag)
{
    const char *end = tag.text + tag.size;
    for (const char *at = tag.text; at < end; at++) {
        if (*at == '>')
            return at;
        if (*at == '=' && at + 1 < end && (at[1] == '"' || at[1] == '\'') &&
            !(at = memchr(at + 2, at[1], (size_t)(end - at - 2))))
            break;
    }
    return NULL;
}

/* Returns the end, or NULL. */
static const char *read_tag(struct markup *item, struct span rest)
{
    bool data = span_starts(rest, "<![cdata[");
    if (data || span_starts(rest, "<!--")) {
        rest = span_after(rest, data ? strlen("<![cdata[") : strlen("<!--"));
        const char *end = span_find(rest, data ? "]]>" : "-->");
        *item = (struct markup){.kind = data ? TEXT : REMARK,
                                .text = {rest.text, end ? (size_t)(end - rest.text) : 0}};
        return end ? end + 3 : NULL;
    }
    const char *end = find_tag_end(rest);
    if (!end)
        return NULL;
    bool closes = rest.text[1] == '/';
    *item = (struct markup){
        .kind = closes                       ? END_TAG
                : strchr("!?", rest.text[1]) ? REMARK
                                             : START_TAG,
        .attributes = {rest.text + 1 + closes, (size_t)(end - rest.text) - 1 - closes},
        .is_empty = end[-1] == '/'};
    item->text = item->kind == REMARK ? item->attributes : take_name(&item->attributes);
    return end + 1;
}

bool cairn_take_markup(struct markup *item, struct input *input)
{
    struct span rest = {input->at, (size_t)(input->end - input->at)};
    bool is_tag = rest.size > 0 && starts_tag(rest.text);
    const char *end = is_tag ? read_tag(item, rest) : rest.text;
    if (!is_tag)
        while (end < input->end && (end = memchr(end + 1, '<', (size_t)(input->end - end - 1))) &&
               !starts_tag(end) && end + 1 < input->end)
            ;
    bool whole = end && (is_tag || end + 1 < input->end);
    if (rest.size == 0 || (!whole && !input->ended))
        return false;
    /* A tag that never ends is text, so that it hides nothing. */
    rest.size = whole ? (size_t)(end - rest.text) : rest.size;
    if (!is_tag || !whole)
        *item = (struct markup){.kind = TEXT, .text = rest};
    item->line_feeds = span_count(rest, '\n');
    if (!is_tag)
        decode_entities(&item->text);
    input->at += rest.size;
    return true;
}

bool cairn_take_attribute(struct span *attributes, struct span *name, struct span *value)
{
    struct span rest = span_skip(*attributes, " \t\n/=>");
    if (rest.size == 0)
        return false;
    *name = take_name(&rest);
    *value = *name;
    rest = span_skip(rest, " \t\n");
    if (span_starts(rest, "=")) {
        rest = span_skip(span_after(rest, 1), " \t\n");
        char closer = (char)(rest.size > 0 && strchr("\"'", *rest.text) ? *rest.text : ' ');
        rest = span_after(rest, closer != ' ');
        *value = span_cut(&rest, closer);
        decode_entities(value);
    }
    *attributes = rest;
    return true;
}
