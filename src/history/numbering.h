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

struct numbering {
    const struct chain_fields *fields;
    struct tally tallies[MOST_COLUMNS];

    const struct column *column; /* NULL if there is no numbering */
    bool down;
    uint64_t offset;
};

/* These are the `parse` of the columns: for a field that the caller names, and for any other. */
uint64_t cairn_first_number(struct span text);
uint64_t cairn_whole_number(struct span text);

/* Before the proof: scores each column by how much it is like a counter. */
void cairn_score_counters(struct columns *columns, const struct values *values);

/* After it, in this order. The second ends with the choice. */
void cairn_vote_on_offsets(struct numbering *numbering, struct slice slice);
cairn_status cairn_choose_numbering(struct numbering *numbering, struct slice slice);

/* A row's number speaks of one value, and not of a commitment beside it. */
static inline uint64_t row_number(const struct chain_fields *fields, const struct column *column,
                                  size_t index)
{
    return column && !standing_of(fields, index)->beside_main ? column->numbers[index] : NO_NUMBER;
}

/* What the numbering calls a round. */
static inline uint64_t number_for(const struct numbering *numbering, uint64_t round)
{
    return numbering->down ? numbering->offset - round : numbering->offset + round;
}

#endif
