/* Keccak-256 in 8 lanes of AVX-512. */
#include "function/kernel/vector_avx512.h"

#include "function/kernel/lanes.h"

#include "function/kernel/keccak256_lanes.h"

void cairn_keccak256_avx512(const struct layout *layout, const cairn_lane *lanes, size_t count,
                            uint64_t steps)
{
    keccak256_lanes(layout, lanes, count, steps);
}
