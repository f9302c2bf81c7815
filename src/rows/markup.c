/* Tags end where the HTML standard's tokenizer ends them, so that none hides what a browser shows.
 */
#include "rows/markup.h"

#define SPACES " \t\n\r\f"

static bool starts_tag(const char *at)
{
    return *at == '<' && (is_letter(at[1]) || at[1] & 0x80 || is_one_of(at[1], "_/!?"));
}

/* Takes what stands before the first space, or the first of `ends`. */
static inline struct span take_until(struct span *rest, const char *ends)
{
    struct span front = {rest->text, 0};
    while (front.size < rest->size && !is_one_of(front.text[front.size], SPACES) &&
           !is_one_of(front.text[front.size], ends))
        front.size++;
    *rest = span_after(*rest, front.size);
    return front;
}

/* Takes what follows an attribute's equals sign. */
static struct span take_value(struct span *rest)
{
    *rest = span_skip(*rest, SPACES);
    if (rest->size == 0 || !is_one_of(*rest->text, "\"'"))
        return take_until(rest, ">");
    char quote = *rest->text;
    *rest = span_after(*rest, 1);
    return span_cut(rest, quote);
}

/* Each of these reads the item at the front of `rest`, and returns its end, or NULL. */

static const char *read_tag(struct markup *item, struct span rest)
{
    bool closes = rest.text[1] == '/';
    rest = span_after(rest, 1 + (size_t)closes);
    *item = (struct markup){.kind = closes ? END_TAG : START_TAG, .text = take_until(&rest, "/>")};
    const char *start = rest.text;
    while (rest.size > 0 && *rest.text != '>') {
        bool assigns = *rest.text == '=';
        rest = span_after(rest, 1);
        if (assigns)
            take_value(&rest);
    }
    item->attributes = (struct span){start, (size_t)(rest.text - start)};
    item->is_empty = rest.text[-1] == '/';
    return rest.size > 0 ? rest.text + 1 : NULL;
}

/* A comment ends with --> or --!>, and the first may share its dashes with the start. */
static bool ends_comment(struct span before)
{
    const char *end = before.text + before.size;
    return memcmp(end - 2, "--", 2) == 0 || (before.size >= 7 && memcmp(end - 3, "--!", 3) == 0);
}

static const char *read_remark(struct markup *item, struct span rest)
{
    struct span text = {rest.text, 1};
    const char *end;
    do {
        if (!(end = memchr(text.text + text.size + 1, '>', rest.size - text.size - 1)))
            return NULL;
        text.size = (size_t)(end - text.text);
    } while (span_starts(rest, "<!--") && !ends_comment(text));
    *item = (struct markup){.kind = REMARK, .text = text};
    return end + 1;
}

static const char *read_data(struct markup *item, struct span rest)
{
    rest = span_after(rest, strlen("<![cdata["));
    const char *end = span_find(rest, "]]>");
    *item = (struct markup){.kind = TEXT, .text = {rest.text, end ? (size_t)(end - rest.text) : 0}};
    return end ? end + strlen("]]>") : NULL;
}

static const char *read_text(struct markup *item, struct span rest)
{
    const char *last = rest.text + rest.size - 1;
    const char *end = rest.text;
    do
        end = end < last ? memchr(end + 1, '<', (size_t)(last - end - 1)) : NULL;
    while (end && !starts_tag(end));
    *item = (struct markup){.kind = TEXT, .text = {rest.text, end ? (size_t)(end - rest.text) : 0}};
    return end;
}

bool cairn_take_markup(struct markup *item, struct input *input)
{
    struct span rest = {input->at, (size_t)(input->end - input->at)};
    if (rest.size == 0)
        return false;
    bool is_text = !starts_tag(rest.text);
    const char *end = is_text                          ? read_text(item, rest)
                      : !is_one_of(rest.text[1], "!?") ? read_tag(item, rest)
                      : span_starts(rest, "<![cdata[") ? read_data(item, rest)
                                                       : read_remark(item, rest);
    if (!end && !input->ended)
        return false;
    /* A tag that never ends is text, so that it hides nothing. */
    if (end)
        rest.size = (size_t)(end - rest.text);
    else
        *item = (struct markup){.kind = TEXT, .text = rest};
    item->line_feeds = span_count(rest, '\n');
    if (is_text)
        cairn_show_text(&item->text);
    input->at += rest.size;
    return true;
}

bool cairn_take_attribute(struct attribute *attribute, struct markup *tag)
{
    struct span all = tag->attributes;
    struct span rest = span_skip(all, SPACES "/=>");
    if (rest.size == 0)
        return false;
    attribute->line_feeds =
        tag->taken_line_feeds + span_count((struct span){all.text, all.size - rest.size}, '\n');
    attribute->name = attribute->value = take_until(&rest, "=/>");
    rest = span_skip(rest, SPACES);
    bool has_value = span_starts(rest, "=");
    if (has_value) {
        rest = span_after(rest, 1);
        attribute->value = take_value(&rest);
    }
    tag->taken_line_feeds += span_count((struct span){all.text, all.size - rest.size}, '\n');
    tag->attributes = rest;
    if (has_value)
        cairn_show_text(&attribute->value);
    return true;
}
