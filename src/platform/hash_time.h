/* How fast this machine hashes. */
#ifndef CAIRN_PLATFORM_HASH_TIME_H
#define CAIRN_PLATFORM_HASH_TIME_H

#include <cairn/core.h>

#include "platform/clock.h"

/* The time of one hash, when each call of f does `steps` of them. It is the best of a few samples,
 * since whatever else the machine does only adds time. */
static inline double seconds_a_hash(const cairn_function *f, uint64_t steps)
{
    uint8_t value[CAIRN_MAX_WIDTH] = {0};
    double best = 1;
    for (int sample = 0; sample < 5; sample++) {
        double start = seconds_now();
        uint64_t done = 0;
        for (; done < 2048; done += steps)
            if (cairn_advance(f, value, value, done, steps))
                return best;
        double seconds = (seconds_now() - start) / (double)done;
        best = seconds < best ? seconds : best;
    }
    return best;
}

#endif
