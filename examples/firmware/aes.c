/* AES in software, since the emulator lacks the chip's engine. Use that on a real board. */
#include "aes.h"

#include <string.h>

static uint8_t sbox[256];

static uint8_t twice(unsigned x)
{
    return (uint8_t)(x << 1 ^ (x >> 7) * 0x1b);
}

/* The powers of 3 run through the field, so the inverse of 3^i is 3^(255-i). */
void aes_prepare(void)
{
    uint8_t powers[256] = {1};
    for (int i = 1; i < 256; i++)
        powers[i] = powers[i - 1] ^ twice(powers[i - 1]);
    sbox[0] = 0x63;
    for (int i = 0; i < 255; i++) {
        unsigned x = powers[255 - i];
        x ^= x << 1 ^ x << 2 ^ x << 3 ^ x << 4;
        sbox[powers[i]] = (uint8_t)(x ^ x >> 8 ^ 0x63);
    }
}

int aes_step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    (void)context, (void)position;
    uint8_t key[16];
    uint8_t shifted[16];
    memcpy(key, in, 16);
    memcpy(out, key, 16);
    for (uint8_t round = 1, constant = 1; round <= 10; round++, constant = twice(constant)) {
        for (unsigned i = 0; i < 16; i++) {
            key[i] ^= i >= 4 ? key[i - 4] : sbox[key[12 + (i + 1) % 4]] ^ (i ? 0 : constant);
            shifted[i] = sbox[out[5 * i % 16]];
        }
        for (unsigned i = 0; i < 16; i++) {
            const uint8_t *column = shifted + i / 4 * 4;
            unsigned mixed = column[0] ^ column[1] ^ column[2] ^ column[3] ^
                             twice(shifted[i] ^ column[(i + 1) % 4]);
            out[i] = (uint8_t)(key[i] ^ shifted[i] ^ (round < 10 ? mixed : 0));
        }
    }
    return 0;
}
