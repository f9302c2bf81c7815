/* The shaped pebbler's release, skip and peek, which all hash up from the nearest pebble. */
#include "core/bits.h"
#include "core/bytes.h"
#include "core/hash.h"
#include "core/shaped.h"

/* Moves the pebbles from `slot` up by one. If that loses the highest, it is a spent one. */
static void open_slot(cairn_shaped *pebbler, unsigned slot)
{
    if (pebbler->held < pebbler->shape->pebbles)
        pebbler->held++;
    memmove(pebble_in(pebbler, slot + 1), pebble_in(pebbler, slot),
            (pebbler->held - slot - 1) * pebbler->f->width);
}

/* Every unspent pebble stays or moves up, and passes no other. So each new position takes over the
 * next old pebble if that is not above it, and otherwise branches off from the slot before. */
cairn_status cairn_spend_in_order(cairn_shaped *pebbler, uint64_t remaining)
{
    struct walk before = {0};
    struct walk after = {0};
    uint16_t slot = 0;
    cairn_walk_on(&before, pebbler->shape, pebbler->remaining);
    for (uint64_t position = 0; cairn_walk_on(&after, pebbler->shape, remaining); slot++) {
        if (slot == pebbler->shape->pebbles)
            return shaped_give_up(pebbler, CAIRN_DAMAGED);
        uint8_t *to = pebble_in(pebbler, slot);
        const uint8_t *from = to;
        if (before.position <= after.position) {
            position = before.position;
            cairn_walk_on(&before, pebbler->shape, pebbler->remaining);
        } else {
            open_slot(pebbler, slot);
            from -= pebbler->f->width;
        }
        if (position < after.position &&
            !cairn_hash(pebbler->f, to, from, position, after.position - position))
            return shaped_give_up(pebbler, CAIRN_FUNCTION_FAILED);
        position = after.position;
    }
    memset(pebble_in(pebbler, slot), 0, (size_t)(pebbler->held - slot) * pebbler->f->width);
    pebbler->held = slot;
    pebbler->top = (uint16_t)(slot - 1);
    pebbler->remaining = remaining;
    return CAIRN_OK;
}

/* Copies a value and zeroes its slot. Pieces of a fixed size spare the two calls. */
static void move_value(uint8_t *to, uint8_t *from, size_t size)
{
    for (; size >= 16; size -= 16, to += 16, from += 16) {
        memcpy(to, from, 16);
        memset(from, 0, 16);
    }
    if (size > 0) {
        memcpy(to, from, size);
        memset(from, 0, size);
    }
}

cairn_status cairn_shaped_next(cairn_shaped *pebbler, uint8_t *value)
{
    cairn_status status = shaped_readiness(pebbler);
    if (status == CAIRN_INVALID || !value)
        return CAIRN_INVALID;
    if (status == CAIRN_OK && pebbler->remaining == 0)
        status = CAIRN_EXHAUSTED;
    if (status == CAIRN_OK) {
        move_value(value, pebble_in(pebbler, pebbler->top), pebbler->f->width);
        status = pebbler->spend(pebbler, pebbler->remaining - 1);
    }
    if (status != CAIRN_OK)
        cairn_wipe(value, pebbler->f->width);
    return status;
}

cairn_status cairn_shaped_skip(cairn_shaped *pebbler, uint64_t count)
{
    cairn_status status = shaped_readiness(pebbler);
    if (status != CAIRN_OK || count == 0)
        return status;
    if (count > pebbler->remaining)
        return CAIRN_EXHAUSTED;
    memset(pebble_in(pebbler, pebbler->top), 0, pebbler->f->width);
    return pebbler->spend(pebbler, pebbler->remaining - count);
}

cairn_status cairn_shaped_peek(const cairn_shaped *pebbler, uint8_t *value, uint64_t position)
{
    cairn_status status = shaped_readiness(pebbler);
    if (status == CAIRN_INVALID || !value)
        return CAIRN_INVALID;
    cairn_wipe(value, pebbler->f->width);
    if (status != CAIRN_OK)
        return status;
    if (position > CAIRN_MAX_LENGTH)
        return CAIRN_INVALID;
    if (pebbler->remaining == 0)
        return CAIRN_EXHAUSTED;
    uint64_t from = 0;
    unsigned above = pebbler->held;
    struct walk walk = {0};
    while (cairn_walk_on(&walk, pebbler->shape, pebbler->remaining) && walk.position <= position) {
        from = walk.position;
        above--;
    }
    struct visit visit = {pebbler->top, pebbler->running};
    while (above-- > 0)
        visit = visit_next(pebbler->labels, visit);
    return cairn_advance(pebbler->f, value, pebble_in(pebbler, visit.slot), from, position - from);
}
