#include "cli/pebbling/schedules.h"

#include "core/bits.h"

const char *const schedule_names[SCHEDULE_COUNT] = {
    [CAIRN_OPTIMAL] = "optimal",
    [CAIRN_SPEED2] = "speed2",
    [CAIRN_SPEED1] = "speed1",
    [CAIRN_RUSHING] = "rushing",
};

const char fibonacci_name[] = "fibonacci";

unsigned order_of(uint64_t length)
{
    return bit_length(length - 1);
}

unsigned hash_bound(uint64_t length)
{
    return length > 2 ? (order_of(length) + 1) / 2 : 0;
}

/* The real pebbler runs on a function that only counts, and so takes no time. */
static int count_run(void *context, uint8_t *out, const uint8_t *in, uint64_t position,
                     uint64_t steps)
{
    (void)position;
    *out = *in;
    *(uint64_t *)context += steps;
    return 0;
}

static int count_step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    return count_run(context, out, in, position, 1);
}

uint64_t seek_cost(cairn_schedule schedule, uint64_t remaining, uint64_t count, uint64_t position)
{
    uint64_t hashes = 0;
    uint8_t slots[CAIRN_SLOTS_SIZE(1, CAIRN_MAX_ORDER)];
    uint8_t value = 0;
    cairn_function f = {.width = 1, .context = &hashes, .step = count_step, .run = count_run};
    cairn_pebbler pebbler;
    if (cairn_pebbler_init(&pebbler, slots, sizeof slots, &f, schedule, &value, remaining) ||
        cairn_pebbler_setup(&pebbler, UINT64_MAX))
        return 0;
    hashes = 0;
    if (cairn_pebbler_skip(&pebbler, count) ||
        (position != CAIRN_NO_POSITION && cairn_pebbler_peek(&pebbler, &value, position)))
        return 0;
    return hashes;
}
