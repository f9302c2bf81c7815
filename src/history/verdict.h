/* The proof to a verdict: what is said of each value. */
#ifndef CAIRN_HISTORY_VERDICT_H
#define CAIRN_HISTORY_VERDICT_H

#include "history/outcomes.h"

enum {
    MOST_LISTED = 100,
    CAUSE_SIZE = 320
};

/* Faults, or warnings. */
struct findings {
    uint64_t count;
    cairn_fault listed[MOST_LISTED]; /* the first */
    char causes[MOST_LISTED][CAUSE_SIZE];
};

struct verdict {
    const struct numbering *numbering;
    const struct outcomes *outcomes;
    uint64_t top;        /* the anchor's position, as given or as the first link has it */
    uint64_t difference; /* of the latest round number from what it should be */

    /* Of the values in checked fields: */
    struct rounds_seen proved;
    uint64_t repeats, undecided;
    uint64_t unproved, misplaced, wrong_outcomes;
    uint64_t runs; /* of unproved values, each a step from the next */
    struct findings faults, warnings;
};

/* Fails if, in the end, there is neither a proof nor a fault. */
cairn_status cairn_judge_values(struct verdict *verdict, struct slice slice);

#endif
