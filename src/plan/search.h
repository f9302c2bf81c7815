/* Trying the methods at ever smaller budgets, and keeping the best shape that the core certifies.
 */
#ifndef CAIRN_PLAN_SEARCH_H
#define CAIRN_PLAN_SEARCH_H

#include "plan/method.h"

/* The half of the budget that is being lowered. */
enum axis {
    HASHES,
    PEBBLES
};

/* Returns NULL if memory runs out. */
struct workspace *cairn_search_open(uint64_t length, const cairn_goal *goal);

/* Leaves `best` to the caller. */
void cairn_search_close(struct workspace *work);

/* Whether a first try finds a shape within `limit`. If so, cairn_search_run will find one too. */
bool cairn_search_can_meet(struct workspace *work, struct budget limit, enum axis axis);

/* Lowers `axis` from `limit` as far as the goal's effort allows, then the other half, and then the
 * number of nodes. */
void cairn_search_run(struct workspace *work, struct budget limit, enum axis axis);

/* Finds the fewest hashes for Fibonacci's shape. */
void cairn_search_fibonacci(struct workspace *work);

#endif
