/* Digests on Nettle 3 or 4. */
#include "base/digest.h"

#include <cairn/core.h>
#include <nettle/aes.h>
#include <nettle/hmac.h>
#include <nettle/md4.h>
#include <nettle/md5.h>
#include <nettle/ripemd160.h>
#include <nettle/sha1.h>
#include <nettle/sha2.h>
#include <nettle/sha3.h>
#include <nettle/version.h>
#include <stdlib.h>
#include <string.h>

/* Nettle 4 always writes the whole digest, so `size` must be that on Nettle 3 too. */
#if NETTLE_VERSION_MAJOR >= 4
#define FINISH(hash, context, size, out) hash##_digest(context, out)
#else
#define FINISH(hash, context, size, out) hash##_digest(context, size, out)
#endif

/* Each digest gets a context of its own type, and one too wide for a value does not compile. */
#define DEFINE_DIGEST(hash, HASH)                                                                  \
    void cairn_digest_##hash(uint8_t *out, const uint8_t *message, size_t size)                    \
    {                                                                                              \
        _Static_assert(HASH##_SIZE == HASH##_DIGEST_SIZE, "digest.h must give the true size");     \
        _Static_assert(HASH##_SIZE <= CAIRN_MAX_WIDTH, "a digest must fit in a value");            \
        struct hash##_ctx context;                                                                 \
        hash##_init(&context);                                                                     \
        hash##_update(&context, size, message);                                                    \
        FINISH(hash, &context, HASH##_SIZE, out);                                                  \
        cairn_wipe(&context, sizeof context);                                                      \
    }

DEFINE_DIGEST(md4, MD4)
DEFINE_DIGEST(md5, MD5)
DEFINE_DIGEST(sha1, SHA1)
DEFINE_DIGEST(ripemd160, RIPEMD160)
DEFINE_DIGEST(sha256, SHA256)
DEFINE_DIGEST(sha512, SHA512)

static void absorb(struct sha3_state *state, size_t at, uint8_t byte)
{
    state->a[at / 8] ^= (uint64_t)byte << (at % 8 * 8);
}

/* Nettle cannot pad as Keccak-256 does, so only its permutation is used. */
static void sponge(uint8_t *out, uint8_t padding, const uint8_t *message, size_t size)
{
    struct sha3_state state = {{0}};
    size_t at = 0;
    for (size_t i = 0; i < size; i++) {
        absorb(&state, at++, message[i]);
        if (at == SHA3_256_BLOCK_SIZE) {
            sha3_permute(&state);
            at = 0;
        }
    }
    absorb(&state, at, padding);
    absorb(&state, SHA3_256_BLOCK_SIZE - 1, 0x80);
    sha3_permute(&state);
    for (size_t i = 0; i < SHA3_256_SIZE; i++)
        out[i] = (uint8_t)(state.a[i / 8] >> (i % 8 * 8));
    cairn_wipe(&state, sizeof state);
}

void cairn_digest_keccak256(uint8_t *out, const uint8_t *message, size_t size)
{
    sponge(out, KECCAK_PADDING, message, size);
}

void cairn_digest_sha3_256(uint8_t *out, const uint8_t *message, size_t size)
{
    sponge(out, SHA3_PADDING, message, size);
}

void cairn_digest_aes128(uint8_t *out, const uint8_t *message, size_t size)
{
    static const uint8_t zero_block[AES_BLOCK_SIZE];
    struct aes128_ctx context;
    (void)size;
    aes128_set_encrypt_key(&context, message);
    aes128_encrypt(&context, sizeof zero_block, out, zero_block);
    cairn_wipe(&context, sizeof context);
}

void cairn_labelled_sha256(uint8_t out[SHA256_SIZE], const char *label, const uint8_t *message,
                           size_t size)
{
    struct sha256_ctx context;
    sha256_init(&context);
    sha256_update(&context, strlen(label), (const uint8_t *)label);
    sha256_update(&context, size, message);
    FINISH(sha256, &context, SHA256_SIZE, out);
    cairn_wipe(&context, sizeof context);
}

void cairn_hmac_sha256(uint8_t out[SHA256_SIZE], const uint8_t *key, size_t key_size,
                       const uint8_t *message, size_t size)
{
    struct hmac_sha256_ctx context;
    hmac_sha256_set_key(&context, key_size, key);
    hmac_sha256_update(&context, size, message);
    FINISH(hmac_sha256, &context, SHA256_SIZE, out);
    cairn_wipe(&context, sizeof context);
}

struct hmac_key {
    struct hmac_sha256_ctx context;
};

struct hmac_key *cairn_hmac_key_new(const uint8_t *bytes, size_t size)
{
    struct hmac_key *key = malloc(sizeof *key);
    if (key)
        hmac_sha256_set_key(&key->context, size, bytes);
    return key;
}

void cairn_hmac_with_key(uint8_t out[SHA256_SIZE], const struct hmac_key *key,
                         const uint8_t *message, size_t size)
{
    struct hmac_sha256_ctx context = key->context;
    hmac_sha256_update(&context, size, message);
    FINISH(hmac_sha256, &context, SHA256_SIZE, out);
}

void cairn_sha256_midstate(uint32_t state[8], const uint8_t *blocks, size_t size)
{
    struct sha256_ctx context;
    sha256_init(&context);
    sha256_update(&context, size, blocks);
    memcpy(state, context.state, sizeof context.state);
}
