/* The outcomes that a history states, against those of a formula. */
#ifndef CAIRN_HISTORY_OUTCOMES_H
#define CAIRN_HISTORY_OUTCOMES_H

#include <cairn/outcome.h>

#include "core/bits.h"
#include "history/chain_fields.h"

enum {
    MOST_FORMULAS = 16
};

/* The rounds of some rows. */
struct rounds_seen {
    uint64_t count, first, last;
};

static inline void add_round(struct rounds_seen *seen, uint64_t round)
{
    seen->first = seen->count++ > 0 ? smaller(seen->first, round) : round;
    seen->last = larger(seen->last, round);
}

struct trial {
    cairn_formula *formula;
    cairn_formula *without_instant; /* NULL if it has none, or the caller gave it */
    bool may_be_chosen;             /* or else it can only show that the chosen one is in doubt */
    uint64_t sample_score;
    bool is_done;
    struct tallies {
        struct rounds_seen fits, misfits;
        size_t first_misfit;                /* an entry */
        uint64_t cent_over, only_cent_over; /* rows with such an outcome; and with no better */
        uint64_t instants_confirmed, instants_in_doubt;
    } found;
};

/* A field that is checked. */
struct outcome_field {
    struct column *column;
    bool in_cents;
};

/* Starts as zeros, and stays so without a salt. */
struct outcomes {
    char *salt;
    struct trial trials[MOST_FORMULAS];
    size_t count;

    const struct intake *intake;
    const struct chain_fields *fields;
    size_t stated_count;                       /* 0 if the history states no outcomes */
    struct outcome_field stated[MOST_COLUMNS]; /* the one that fits best is first */
    size_t field;                              /* of the values that the outcomes come from */
    struct trial *latest;                      /* whose findings are marked in the entries */
    struct trial *chosen;
};

/* One row, by one formula. The outcomes are in cents, or 0 if there is none. */
struct comparison {
    uint64_t computed;
    uint64_t stated;                            /* by a field that does not fit, if there is one */
    const struct column *column;                /* that field */
    size_t exact, cent_over, wrong, unreadable; /* how many fields state it so */
    bool depends_on_instant; /* if it does not fit: it would, with another `instant` */
};

/* `formula` may be NULL. */
cairn_status cairn_start_outcomes(struct outcomes *outcomes, const char *salt, const char *formula);
void cairn_free_outcomes(struct outcomes *outcomes);

/* Before the proof: scores each column by how many of its numbers fit a formula. */
void cairn_score_outcomes(const struct outcomes *outcomes, struct columns *columns,
                          const struct values *values);

/* After it: finds the fields, and the formula to try first. `numbering` is no such field. */
void cairn_find_outcomes(struct outcomes *outcomes, const struct column *numbering);

/* Tries a formula on each row. After the last, returns whether another pass must follow. */
bool cairn_try_formula(struct outcomes *outcomes, struct slice slice);

/* Fails if the misfits may be the fault of the salt or the formula. Unless it is only the formula's
 * `instant` that is in doubt, it then chooses none. */
cairn_status cairn_end_outcomes(struct outcomes *outcomes);

/* Whether the outcome of the entry's row comes from that entry. */
bool cairn_gives_outcome(const struct outcomes *outcomes, size_t index);

/* By the chosen formula, if there is one. */
struct comparison cairn_compare_outcome(const struct outcomes *outcomes, size_t index);

/* Whether the misfits are all before the rows that fit, or all after. */
bool cairn_misfits_at_one_end(const struct outcomes *outcomes);

/* Rule 11. */
static inline bool is_rounded(const struct trial *trial)
{
    return trial->found.cent_over > 1;
}

/* Rule 12. */
static inline bool is_instant_in_doubt(const struct trial *trial)
{
    return trial->found.instants_in_doubt > 0 && trial->found.instants_confirmed < 3;
}

/* The arguments of CENTS. */
#define CENTS "%" PRIu64 ".%02" PRIu64
#define IN_CENTS(cents) (cents) / 100, (cents) % 100

#endif
