/* The proof to a verdict: what is said of each value, round and outcome. The rules' numbers are
 * those of docs/histories.md. */
#ifndef CAIRN_HISTORY_VERDICT_H
#define CAIRN_HISTORY_VERDICT_H

#include "history/numbering.h"
#include "history/outcomes.h"

enum {
    MOST_LISTED = 100,
    CAUSE_SIZE = 448
};

/* Faults, or warnings. */
struct findings {
    uint64_t count;
    cairn_fault listed[MOST_LISTED]; /* the first */
    char causes[MOST_LISTED][CAUSE_SIZE];
};

struct verdict {
    const struct intake *intake;
    const struct proof *proof;
    const struct chain_fields *fields;
    const struct numbering *numbering;
    const struct outcomes *outcomes;

    /* Of the values in chain fields: */
    struct rounds_seen proved;
    uint64_t repeats, undecided;
    uint64_t unproved, misplaced, wrong_outcomes;
    uint64_t runs; /* of unproved values, each a step from the next */
    uint64_t unproved_repeats;
    uint64_t placeholders;
    uint64_t hardened; /* warnings that were made faults */
    struct findings faults, warnings;

    /* For verdict_rounds.c. */
    uint64_t top;        /* the anchor's position, as given or as the first link has it */
    uint64_t difference; /* of the latest round number from what it should be */
    struct sequence sequence;
    bool was_numbered;    /* the latest round in that */
    unsigned steps_told;  /* a bit for each kind */
    size_t further_round; /* the first entry that is one, or ANCHOR */

    /* For verdict_outcomes.c. */
    bool is_rounding_told;
};

/* Fails if, in the end, there is neither a proof nor a fault. */
cairn_status cairn_judge(struct verdict *verdict, struct slice slice);

/* Makes each warning a fault. */
void cairn_harden_warnings(struct verdict *verdict);

static inline uint64_t missing_rounds(const struct verdict *verdict)
{
    const struct rounds_seen *proved = &verdict->proved;
    return proved->count > 0 ? proved->last - proved->first + 1 - proved->count : 0;
}

/* The cells of chain fields that stand for a value, but are none. */
uint64_t cairn_count_unrevealed(const struct verdict *verdict);

/* ---- Among the verdict's files ---- */

/* Each is about an entry, and marks it. The last is about a row that has none. */
__attribute__((format(printf, 3, 4))) void cairn_fault_in(struct verdict *verdict, size_t index,
                                                          const char *format, ...);
__attribute__((format(printf, 3, 4))) void cairn_warn_of(struct verdict *verdict, size_t index,
                                                         const char *format, ...);
void cairn_warn_at(struct verdict *verdict, struct location location, const char *cause);

/* Rule 4: nothing marks the entry's place, and its line lacks the number that the rounds have. */
bool cairn_lacks_number(const struct verdict *verdict, size_t index);

/* Rules 7 and 10: the confirmed entry is neither the value that its row's number or outcome belongs
 * to, nor a step from that, as a previous hash is. */
bool cairn_is_further_round(const struct verdict *verdict, size_t index, enum number_kind kind);

static inline bool is_in_rounds_field(const struct verdict *verdict, const struct blank *blank)
{
    return contents_of(verdict->intake, blank->field)->is_beside_values;
}

/* The lowest and highest of the site's numbers for the proved rounds. */
struct number_range {
    uint64_t low, high;
};
struct number_range cairn_proved_numbers(const struct verdict *verdict);

/* Of each pair, the first takes a confirmed entry, and the second comes after all. */
cairn_status cairn_judge_round(struct verdict *verdict, size_t index);
void cairn_judge_missing_rounds(struct verdict *verdict);

void cairn_judge_outcome(struct verdict *verdict, size_t index);
void cairn_judge_unchecked_outcomes(struct verdict *verdict);

#endif
