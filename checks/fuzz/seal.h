/* Checksums would stop a fuzzer at the door, so the targets put them right. */
#ifndef CAIRN_CHECKS_SEAL_H
#define CAIRN_CHECKS_SEAL_H

#include "core/bytes.h"

static inline void seal_state(uint8_t *state, size_t size)
{
    size_t end = size < 4 ? size : 24 + (size_t)state[2] * state[3];
    if (end + 4 > size)
        return;
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * end; bit++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)state[bit / 8] >> bit % 8) & 1 ? 0xedb88320 : 0);
    put_number(state + end, 4, ~crc);
}

#endif
