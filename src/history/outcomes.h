/* The outcomes that a history states, against those of a formula. */
#ifndef CAIRN_HISTORY_OUTCOMES_H
#define CAIRN_HISTORY_OUTCOMES_H

#include <cairn/outcome.h>

#include "core/bits.h"
#include "history/numbering.h"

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
    bool may_be_chosen; /* or else it can only show that the chosen one is in doubt */
    uint64_t sample_fits;
    bool is_done;
    struct rounds_seen fits, misfits;
};

/* Starts as zeros, and stays so without a salt. */
struct outcomes {
    char *salt;
    struct trial trials[MOST_FORMULAS];
    size_t count;

    const struct chain_fields *fields;
    const struct column *column; /* NULL if the history states no outcomes */
    bool in_cents;
    size_t field;         /* of the values that the outcomes come from */
    struct trial *latest; /* whose misfits are marked in the entries */
    struct trial *chosen;
};

/* `formula` may be NULL. */
cairn_status cairn_start_outcomes(struct outcomes *outcomes, const char *salt, const char *formula);
void cairn_free_outcomes(struct outcomes *outcomes);

/* The `parse` of the columns. */
uint64_t cairn_stated_outcome(struct span text);

/* Before the proof: scores each column by how many of its numbers fit a formula. */
void cairn_score_outcomes(const struct outcomes *outcomes, struct columns *columns,
                          const struct values *values);

/* After it: finds the column, and the formula to try first. `numbering` is no such column. */
void cairn_find_outcomes(struct outcomes *outcomes, const struct column *numbering);

/* Tries a formula on each row. After the last, returns whether another pass must follow. */
bool cairn_try_formula(struct outcomes *outcomes, struct slice slice);

/* Fails, and chooses no formula, if the misfits may be the fault of the salt or the formula. */
cairn_status cairn_end_outcomes(struct outcomes *outcomes);

/* In cents, or 0 if there is none: what the chosen formula gives, and what the row states. */
uint64_t cairn_true_outcome(const struct outcomes *outcomes, size_t index);
uint64_t cairn_outcome_as_stated(const struct outcomes *outcomes, size_t index);

/* Whether the value's row should state an outcome, and has none that can be read. */
bool cairn_lacks_outcome(const struct outcomes *outcomes, size_t index);

/* Whether the misfits are all before the rows that fit, or all after. */
bool cairn_misfits_at_one_end(const struct outcomes *outcomes);

#endif
