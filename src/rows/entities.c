/* The text of HTML and XML, as a browser shows it. */
#include "base/hex.h"
#include "base/utf8.h"
#include "rows/markup.h"

enum {
    LAST_POINT = 0x10ffff
};

/* Each of these reads the front of `text`, and returns how much that took; 0 if it is no such
 * thing. */

static size_t read_named_entity(uint32_t *point, struct span text)
{
    static const struct {
        const char *name;
        uint32_t point;
    } entities[] = {{"&amp;", '&'},       {"&lt;", '<'},        {"&gt;", '>'},
                    {"&quot;", '"'},      {"&apos;", '\''},     {"&nbsp;", 0xa0},
                    {"&ensp;", 0x2002},   {"&emsp;", 0x2003},   {"&numsp;", 0x2007},
                    {"&thinsp;", 0x2009}, {"&hairsp;", 0x200a}, {"&shy;", 0xad},
                    {"&zwnj;", 0x200c},   {"&zwj;", 0x200d},    {"&zerowidthspace;", 0x200b},
                    {"&hyphen;", 0x2010}, {"&dash;", 0x2010},   {"&ndash;", 0x2013},
                    {"&mdash;", 0x2014},  {"&horbar;", 0x2015}, {"&minus;", 0x2212},
                    {"&hellip;", 0x2026}, {"&times;", 0xd7}};
    for (size_t i = 0; i < sizeof entities / sizeof *entities; i++) {
        *point = entities[i].point;
        if (span_starts(text, entities[i].name))
            return strlen(entities[i].name);
    }
    return 0;
}

/* A browser needs no semicolon after the digits. */
static size_t read_numeric_entity(uint32_t *point, struct span text)
{
    bool is_hex = span_starts(text, "&#x");
    size_t start = strlen("&#") + is_hex;
    size_t end = start + (is_hex ? hex_run : digits_at)(span_after(text, start));
    *point = 0;
    for (size_t i = start; i < end && *point <= LAST_POINT; i++)
        *point = *point * (is_hex ? 16 : 10) + nibble_of((uint8_t)text.text[i]);
    return *point == 0 || *point > LAST_POINT ? 0 : end + span_starts(span_after(text, end), ";");
}

/* UTF-8's spaces and invisible characters start with one of two bytes. */
static size_t read_character(uint32_t *point, struct span text)
{
    size_t size = *text.text == '\xc2' ? 2 : *text.text == '\xe2' ? 3 : 0;
    *point = 2;
    for (size_t i = 1; i < size; i++) {
        if (i == text.size || (text.text[i] & 0xc0) != 0x80)
            return 0;
        *point = *point << 6 | (text.text[i] & 0x3f);
    }
    return size;
}

/* A control character counts too, since a line feed would be taken for one of the input's. */
static bool is_blank(uint32_t point)
{
    return point < ' ' || point == 0xa0 || (point >= 0x2000 && point <= 0x200a) || point == 0x202f;
}

static bool is_invisible(uint32_t point)
{
    return point == 0xad || (point >= 0x200b && point <= 0x200f) || point == 0x2060;
}

void cairn_show_text(struct span *text)
{
    uint8_t needs_work = 0;
    for (size_t i = 0; i < text->size; i++)
        needs_work |= (text->text[i] == '&') | ((text->text[i] | 0x20) == '\xe2');
    if (!needs_work)
        return;
    char *to = (char *)text->text;
    for (struct span rest = *text; rest.size > 0;) {
        uint32_t point;
        size_t size = *rest.text != '&'         ? read_character(&point, rest)
                      : span_starts(rest, "&#") ? read_numeric_entity(&point, rest)
                                                : read_named_entity(&point, rest);
        if (size == 0)
            *to++ = *rest.text;
        else if (!is_invisible(point))
            to = put_utf8(to, is_blank(point) ? ' ' : point);
        rest = span_after(rest, size > 0 ? size : 1);
    }
    text->size = (size_t)(to - text->text);
}
