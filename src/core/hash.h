/* Calling the caller's function. Those that hash return false if it fails. */
#ifndef CAIRN_CORE_HASH_H
#define CAIRN_CORE_HASH_H

#include <cairn/core.h>

bool cairn_function_usable(const cairn_function *f);

static inline bool cairn_within_reach(uint64_t position, uint64_t steps)
{
    return position <= CAIRN_MAX_LENGTH && steps <= CAIRN_MAX_LENGTH - position;
}

/* cairn_advance, for arguments that are known to be good. */
bool cairn_hash(const cairn_function *f, uint8_t *out, const uint8_t *in, uint64_t position,
                uint64_t steps);

/* The same for each lane, side by side if the function can. `steps` is at least one. */
static inline bool cairn_hash_lanes(const cairn_function *f, const cairn_lane *lanes, size_t count,
                                    uint64_t steps)
{
    if (f->run_lanes)
        return f->run_lanes(f->context, lanes, count, steps) == 0;
    for (size_t i = 0; i < count; i++)
        if (!cairn_hash(f, lanes[i].out, lanes[i].in, lanes[i].position, steps))
            return false;
    return true;
}

/* Hashes a sub-pebbler on from owing `owed` to owing `goal`. It leaves the pebble at position
 * top + 1 - 2^j in slot j. */
bool cairn_hash_pebbles(const cairn_function *f, uint8_t *slots, uint64_t top, uint64_t owed,
                        uint64_t goal);

#endif
