/* Finding a shape for <cairn/shape.h>, from a length and a budget. Results are as in
 * <cairn/core.h>, and a call that cannot get memory returns CAIRN_SYSTEM.
 *
 * Every shape comes certified by cairn_shape_certify, so its `hashes` and `pebbles` hold. The
 * search is a heuristic, and a better shape may exist. A request gives the same shape on every
 * machine, and in every release from 1.2.0 on. A better search would be a new cairn_effort. */
#ifndef CAIRN_PLAN_H
#define CAIRN_PLAN_H

#include <cairn/function.h>
#include <cairn/shape.h>

#ifdef __cplusplus
extern "C" {
#endif

/* No plan has more pebbles than this, or more hashes than CAIRN_MAX_HASHES. */
#define CAIRN_MAX_PLANNED_PEBBLES 2048

/* How long to search. The search counts its steps, and never looks at a clock. */
typedef enum cairn_effort {
    CAIRN_EFFORT_NORMAL = 0, /* about half a second */
    CAIRN_EFFORT_QUICK,      /* only the first tries, for an estimate */
    CAIRN_EFFORT_THOROUGH    /* up to five minutes; the shape may have many more nodes */
} cairn_effort;

/* Hears that `done` of about `total` steps are done. It runs on the calling thread. Any result but
 * 0 stops the work with CAIRN_STOPPED. */
typedef int cairn_progress(void *context, uint64_t done, uint64_t total);

/* Build it with a designated initializer, and set just one of the first two members. */
typedef struct cairn_goal {
    uint64_t hashes;  /* the fewest pebbles, with at most this many hashes in a release */
    uint64_t pebbles; /* the fewest hashes in a release, with at most this many pebbles */
    cairn_effort effort;
    cairn_progress *progress; /* optional */
    void *context;            /* passed to `progress` */
    uint64_t reserved[4];
} cairn_goal;

/* Finds a shape for chains of up to `length` values, which cairn_plan_close frees. It is no worse
 * than the paper's halves or Fibonacci's shape. Of those that it finds with the same hashes and
 * pebbles, it takes the one with the fewest nodes. On failure `*shape` is NULL.
 *
 * Returns CAIRN_INVALID also if the budget is too small for the length. cairn_last_error then names
 * the nearest budget that works. */
CAIRN_CHECKED cairn_status cairn_plan_open(cairn_shape **shape, uint64_t length,
                                           const cairn_goal *goal);

/* The same for Fibonacci's shape, with the fewest hashes that it allows. */
CAIRN_CHECKED cairn_status cairn_plan_open_fibonacci(cairn_shape **shape, uint64_t length);

/* Frees a shape from the two calls above, with its nodes. NULL is ignored. */
CAIRN_API void cairn_plan_close(cairn_shape *shape);

#ifdef __cplusplus
}
#endif
#endif
