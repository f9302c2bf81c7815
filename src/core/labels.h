/* The labels of a shaped pebbler, which spare a release from walking the tree.
 *
 * Time is counted in hashes, down to zero: it is remaining * shape->hashes between releases. Each
 * pebble lies at the start of a subtree. The set-up of that subtree leaves a pebble at the start of
 * each node on its right spine, and ends just as its last position falls due. Set-ups nest like
 * brackets, so only the one that started last ever runs.
 *
 * Pebbles stay in their slots, and the labels link them:
 *
 *   a pebble at rest   node   the subtree that starts at it
 *                      due    the time at which that subtree's set-up starts
 *                      next   the next to start, in a list of waiting pebbles
 *   a set-up's head    due    the position that it is being hashed to
 *                      node   the subtree that starts there
 *                      next   the list of pebbles left behind, which wait once the set-up ends
 *                      outer  the head of the set-up that this one interrupted
 *   both               below  the next pebble down, passing over what lower set-ups have made
 *   an unused slot     below  the next unused slot; its position is CAIRN_NO_POSITION */
#ifndef CAIRN_CORE_LABELS_H
#define CAIRN_CORE_LABELS_H

#include "core/shaped.h"

/* Spends the top value, whose slot is already zero. */
cairn_status cairn_release_by_labels(cairn_shaped *pebbler);

static inline void free_slot(cairn_shaped *pebbler, uint16_t slot)
{
    pebbler->labels[slot].position = CAIRN_NO_POSITION;
    pebbler->labels[slot].below = pebbler->unused;
    pebbler->unused = slot;
}

/* Moves the waiting pebbles of `others` into `list`. Both are in the order that they start. */
static inline void merge_waiting(cairn_label *labels, uint16_t *list, uint16_t others)
{
    while (others != NO_SLOT) {
        uint16_t first = *list;
        if (first == NO_SLOT || labels[others].due > labels[first].due) {
            *list = others;
            others = first;
        }
        list = &labels[*list].next;
    }
}

/* The pebble in `slot` stays at the start of its node's left child, and waits in `list` unless that
 * is a leaf. Returns the position at which the right child starts. */
static inline uint64_t leave_behind(const cairn_shaped *pebbler, uint16_t *list, uint16_t slot)
{
    cairn_label *label = &pebbler->labels[slot];
    const cairn_node *parent = &pebbler->shape->nodes[label->node];
    uint64_t end = label->position + pebbler->shape->nodes[parent->left].size;
    label->node = (uint16_t)parent->left;
    label->due = end * pebbler->shape->hashes + parent->lead;
    label->next = NO_SLOT;
    merge_waiting(pebbler->labels, list, parent->left == LEAF ? NO_SLOT : slot);
    return end;
}

#endif
