#include "core/hash.h"

#include "core/bits.h"
#include "core/bytes.h"

bool cairn_function_usable(const cairn_function *f)
{
    if (!f || !f->step || f->width < 1 || f->width > CAIRN_MAX_WIDTH)
        return false;
    return !f->reserved[0] && !f->reserved[1] && !f->reserved[2] && !f->reserved[3];
}

bool cairn_hash(const cairn_function *f, uint8_t *out, const uint8_t *in, uint64_t position,
                uint64_t steps)
{
    if (steps == 0) {
        memmove(out, in, f->width);
        return true;
    }
    if (f->run)
        return f->run(f->context, out, in, position, steps) == 0;
    for (; steps > 0; steps--, in = out)
        if (f->step(f->context, out, in, position++) != 0)
            return false;
    return true;
}

bool cairn_hash_pebbles(const cairn_function *f, uint8_t *slots, uint64_t top, uint64_t owed,
                        uint64_t goal)
{
    /*@ loop invariant owed <= \at(owed, Pre);
        loop assigns owed, SLOT_BYTES; */
    while (owed > goal) {
        unsigned from = highest_bit(owed + 1);
        unsigned to = highest_bit(owed);
        uint64_t stop = larger(goal, power_of_two(to) - 1);
        if (!cairn_hash(f, slots + to * f->width, slots + from * f->width, top - owed, owed - stop))
            return false;
        owed = stop;
    }
    return true;
}

cairn_status cairn_advance(const cairn_function *f, uint8_t *out, const uint8_t *in,
                           uint64_t position, uint64_t steps)
{
    if (!cairn_function_usable(f) || !out || !in || !cairn_within_reach(position, steps))
        return CAIRN_INVALID;
    if (cairn_hash(f, out, in, position, steps))
        return CAIRN_OK;
    cairn_wipe(out, f->width);
    return CAIRN_FUNCTION_FAILED;
}
