/* Arithmetic that reads the same for a vector and for one lane. The includer gives the types
 * `words` and `longs`. */
#ifndef CAIRN_KERNEL_ARITHMETIC_H
#define CAIRN_KERNEL_ARITHMETIC_H

#include "function/kernel/unroll.h"

INLINE words splat(uint32_t word)
{
    return (words){0} | word;
}

INLINE words rotate_right(words x, unsigned count)
{
    return count == 0 ? x : x >> count | x << (32 - count);
}

/* Makes the compiler finish `x` by itself. Otherwise it may regroup a sum, so that terms which are
 * ready early wait for one that is ready late. */
INLINE words computed_first(words x)
{
#if defined(VECTOR_BYTES) && defined(__aarch64__)
    __asm__("" : "+w"(x));
#elif defined(VECTOR_BYTES) && defined(__x86_64__)
    __asm__("" : "+v"(x));
#elif !defined(VECTOR_BYTES) && defined(__wasm__)
    __asm__("" : "+r"(x));
#endif
    return x;
}

/* Makes the compiler keep `x` for all its uses, and not fold its terms into each. AVX-512 has an
 * XOR of three terms, so there the folding is free. */
INLINE longs computed_once(longs x)
{
#if defined(VECTOR_BYTES) && VECTOR_BYTES == 32
    x = (longs)computed_first((words)x);
#endif
    return x;
}

/* The low 16 bits of each word, as four hex digits. */
INLINE words hex_digits(words x)
{
    x = (x & 0xff) | (x & 0xff00) << 8;
    x = (x | x << 4) & 0x0f0f0f0f;
    words letters = (x + 0x76767676) & 0x80808080;
    return x + 0x30303030 + ((letters - (letters >> 7)) & 0x27272727);
}

INLINE longs rotate_left(longs x, unsigned count)
{
#if defined(VECTOR_BYTES) && VECTOR_BYTES == 32
    /* AVX2 has no rotation, but a shuffle moves whole bytes in one instruction. */
    if (count % 8 == 0 && count > 0) {
        uint64_t picks = 0x0706050403020100;
        picks = picks << count | picks >> (64 - count);
        uint32_t low = (uint32_t)picks;
        uint32_t high = (uint32_t)(picks >> 32);
        return (longs)shuffle_bytes((words)x,
                                    (block){low, high, low + 0x08080808, high + 0x08080808});
    }
#endif
    return count == 0 ? x : x << count | x >> (64 - count);
}

INLINE longs big_endian(longs x)
{
#ifdef VECTOR_BYTES
    return (longs)shuffle_bytes((words)x, (block){0x04050607, 0x00010203, 0x0c0d0e0f, 0x08090a0b});
#else
    x = (x & 0x00ff00ff00ff00ff) << 8 | (x >> 8 & 0x00ff00ff00ff00ff);
    x = (x & 0x0000ffff0000ffff) << 16 | (x >> 16 & 0x0000ffff0000ffff);
    return rotate_left(x, 32);
#endif
}

#endif
