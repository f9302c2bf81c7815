/* The table of functions, and each one's step on Nettle. */
#include <nettle/aes.h>
#include <nettle/md4.h>
#include <nettle/md5.h>
#include <nettle/nettle-meta.h>
#include <nettle/sha1.h>
#include <nettle/sha2.h>
#include <nettle/sha3.h>

#include "core/bytes.h"
#include "function/recipe.h"

static void digest_with(const struct nettle_hash *hash, uint8_t *out, const uint8_t *message,
                        size_t size)
{
    union {
        struct md4_ctx md4;
        struct md5_ctx md5;
        struct sha1_ctx sha1;
        struct sha256_ctx sha256;
        struct sha512_ctx sha512;
    } context;
    hash->init(&context);
    hash->update(&context, size, message);
    hash->digest(&context, hash->digest_size, out);
    cairn_wipe(&context, hash->context_size);
}

static void sha256(uint8_t *out, const uint8_t *message, size_t size)
{
    digest_with(&nettle_sha256, out, message, size);
}

static void sha512(uint8_t *out, const uint8_t *message, size_t size)
{
    digest_with(&nettle_sha512, out, message, size);
}

static void md5(uint8_t *out, const uint8_t *message, size_t size)
{
    digest_with(&nettle_md5, out, message, size);
}

static void aes128(uint8_t *out, const uint8_t *key, size_t size)
{
    static const uint8_t zero_block[AES_BLOCK_SIZE];
    struct aes128_ctx context;
    aes128_set_encrypt_key(&context, key);
    aes128_encrypt(&context, size, out, zero_block);
    cairn_wipe(&context, sizeof context);
}

static void absorb(struct sha3_state *state, size_t at, uint8_t byte)
{
    state->a[at / 8] ^= (uint64_t)byte << (at % 8 * 8);
}

/* Nettle has the permutation, but pads only as SHA-3 does. */
static void keccak256(uint8_t *out, const uint8_t *message, size_t size)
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
    absorb(&state, at, 0x01);
    absorb(&state, SHA3_256_BLOCK_SIZE - 1, 0x80);
    sha3_permute(&state);
    for (size_t i = 0; i < SHA3_256_DIGEST_SIZE; i++)
        out[i] = (uint8_t)(state.a[i / 8] >> (i % 8 * 8));
    cairn_wipe(&state, sizeof state);
}

/* RFC 2289 folds a digest to 8 bytes. `swap` is 3 to reverse each word's bytes, as SHA-1 needs. */
static void fold(const struct nettle_hash *hash, uint8_t *out, const uint8_t *message, size_t size,
                 unsigned swap)
{
    uint8_t digest[SHA1_DIGEST_SIZE];
    digest_with(hash, digest, message, size);
    memset(out, 0, 8);
    for (unsigned i = 0; i < hash->digest_size; i++)
        out[(i % 8) ^ swap] ^= digest[i];
    cairn_wipe(digest, sizeof digest);
}

static void otp_md5(uint8_t *out, const uint8_t *message, size_t size)
{
    fold(&nettle_md5, out, message, size, 0);
}

static void otp_sha1(uint8_t *out, const uint8_t *message, size_t size)
{
    fold(&nettle_sha1, out, message, size, 3);
}

static void otp_md4(uint8_t *out, const uint8_t *message, size_t size)
{
    fold(&nettle_md4, out, message, size, 0);
}

const struct hash cairn_hashes[] = {
    {"sha256", 32, sha256, SHA256_KERNELS, TAKES_OPTIONS},
    {"aes128", 16, aes128, AES128_KERNELS, 0},
    {"md5", 16, md5, MD5_KERNELS, 0},
    {"keccak256", 32, keccak256, KECCAK256_KERNELS, TAKES_OPTIONS},
    {"sha512", 64, sha512, NO_KERNELS, TAKES_OPTIONS},
    {"sha256-hex", 32, sha256, SHA256_KERNELS, HASHES_HEX},
    {"sha512-hex", 64, sha512, NO_KERNELS, HASHES_HEX},
    {"otp-md5", 8, otp_md5, NO_KERNELS, IS_OTP},
    {"otp-sha1", 8, otp_sha1, NO_KERNELS, IS_OTP},
    {"otp-md4", 8, otp_md4, NO_KERNELS, IS_OTP},
    {0},
};

const char *cairn_function_list(size_t index)
{
    return index < sizeof cairn_hashes / sizeof *cairn_hashes ? cairn_hashes[index].name : NULL;
}

size_t cairn_recipe_message(const struct recipe *recipe, uint8_t message[MAX_MESSAGE],
                            const uint8_t *value, uint64_t position)
{
    if (recipe->hash->traits & HASHES_HEX) {
        cairn_hex_encode((char *)message, value, recipe->width);
        return 2 * recipe->width;
    }
    size_t size = recipe->prefix_size;
    memcpy(message, recipe->prefix, size);
    if (recipe->salt_size > 0) {
        memcpy(message + size, recipe->salt, recipe->salt_size);
        size += recipe->salt_size;
        put_number(message + size, POSITION_SIZE, position);
        size += POSITION_SIZE;
    }
    memcpy(message + size, value, recipe->width);
    return size + recipe->width;
}

void cairn_recipe_run(const struct recipe *recipe, const cairn_lane *lane, uint64_t steps)
{
    uint8_t message[MAX_MESSAGE];
    uint8_t digest[CAIRN_MAX_WIDTH];
    const uint8_t *value = lane->in;
    for (uint64_t step = 0; step < steps; step++, value = digest)
        recipe->hash->digest(digest, message,
                             cairn_recipe_message(recipe, message, value, lane->position + step));
    memmove(lane->out, value, recipe->width);
    cairn_wipe(message, sizeof message);
    cairn_wipe(digest, sizeof digest);
}
