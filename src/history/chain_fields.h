/* Which fields are checked. docs/histories.md gives the rules. */
#ifndef CAIRN_HISTORY_CHAIN_FIELDS_H
#define CAIRN_HISTORY_CHAIN_FIELDS_H

#include "history/proof.h"

enum standing {
    UNCHECKED,
    SUSPECT, /* unchecked, and worth a warning */
    CHECKED
};

struct field_standing {
    enum standing standing;
    uint64_t proved;   /* of its values, with repeats and the anchor */
    uint64_t rounds;   /* the same, without the anchor */
    bool beside_proof; /* some row of it proves a round */
    bool beside_main;  /* some row of it has a value of the main field */
    bool proves_alone; /* it proves a round where no field that is mostly proved does */
};

struct chain_fields {
    struct proof *proof;
    struct field_standing *all;
    size_t main; /* the one that proves most */
    size_t with_values;
};

/* Before the search: a field that has all the values is the chain's, so its damage is told now. */
cairn_status cairn_start_chain_fields(struct chain_fields *fields);

/* After it, in this order. The last fails if a checked field has damage, and is CAIRN_UNFINISHED if
 * one has values that are yet to be searched for. */
void cairn_count_proved(struct chain_fields *fields, struct slice slice);
void cairn_look_along_rows(struct chain_fields *fields, struct slice slice);
cairn_status cairn_choose_chain_fields(struct chain_fields *fields);

static inline const struct field_standing *standing_of(const struct chain_fields *fields,
                                                       size_t index)
{
    return &fields->all[fields->proof->intake->values.entries[index].field];
}

/* Whether the entry is checked, and on the chain. */
static inline bool is_confirmed(const struct chain_fields *fields, size_t index)
{
    return index != ANCHOR && standing_of(fields, index)->standing == CHECKED &&
           original_of(&fields->proof->intake->values, index)->state == PROVED;
}

#endif
