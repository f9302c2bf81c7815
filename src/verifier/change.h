/* Changing which chains a record has. Each call changes the draft only if it succeeds. */
#ifndef CAIRN_VERIFIER_CHANGE_H
#define CAIRN_VERIFIER_CHANGE_H

#include "verifier/batch.h"

/* Makes the anchor's chain the present one, or with CAIRN_SUCCESSOR in `flags` the successor,
 * unless it would be unsafe. A `window` of 0 means the usual one. */
cairn_status cairn_adopt_chain(cairn_verifier *verifier, struct draft *draft,
                               cairn_request *request, const cairn_link *anchor, uint64_t window,
                               unsigned flags);

/* The record's successor as it would take over, with its window settled. */
struct chain cairn_successor_of(const struct record *record);

/* Ends the present chain, and puts the successor, as it now stands, in its place. If that does not
 * exist, the record's own successor ends too. */
cairn_status cairn_hand_over(struct draft *draft, const struct chain *successor);

/* Adds a notice if a wrong value would cost over a second. */
void cairn_warn_of_slow_window(cairn_verifier *verifier, const struct chain *chain,
                               cairn_request *request);

#endif
