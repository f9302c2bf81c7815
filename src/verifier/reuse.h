/* Making sure that a name never gets a chain back. */
#ifndef CAIRN_VERIFIER_REUSE_H
#define CAIRN_VERIFIER_REUSE_H

#include "verifier/handle.h"

/* CAIRN_REUSED if the anchor is found on one of the chains, which gain any marks and waypoints that
 * are worked out. Sets `*too_far` if one could not be tested at its stated distance. */
cairn_status cairn_check_reuse(cairn_verifier *verifier, bool *too_far,
                               struct ended_chains *earlier, const cairn_link *anchor);

#endif
