/* Pieces of text, read as ASCII whatever the locale. */
#ifndef CAIRN_BASE_SPAN_H
#define CAIRN_BASE_SPAN_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

struct span {
    const char *text;
    size_t size;
};

/* The two arguments of "%.*s", cut to suit a message. */
#define SHOWN(span) (int)((span).size < 24 ? (span).size : 24), (span).text

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c)
{
    return (uint8_t)((c | 0x20) - 'a') <= 'z' - 'a';
}

static inline bool is_letter_or_digit(char c)
{
    return is_letter(c) || is_digit(c);
}

static inline bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Unlike strchr, this finds no NUL, and for a constant it is only a few comparisons. */
static inline bool is_one_of(char c, const char *characters)
{
    bool found = false;
    for (size_t i = 0, count = strlen(characters); i < count; i++)
        found |= characters[i] == c;
    return found;
}

static inline struct span span_of(const char *text)
{
    return (struct span){text, strlen(text)};
}

static inline struct span span_after(struct span span, size_t count)
{
    return (struct span){span.text + count, span.size - count};
}

/* `word` is in lower case; the span may be in any. */
static inline bool span_starts(struct span span, const char *word)
{
    for (size_t i = 0; word[i]; i++)
        if (i == span.size || lower_case(span.text[i]) != word[i])
            return false;
    return true;
}

static inline bool span_is(struct span span, const char *word)
{
    return span.size == strlen(word) && span_starts(span, word);
}

static inline bool span_has(struct span span, char c)
{
    return memchr(span.text, c, span.size) != NULL;
}

static inline bool span_equals(struct span a, struct span b)
{
    return a.size == b.size && memcmp(a.text, b.text, a.size) == 0;
}

static inline bool span_equals_in_any_case(struct span a, struct span b)
{
    size_t same = 0;
    while (same < a.size && same < b.size && lower_case(a.text[same]) == lower_case(b.text[same]))
        same++;
    return same == a.size && same == b.size;
}

/* Where `text`, which is not empty, first stands in the span, or NULL. */
static inline const char *span_find(struct span span, const char *text)
{
    size_t size = strlen(text);
    for (const char *at;
         span.size >= size && (at = memchr(span.text, *text, span.size - size + 1));) {
        if (memcmp(at, text, size) == 0)
            return at;
        span = span_after(span, (size_t)(at + 1 - span.text));
    }
    return NULL;
}

static inline size_t span_count(struct span span, char c)
{
    size_t count = 0;
    for (const char *at; span.size > 0 && (at = memchr(span.text, c, span.size)); count++)
        span = span_after(span, (size_t)(at + 1 - span.text));
    return count;
}

/* Drops any of those characters from the front. */
static inline struct span span_skip(struct span span, const char *characters)
{
    while (span.size > 0 && is_one_of(*span.text, characters))
        span = span_after(span, 1);
    return span;
}

/* How many digits it starts with. */
static inline size_t digits_at(struct span span)
{
    size_t count = 0;
    while (count < span.size && is_digit(span.text[count]))
        count++;
    return count;
}

/* How many letters, digits and characters of `also` it starts with. */
static inline size_t word_size(struct span span, const char *also)
{
    size_t size = 0;
    while (size < span.size &&
           (is_letter_or_digit(span.text[size]) || is_one_of(span.text[size], also)))
        size++;
    return size;
}

/* One or more. */
static inline bool span_is_digits(struct span span)
{
    return span.size > 0 && digits_at(span) == span.size;
}

/* Drops what stands before its first digit. */
static inline struct span span_from_digit(struct span span)
{
    while (span.size > 0 && !is_digit(*span.text))
        span = span_after(span, 1);
    return span;
}

/* The same, if that is short, as in CR-5000 or "Game 17". */
static inline struct span span_after_prefix(struct span span)
{
    struct span rest = span_from_digit(span);
    return span.size - rest.size <= 16 && rest.size <= 24 ? rest : span;
}

/* Takes what stands before the first `separator`, or everything, off the front of `rest`. */
static inline struct span span_cut(struct span *rest, char separator)
{
    const char *found = memchr(rest->text, separator, rest->size);
    struct span first = {rest->text, found ? (size_t)(found - rest->text) : rest->size};
    *rest = span_after(*rest, first.size + (found != NULL));
    return first;
}

static inline bool is_wrapping(char c)
{
    return is_space(c) || c == '"' || c == '\'';
}

/* The byte-order mark may start any line, since files get joined. */
static inline struct span span_without_mark(struct span span)
{
    return span.size >= 3 && memcmp(span.text, "\xef\xbb\xbf", 3) == 0 ? span_after(span, 3) : span;
}

/* Drops spaces from both ends, and the byte-order mark. */
static inline struct span span_strip(struct span span)
{
    span = span_without_mark(span);
    while (span.size > 0 && is_space(span.text[0]))
        span = span_after(span, 1);
    while (span.size > 0 && is_space(span.text[span.size - 1]))
        span.size--;
    return span;
}

/* Drops spaces and quotes from both ends, and the byte-order mark of a file that was pasted in. */
static inline struct span span_trim(struct span span)
{
    span = span_without_mark(span);
    while (span.size > 0 && is_wrapping(span.text[0]))
        span = span_after(span, 1);
    while (span.size > 0 && is_wrapping(span.text[span.size - 1]))
        span.size--;
    return span;
}

/* The digits of hex as people paste it. */
static inline struct span span_hex_digits(struct span span)
{
    span = span_trim(span);
    return span_starts(span, "0x") ? span_after(span, 2) : span;
}

/* Reads plain decimal digits, if they make no more than `most`, which is below 2^60. */
static inline bool span_number(struct span span, uint64_t *number, uint64_t most)
{
    *number = 0;
    for (size_t i = 0; i < span.size; i++) {
        if (!is_digit(span.text[i]))
            return false;
        *number = *number * 10 + (uint64_t)(span.text[i] - '0');
        if (*number > most)
            return false;
    }
    return span.size > 0;
}

#endif
