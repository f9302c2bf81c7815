/* What the in-place pebbler's files share. */
#ifndef CAIRN_CORE_PEBBLER_H
#define CAIRN_CORE_PEBBLER_H

#include <cairn/core.h>

#include "core/bits.h"

static inline uint8_t *slot_at(const cairn_pebbler *pebbler, unsigned slot)
{
    return pebbler->slots + slot * pebbler->f->width;
}

/* The bytes of slots that may hold a pebble. */
static inline size_t slots_in_use(const cairn_pebbler *pebbler)
{
    return bit_length(pebbler->remaining) * pebbler->f->width;
}

/* CAIRN_OK once set-up is done, unless the pebbler has failed. */
static inline cairn_status readiness(const cairn_pebbler *pebbler)
{
    if (!pebbler || !pebbler->f)
        return CAIRN_INVALID;
    if (pebbler->failure)
        return (cairn_status)pebbler->failure;
    return pebbler->unreached > 0 ? CAIRN_UNFINISHED : CAIRN_OK;
}

/* Half-changed slots could give a wrong value, so none is kept. */
static inline cairn_status give_up(cairn_pebbler *pebbler)
{
    cairn_wipe(pebbler->slots, slots_in_use(pebbler));
    pebbler->failure = CAIRN_FUNCTION_FAILED;
    return CAIRN_FUNCTION_FAILED;
}

/* Fills in a zeroed pebbler if the arguments are good. The slots are not touched. */
cairn_status cairn_pebbler_attach(cairn_pebbler *pebbler, uint8_t *slots, size_t size,
                                  const cairn_function *f, cairn_schedule schedule,
                                  uint64_t remaining);

#endif
