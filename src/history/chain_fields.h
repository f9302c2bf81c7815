/* Which fields are checked. The rules' numbers are those of docs/histories.md. */
#ifndef CAIRN_HISTORY_CHAIN_FIELDS_H
#define CAIRN_HISTORY_CHAIN_FIELDS_H

#include "history/proof.h"

/* What a value in the field is, if it is not proved. */
enum role {
    UNCHECKED,
    DOUBTFUL, /* a warning */
    CHAIN     /* a fault */
};

struct field_findings {
    enum role role;
    uint64_t proved;                  /* of its values, with repeats and the anchor */
    uint64_t rounds;                  /* the same, without the anchor */
    uint32_t first_round, last_round; /* the entries of the first and last of those */
    uint64_t open;                    /* its values that are neither proved nor excused */
    uint64_t rows_beside_proof;
    bool shares_line_with_proof;
    bool is_told;        /* of, in a warning */
    bool is_beside_main; /* as a commitment is: the row's numbers are not those of its value */
    bool is_only_proof;  /* in some row, where no field that is mostly proved has one */
};

struct chain_fields {
    const struct intake *intake;
    struct proof *proof;
    struct field_findings *all;
    size_t main; /* the one that proves most */
    size_t with_values;
    uint64_t rows_with_several, rows_with_commitment;
};

/* Before the search: a field that has all the values is the chain's, so its damage is told now. */
cairn_status cairn_start_chain_fields(struct chain_fields *fields);

/* After it, in this order. The last fails if a chain field has damage, and is CAIRN_UNFINISHED if
 * one has values that are yet to be searched for. */
void cairn_count_proved(struct chain_fields *fields, struct slice slice);
void cairn_look_along_rows(struct chain_fields *fields, struct slice slice);
cairn_status cairn_choose_chain_fields(struct chain_fields *fields);

/* Rule 3, for a value that is not proved. */
bool cairn_is_excused(const struct chain_fields *fields, size_t index);

static inline const struct field_findings *field_of(const struct chain_fields *fields, size_t index)
{
    return &fields->all[fields->intake->values.entries[index].field];
}

/* Whether the entry is in a chain field, and on the chain. */
static inline bool is_confirmed(const struct chain_fields *fields, size_t index)
{
    return index != ANCHOR && field_of(fields, index)->role == CHAIN &&
           is_proved(&fields->intake->values, index);
}

/* Whether it is also the value that its row is about. */
static inline bool is_rows_own(const struct chain_fields *fields, size_t index)
{
    return is_confirmed(fields, index) && field_of(fields, index)->rounds > 0 &&
           !field_of(fields, index)->is_beside_main;
}

#endif
