/* Values to a proof. Every value is hashed upwards until it meets another, or the anchor. That
 * links the true ones into one line below the anchor, and a walk down it gives each its round.
 *
 * The stages are listed in their order. CAIRN_UNFINISHED from one asks for the same turn again. */
#ifndef CAIRN_HISTORY_PROOF_H
#define CAIRN_HISTORY_PROOF_H

#include <cairn/bulk.h>

#include "history/anchor.h"
#include "history/intake.h"

enum {
    /* Values whose search goes on from where it stopped, and not from the start. */
    MOST_SAVED = LIMIT(256, 3)
};

/* A value on its way up. */
struct walk {
    uint64_t steps;
    uint8_t image[CAIRN_MAX_WIDTH];
};

/* Starts as zeros. */
struct search {
    uint32_t *loose; /* the entries that it is for */
    size_t count;
    size_t samples;  /* how many of them only stand for their fields */
    bool is_current; /* no more belong there */
    bool is_wide;    /* it has them all, even though the function is not known */
    uint64_t limit;  /* the steps that each gets in this pass */
    uint64_t spent;  /* steps, under each function, that have met nothing */

    size_t turn, candidate;
    bool is_walking;
    uint64_t start, goal; /* of the walk whose turn it is */
    struct walk walks[MOST_SAVED + 1][MOST_CANDIDATES];
};

struct proof {
    struct intake *intake;
    const struct anchor *anchor;
    uint64_t window;
    const cairn_function *f;           /* as given or found */
    const cairn_function *alternative; /* another, under which the values link */

    /* For each field: whether all of its values are searched for, and not only a sample. */
    bool *is_searched_whole;
    bool in_order, rising;
    cairn_list *list;
    uint8_t *images;
    struct search search;
    uint32_t lowest; /* of the PROVED entries */
    uint32_t above;  /* an entry that the anchor itself hashes to */
};

/* The most steps from one value to the next. */
uint64_t cairn_reach(const struct proof *proof);

static inline bool reaches_anchor(const struct proof *proof)
{
    return proof->intake->values.entries[ANCHOR].next != ANCHOR;
}

/* Of the budget for steps that meet nothing. */
static inline uint64_t steps_left(const struct proof *proof)
{
    return 2 * proof->window > proof->search.spent ? 2 * proof->window - proof->search.spent : 0;
}

/* Has all of a field's values searched for. Returns whether that is new. */
bool cairn_search_whole_field(struct proof *proof, size_t field);

/* `lower` takes that many steps to `upper`. */
void cairn_link_entries(struct proof *proof, size_t lower, uint32_t upper, uint64_t steps);

cairn_status cairn_start_proof(struct proof *proof);

/* Most histories are one unbroken run, which needs no index. If this finds one, the next two have
 * nothing to do. */
cairn_status cairn_link_in_order(struct proof *proof, struct slice slice);
cairn_status cairn_index_values(struct proof *proof, struct slice slice);
cairn_status cairn_link_neighbours(struct proof *proof, struct slice slice);

/* These may run again, once more fields are to be searched whole. Each is one turn. */
cairn_status cairn_search(struct proof *proof);
cairn_status cairn_count_rounds(struct proof *proof);

/* Those of the search that have met nothing yet. */
uint64_t cairn_steps_spent(const struct proof *proof);

/* Marks what hangs from a false value, and looks for a reason if nothing is proved. */
void cairn_end_proof(struct proof *proof, struct slice slice);

void cairn_free_proof(struct proof *proof);

#endif
