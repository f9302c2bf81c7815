/* Turning a record's text into a pattern. A hole may stand only where the scanner would treat each
 * word that fits it alike. */
#include "core/bits.h"
#include "history/scanner.h"

struct holes {
    size_t count;
    struct hole_place {
        struct span text;
        enum hole kind;
        size_t detail;
    } each[MOST_PIECES];
};

static bool add_hole(struct holes *holes, const char *at, const char *end, enum hole kind,
                     size_t detail)
{
    if (holes->count == MOST_PIECES)
        return false;
    holes->each[holes->count++] = (struct hole_place){{at, (size_t)(end - at)}, kind, detail};
    return true;
}

static bool add_value(struct holes *holes, const struct scanner *scanner, size_t index)
{
    const struct taught_value *value = &scanner->lesson.values[index];
    size_t digits = 2 * scanner->form.width;
    if (value->text.size < digits)
        return false;
    const char *end = value->text.text + value->text.size;
    const char *hex = end - digits;
    if (hex_run_at(hex) != digits || hex_run_at(hex - 1) > 0)
        return false;
    if (!value->is_link)
        return add_hole(holes, hex, end, VALUE_HOLE, index);
    const char *position = hex - 1;
    while (is_digit(position[-1]))
        position--;
    return hex[-1] == ':' && position < hex - 1 && position[-1] == ':' &&
           add_hole(holes, position, hex - 1, POSITION_HOLE, index) &&
           add_hole(holes, hex, end, VALUE_HOLE, index);
}

/* A key's name can take in the words before it, so those become fixed text too. */
static bool fix_phrase(struct holes *holes, const char *at)
{
    while (in_word(at - 1) || at[-1] == ' ' || at[-1] == '-')
        at--;
    for (; holes->count > 0 && holes->each[holes->count - 1].text.text >= at; holes->count--)
        if (holes->each[holes->count - 1].kind == VALUE_HOLE)
            return false;
    return true;
}

static bool add_word(struct holes *holes, const struct scanner *scanner, const char *at)
{
    /* With other words in the holes after it, it could be a link. */
    if (cairn_function_at(at) > 0)
        return false;
    const char *end = word_end(at);
    const char *hex = at[0] == '0' && at[1] == 'x' ? at + 2 : at;
    bool before_colon = after_key(end) || cairn_link_start_at(at) > 0;
    if (hex + hex_run_at(hex) == end && end - hex >= LONG_RUN && end - hex <= CAIRN_MAX_WIDTH &&
        !before_colon)
        return add_hole(holes, hex, end, HEX_HOLE, (size_t)(end - hex));
    if (!cairn_is_idle(&scanner->form, (struct span){at, (size_t)(end - at)}) ||
        (before_colon && !is_digit(*at)))
        return fix_phrase(holes, at);
    if (at + strspn(at, "0123456789") == end)
        return add_hole(holes, at, end, NUMBER_HOLE, 0);
    const char *before = at - 1 - is_quote(at[-1]);
    while (before > scanner->lesson.start && (*before == ' ' || *before == '\t'))
        before--;
    bool kind_counts =
        before_colon || scanner->lesson.has_phrases || *before == '(' || *before == '[';
    return add_hole(holes, at, end,
                    !kind_counts    ? ANY_HOLE
                    : is_digit(*at) ? DIGIT_HOLE
                                    : LETTER_HOLE,
                    0);
}

/* What the scanner makes of these depends on the text around them. */
static bool is_delicate(const char *at)
{
    return (uint8_t)*at >= 0x7f || strchr("#%&*<\033\x1e", *at) || (at[0] == '.' && at[1] == '.') ||
           (at[0] == '\\' && at[1] != 'x' && at[1] != '"');
}

static bool find_holes(struct holes *holes, const struct scanner *scanner, const char *end)
{
    const struct lesson *lesson = &scanner->lesson;
    for (const char *at = lesson->start; at < end; at++)
        if (is_delicate(at))
            return false;
    size_t values = 0;
    for (const char *at = lesson->start; at < end;) {
        size_t index = 0;
        while (index < lesson->value_count && lesson->values[index].text.text != at)
            index++;
        bool is_value = index < lesson->value_count;
        if (is_value ? !add_value(holes, scanner, index)
                     : in_word(at) && !add_word(holes, scanner, at))
            return false;
        /* Such a word could start a link that ends in the next record. */
        if (!is_value && in_word(at) && *word_end(at) == ',' && word_end(at) + 1 == end)
            return false;
        values += is_value;
        at = is_value      ? at + lesson->values[index].text.size
             : in_word(at) ? word_end(at)
                           : at + 1 + (*at == '\\');
    }
    return values == lesson->value_count && add_hole(holes, end, end, NO_HOLE, 0);
}

bool cairn_learn_pattern(struct pattern *pattern, const struct scanner *scanner, const char *end)
{
    const struct lesson *lesson = &scanner->lesson;
    struct holes holes;
    holes.count = 0;
    if (!lesson->start || !find_holes(&holes, scanner, end))
        return false;
    pattern->piece_count = 0;
    const char *at = lesson->start;
    for (const struct hole_place *hole = holes.each; hole < holes.each + holes.count;) {
        if (pattern->piece_count == MOST_PIECES)
            return false;
        struct piece *piece = &pattern->pieces[pattern->piece_count++];
        *piece = (struct piece){.size = (uint8_t)smaller((size_t)(hole->text.text - at), 8)};
        memcpy(&piece->text, at, piece->size);
        memset(&piece->mask, 0xff, piece->size);
        at += piece->size;
        if (at == hole->text.text) {
            piece->hole = (uint8_t)hole->kind;
            piece->detail = (uint8_t)hole->detail;
            at += hole++->text.size;
        }
    }
    pattern->lines = scanner->line - lesson->line;
    pattern->value_count = lesson->value_count;
    for (size_t i = 0; i < lesson->value_count; i++) {
        pattern->fields[i] = lesson->values[i].field;
        pattern->lines_before[i] = lesson->values[i].line - lesson->line;
    }
    return true;
}
