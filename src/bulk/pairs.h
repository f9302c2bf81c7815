/* The fast part of checking a list: which neighbours are one step apart. */
#ifndef CAIRN_BULK_PAIRS_H
#define CAIRN_BULK_PAIRS_H

#include <cairn/core.h>

/* Pair i is value i of `lower`, at positions[i], and value i of `upper`. A function that does not
 * use positions needs none. */
struct pairs {
    const cairn_function *f;
    const uint8_t *lower;
    const uint8_t *upper;
    const uint64_t *positions;
    size_t count;
    bool *adjacent;
};

cairn_status cairn_check_pairs(struct pairs *pairs);

#endif
