#include "rows/words.h"

#include "base/hex.h"
#include "core/bits.h"

enum {
    ID_DIGITS = 4,
    LONGEST_QUOTED_LABEL = 16 /* tokens */
};

static const char wide_colon[] = "\xef\xbc\x9a";

/* The bytes of what parts words though it has letters, digits or is not ASCII: %3D, \u0022, a
 * terminal's colours, and Unicode's common spaces and marks. Otherwise 0. */
static inline size_t gap_size(struct span text)
{
    if (*text.text == '%') {
        size_t digits = hex_run(span_after(text, 1));
        return digits >= 2 && digits % 8 != 0 ? 3 : 0;
    }
    if (span_starts(text, "\x1b[")) {
        struct span end = span_skip(span_after(text, 2), "0123456789;");
        return span_starts(end, "m") ? text.size - end.size + 1 : 0;
    }
    if (span_starts(text, "\\u"))
        return hex_run(span_after(text, 2)) >= 4 ? 6 : 0;
    if (span_starts(text, "\xc2\xa0"))
        return 2;
    bool may_be_mark =
        *text.text == '\xe2' || span_starts(text, "\xef\xbb") || span_starts(text, "\xef\xbc");
    return may_be_mark && text.size >= 3 && text.text[1] & text.text[2] & 0x80 ? 3 : 0;
}

/* A short word can only start a code that goes on after a mark: a shortened one, a link, or base64.
 */
static inline bool may_start_code(const struct row_sink *sink, struct span text, size_t size)
{
    if (size >= smaller(sink->code_size / 2, LONG_HEX_RUN) || sink->has_short_codes)
        return true;
    if (size + 2 > text.size || text.text[size] == ' ')
        return false;
    char mark = text.text[size];
    if (mark == '.' || mark == '*')
        return text.text[size + 1] == mark;
    if (mark == '\xe2' || (is_letter(*text.text) && is_one_of(mark, ":,-")))
        return true;
    text.size = (size_t)smaller(text.size, sink->code_size / 2 + 1);
    return is_one_of(mark, "+/-") && word_size(text, "+/-_") > sink->code_size / 2;
}

static inline enum match match_at(struct rows *rows, struct span *word, struct span text)
{
    *word = (struct span){text.text, first_word_size(text)};
    if (word->size == 0 || !may_start_code(&rows->sink, text, word->size))
        return NO_CODE;
    struct span code = *word;
    enum match match = rows->sink.match(rows->sink.form, &code, text.text + text.size);
    word->size = code.size;
    return match;
}

enum match cairn_find_code(struct rows *rows, struct span *text)
{
    enum match best = NO_CODE;
    if (text->size >= 16 && !may_have_code(rows, *text))
        return NO_CODE;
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
                    after_error.size > 0 && is_one_of(*after_error.text, ",;|\t");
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

bool cairn_may_qualify(const struct token *first, const struct token *word)
{
    return word->kind == WORD && !(word > first && word->text.text[-1] == '=');
}

/* Whether the mark at the front of `rest` is part of the word before it, as in a date, a name with
 * a hyphen, 1,234.56 or 6.94E+00. */
static bool joins(struct span word, struct span rest, bool in_brackets)
{
    if (rest.size < 2 || !is_letter_or_digit(rest.text[1]))
        return false;
    char mark = rest.text[0];
    return mark == '-' || mark == '.' ||
           (is_digit(*word.text) && is_digit(rest.text[1]) &&
            (mark == ':' || mark == '/' || (mark == ',' && !in_brackets) ||
             (mark == '+' && lower_case(rest.text[-1]) == 'e')));
}

static bool is_number(struct span word)
{
    if (word.size == 0 || !is_digit(*word.text))
        return false;
    struct span rest = span_skip(span_after(word, digits_at(word)), "0123456789.,");
    if (rest.size > 1 && lower_case(*rest.text) == 'e')
        rest = span_skip(span_after(rest, 1), "+-0123456789");
    return span_skip(rest, "xX").size == 0;
}

/* Reads the word or code at the front of `text`. Its size is 0 if there is none. */
static inline enum token_kind read_word(struct rows *rows, struct span *word, struct span text,
                                        bool in_brackets)
{
    *word = (struct span){text.text, 0};
    for (struct span rest = text, piece; rest.size > 0;) {
        enum match match = match_at(rows, &piece, rest);
        if (match != NO_CODE && word->size == 0) {
            word->size = piece.size;
            return match == WHOLE_CODE ? CODE : PART;
        }
        if (piece.size == 0 && *rest.text & 0x80 && gap_size(rest) == 0)
            piece.size = 1;
        if (match != NO_CODE || piece.size == 0)
            break;
        rest = span_after(rest, piece.size);
        word->size = text.size - rest.size;
        if (rest.size > 0 && *rest.text == ' ')
            break;
        rest = span_after(rest, joins(*word, rest, in_brackets));
    }
    return !is_number(*word) ? WORD : span_is_digits(*word) ? WHOLE_NUMBER : FRACTION;
}

/* How much of what follows a word makes it a label, up to a colon or an equals sign; or else 0. */
static inline size_t label_mark_size(struct span rest)
{
    struct span after = span_skip(span_skip(rest, "\\\"'"), " ");
    if (after.size == 0 || is_letter_or_digit(*after.text) || span_starts(after, "://"))
        return 0;
    size_t size = is_one_of(*after.text, ":=")                                  ? 1
                  : span_starts(after, "%3d") || span_starts(after, wide_colon) ? 3
                                                                                : 0;
    return size > 0 ? rest.size - after.size + size : 0;
}

/* A label may have begun before its last word: at a quote, or as in "client seed". Takes those
 * tokens back, and returns it whole. */
static struct span whole_label(struct buffer *tokens, struct span word, struct span rest)
{
    const struct token *all = (const struct token *)tokens->text;
    size_t count = tokens->size / sizeof *all;
    char quote = *span_skip(rest, "\\").text;
    const char *start = word.text;
    for (size_t i = count;
         is_one_of(quote, "\"'") && i-- > 0 && count - i <= LONGEST_QUOTED_LABEL;) {
        if (all[i].kind >= PART && *all[i].text.text != quote)
            break;
        if (all[i].kind == MARK) {
            start = all[i].text.text + 1;
            count = i;
            break;
        }
    }
    if (count > 0 && cairn_may_qualify(all, &all[count - 1]) && cairn_names_a_code(word) &&
        all[count - 1].text.text + all[count - 1].text.size + 1 == start)
        start = all[--count].text.text;
    tokens->size = count * sizeof *all;
    return (struct span){start, (size_t)(rest.text - start)};
}

void cairn_find_tokens(struct rows *rows, struct buffer *tokens, struct span text, uint64_t *line)
{
    size_t brackets = 0;
    cairn_buffer_room(tokens, 1);
    while ((text = span_skip(text, " ")).size > 0) {
        char first = *text.text;
        struct span word;
        enum token_kind kind = read_word(rows, &word, text, brackets > 0);
        if (word.size == 0) {
            if (is_one_of(first, "[{(]})\"'#,;&"))
                add_token(tokens, MARK, (struct span){text.text, 1}, *line);
            brackets += first == '(' || first == '[';
            brackets -= brackets > 0 && (first == ')' || first == ']');
            *line += first == '\n';
            text = span_after(text, (size_t)larger(gap_size(text), 1));
            continue;
        }
        text = span_after(text, word.size);
        size_t mark = kind == WORD ? label_mark_size(text) : 0;
        if (mark > 0 && cairn_can_be_label(word)) {
            add_token(tokens, LABEL, whole_label(tokens, word, text), *line);
            text = span_after(text, mark);
        } else {
            add_token(tokens, kind, word, *line);
        }
    }
    if (tokens->failed)
        cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
}
