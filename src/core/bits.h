/* Arithmetic on counters. */
#ifndef CAIRN_CORE_BITS_H
#define CAIRN_CORE_BITS_H

#include <stdint.h>

static inline uint64_t power_of_two(unsigned exponent)
{
    return UINT64_C(1) << exponent;
}

/* The index of the highest set bit of x, which is not zero. */
static inline unsigned highest_bit(uint64_t x)
{
/* Where there is no such instruction, the loop is the shorter code. */
#if defined(__GNUC__) && !defined(__ARM_ARCH_6M__)
    return 63U ^ (unsigned)__builtin_clzll(x);
#else
    unsigned index = 0;
    while (x >>= 1)
        index++;
    return index;
#endif
}

/* The index of the lowest set bit of x, which is not zero. */
static inline unsigned lowest_bit(uint64_t x)
{
    return highest_bit(x & (0 - x));
}

/* The number of bits in x, which is below 2^63. */
static inline unsigned bit_length(uint64_t x)
{
    return highest_bit(2 * x + 1);
}

static inline uint64_t low_bits(uint64_t x, unsigned count)
{
    return x & (power_of_two(count) - 1);
}

static inline uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

#endif
