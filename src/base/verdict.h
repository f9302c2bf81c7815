/* The results of cairn_check in words. */
#ifndef CAIRN_BASE_VERDICT_H
#define CAIRN_BASE_VERDICT_H

#include <inttypes.h>

#include "base/error.h"

/* `other` names what the value was checked against. */
static inline cairn_status explain_verdict(cairn_status status, const char *other, uint64_t window)
{
    switch (status) {
    case CAIRN_REJECTED:
        return FAIL(status, "the value does not link to %s within the window of %" PRIu64, other,
                    window);
    case CAIRN_REPLAYED:
        return FAIL(status, "the value is a repeat of %s, or older (window %" PRIu64 ")", other,
                    window);
    case CAIRN_BEYOND_WINDOW:
        return FAIL(status, "the link's position is further from %s than the window of %" PRIu64,
                    other, window);
    case CAIRN_EXHAUSTED:
        return FAIL(status,
                    "the chain is exhausted: no window (here %" PRIu64 ") reaches past position 0",
                    window);
    default:
        return explained(status);
    }
}

#endif
