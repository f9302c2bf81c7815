/* The shaped pebbler: the forward pass that fills its slots. */
#include "core/bits.h"
#include "core/bytes.h"
#include "core/hash.h"
#include "core/shaped.h"

cairn_status cairn_shaped_attach(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                                 cairn_label *labels, size_t label_count, const cairn_function *f,
                                 const cairn_shape *shape)
{
    if (!slots || !cairn_function_usable(f) || shape->pebbles < 1 ||
        shape->pebbles > CAIRN_MAX_PEBBLES || size < shape->pebbles * f->width ||
        (labels ? label_count < shape->pebbles : label_count > 0))
        return CAIRN_INVALID;
    pebbler->f = f;
    pebbler->shape = shape;
    pebbler->slots = slots;
    pebbler->labels = labels;
    pebbler->spend = cairn_spend_in_order;
    return CAIRN_OK;
}

bool cairn_shaped_claim_slots(cairn_shaped *pebbler)
{
    for (struct walk walk = {0}; cairn_walk_on(&walk, pebbler->shape, pebbler->remaining);) {
        if (pebbler->held == pebbler->shape->pebbles)
            return false;
        pebbler->top = pebbler->held++;
    }
    return true;
}

/* All of cairn_shaped_init but writing the labels. The amalgamation's header may call it. */
cairn_status cairn_shaped_init_slots(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                                     cairn_label *labels, size_t label_count,
                                     const cairn_function *f, const cairn_shape *shape,
                                     const uint8_t *seed, uint64_t length)
{
    if (!pebbler)
        return CAIRN_INVALID;
    memset(pebbler, 0, sizeof *pebbler);
    if (!shape || !seed || length == 0 || length > shape->length)
        return CAIRN_INVALID;
    cairn_status status = cairn_shape_validate(shape);
    if (status == CAIRN_OK)
        status = cairn_shaped_attach(pebbler, slots, size, labels, label_count, f, shape);
    if (status != CAIRN_OK)
        return status;
    pebbler->remaining = length;
    pebbler->unreached = length - 1;
    if (!cairn_shaped_claim_slots(pebbler))
        return shaped_give_up(pebbler, CAIRN_DAMAGED);
    /* In this order, the seed may lie in the slots. */
    memmove(slots, seed, f->width);
    memset(pebble_in(pebbler, 1), 0, (size_t)(shape->pebbles - 1) * f->width);
    return CAIRN_OK;
}

cairn_status cairn_shaped_init(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                               cairn_label *labels, size_t label_count, const cairn_function *f,
                               const cairn_shape *shape, const uint8_t *seed, uint64_t length)
{
    cairn_status status =
        cairn_shaped_init_slots(pebbler, slots, size, labels, label_count, f, shape, seed, length);
    if (status == CAIRN_OK)
        cairn_shaped_label(pebbler);
    return status;
}

/* Hashes up from the seed, filling the slots in order. Between calls, the newest value waits in the
 * slot that is being filled, and `unreached` counts the hashes still to do. */
cairn_status cairn_shaped_setup(cairn_shaped *pebbler, uint64_t budget)
{
    if (shaped_readiness(pebbler) != CAIRN_UNFINISHED)
        return shaped_readiness(pebbler);
    struct walk walk = {0};
    for (unsigned slot = 0; slot < pebbler->held && budget > 0; slot++) {
        uint64_t reached = pebbler->remaining - 1 - pebbler->unreached;
        unsigned newest = reached == walk.position ? slot - 1 : slot;
        cairn_walk_on(&walk, pebbler->shape, pebbler->remaining);
        if (reached >= walk.position)
            continue;
        uint64_t steps = smaller(walk.position - reached, budget);
        if (!cairn_hash(pebbler->f, pebble_in(pebbler, slot), pebble_in(pebbler, newest), reached,
                        steps))
            return shaped_give_up(pebbler, CAIRN_FUNCTION_FAILED);
        pebbler->unreached -= steps;
        budget -= steps;
    }
    return shaped_readiness(pebbler);
}

uint64_t cairn_shaped_remaining(const cairn_shaped *pebbler)
{
    return pebbler ? pebbler->remaining : 0;
}
