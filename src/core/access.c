#include "core/access.h"

#include "core/bytes.h"
#include "core/pebbler.h"
#include "core/schedule.h"

cairn_schedule cairn_pebbler_schedule(const cairn_pebbler *pebbler)
{
    return (cairn_schedule)pebbler->schedule;
}

uint64_t cairn_pebbler_setup_left(const cairn_pebbler *pebbler)
{
    return pebbler->unreached;
}

unsigned cairn_pebbler_pebbles(const cairn_pebbler *pebbler)
{
    unsigned pebbles = 0;
    for (unsigned slot = 0; slot < bit_length(pebbler->remaining); slot++)
        pebbles +=
            cairn_slot_position(pebbler->schedule, pebbler->remaining, slot) != CAIRN_NO_POSITION;
    return pebbles;
}

cairn_status cairn_pebbler_split(cairn_pebbler *pebbler, cairn_pebbler *part, uint8_t *slots,
                                 size_t size, uint64_t count)
{
    memset(part, 0, sizeof *part);
    cairn_status status = readiness(pebbler);
    if (status == CAIRN_OK)
        status = cairn_pebbler_attach(part, slots, size, pebbler->f, pebbler->schedule,
                                      pebbler->remaining);
    if (status != CAIRN_OK)
        return status;
    memcpy(slots, pebbler->slots, slots_in_use(pebbler));
    status = cairn_pebbler_skip(pebbler, count);
    if (status != CAIRN_OK) {
        cairn_wipe(slots, slots_in_use(part));
        memset(part, 0, sizeof *part);
    }
    return status;
}
