/* What both kinds of SHA-256 kernel share. The constants are those of FIPS 180-4. */
#ifndef CAIRN_KERNEL_SHA256_CONSTANTS_H
#define CAIRN_KERNEL_SHA256_CONSTANTS_H

#include "function/kernel/lanes.h"

static const uint32_t sha256_start[8] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                                         0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};

static const uint32_t sha256_rounds[64] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2};

/* What follows a message of 32 bytes. */
static const uint32_t sha256_padding[8] = {0x80000000, 0, 0, 0, 0, 0, 0, 256};

INLINE words swap_bytes(words x)
{
    return shuffle_bytes(x, (block){0x00010203, 0x04050607, 0x08090a0b, 0x0c0d0e0f});
}

/* The low 16 bits of each word, as four hex digits. */
INLINE words hex_digits(words x)
{
    x = (x & 0xff) | (x & 0xff00) << 8;
    x = (x | x << 4) & 0x0f0f0f0f;
    words letters = (x + 0x76767676) & 0x80808080;
    return x + 0x30303030 + ((letters - (letters >> 7)) & 0x27272727);
}

#endif
