/* The words and marks of free text. */
#ifndef CAIRN_ROWS_WORDS_H
#define CAIRN_ROWS_WORDS_H

#include "rows/reader.h"

enum token_kind {
    /* These can be cells. */
    WORD,
    WHOLE_NUMBER,
    FRACTION,
    PART,
    CODE,

    LABEL, /* the words before a colon or an equals sign */
    MARK   /* a bracket, a quote, # or what ends a value: a comma, a semicolon or & */
};

struct token {
    enum token_kind kind;
    bool is_embedded; /* as a cell is; text.c decides it */
    struct span text;
    uint64_t line;
};

static inline void add_token(struct buffer *tokens, enum token_kind kind, struct span text,
                             uint64_t line)
{
    if (tokens->room - tokens->size <= sizeof(struct token) &&
        !cairn_buffer_room(tokens, sizeof(struct token)))
        return;
    *(struct token *)(tokens->text + tokens->size) = (struct token){kind, false, text, line};
    tokens->size += sizeof(struct token);
}

/* Appends the tokens of `text` to `tokens`, and adds its line feeds to `*line`. */
void cairn_find_tokens(struct rows *rows, struct buffer *tokens, struct span text, uint64_t *line);

/* Narrows `text` to its first whole code, or else to its first part of one. */
enum match cairn_find_code(struct rows *rows, struct span *text);

static inline bool has_code(struct rows *rows, struct span text, enum match least)
{
    return cairn_find_code(rows, &text) >= least;
}

/* Whether the line starts with #, and is not a row such as "#12 CODE" or "#N/A,CODE". */
bool cairn_is_comment(struct rows *rows, struct span line);

/* Whether a label can be told from an id such as "game1042". */
bool cairn_can_be_label(struct span text);

/* Whether it ends in "hash", "seed" or "salt". Without a colon, nothing else tells "Client seed
 * CODE" from "Ann Lee CODE". */
bool cairn_names_a_code(struct span text);

/* Whether a token may be the first word of such a name, and is not what another was set to, as in
 * "id=CR-5 hash=CODE". `first` is the first token of its text. */
bool cairn_may_qualify(const struct token *first, const struct token *word);

static inline bool cairn_starts_as_number(struct span text)
{
    text = span_skip(text, " \t#");
    return text.size > 0 && is_digit(*text.text);
}

#endif
