/* Decoding hex without tables or branches, since values are secrets. */
#ifndef CAIRN_BASE_HEX_H
#define CAIRN_BASE_HEX_H

#include "base/span.h"
#include "core/bytes.h"

enum {
    LONG_HEX_RUN = 16 /* digits; a name or a number seldom has as many, and half a value has */
};

static inline uint8_t nibble_of(uint8_t digit)
{
    return (uint8_t)((digit & 15) + (-(digit > '9') & 9));
}

static inline uint8_t is_no_digit(uint8_t c)
{
    return (uint8_t)(((uint8_t)(c - '0') > 9) & ((uint8_t)((c | 0x20) - 'a') > 5));
}

/* How many hex digits the text starts with. */
static inline size_t hex_run(struct span text)
{
    size_t run = 0;
    while (run < text.size && !is_no_digit((uint8_t)text.text[run]))
        run++;
    return run;
}

static inline size_t longest_hex_run(struct span text)
{
    size_t longest = 0;
    for (size_t at = 0; at < text.size; at++) {
        size_t run = hex_run(span_after(text, at));
        longest = run > longest ? run : longest;
        at += run;
    }
    return longest;
}

/* Compilers vectorize this. */
static inline uint8_t decode_digits(uint8_t *restrict bytes, const char *restrict hex, size_t size)
{
    uint8_t bad = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t high = (uint8_t)hex[2 * i];
        uint8_t low = (uint8_t)hex[2 * i + 1];
        bad |= is_no_digit(high) | is_no_digit(low);
        bytes[i] = (uint8_t)(nibble_of(high) << 4 | nibble_of(low));
    }
    return bad;
}

/* Returns false, with the bytes spoilt, if a character is no hex digit. */
static inline bool decode_hex(uint8_t *bytes, const char *hex, size_t size)
{
    uint8_t bad = size == 32 ? decode_digits(bytes, hex, 32) : decode_digits(bytes, hex, size);
    CAIRN_DECLASSIFY(bad);
    return !bad;
}

#endif
