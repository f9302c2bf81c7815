/* Keccak-256 in 4 lanes of AVX2. */
#include "function/kernel/vector_avx2.h"

#include "function/kernel/lanes.h"

#include "function/kernel/keccak256_lanes.h"

void cairn_keccak256_avx2(const struct layout *layout, const cairn_lane *lanes, size_t count,
                          uint64_t steps)
{
    keccak256_lanes(layout, lanes, count, steps);
}
