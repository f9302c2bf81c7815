/* What a cell holds: a value, something that nearly is one, or anything else. */
#ifndef CAIRN_HISTORY_CELL_H
#define CAIRN_HISTORY_CELL_H

#include "base/hex.h"
#include "rows/rows.h"

/* What values look like in this history. */
struct value_form {
    char function[CAIRN_NAME_SIZE]; /* until it is known, any of the right width */
    bool function_known;            /* if not, the first link settles it */
    bool as_words;                  /* six words are a value too */
    size_t width;
    char link_start[CAIRN_LINK_SIZE]; /* how the latest link spelled its function, with the colon */
    size_t link_start_size;
};

/* Enough of a cell to say why it is no value. */
struct flaw {
    uint64_t line; /* 0 for no flaw */
    uint32_t size;
    uint32_t hex_size; /* of the hex that it starts with */
    const char *cause; /* or NULL, if the hex is what is wrong */
    const char *sheet; /* or NULL */
};

/* From the least like a value to the most. */
enum content_kind {
    NOTHING,    /* an empty cell, a dash, or null */
    PLAIN_WORD, /* such as "pending" */
    OTHER_TEXT,
    SOME_HEX, /* a value that was cut, an id or an address */
    DAMAGED,  /* a value with a slip in it, or one that is shortened with dots */
    VALUE
};

struct content {
    enum content_kind kind;
    struct flaw flaw;  /* unless it is a value */
    uint64_t position; /* of a link */
    uint8_t value[CAIRN_MAX_WIDTH];
};

enum {
    SHORTEST_CODE = 8 /* a shorter cell is at most OTHER_TEXT */
};

/* `function` is a name in its printed form. */
void cairn_set_form(struct value_form *form, const char *function, size_t width, bool known);

/* The `match` of a row_sink. */
enum match cairn_match_value(const void *context, struct span *word, const char *end);

/* The sink that reads a history of this form. */
static inline struct row_sink sink_for(const struct value_form *form, void *context,
                                       cairn_status (*take)(void *, const struct row *))
{
    return (struct row_sink){
        context, take, form, cairn_match_value, 2 * form->width, .has_short_codes = form->as_words};
}

/* Fails only for a faulty link, or a link of another function. */
cairn_status cairn_read_cell(struct value_form *form, struct content *content,
                             const struct cell *cell);

/* For a whole code, of which nothing is learned. Returns whether it is a value. */
bool cairn_read_quoted_value(const struct value_form *form, uint8_t *value, struct span code);

/* The quick way, for a cell that is only hex, after 0x or the start of a link like the last. If
 * this is false, the value is spoilt. */
static inline __attribute__((always_inline)) bool read_usual_value(const struct value_form *form,
                                                                   uint8_t *value,
                                                                   uint64_t *position,
                                                                   struct span text)
{
    *position = CAIRN_NO_POSITION;
    if (text.size < 2 * form->width)
        return false;
    size_t front = text.size - 2 * form->width;
    size_t start = form->link_start_size;
    bool usual = front == 0 || (front == 2 && memcmp(text.text, "0x", 2) == 0) ||
                 (start > 0 && front > start && text.text[front - 1] == ':' &&
                  memcmp(text.text, form->link_start, start) == 0 &&
                  span_number((struct span){text.text + start, front - start - 1}, position,
                              CAIRN_MAX_LENGTH));
    return usual && decode_hex(value, text.text + front, form->width);
}

/* These leave a message, and return CAIRN_INVALID. The second is for a history without a value:
 * `likeliest` is its first cell with some hex, if any. */
cairn_status cairn_explain_flaw(const struct value_form *form, const struct flaw *flaw);
cairn_status cairn_explain_emptiness(const struct value_form *form, const struct flaw *likeliest);

#endif
