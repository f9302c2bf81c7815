/* Finding bytes in a reader's input, many at a time. Its last line feed stops each search. */
#ifndef CAIRN_ROWS_SEARCH_H
#define CAIRN_ROWS_SEARCH_H

#include "base/span.h"

#ifdef __SSE2__
#include <emmintrin.h>

/* The first `a`, `b` or line feed. */
static inline char *find_either(const char *at, char a, char b)
{
    for (;; at += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)at);
        int found = _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(a)) |
                                      _mm_cmpeq_epi8(bytes, _mm_set1_epi8(b)) |
                                      _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n')));
        if (found)
            return (char *)at + __builtin_ctz((unsigned)found);
    }
}

/* The first byte that comes before '0', or is not ASCII. */
static inline char *find_gap(const char *at)
{
    for (;; at += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)at);
        int found = _mm_movemask_epi8(_mm_cmplt_epi8(bytes, _mm_set1_epi8('0')));
        if (found)
            return (char *)at + __builtin_ctz((unsigned)found);
    }
}

#else

#define EACH_BYTE(byte) (UINT64_MAX / 0xff * (uint8_t)(byte))

static inline uint64_t eight_bytes(const char *at)
{
    uint64_t bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

static inline bool has_byte(const char *at, char wanted)
{
    uint64_t others = eight_bytes(at) ^ EACH_BYTE(wanted);
    return (others - EACH_BYTE(1)) & ~others & EACH_BYTE(0x80);
}

static inline char *find_either(const char *at, char a, char b)
{
    while (!has_byte(at, a) && !has_byte(at, b) && !has_byte(at, '\n'))
        at += 8;
    while (*at != a && *at != b && *at != '\n')
        at++;
    return (char *)at;
}

static inline char *find_gap(const char *at)
{
    while (!(((eight_bytes(at) - EACH_BYTE('0')) | eight_bytes(at)) & EACH_BYTE(0x80)))
        at += 8;
    while ((int8_t)*at >= '0')
        at++;
    return (char *)at;
}

#endif
#endif
