/* Checking a list as it is read. Each thread reads a piece, and hashes it while it is still in that
 * thread's cache, so reading and hashing overlap. */
#ifndef CAIRN_BULK_SOURCE_H
#define CAIRN_BULK_SOURCE_H

#include <cairn/bulk.h>

#include "bulk/share.h"

enum {
    PIECE_BYTES = 1 << 18
};

struct piece {
    size_t thread;  /* below MOST_THREADS */
    uint64_t first; /* how many values were fetched before it */
    size_t most;    /* values to put in `room`; a source with memory of its own may give more */
    size_t count;
    const uint8_t *values;     /* `room`, unless the source changes this */
    const uint64_t *positions; /* as for cairn_list_add */
    uint8_t room[PIECE_BYTES]; /* wiped at the end */
};

/* Each call may come on any thread. The last two may be NULL. */
struct source {
    /* Sets the count, and puts the values in unless `load` does. Returns whether more may follow.
     * Calls come one at a time. */
    bool (*fetch)(void *context, struct piece *piece);
    /* Calls come side by side. */
    void (*load)(void *context, struct piece *piece);
    /* Gets the result of adding each piece, in order, even while a later fetch waits for input. */
    void (*added)(void *context, const struct piece *piece, cairn_status status);
};

/* As cairn_list_read. */
cairn_status cairn_add_pieces(cairn_list *list, const struct source *source, void *context);

#endif
