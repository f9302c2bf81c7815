/* Round numbers and multipliers, as people and programs write them. Each of these gives NO_NUMBER
 * for any other text. */
#ifndef CAIRN_HISTORY_WRITTEN_H
#define CAIRN_HISTORY_WRITTEN_H

#include "base/span.h"

#define NO_NUMBER UINT64_MAX

/* A cell that is a whole number, after any short prefix; and the first whole number in any cell. */
uint64_t cairn_whole_number(struct span text);
uint64_t cairn_first_number(struct span text);

enum {
    UNIT = 1000000 /* multipliers are kept in millionths */
};

/* Marks a multiplier such as 2,103, whose comma may be a decimal one. */
#define AMBIGUOUS (UINT64_C(1) << 62)

/* For a cell that has a digit, but is no multiplier. */
#define UNREADABLE (NO_NUMBER - 1)

uint64_t cairn_stated_outcome(struct span text);

static inline bool is_readable(uint64_t number)
{
    return number < UNREADABLE;
}

#endif
