/* The anchor as sites publish it, and the functions that it may be of. */
#ifndef CAIRN_HISTORY_ANCHOR_H
#define CAIRN_HISTORY_ANCHOR_H

#include <cairn/function.h>

enum {
    MOST_CANDIDATES = 8
};

/* Starts as zeros. */
struct anchor {
    cairn_link link;       /* its position may be CAIRN_NO_POSITION, and its function a guess */
    cairn_function *named; /* the chain's function, if anything names it */
    cairn_function *candidates[MOST_CANDIDATES]; /* those of its width */
    size_t candidate_count;
    const char *lacking; /* one more of that width, which this build does not have */
};

/* `function` is the one that the caller names, or NULL. */
cairn_status cairn_read_anchor(struct anchor *anchor, const char *text, const char *function);

/* Makes the named function the chain's. */
cairn_status cairn_name_function(struct anchor *anchor, const char *name);

void cairn_free_anchor(struct anchor *anchor);

#endif
