#include "core/schedule.h"

uint64_t cairn_slot_position(cairn_schedule schedule, uint64_t remaining, unsigned slot)
{
    uint64_t owners = remaining - low_bits(remaining, slot);
    if (owners == 0)
        return CAIRN_NO_POSITION;
    unsigned order = lowest_bit(owners);
    uint64_t owed = hashes_owed(schedule, order, low_bits(remaining, order));
    if (slot < highest_bit(owed + 1))
        return CAIRN_NO_POSITION;
    return top_position(remaining, order) - larger(owed, power_of_two(slot) - 1);
}

/* These follow the paper's definitions, not hashes_owed, so that each can test the other. */

static uint64_t rushing_work(void *context, unsigned order, uint64_t round)
{
    (void)context;
    return round == power_of_two(order) - 1 ? round : 0;
}

static uint64_t speed1_work(void *context, unsigned order, uint64_t round)
{
    (void)context, (void)order, (void)round;
    return 1;
}

static uint64_t speed2_work(void *context, unsigned order, uint64_t round)
{
    (void)context;
    if (2 * round < power_of_two(order))
        return 0;
    return smaller(2, power_of_two(order) - round);
}

static uint64_t optimal_work(void *context, unsigned order, uint64_t round)
{
    (void)context;
    if (2 * round < power_of_two(order))
        return 0;
    uint64_t tail = low_bits(2 * round, bit_length(power_of_two(order) - round));
    uint64_t halves = order + 1 - bit_length(tail);
    return (halves + (order + round) % 2) / 2;
}

cairn_work *cairn_named_work(cairn_schedule schedule)
{
    switch (schedule) {
    case CAIRN_OPTIMAL:
        return optimal_work;
    case CAIRN_SPEED2:
        return speed2_work;
    case CAIRN_SPEED1:
        return speed1_work;
    case CAIRN_RUSHING:
        return rushing_work;
    }
    return NULL;
}
