/* Keccak-256 in one lane of general registers, where BMI gives ANDN and RORX. */
#include "function/kernel/unroll.h"

typedef uint64_t longs;

INLINE void load_longs(longs x[4], const cairn_lane *lanes, size_t count)
{
    (void)count;
    memcpy(x, lanes->in, 4 * sizeof *x);
}

INLINE void store_longs(const cairn_lane *lanes, size_t count, const longs x[4])
{
    (void)count;
    memcpy(lanes->out, x, 4 * sizeof *x);
}

INLINE longs load_positions(const cairn_lane *lanes, size_t count)
{
    (void)count;
    return lanes->position;
}

#include "function/kernel/keccak256_lanes.h"

void cairn_keccak256_bmi2(const struct layout *layout, const cairn_lane *lanes, size_t count,
                          uint64_t steps)
{
    keccak256_lanes(layout, lanes, count, steps);
}
