/* Comparing bytes, and numbers as big-endian bytes. */
#ifndef CAIRN_CORE_BYTES_H
#define CAIRN_CORE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if __STDC_HOSTED__
#include <string.h>
#else
void *memcpy(void *restrict to, const void *restrict from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
#endif

/* The constant-time check defines this, to tell Valgrind that a verdict may steer a branch. */
#ifndef CAIRN_DECLASSIFY
#define CAIRN_DECLASSIFY(verdict) (void)0
#endif

/* Only the verdict depends on the bytes; the time taken does not. */
static inline bool same_bytes(const uint8_t *a, const uint8_t *b, size_t size)
{
    size_t difference = 0;
    size_t i = 0;
    for (; i + sizeof(size_t) <= size; i += sizeof(size_t)) {
        size_t x;
        size_t y;
        memcpy(&x, a + i, sizeof x);
        memcpy(&y, b + i, sizeof y);
        difference |= x ^ y;
    }
    for (; i < size; i++)
        difference |= (size_t)(a[i] ^ b[i]);
    bool same = difference == 0;
    CAIRN_DECLASSIFY(same);
    return same;
}

static inline void put_number(uint8_t *bytes, size_t size, uint64_t number)
{
    for (; size > 0; number >>= 8)
        bytes[--size] = (uint8_t)number;
}

static inline uint64_t get_number(const uint8_t *bytes, size_t size)
{
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return number;
}

#endif
