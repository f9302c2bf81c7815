/* Decoding hex without tables or branches, since values are secrets. */
#ifndef CAIRN_BASE_HEX_H
#define CAIRN_BASE_HEX_H

#include "base/span.h"
#include "core/bytes.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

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

#ifdef __SSE2__

/* Sixteen digits, as eight 16-bit numbers. A character that is no digit leaves high bits in `bad`.
 */
static inline __m128i decode_sixteen(const char *hex, __m128i *bad)
{
    __m128i text = _mm_loadu_si128((const __m128i *)hex);
    __m128i digits = _mm_sub_epi8(text, _mm_set1_epi8('0'));
    __m128i letters = _mm_sub_epi8(text | _mm_set1_epi8(0x20), _mm_set1_epi8('a'));
    __m128i nibbles = _mm_min_epu8(digits | _mm_cmpgt_epi8(digits, _mm_set1_epi8(9)),
                                   _mm_adds_epu8(letters, _mm_set1_epi8(10)));
    *bad |= nibbles;
    return _mm_srli_epi16(_mm_mullo_epi16(nibbles, _mm_set1_epi16(0x1001)), 8);
}

/* The usual width, in a third of the instructions that compilers find. */
static inline uint8_t decode_32_bytes(uint8_t *bytes, const char *hex)
{
    __m128i bad = _mm_setzero_si128();
    for (size_t i = 0; i < 32; i += 16) {
        __m128i first = decode_sixteen(hex + 2 * i, &bad);
        _mm_storeu_si128((__m128i *)(bytes + i),
                         _mm_packus_epi16(first, decode_sixteen(hex + 2 * i + 16, &bad)));
    }
    return _mm_movemask_epi8(_mm_adds_epu8(bad, _mm_set1_epi8(0x70))) != 0;
}

#else
#define decode_32_bytes(bytes, hex) decode_digits(bytes, hex, 32)
#endif

/* Returns false, with the bytes spoilt, if a character is no hex digit. */
static inline bool decode_hex(uint8_t *bytes, const char *hex, size_t size)
{
    uint8_t bad = size == 32 ? decode_32_bytes(bytes, hex) : decode_digits(bytes, hex, size);
    CAIRN_DECLASSIFY(bad);
    return !bad;
}

#endif
