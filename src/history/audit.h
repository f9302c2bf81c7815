/* An audit is its stages, each with its own state. Only audit.c and its tests see them all.
 *
 *     rows -> intake -> proof -> chain fields -> numbering -> outcomes -> verdict -> report */
#ifndef CAIRN_HISTORY_AUDIT_H
#define CAIRN_HISTORY_AUDIT_H

#include "base/error.h"
#include "history/report.h"

enum stage {
    READING,
    LINKING_IN_ORDER,
    INDEXING,
    LINKING_NEIGHBOURS,
    SEARCHING,
    COUNTING_ROUNDS,
    COUNTING_PROVED,
    CHOOSING_FIELDS,
    ENDING_PROOF,
    VOTING_ON_OFFSETS,
    CHOOSING_NUMBERING,
    TRYING_FORMULAS,
    JUDGING,
    DONE
};

struct cairn_audit {
    struct first_failure failure;
    enum stage stage;
    bool is_strict;
    size_t cursor; /* how far the stage has come through the entries */
    char names[1 + NUMBER_KINDS][FIELD_NAME_SIZE]; /* of the fields that the caller names */
    bool has_sample;             /* enough rows have come to choose the columns to keep */
    struct first_failure misfit; /* why the outcomes could not be checked */

    struct anchor anchor;
    struct intake intake;
    struct proof proof;
    struct chain_fields fields;
    struct numbering numbering;
    struct outcomes outcomes;
    struct verdict verdict;
    struct report report;
};

#endif
