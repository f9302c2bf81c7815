/* A kernel runs a hash's steps on one instruction set. It may work on several independent values
 * at once, and each of those is a lane. */
#ifndef CAIRN_FUNCTION_KERNEL_H
#define CAIRN_FUNCTION_KERNEL_H

#include "function/recipe.h"

enum {
    MOST_LANES = 16,
    SHA256_BLOCK = 64,
    SHA512_BLOCK = 128,
    KECCAK_BLOCK = 136,
    NO_PICK = 0x80 /* a shuffle gives zero for this index, on x86 and on ARM */
};

/* The parts of the message that are the same in every step. They are worked out once, so that a
 * kernel only has to add the value and the position. */
struct layout {
    struct recipe recipe;
    bool plain;      /* the message is the whole value and nothing else */
    size_t blocks;   /* 1 or 2 */
    size_t value_at; /* in the message; any position stands just before */
    /* The padded message, with zeros where the value and position go. This and `value_mask` are in
     * the hash's own words. */
    union {
        uint32_t words[2 * SHA256_BLOCK / 4];
        uint64_t longs[2 * KECCAK_BLOCK / 8];
    } message;
    /* Ones for the bits of the digest that make the value. */
    union {
        uint32_t words[8];
        uint64_t longs[8];
    } value_mask;
    /* Keccak only: the byte that follows the message. */
    uint8_t keccak_padding;
    /* SHA-256 only: the state after any block that never changes. */
    uint32_t start[8];
    /* SHA-256 only: for each byte of `message`, the byte to add from the digest's first half, from
     * its second half, and from the position. */
    uint8_t picks[3][2 * SHA256_BLOCK];
};

void cairn_lay_out(struct layout *layout, const struct recipe *recipe);

/* Runs from one lane up to the kernel's own number. It reads and writes the hash's full width, even
 * if the function cuts its values. */
typedef void kernel_run(const struct layout *layout, const cairn_lane *lanes, size_t count,
                        uint64_t steps);

struct kernel {
    const char *name;
    enum family family;
    unsigned features; /* that the CPU must have */
    size_t lanes;
    size_t least; /* with fewer lanes, a later row is faster */
    kernel_run *run;
};

/* Fastest first. The last row is the portable kernel, which runs any family. */
extern const struct kernel cairn_kernels[];

bool cairn_kernel_runs_here(const struct kernel *kernel);

/* Picks the kernel for each number of lanes, from 1 to MOST_LANES. */
cairn_status cairn_choose_kernels(const struct kernel *chosen[MOST_LANES + 1], enum family family);

/* An instruction set's file names its kernels with KERNEL(hash), and includes each hash's header.
 */
kernel_run cairn_aes128_aesni, cairn_aes128_vaes, cairn_aes128_vaes256, cairn_aes128_armv8;
kernel_run cairn_sha256_shani, cairn_sha256_avx2, cairn_sha256_avx512;
kernel_run cairn_sha256_armv8, cairn_sha256_neon;
kernel_run cairn_keccak256_bmi2, cairn_keccak256_avx2, cairn_keccak256_avx512, cairn_keccak256_neon;
kernel_run cairn_md5_avx2, cairn_md5_avx512, cairn_md5_neon;
kernel_run cairn_sha512_avx2, cairn_sha512_avx512, cairn_sha512_neon;
kernel_run cairn_sha256_simd128;
kernel_run cairn_sha256_wasm, cairn_sha512_wasm, cairn_keccak256_wasm, cairn_md5_wasm;

#endif
