/* Merging what an export says of one name into its record. */
#ifndef CAIRN_VERIFIER_MERGE_H
#define CAIRN_VERIFIER_MERGE_H

#include "verifier/handle.h"

/* A chain only moves forwards, and one that has ended on either side is ended. `ours` changes only
 * if `*changed` is set. CAIRN_EXISTS means that each side has a live chain of its own. */
cairn_status cairn_merge(cairn_verifier *verifier, struct record *ours, bool *changed,
                         const struct record *theirs);

#endif
