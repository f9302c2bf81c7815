/* Each earlier link has a mark: the value MARK_DISTANCE steps above it. An anchor within that
 * distance of the link, either way, meets the mark within twice as many steps. So one walk tests
 * all of a name's chains, and each mark is worked out only once. Further off, only the distance
 * that the positions state is tried. */
#include "verifier/reuse.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/otp_hash.h"
#include "core/bits.h"
#include "core/bytes.h"

enum {
    STATED_REACH = 1 << 26
};

/* A value that the walk up from the anchor must not meet between two of its steps. */
struct target {
    uint64_t start; /* its first bytes, to sort by */
    const uint8_t *value;
    uint64_t first_step, last_step;
};

struct check {
    cairn_verifier *verifier;
    const cairn_link *anchor;
    bool *too_far;
    struct target *targets; /* with room for five for each chain */
    size_t count;
};

#define FAIL_REUSED()                                                                              \
    FAIL(CAIRN_REUSED,                                                                             \
         "the name has had this chain before, and its spent values would be good again")

static void add_target(struct check *check, const uint8_t *value, uint64_t first_step,
                       uint64_t last_step)
{
    check->targets[check->count++] =
        (struct target){get_number(value, 8), value, first_step, last_step};
}

static cairn_status climb(cairn_verifier *verifier, uint8_t *value, const cairn_link *from,
                          uint64_t steps)
{
    cairn_status status = cairn_verifier_use(verifier, from);
    return status == CAIRN_OK
               ? cairn_advance(verifier->f, value, from->value, from->position, steps)
               : status;
}

/* The link itself is sought too, since its mark is of no use under another function. */
static cairn_status seek_nearby(struct check *check, struct marked_link *marked)
{
    if (marked->link.width != check->anchor->width)
        return CAIRN_OK;
    cairn_status status = marked->has_mark
                              ? CAIRN_OK
                              : climb(check->verifier, marked->mark, &marked->link, MARK_DISTANCE);
    marked->has_mark = status == CAIRN_OK;
    add_target(check, marked->link.value, 0, MARK_DISTANCE);
    add_target(check, marked->mark, 0, 2 * MARK_DISTANCE);
    return status;
}

static uint64_t distance_between(const cairn_link *a, const cairn_link *b)
{
    return larger(a->position, b->position) - smaller(a->position, b->position);
}

/* All links of a chain are tested by testing the nearest. */
static cairn_status seek_at_stated_distance(struct check *check, struct ended_chain *chain)
{
    const cairn_link *anchor = check->anchor;
    const cairn_link *nearest = &chain->anchor.link;
    if (strcmp(anchor->function, nearest->function) != 0)
        return CAIRN_OK;
    if (otp_seed_of(anchor->function))
        return FAIL(CAIRN_REUSED,
                    "the name has had this OTP algorithm and seed before; choose a new seed");
    const cairn_link *const others[] = {&chain->latest.link, &chain->waypoint};
    for (size_t i = 0; i < 2; i++)
        if (others[i]->width > 0 &&
            distance_between(anchor, others[i]) < distance_between(anchor, nearest))
            nearest = others[i];
    uint64_t distance = distance_between(anchor, nearest);
    *check->too_far |= distance > STATED_REACH;
    if (distance > STATED_REACH || (distance <= MARK_DISTANCE && nearest != &chain->waypoint))
        return CAIRN_OK;
    if (nearest->position >= anchor->position) {
        add_target(check, nearest->value, distance, distance);
        return CAIRN_OK;
    }
    cairn_link reached = *anchor;
    cairn_status status = climb(check->verifier, reached.value, nearest, distance);
    if (status == CAIRN_OK && reached.position > chain->waypoint.position)
        chain->waypoint = reached;
    return status == CAIRN_OK && same_link(&reached, anchor) ? FAIL_REUSED() : status;
}

static int by_start(const void *a, const void *b)
{
    const struct target *x = a;
    const struct target *y = b;
    return (x->start > y->start) - (x->start < y->start);
}

static bool meets_target(const struct check *check, const uint8_t *value, uint64_t step)
{
    const struct target key = {.start = get_number(value, 8)};
    const struct target *target = bsearch(&key, check->targets, check->count, sizeof key, by_start);
    while (target && target > check->targets && target[-1].start == key.start)
        target--;
    for (; target && target < check->targets + check->count && target->start == key.start; target++)
        if (step >= target->first_step && step <= target->last_step &&
            same_bytes(value, target->value, check->anchor->width))
            return true;
    return false;
}

/* The next step at which some target could be met, or UINT64_MAX. */
static uint64_t step_after(const struct check *check, uint64_t step)
{
    if (step < 2 * MARK_DISTANCE)
        return step + 1;
    uint64_t next = UINT64_MAX;
    for (size_t i = 0; i < check->count; i++)
        if (check->targets[i].first_step > step)
            next = smaller(next, check->targets[i].first_step);
    return next;
}

static cairn_status walk(struct check *check)
{
    qsort(check->targets, check->count, sizeof *check->targets, by_start);
    cairn_link link = *check->anchor;
    cairn_status status = cairn_verifier_use(check->verifier, &link);
    for (uint64_t step = 0; status == CAIRN_OK;) {
        if (meets_target(check, link.value, step))
            return FAIL_REUSED();
        uint64_t next = step_after(check, step);
        if (next == UINT64_MAX)
            break;
        status = cairn_advance(check->verifier->f, link.value, link.value, link.position + step,
                               next - step);
        step = next;
    }
    return status;
}

cairn_status cairn_check_reuse(cairn_verifier *verifier, bool *too_far,
                               struct ended_chains *earlier, const cairn_link *anchor)
{
    struct check check = {verifier, anchor, too_far,
                          calloc(5 * earlier->count + 1, sizeof(struct target)), 0};
    cairn_status status = check.targets ? CAIRN_OK : FAIL_MEMORY();
    for (size_t i = 0; i < earlier->count && status == CAIRN_OK; i++) {
        struct ended_chain *chain = &earlier->chains[i];
        status = seek_at_stated_distance(&check, chain);
        if (status == CAIRN_OK)
            status = seek_nearby(&check, &chain->anchor);
        if (status == CAIRN_OK)
            status = seek_nearby(&check, &chain->latest);
    }
    if (status == CAIRN_OK && check.count > 0)
        status = walk(&check);
    free(check.targets);
    return status;
}
