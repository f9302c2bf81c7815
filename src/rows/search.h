/* Looking at sixteen bytes at a time. */
#ifndef CAIRN_ROWS_SEARCH_H
#define CAIRN_ROWS_SEARCH_H

#include "base/span.h"

/* A comparison of these gives -1 in each byte where it holds. */
typedef int8_t sixteen __attribute__((vector_size(16)));

static inline sixteen sixteen_at(const char *at)
{
    sixteen bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

/* A bit for each byte of a comparison, with the first byte's lowest. */
static inline uint32_t bits_of(sixteen holds)
{
#if defined(__SSE2__)
    return (uint32_t)__builtin_ia32_pmovmskb128((char __attribute__((vector_size(16))))holds);
#elif defined(__wasm_simd128__)
    return __builtin_wasm_bitmask_i8x16(holds);
#else
    const uint64_t add_bytes = UINT64_MAX / 0xff;
    uint64_t halves[2];
    holds &= (sixteen){1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128};
    memcpy(halves, &holds, sizeof halves);
    return (uint32_t)(halves[0] * add_bytes >> 56 | halves[1] * add_bytes >> 56 << 8);
#endif
}

/* The first `a`, `b` or line feed in a reader's input, whose last line feed stops the search. */
static inline char *find_either(const char *at, char a, char b)
{
    for (;; at += 16) {
        sixteen bytes = sixteen_at(at);
        uint32_t found = bits_of((bytes == (int8_t)a) | (bytes == (int8_t)b) | (bytes == '\n'));
        if (found)
            return (char *)at + __builtin_ctz(found);
    }
}

/* The same, for the first byte that comes before '0', or is not ASCII. */
static inline char *find_gap(const char *at)
{
    for (;; at += 16) {
        uint32_t found = bits_of(sixteen_at(at) < '0');
        if (found)
            return (char *)at + __builtin_ctz(found);
    }
}

/* The range is moved to the lowest bytes, so that one comparison tests both of its ends. */
static inline sixteen is_within(sixteen bytes, char first, char last)
{
    typedef uint8_t wrapping __attribute__((vector_size(16)));
    return (sixteen)((wrapping)bytes + (uint8_t)(0x80 - first)) <
           (int8_t)(INT8_MIN + 1 + last - first);
}

/* Which of sixteen bytes are letters, digits or underscores. */
static inline uint32_t word_bits(const char *at)
{
    sixteen bytes = sixteen_at(at);
    return bits_of(is_within(bytes, '0', '9') | is_within(bytes | 0x20, 'a', 'z') | (bytes == '_'));
}

/* The size of the word of those that the text starts with. */
static inline size_t first_word_size(struct span text)
{
    size_t size = 0;
    for (; size + 16 <= text.size; size += 16) {
        uint32_t others = word_bits(text.text + size) ^ 0xffff;
        if (others)
            return size + (size_t)__builtin_ctz(others);
    }
    return size + word_size(span_after(text, size), "_");
}

/* Whether a text of at least 16 bytes has a word of as many, or the dots or stars of a shortened
 * one. Times, names and most URLs have neither. */
static inline bool has_long_word(struct span text)
{
    uint32_t words = 0; /* of the latest 32 bytes */
    uint32_t dots = 0;
    for (size_t at = 0; at < text.size; at += 16) {
        size_t seen = at + 16 > text.size ? at + 16 - text.size : 0;
        sixteen bytes = sixteen_at(text.text + at - seen);
        words = words >> 16 | word_bits(text.text + at - seen) >> seen << 16;
        dots = dots >> 16 | bits_of((bytes == '.') | (bytes == '*')) >> seen << 16;
        uint32_t runs = words & words >> 1;
        runs &= runs >> 2;
        runs &= runs >> 4;
        /* An ellipsis ends in that byte. */
        if ((runs & runs >> 8) | (dots & dots >> 1) | bits_of(bytes == (int8_t)'\xa6'))
            return true;
    }
    return false;
}

#endif
