/* The holder's chain file. A value leaves only after the file durably counts it as spent, so a
 * crash may waste values but never repeats one.
 *
 * Any number of processes may use one file, and any number of threads one handle. A handle that a
 * child inherits over fork answers CAIRN_FORKED: open the file again there.
 *
 * A commit is one durable update of the file. Any call that reads or writes the file may return
 * CAIRN_SYSTEM, or a result of cairn_chain_open. Until set-up is done, next, reserve, peek and sync
 * return CAIRN_UNFINISHED. After a failure, cairn_last_error gives the cause. */
#ifndef CAIRN_CHAIN_H
#define CAIRN_CHAIN_H

#include <cairn/bulk.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cairn_chain cairn_chain;

/* Only `length` must be given; leave the rest zero for the defaults. */
typedef struct cairn_chain_options {
    uint64_t length;         /* how many values can be released, from 1 to CAIRN_MAX_LENGTH */
    const char *function;    /* a name for cairn_function_open; by default "sha256" */
    const uint8_t *seed;     /* by default, from the system's random source */
    size_t seed_size;        /* with a seed: the function's width */
    uint64_t spent;          /* with a seed: how many values a lost file had released */
    cairn_schedule schedule; /* CAIRN_OPTIMAL, the default, or CAIRN_SPEED2 */
    uint64_t reserved[8];
} cairn_chain_options;

/* Begins a new chain, or takes up the unfinished one at `path` if it has the same options and
 * belongs to this user. Any other file there is left alone, with CAIRN_EXISTS. Call
 * cairn_chain_setup next. On failure `*chain` is NULL. */
CAIRN_CHECKED cairn_status cairn_chain_create(cairn_chain **chain, const char *path,
                                              const cairn_chain_options *options);

/* Does at most `budget` of set-up's `length` hashes and saves them; the first call makes the file,
 * with mode 0600. Returns CAIRN_UNFINISHED until all are done. UINT64_MAX does them at once. */
CAIRN_CHECKED cairn_status cairn_chain_setup(cairn_chain *chain, uint64_t budget);

/* Opens a file, and repairs it if one of its two copies is damaged. On failure `*chain` is NULL.
 * These results leave the file as it is:
 *
 *   CAIRN_DAMAGED  it cannot be repaired
 *   CAIRN_FOREIGN  it is not a chain file
 *   CAIRN_NEWER    it is in a later release's format */
CAIRN_CHECKED cairn_status cairn_chain_open(cairn_chain **chain, const char *path);

/* Wipes the handle. Values that were reserved and not released are lost. NULL is ignored. */
CAIRN_API void cairn_chain_close(cairn_chain *chain);

/* Writes the next value and spends it: a reserved one if there is any, or else with a commit of its
 * own. Returns CAIRN_EXHAUSTED if none is left. On failure `link` is zeroed. */
CAIRN_CHECKED cairn_status cairn_chain_next(cairn_chain *chain, cairn_link *link);

/* With one commit, discards `skip` values and reserves the next `count` for this handle. The file
 * counts them all as spent. With too few left it returns CAIRN_EXHAUSTED and changes nothing. While
 * values reserved earlier are unreleased, it returns CAIRN_INVALID. */
CAIRN_CHECKED cairn_status cairn_chain_reserve(cairn_chain *chain, uint64_t skip, uint64_t count);

/* Releases all reserved values to `sink`, at the speed of cairn_reverse. If the sink stops early,
 * the result is CAIRN_STOPPED and the rest are lost. The sink may use the handle, but not close it.
 * If the sink forks, the rest go to the parent alone, and the child gets CAIRN_FORKED. */
CAIRN_CHECKED cairn_status cairn_chain_drain(cairn_chain *chain, cairn_sink *sink, void *context);

/* Writes the link of a spent round again; the first release is round 1. A round that this handle
 * has not yet come to is CAIRN_INVALID, so no secret can leave this way. A file with no values left
 * has wiped them all, and gives CAIRN_EXHAUSTED. On failure `link` is zeroed. */
CAIRN_CHECKED cairn_status cairn_chain_peek_round(cairn_chain *chain, cairn_link *link,
                                                  uint64_t round);

/* Writes the link at any position up to the anchor, or the next one for CAIRN_NO_POSITION. It
 * spends nothing, and an unspent value gives away all those above it. With no values left, all but
 * the anchor is CAIRN_EXHAUSTED. On failure `link` is zeroed. */
CAIRN_CHECKED cairn_status cairn_chain_peek(cairn_chain *chain, cairn_link *link,
                                            uint64_t position);

/* Catches up with a verifier: finds its value on the chain, and spends all values down to and
 * including that one. Another chain's value is CAIRN_REJECTED.
 *
 *   position  receives the value's position, or CAIRN_NO_POSITION on failure
 *   latest    the link that the verifier last accepted; its position may be CAIRN_NO_POSITION */
CAIRN_CHECKED cairn_status cairn_chain_sync(cairn_chain *chain, uint64_t *position,
                                            const cairn_link *latest);

typedef struct cairn_chain_info {
    cairn_link anchor;   /* its position is the length; its value is zero during set-up */
    uint64_t remaining;  /* values that the file counts as unspent */
    uint64_t in_hand;    /* reserved by this handle, and not yet released */
    uint64_t setup_left; /* hashes that set-up has still to do */
    unsigned pebbles;    /* values that the file stores once it is set up */
    cairn_schedule schedule;
    bool damaged;  /* this handle has found one copy damaged */
    bool repaired; /* and has been able to repair it */
    bool exposed;  /* another user owns the file, or may read or write it */
    uint64_t reserved[8];
} cairn_chain_info;

/* Describes the chain as this handle last saw it. */
CAIRN_CHECKED cairn_status cairn_chain_describe(cairn_chain *chain, cairn_chain_info *info);

/* The chain's function, which the handle owns. */
CAIRN_API cairn_function *cairn_chain_function(cairn_chain *chain);

#ifdef __cplusplus
}
#endif
#endif
