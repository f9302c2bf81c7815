#include "verifier/merge.h"

#include <stdlib.h>

#include "base/error.h"
#include "verifier/reuse.h"

struct live_chains {
    struct chain present, successor;
};

static int compare_numbers(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_anchor(const struct ended_chain *a, const struct ended_chain *b)
{
    const cairn_link *x = &a->anchor.link;
    const cairn_link *y = &b->anchor.link;
    int order = strcmp(x->function, y->function);
    order = order ? order : memcmp(x->value, y->value, x->width);
    return order ? order : compare_numbers(x->position, y->position);
}

static uint64_t values_left(const struct ended_chain *chain)
{
    return (chain->latest.link.width > 0 ? chain->latest : chain->anchor).link.position;
}

static int by_anchor_and_values_left(const void *a, const void *b)
{
    int order = by_anchor(a, b);
    return order ? order : compare_numbers(values_left(a), values_left(b));
}

/* Matches the same chain, if it is spent at least as far as the one sought. */
static int match_spent(const void *sought, const void *known)
{
    int order = by_anchor(sought, known);
    return order ? order : -(values_left(sought) < values_left(known));
}

/* Adds to `to` each chain of `from` that `known` lacks, or has less of spent. */
static cairn_status add_unknown(struct ended_chains *to, const struct ended_chains *from,
                                const struct ended_chains *known)
{
    size_t count = known->count;
    struct ended_chain *sorted = calloc(count + 1, sizeof *sorted);
    if (!sorted)
        return FAIL_MEMORY();
    for (size_t i = 0; i < count; i++)
        sorted[i] = known->chains[i];
    qsort(sorted, count, sizeof *sorted, by_anchor_and_values_left);
    cairn_status status = CAIRN_OK;
    for (size_t i = 0; i < from->count && status == CAIRN_OK; i++)
        if (!bsearch(&from->chains[i], sorted, count, sizeof *sorted, match_spent))
            status = cairn_add_ended(to, &from->chains[i]);
    free(sorted);
    return status;
}

static bool has_ended(const struct record *record, const cairn_link *link)
{
    for (size_t i = 0; i < record->earlier.count; i++) {
        const struct ended_chain *chain = &record->earlier.chains[i];
        if (same_link(link, &chain->anchor.link) || same_link(link, &chain->latest.link))
            return true;
    }
    return false;
}

static bool same_anchor(const struct chain *a, const struct chain *b)
{
    return same_link(&a->anchor, &b->anchor);
}

/* Copies a chain of `side` to `kept` if it is still live once `other` is heard. It may have ended
 * there under another anchor. Each side has tested its own chains against all that it knows to have
 * ended, so only databases that have gone different ways cost any hashing. */
static cairn_status keep_if_live(cairn_verifier *verifier, struct chain *kept,
                                 const struct chain *chain, const struct record *side,
                                 const struct record *other)
{
    if (!exists(chain) || has_ended(side, &chain->anchor) || has_ended(other, &chain->anchor))
        return CAIRN_OK;
    struct ended_chains untested = {0};
    bool too_far = false;
    cairn_status status =
        same_anchor(chain, &other->present) || same_anchor(chain, &other->successor)
            ? CAIRN_OK
            : add_unknown(&untested, &other->earlier, &side->earlier);
    if (status == CAIRN_OK)
        status = cairn_check_reuse(verifier, &too_far, &untested, &chain->anchor);
    free(untested.chains);
    if (status == CAIRN_OK)
        *kept = *chain;
    return status == CAIRN_REUSED ? CAIRN_OK : status;
}

/* A successor ends with its chain. */
static cairn_status keep_live(cairn_verifier *verifier, struct live_chains *kept,
                              const struct record *side, const struct record *other)
{
    memset(kept, 0, sizeof *kept);
    cairn_status status = keep_if_live(verifier, &kept->present, &side->present, side, other);
    return exists(&kept->present)
               ? keep_if_live(verifier, &kept->successor, &side->successor, side, other)
               : status;
}

static cairn_status choose_chains(cairn_verifier *verifier, struct live_chains *merged,
                                  const struct record *ours, const struct record *theirs)
{
    struct live_chains offered;
    cairn_status status = keep_live(verifier, merged, ours, theirs);
    if (status == CAIRN_OK)
        status = keep_live(verifier, &offered, theirs, ours);
    if (status != CAIRN_OK || !exists(&offered.present))
        return status;
    if (!exists(&merged->present))
        merged->present = offered.present;
    if (!same_anchor(&merged->present, &offered.present))
        return FAIL(CAIRN_EXISTS, "it has another chain here, and neither is known to have ended");
    if (offered.present.latest.position < merged->present.latest.position)
        merged->present.latest = offered.present.latest;
    if (!exists(&merged->successor))
        merged->successor = offered.successor;
    return CAIRN_OK;
}

/* A successor that is dropped is not recorded. Nothing of it was spent, and it may be the chain
 * that took over on the other side, under another anchor. */
static cairn_status add_if_displaced(struct ended_chains *earlier, const struct chain *chain,
                                     const struct chain *kept)
{
    if (same_anchor(chain, kept))
        return CAIRN_OK;
    struct ended_chains displaced = {0};
    cairn_status status = cairn_end_chain(&displaced, chain);
    if (status == CAIRN_OK)
        status = add_unknown(earlier, &displaced, earlier);
    free(displaced.chains);
    return status;
}

static bool same_chain(const struct chain *a, const struct chain *b)
{
    return same_anchor(a, b) && same_link(&a->latest, &b->latest);
}

cairn_status cairn_merge(cairn_verifier *verifier, struct record *ours, bool *changed,
                         const struct record *theirs)
{
    struct live_chains merged;
    struct ended_chains *earlier = &ours->earlier;
    *changed = false;
    cairn_status status = cairn_read_earlier(ours);
    size_t count = earlier->count;
    if (status == CAIRN_OK)
        status = choose_chains(verifier, &merged, ours, theirs);
    if (status == CAIRN_OK)
        status = add_unknown(earlier, &theirs->earlier, earlier);
    if (status == CAIRN_OK)
        status = add_if_displaced(earlier, &ours->present, &merged.present);
    if (status == CAIRN_OK)
        status = add_if_displaced(earlier, &theirs->present, &merged.present);
    if (status != CAIRN_OK) {
        earlier->count = count;
        return status;
    }
    *changed = !same_chain(&merged.present, &ours->present) ||
               !same_chain(&merged.successor, &ours->successor) || earlier->count > count;
    ours->present = merged.present;
    ours->successor = merged.successor;
    return CAIRN_OK;
}
