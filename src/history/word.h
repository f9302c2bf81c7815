/* One word of a history: a value, something that nearly is one, or anything else. */
#ifndef CAIRN_HISTORY_WORD_H
#define CAIRN_HISTORY_WORD_H

#include <cairn/function.h>

#include "base/hex.h"
#include "base/span.h"

enum {
    LONG_RUN = 16 /* one slip leaves at least half of a value's digits in a run */
};

/* From the least like a value to the most. */
enum likeness {
    NULL_WORD, /* such as null or None */
    PLAIN_WORD,
    NUMBER,
    SOME_HEX, /* a long run of hex digits, as an id has */
    LONG_HEX, /* over half a value: one that was cut, or an address */
    DAMAGED,  /* a value with a slip in it, or one that is shortened with dots */
    VALUE
};

/* Enough of a word to say why it is no value, without keeping what may be a secret. */
struct flaw {
    uint64_t line; /* 0 for no flaw */
    uint32_t size;
    uint32_t hex_size; /* of the hex that it starts with */
    enum {
        NOT_HEX,
        WRONG_HEX,
        SHORTENED,
        WRONG_WORDS
    } kind;
};

struct word {
    enum likeness likeness;
    struct span text;
    struct flaw flaw;
    bool embedded;     /* in a URL or the like, and not standing by itself */
    uint64_t position; /* of a link */
    uint8_t value[CAIRN_MAX_WIDTH];
};

/* What values look like in this history. */
struct value_form {
    char function[CAIRN_NAME_SIZE]; /* until it is known, any of the right width */
    bool function_known;            /* if not, the first link settles it */
    bool as_words;                  /* six words are a value too */
    size_t width;
    char link_start[CAIRN_LINK_SIZE]; /* how the latest link spelled its function, with the colon */
    size_t link_start_size;
};

/* Letters, digits, _ and whatever is not ASCII, but for Unicode's common spaces and marks. */
static inline bool in_word(const char *at)
{
    uint8_t byte = (uint8_t)*at;
    if (byte < 0x80)
        return ((uint8_t)((byte | 0x20) - 'a') < 26) | ((uint8_t)(byte - '0') < 10) | (byte == '_');
    return byte != 0xe2 && (byte != 0xc2 || at[1] != '\xa0') && (byte != 0xef || at[1] != '\xbb');
}

static inline const char *word_end(const char *at)
{
    while (in_word(at))
        at++;
    return at;
}

static inline size_t hex_run_at(const char *at)
{
    const char *end = at;
    while (!is_no_digit((uint8_t)*end))
        end++;
    return (size_t)(end - at);
}

static inline bool is_quote(char c)
{
    return c == '"' || c == '\'';
}

/* What follows the colon or equals sign after a word, or NULL if there is none. */
static inline const char *after_key(const char *end)
{
    for (int i = 0; i < 3 && (is_quote(*end) || *end == '\\'); i++)
        end++;
    while (*end == ' ')
        end++;
    return *end == ':' || *end == '=' ? end + 1 : NULL;
}

/* The usual width gets a few instructions, and not a call. */
static inline void copy_value(uint8_t *to, const struct word *word, size_t width)
{
    if (width == 32)
        memcpy(to, word->value, 32);
    else
        memcpy(to, word->value, width);
}

/* A longer word may be much like a value. */
static inline size_t longest_idle(const struct value_form *form)
{
    return (form->width < LONG_RUN ? form->width : LONG_RUN) - 1;
}

/* Whether it has much hex, but is too far from a value to be taken for one. */
static inline bool is_other_hex(enum likeness likeness)
{
    return likeness == SOME_HEX || likeness == LONG_HEX;
}

static inline const char *skip_blanks(const char *at)
{
    while (*at == ' ' || *at == '\t')
        at++;
    return at;
}

/* `function` is a name in its printed form. */
void cairn_set_form(struct value_form *form, const char *function, size_t width, bool known);

/* Reads the word, link or six words at `at`, which has a line end or NUL after it and 64 readable
 * bytes before it. It fails only for a faulty link, or a link of another function. */
cairn_status cairn_read_word(struct value_form *form, struct word *word, const char *at);

/* The bytes of NAME[,OPTION=VALUE...]: at `at`, whatever the name, or 0. */
size_t cairn_link_start_at(const char *at);

/* The same, but only if the name is a function's. */
size_t cairn_function_at(const char *at);

/* Whether it ends as "hash" or "Server seed" does. */
bool cairn_names_values(struct span name);

/* Whether the word's own spelling means nothing to the scanner, unless it starts a key or link. */
bool cairn_is_idle(const struct value_form *form, struct span word);

/* Leaves a message that says what is wrong at the flaw's line, and returns CAIRN_INVALID. */
cairn_status cairn_explain_flaw(const struct value_form *form, const struct flaw *flaw);

/* If the text at `at` could be `width` bytes in base58 or base64: a sentence that says so, with the
 * way out. Otherwise NULL. */
const char *cairn_other_encoding_at(const char *at, size_t width);

#endif
