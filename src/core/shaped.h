/* What the files of the shaped pebbler share.
 *
 * Without labels, the pebbles fill the lowest slots in order of position, and a walk of the tree
 * tells those positions. Labels let a release leave the pebbles where they lie: see labels.h. */
#ifndef CAIRN_CORE_SHAPED_H
#define CAIRN_CORE_SHAPED_H

#include <cairn/shape.h>

#define LEAF 0
#define NO_SLOT UINT16_MAX

/* CAIRN_OK if every node is as cairn_shape_init would fill it in. All else relies on that. */
cairn_status cairn_shape_validate(const cairn_shape *shape);

/* A walk over the pebbles that a counter calls for, from the seed up. Its regions are the left
 * children passed on the way down to the next value, and then that value's leaf. */
struct walk {
    uint64_t position;        /* of the pebble */
    uint64_t reached;         /* by the set-up of its region */
    uint64_t end;             /* of the region */
    const cairn_node *parent; /* of the region */
    const cairn_node *spine;  /* the first node on the region's right spine not below the pebble */
};

/* Goes on to the next pebble, or returns false if there is none. A walk starts zeroed. */
bool cairn_walk_on(struct walk *walk, const cairn_shape *shape, uint64_t counter);

/* Fills in a zeroed pebbler, for a valid shape, if the rest is good. It touches no slot. */
cairn_status cairn_shaped_attach(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                                 cairn_label *labels, size_t label_count, const cairn_function *f,
                                 const cairn_shape *shape);

/* Sets `held` and `top` for the counter. Returns false if there are too few slots. */
bool cairn_shaped_claim_slots(cairn_shaped *pebbler);

/* Spends one value or more, so that `remaining` are left, in slots that are in order and stay so.
 */
cairn_status cairn_spend_in_order(cairn_shaped *pebbler, uint64_t remaining);

/* Writes the labels, if there are any, for slots that are in order. It alone leads to the code for
 * labels, so a linker can drop that from a program that never reaches it. */
void cairn_shaped_label(cairn_shaped *pebbler);

static inline uint8_t *pebble_in(const cairn_shaped *pebbler, unsigned slot)
{
    return pebbler->slots + slot * pebbler->f->width;
}

/* CAIRN_OK once set-up is done, unless the pebbler has failed. */
static inline cairn_status shaped_readiness(const cairn_shaped *pebbler)
{
    if (!pebbler || !pebbler->f)
        return CAIRN_INVALID;
    if (pebbler->failure)
        return (cairn_status)pebbler->failure;
    return pebbler->unreached > 0 ? CAIRN_UNFINISHED : CAIRN_OK;
}

/* Half-changed slots could give a wrong value, so none is kept. */
static inline cairn_status shaped_give_up(cairn_shaped *pebbler, cairn_status failure)
{
    cairn_wipe(pebbler->slots, (size_t)pebbler->shape->pebbles * pebbler->f->width);
    pebbler->failure = (uint8_t)failure;
    return failure;
}

/* A visit to every pebble's slot, from the highest position down. Start it at {top, running}. */
struct visit {
    uint16_t slot;
    uint16_t head; /* the highest that is still to come */
};

static inline struct visit visit_next(const cairn_label *labels, struct visit visit)
{
    if (!labels)
        return (struct visit){(uint16_t)(visit.slot - 1), NO_SLOT};
    uint16_t below = labels[visit.slot].below;
    if (visit.head != NO_SLOT && labels[visit.head].position > labels[below].position)
        return (struct visit){visit.head, labels[visit.head].outer};
    return (struct visit){below, visit.head};
}

#endif
