/* WebAssembly has no Nettle. Its chains run on kernels, and the rest needs only SHA-256. */
#include "base/digest.h"

#include <stdlib.h>

#include "core/bytes.h"

enum {
    BLOCK = 64,
    LENGTH_SIZE = 8,
    INNER_PAD = 0x36,
    OUTER_PAD = 0x5c
};

/* SHA-256's state after each of the two padded keys. */
struct hmac_key {
    uint32_t inner[8], outer[8];
};

/* Ends a hash that has reached `start` after `hashed` bytes. */
static void finish(uint8_t *out, const uint32_t start[8], size_t hashed, const uint8_t *message,
                   size_t size)
{
    uint32_t state[8];
    uint8_t tail[2 * BLOCK] = {0};
    size_t left = size % BLOCK;
    size_t tail_size = left < BLOCK - LENGTH_SIZE ? BLOCK : 2 * BLOCK;
    memcpy(state, start, sizeof state);
    memcpy(tail, message + size - left, left);
    tail[left] = 0x80;
    put_number(tail + tail_size - LENGTH_SIZE, LENGTH_SIZE, 8 * ((uint64_t)hashed + size));
    cairn_sha256_absorb(state, message, size - left);
    cairn_sha256_absorb(state, tail, tail_size);
    for (size_t i = 0; i < 8; i++)
        put_number(out + 4 * i, 4, state[i]);
}

static void absorb_padded(uint32_t state[8], const uint8_t key[BLOCK], uint8_t pad)
{
    uint8_t block[BLOCK];
    for (size_t i = 0; i < BLOCK; i++)
        block[i] = key[i] ^ pad;
    cairn_sha256_midstate(state, block, BLOCK);
}

static void set_key(struct hmac_key *key, const uint8_t *bytes, size_t size)
{
    uint8_t block[BLOCK] = {0};
    if (size > BLOCK) {
        uint32_t start[8];
        cairn_sha256_midstate(start, bytes, 0);
        finish(block, start, 0, bytes, size);
    } else {
        memcpy(block, bytes, size);
    }
    absorb_padded(key->inner, block, INNER_PAD);
    absorb_padded(key->outer, block, OUTER_PAD);
}

struct hmac_key *cairn_hmac_key_new(const uint8_t *bytes, size_t size)
{
    struct hmac_key *key = malloc(sizeof *key);
    if (key)
        set_key(key, bytes, size);
    return key;
}

void cairn_hmac_with_key(uint8_t out[SHA256_SIZE], const struct hmac_key *key,
                         const uint8_t *message, size_t size)
{
    finish(out, key->inner, BLOCK, message, size);
    finish(out, key->outer, BLOCK, out, SHA256_SIZE);
}

void cairn_hmac_sha256(uint8_t out[SHA256_SIZE], const uint8_t *key, size_t key_size,
                       const uint8_t *message, size_t size)
{
    struct hmac_key prepared;
    set_key(&prepared, key, key_size);
    cairn_hmac_with_key(out, &prepared, message, size);
}
