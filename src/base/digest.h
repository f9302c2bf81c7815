/* The hashes and the cipher that Cairn takes from a library. digest.c is the only file that knows
 * which library, so a build without Nettle replaces just that file. */
#ifndef CAIRN_BASE_DIGEST_H
#define CAIRN_BASE_DIGEST_H

#include <stddef.h>
#include <stdint.h>

/* How many bytes each one writes. */
enum {
    AES128_SIZE = 16,
    MD4_SIZE = 16,
    MD5_SIZE = 16,
    SHA1_SIZE = 20,
    RIPEMD160_SIZE = 20,
    SHA256_SIZE = 32,
    KECCAK256_SIZE = 32,
    SHA3_256_SIZE = 32,
    SHA512_SIZE = 64
};

/* Keccak-256 and SHA3-256 differ only in the byte that follows the message. */
enum {
    KECCAK_PADDING = 0x01,
    SHA3_PADDING = 0x06
};

/* Writes the whole digest of `message`, and wipes its own state. `out` may be `message`. */
typedef void digest_function(uint8_t *out, const uint8_t *message, size_t size);

digest_function cairn_digest_md4, cairn_digest_md5, cairn_digest_sha1, cairn_digest_ripemd160;
digest_function cairn_digest_sha256, cairn_digest_sha512;
digest_function cairn_digest_keccak256, cairn_digest_sha3_256;

/* Encrypts the zero block. The message is the key, and has AES128_SIZE bytes. */
digest_function cairn_digest_aes128;

/* The SHA-256 of `label`, without its NUL, followed by `message`. */
void cairn_labelled_sha256(uint8_t out[SHA256_SIZE], const char *label, const uint8_t *message,
                           size_t size);

void cairn_hmac_sha256(uint8_t out[SHA256_SIZE], const uint8_t *key, size_t key_size,
                       const uint8_t *message, size_t size);

/* A key that is set up once, for any number of messages and threads. It is not wiped, so it is for
 * public keys only. Returns NULL if memory runs out; `free` frees it. */
struct hmac_key *cairn_hmac_key_new(const uint8_t *bytes, size_t size);
void cairn_hmac_with_key(uint8_t out[SHA256_SIZE], const struct hmac_key *key,
                         const uint8_t *message, size_t size);

/* SHA-256's state after `size` bytes, which must be a whole number of blocks. */
void cairn_sha256_midstate(uint32_t state[8], const uint8_t *blocks, size_t size);

#ifdef __wasm__
/* Goes on from such a state. In this build the SHA-256 kernel supplies both calls. */
void cairn_sha256_absorb(uint32_t state[8], const uint8_t *blocks, size_t size);
#endif

#endif
