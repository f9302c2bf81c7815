/* What other layers need from a pebbler beyond its public calls, so that none touches its
 * members. These are not exported, and they do not check their arguments. */
#ifndef CAIRN_CORE_ACCESS_H
#define CAIRN_CORE_ACCESS_H

#include <cairn/core.h>

cairn_schedule cairn_pebbler_schedule(const cairn_pebbler *pebbler);

/* The hashes that cairn_pebbler_setup has still to do. */
uint64_t cairn_pebbler_setup_left(const cairn_pebbler *pebbler);

/* How many values the pebbler stores at this point in its chain, once set-up is done. */
unsigned cairn_pebbler_pebbles(const cairn_pebbler *pebbler);

/* Moves the next `count` values to a second pebbler, `part`, whose slots are the `size` bytes at
 * `slots`. `pebbler` skips those values. `part` knows the lower values too, so the caller must take
 * no more than `count` from it. On failure `part` releases nothing. */
cairn_status cairn_pebbler_split(cairn_pebbler *pebbler, cairn_pebbler *part, uint8_t *slots,
                                 size_t size, uint64_t count);

#endif
