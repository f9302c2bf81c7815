#include "bulk/levels.h"

#include "bulk/share.h"
#include "core/bits.h"

enum {
    KEPT_WHOLE = 1024,      /* up to here, refilling gains nothing */
    SERIAL_BATCH = 1 << 13, /* values that stay in the cache */
    SHARED_BATCH = 1 << 16, /* values that are worth starting threads for */
    FEWEST_LANES = 4,
    MOST_DEPTH = 16
};

/* Grows the fanout towards `batch` values a refill, or past it if nothing smaller fits. Fanouts are
 * odd, so that lanes do not all meet in one cache set. */
static bool fit_fanout(struct levels *levels, uint64_t count, size_t room, uint64_t batch)
{
    struct levels trial = *levels;
    bool fits = false;
    for (trial.fanout = 3; trial.fanout <= room / trial.lanes / trial.buffers;
         trial.fanout = (trial.fanout + trial.fanout / 8 + 1) | 1) {
        trial.stride = 1;
        for (unsigned level = 0; level < trial.depth; level++) {
            if (trial.stride > count / trial.fanout)
                return fits;
            trial.stride *= trial.fanout;
        }
        trial.checkpoints = (size_t)smaller(divide_up(count, trial.stride), room);
        if (values_held(&trial) <= room) {
            *levels = trial;
            fits = true;
            if (trial.lanes * trial.fanout >= batch)
                break;
        }
    }
    return fits;
}

bool cairn_choose_levels(struct levels *levels, uint64_t count, size_t room, bool threaded)
{
    *levels = (struct levels){.stride = 1, .checkpoints = (size_t)count};
    if (count <= smaller(room, KEPT_WHOLE))
        return true;
    threaded = threaded && room >= SHARED_BATCH;
    uint64_t batch = smaller(threaded ? SHARED_BATCH : SERIAL_BATCH, count / 4);
    /* Each refill hashes every value once more, in as many lanes as it can fill. */
    size_t least_cost = SIZE_MAX;
    for (unsigned depth = 1; depth <= MOST_DEPTH; depth++) {
        for (size_t lanes = threaded ? GROUP * GROUP : GROUP; lanes >= FEWEST_LANES; lanes /= 2) {
            struct levels trial = {.lanes = lanes, .depth = depth, .buffers = depth + threaded};
            size_t cost = depth * (size_t)divide_up(GROUP, lanes);
            if (cost < least_cost && fit_fanout(&trial, count, room, batch)) {
                *levels = trial;
                least_cost = cost;
            }
        }
    }
    return least_cost != SIZE_MAX;
}
