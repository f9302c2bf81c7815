/* The site's own round numbers: which field has them, and how they stand to the true rounds. */
#ifndef CAIRN_HISTORY_NUMBERING_H
#define CAIRN_HISTORY_NUMBERING_H

#include "history/chain_fields.h"

/* How a column keeps in step with the rounds, counting one way. */
struct stepping {
    uint64_t offset, votes; /* the most usual difference, by vote */
    uint64_t latest;        /* the difference of the value before */
    uint64_t steady;        /* values whose difference is that of the value before */
    uint64_t in_step;       /* values whose difference is `offset` */
};

struct tally {
    uint64_t count, pairs; /* of numbered values; and of those in another round than the last */
    uint64_t latest_round;
    struct stepping ways[2]; /* up, and down */
};

/* The rounds in the order of their rows. Starts as zeros. */
struct sequence {
    uint64_t latest;
    int direction; /* 1 or -1, from the second round on */
};

enum step {
    NEXT_ROUND,
    GAP,
    SAME_ROUND,
    TURN_BACK
};

static inline enum step take_step(struct sequence *sequence, uint64_t round)
{
    int64_t distance = (int64_t)(round - sequence->latest);
    bool is_first = sequence->latest == 0;
    sequence->latest = round;
    if (is_first || distance == 0)
        return is_first ? NEXT_ROUND : SAME_ROUND;
    if (sequence->direction == 0)
        sequence->direction = distance > 0 ? 1 : -1;
    distance *= sequence->direction;
    return distance == 1 ? NEXT_ROUND : distance > 1 ? GAP : TURN_BACK;
}

struct numbering {
    const struct intake *intake;
    const struct chain_fields *fields;
    struct tally tallies[MOST_COLUMNS];
    struct sequence sequence;
    bool has_breaks; /* in that */

    struct column *column; /* NULL if there is no numbering */
    bool down;
    uint64_t offset;
};

/* Before the proof: scores each column by how much it is like a counter. */
void cairn_score_counters(struct columns *columns, const struct values *values);

/* After it, in this order. The second ends with the choice. */
void cairn_vote_on_offsets(struct numbering *numbering, struct slice slice);
cairn_status cairn_choose_numbering(struct numbering *numbering, struct slice slice);

/* What the numbering calls a round. */
static inline uint64_t number_for(const struct numbering *numbering, uint64_t round)
{
    return numbering->down ? numbering->offset - round : numbering->offset + round;
}

#endif
