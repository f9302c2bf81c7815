/* SHA-256 on ARM64's SHA-2 instructions: one lane, or two interleaved. */
#include "function/kernel/vector_128.h"

INLINE void pack_state(words state[2], words abcd, words efgh)
{
    state[0] = abcd;
    state[1] = efgh;
}

INLINE void unpack_state(words x[2], const words state[2])
{
    pack_state(x, state[0], state[1]);
}

INLINE void four_rounds(words state[2], words input)
{
    uint32x4_t abcd = (uint32x4_t)state[0];
    uint32x4_t efgh = (uint32x4_t)state[1];
    state[0] = (words)vsha256hq_u32(abcd, efgh, (uint32x4_t)input);
    state[1] = (words)vsha256h2q_u32(efgh, abcd, (uint32x4_t)input);
}

INLINE words next_four_words(words a, words b, words c, words d)
{
    uint32x4_t partial = vsha256su0q_u32((uint32x4_t)a, (uint32x4_t)b);
    return (words)vsha256su1q_u32(partial, (uint32x4_t)c, (uint32x4_t)d);
}

#define KERNEL(hash) cairn_##hash##_armv8
#include "function/kernel/sha256_instructions.h"
