/* The names of the paper's schedules, and how much work they take. */
#ifndef CAIRN_CLI_PEBBLING_SCHEDULES_H
#define CAIRN_CLI_PEBBLING_SCHEDULES_H

#include <cairn/core.h>

enum {
    SCHEDULE_COUNT = 4
};

/* Indexed by cairn_schedule. */
extern const char *const schedule_names[SCHEDULE_COUNT];

/* What --schedule calls Fibonacci's shape. */
extern const char fibonacci_name[];

static inline bool works_in_place(cairn_schedule schedule)
{
    return schedule == CAIRN_OPTIMAL || schedule == CAIRN_SPEED2;
}

/* ceil(log2(length)), the paper's k. */
unsigned order_of(uint64_t length);

/* Every schedule has an output round with at least this many hashes. The optimal schedule has
 * none with more. */
unsigned hash_bound(uint64_t length);

/* Counts the hashes that an in-place pebbler with `remaining` values needs to skip `count` of them
 * and then peek at `position`. With CAIRN_NO_POSITION there is no peek. Returns 0 if the pebbler
 * would refuse. */
uint64_t seek_cost(cairn_schedule schedule, uint64_t remaining, uint64_t count, uint64_t position);

#endif
