#include "rows/words.h"

#include "base/hex.h"

enum {
    ID_DIGITS = 4,
    LONGEST_QUOTED_LABEL = 16 /* tokens */
};

static const char wide_colon[] = "\xef\xbc\x9a";

static size_t ascii_word_size(struct span text)
{
    size_t size = 0;
    while (size < text.size && (is_letter_or_digit(text.text[size]) || text.text[size] == '_'))
        size++;
    return size;
}

/* The bytes of what parts words though it has letters, digits or is not ASCII: %3D, \u0022, and
 * Unicode's common spaces and marks. Otherwise 0. */
static size_t gap_size(struct span text)
{
    if (*text.text == '%') {
        size_t digits = hex_run(span_after(text, 1));
        return digits >= 2 && digits % 8 != 0 ? 3 : 0;
    }
    if (span_starts(text, "\\u"))
        return hex_run(span_after(text, 2)) >= 4 ? 6 : 0;
    if (span_starts(text, "\xc2\xa0"))
        return 2;
    return text.size >= 3 && (*text.text == '\xe2' || span_starts(text, "\xef\xbb") ||
                              span_starts(text, "\xef\xbc"))
               ? 3
               : 0;
}

static enum match match_at(struct rows *rows, struct span *word, struct span text)
{
    *word = (struct span){text.text, ascii_word_size(text)};
    return word->size > 0 ? rows->sink.match(rows->sink.context, word, text.text + text.size)
                          : NO_CODE;
}

enum match cairn_find_code(struct rows *rows, struct span *text)
{
    enum match best = NO_CODE;
    for (struct span rest = *text, word; rest.size > 0 && best != WHOLE_CODE;) {
        enum match match = match_at(rows, &word, rest);
        if (match > best) {
            best = match;
            *text = word;
        }
        size_t size = word.size > 0 ? word.size : gap_size(rest);
        rest = span_after(rest, size > 0 ? size : 1);
    }
    return best;
}

bool cairn_is_comment(struct rows *rows, struct span line)
{
    line = span_strip(line);
    if (!span_starts(line, "#"))
        return false;
    struct span word;
    struct span rest = span_after(line, 1);
    enum match first = match_at(rows, &word, rest);
    /* A spreadsheet's error, such as #DIV/0!, fills a cell. */
    struct span after_error = span_skip(rest, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0/!?");
    bool is_error = word.size > 0 && after_error.text > word.text + word.size &&
                    after_error.size > 0 && strchr(",;|\t", *after_error.text);
    bool is_cell = is_error || first == PART_OF_CODE || (word.size > 0 && is_digit(*word.text));
    rest = span_after(rest, word.size);
    return !is_cell || first == WHOLE_CODE || cairn_find_code(rows, &rest) != WHOLE_CODE;
}

bool cairn_can_be_label(struct span text)
{
    size_t digits = 0;
    for (size_t i = 0; i < text.size && digits < ID_DIGITS; i++)
        digits = is_digit(text.text[i]) ? digits + 1 : 0;
    return digits < ID_DIGITS && span_skip(text, "0123456789").size > 0;
}

bool cairn_names_a_code(struct span text)
{
    struct span ending = span_after(text, text.size > 4 ? text.size - 4 : 0);
    return span_is(ending, "hash") || span_is(ending, "seed") || span_is(ending, "salt");
}

/* Whether the mark at the front of `rest` is part of the word before it, as in a date, a name with
 * a hyphen, or 1,234.56. */
static bool joins(struct span word, struct span rest, bool in_brackets)
{
    if (rest.size < 2 || !is_letter_or_digit(rest.text[1]))
        return false;
    char mark = rest.text[0];
    return mark == '-' || mark == '.' ||
           (is_digit(*word.text) && is_digit(rest.text[1]) &&
            (mark == ':' || mark == '/' || (mark == ',' && !in_brackets)));
}

/* Reads the word or code at the front of `text`. Its size is 0 if there is none. */
static struct token read_word(struct rows *rows, struct span text, bool in_brackets)
{
    struct token word = {WORD, {text.text, 0}, 0};
    for (struct span rest = text, piece; rest.size > 0;) {
        enum match match = match_at(rows, &piece, rest);
        if (match != NO_CODE && word.text.size == 0)
            return (struct token){match == WHOLE_CODE ? CODE : PART, piece, 0};
        if (piece.size == 0 && *rest.text & 0x80 && gap_size(rest) == 0)
            piece.size = 1;
        if (match != NO_CODE || piece.size == 0)
            break;
        rest = span_after(rest, piece.size);
        word.text.size = text.size - rest.size;
        rest = span_after(rest, joins(word.text, rest, in_brackets));
    }
    if (word.text.size > 0 && is_digit(*text.text) &&
        span_skip(span_skip(word.text, "0123456789.,"), "xX").size == 0)
        word.kind = span_is_digits(word.text) ? WHOLE_NUMBER : FRACTION;
    return word;
}

/* If a colon or an equals sign follows the word, makes it a label, and takes those off `rest`. */
static void look_for_label(struct buffer *tokens, struct token *word, struct span *rest)
{
    struct span after = span_skip(span_skip(*rest, "\\\"'"), " ");
    size_t size = span_starts(after, "%3d") || span_starts(after, wide_colon) ? 3
                  : span_starts(after, "://")                                 ? 0
                  : span_starts(after, ":") || span_starts(after, "=")        ? 1
                                                                              : 0;
    if (size == 0 || !cairn_can_be_label(word->text))
        return;
    const struct token *all = (const struct token *)tokens->text;
    size_t count = tokens->size / sizeof *all;
    char quote = *span_skip(*rest, "\\").text;
    const char *start = word->text.text;
    for (size_t i = count; strchr("\"'", quote) && i-- > 0 && count - i <= LONGEST_QUOTED_LABEL;) {
        if (all[i].kind >= PART && *all[i].text.text != quote)
            break;
        if (all[i].kind == MARK) {
            start = all[i].text.text + 1;
            count = i;
            break;
        }
    }
    if (count > 0 && all[count - 1].kind == WORD && cairn_names_a_code(word->text) &&
        all[count - 1].text.text + all[count - 1].text.size + 1 == start)
        start = all[--count].text.text;
    tokens->size = count * sizeof *all;
    *word = (struct token){LABEL, {start, (size_t)(rest->text - start)}, word->line};
    *rest = span_after(after, size);
}

void cairn_find_tokens(struct rows *rows, struct buffer *tokens, struct span text, uint64_t *line)
{
    size_t brackets = 0;
    cairn_buffer_room(tokens, 1);
    while (text.size > 0) {
        struct token token = read_word(rows, text, brackets > 0);
        char first = *text.text;
        token.line = *line;
        if (token.text.size == 0 && first && strchr("[{(]})\"'#,;&", first))
            token = (struct token){MARK, {text.text, 1}, *line};
        brackets += first == '(' || first == '[';
        brackets -= brackets > 0 && (first == ')' || first == ']');
        *line += first == '\n';
        size_t size = token.text.size > 0 ? token.text.size : gap_size(text);
        text = span_after(text, size > 0 ? size : 1);
        if (token.text.size == 0)
            continue;
        if (token.kind == WORD)
            look_for_label(tokens, &token, &text);
        cairn_buffer_add(tokens, (struct span){(const char *)&token, sizeof token});
    }
    if (tokens->failed)
        cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
}
