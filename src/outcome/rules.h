/* A rule is a formula's arithmetic: from an HMAC of the value and the salt, to a multiplier. */
#ifndef CAIRN_OUTCOME_RULES_H
#define CAIRN_OUTCOME_RULES_H

#include <stdbool.h>

#include "base/digest.h"

struct odds {
    double edge;      /* the house's, in percent */
    uint64_t instant; /* one round in this many ends at 1.00, or none if it is 0; below 2^32 */
};

struct rule {
    const char *name;
    enum {
        KEYED_BY_SALT, /* the message is the value's bytes */
        KEYED_BY_VALUE /* the key is the value in lower-case hex, and the message is the salt */
    } keying;
    bool takes_instant;
    /* In cents, but not yet rounded down or raised to 100. */
    double (*multiplier)(const struct odds *odds, const uint8_t digest[SHA256_SIZE]);
};

/* Ends with a row that has no name. */
extern const struct rule cairn_rules[];

#endif
