/* The shaped pebbler: from slots in order to labels, and back. */
#include "core/labels.h"

/* Byte by byte, so that no copy of a value is left on the stack. */
static void swap_slots(const cairn_shaped *pebbler, unsigned a, unsigned b)
{
    cairn_label label = pebbler->labels[a];
    pebbler->labels[a] = pebbler->labels[b];
    pebbler->labels[b] = label;
    uint8_t *x = pebble_in(pebbler, a);
    uint8_t *y = pebble_in(pebbler, b);
    for (size_t i = pebbler->f->width; i > 0; i--, x++, y++) {
        uint8_t byte = *x;
        *x = *y;
        *y = byte;
    }
}

/* Moves the pebbles to the lowest slots, in order. Of their labels, only `position` stays true. */
static void sort_slots(const cairn_shaped *pebbler)
{
    cairn_label *labels = pebbler->labels;
    struct visit visit = {pebbler->top, pebbler->running};
    for (uint16_t rank = pebbler->held; rank-- > 0; visit = visit_next(labels, visit))
        labels[visit.slot].next = rank;
    for (unsigned slot = 0; slot < pebbler->shape->pebbles; slot++)
        while (labels[slot].position != CAIRN_NO_POSITION && labels[slot].next != slot)
            swap_slots(pebbler, slot, labels[slot].next);
}

static cairn_status spend_by_labels(cairn_shaped *pebbler, uint64_t remaining)
{
    if (remaining == pebbler->remaining - 1)
        return cairn_release_by_labels(pebbler);
    sort_slots(pebbler);
    cairn_status status = cairn_spend_in_order(pebbler, remaining);
    if (status == CAIRN_OK)
        cairn_shaped_label(pebbler);
    return status;
}

void cairn_shaped_label(cairn_shaped *pebbler)
{
    const cairn_shape *shape = pebbler->shape;
    if (!pebbler->labels)
        return;
    uint16_t left_behind = NO_SLOT;
    uint16_t region_slot = NO_SLOT; /* of the pebble at the start of the latest region */
    uint64_t goal = 0;
    struct walk walk = {0};
    pebbler->spend = spend_by_labels;
    pebbler->running = pebbler->waiting = pebbler->unused = NO_SLOT;
    for (uint16_t slot = 0; cairn_walk_on(&walk, shape, pebbler->remaining); slot++) {
        cairn_label *label = &pebbler->labels[slot];
        bool starts_region = walk.spine == &shape->nodes[walk.parent->left];
        label->position = walk.position;
        label->node = (uint16_t)(walk.spine - shape->nodes);
        label->below = starts_region ? region_slot : (uint16_t)(slot - 1);
        region_slot = starts_region ? slot : region_slot;
        if (walk.position < walk.reached) {
            goal = leave_behind(pebbler, &left_behind, slot);
        } else if (starts_region) {
            label->node = (uint16_t)(walk.parent - shape->nodes);
            leave_behind(pebbler, &pebbler->waiting, slot);
        } else {
            label->due = goal;
            label->next = left_behind;
            label->outer = pebbler->running;
            pebbler->running = slot;
            left_behind = NO_SLOT;
        }
    }
    for (uint16_t slot = (uint16_t)shape->pebbles; slot-- > pebbler->held;)
        free_slot(pebbler, slot);
}
