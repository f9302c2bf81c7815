#include "cli/pebbling/trace.h"

#include <string.h>

#include "cli/pebbling/schedules.h"
#include "core/bits.h"

/* The chain is 1, 2, 3, ..., so a value tells its position, and an empty slot is 0. */
struct meter {
    struct round round;
    unsigned stored;
    bool drawn;
    uint64_t slots[CAIRN_MAX_PLANNED_PEBBLES];
    cairn_framework framework;
    cairn_shaped shaped;
    cairn_label labels[CAIRN_MAX_PLANNED_PEBBLES];
};

static int count_run(void *context, uint8_t *out, const uint8_t *in, uint64_t position,
                     uint64_t steps)
{
    struct meter *meter = context;
    uint64_t value;
    memcpy(&value, out, sizeof value);
    meter->stored += value == 0;
    memcpy(&value, in, sizeof value);
    value += steps;
    memcpy(out, &value, sizeof value);
    meter->round.hashes += steps;
    if (meter->drawn)
        meter->round.hashed |= (power_of_two((unsigned)steps) - 1) << position;
    return 0;
}

static int count_step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    return count_run(context, out, in, position, 1);
}

uint64_t rounds_shown(const struct trace *trace)
{
    uint64_t length = trace->length;
    return !trace->shape && length == power_of_two(order_of(length)) ? 2 * length - 1 : length;
}

size_t columns_shown(const struct trace *trace)
{
    return (size_t)smaller(rounds_shown(trace), PLOT_COLUMNS);
}

static cairn_status start_pebbler(struct meter *meter, const struct trace *trace,
                                  const cairn_function *f)
{
    const uint64_t first = 1;
    const uint8_t *seed = (const uint8_t *)&first;
    uint8_t *slots = (uint8_t *)meter->slots;
    if (!trace->shape)
        return cairn_framework_init(&meter->framework, slots, sizeof meter->slots, f,
                                    trace->schedule, seed, trace->length);
    /* A shape's set-up has no rounds of its own. */
    cairn_status status =
        cairn_shaped_init(&meter->shaped, slots, sizeof meter->slots, meter->labels,
                          CAIRN_MAX_PLANNED_PEBBLES, f, trace->shape, seed, trace->length);
    return status == CAIRN_OK ? cairn_shaped_setup(&meter->shaped, UINT64_MAX) : status;
}

static cairn_status run_round(struct meter *meter, const struct trace *trace)
{
    struct round *round = &meter->round;
    *round = (struct round){.number = round->number, .stored = meter->stored};
    for (size_t i = 0; meter->drawn && i < sizeof meter->slots / sizeof *meter->slots; i++)
        if (meter->slots[i])
            round->pebbles |= power_of_two((unsigned)meter->slots[i] - 1);
    uint64_t value;
    cairn_status status = trace->shape
                              ? cairn_shaped_next(&meter->shaped, (uint8_t *)&value)
                              : cairn_framework_round(&meter->framework, (uint8_t *)&value);
    round->output = status == CAIRN_OK ? value - 1 : CAIRN_NO_POSITION;
    meter->stored -= status == CAIRN_OK;
    return status;
}

static void record_round(struct trace *trace, const struct round *round)
{
    uint64_t index = round->number - 1;
    if (trace->length <= LONGEST_DRAWN)
        trace->rounds[index] = *round;
    struct column *column = &trace->columns[index * columns_shown(trace) / rounds_shown(trace)];
    column->hashes = larger(column->hashes, round->hashes);
    column->stored = larger(column->stored, round->stored);
    trace->peak_stored = (unsigned)larger(trace->peak_stored, round->stored);
    if (round->output != CAIRN_NO_POSITION) {
        trace->worst_hashes = larger(trace->worst_hashes, round->hashes);
        trace->total_hashes += round->hashes;
    }
}

cairn_status record_trace(struct trace *trace, round_observer *observer)
{
    struct meter meter = {.stored = 1, .drawn = trace->length <= LONGEST_DRAWN};
    cairn_function f = {
        .width = sizeof *meter.slots, .context = &meter, .step = count_step, .run = count_run};
    cairn_status status = start_pebbler(&meter, trace, &f);
    uint64_t rounds = rounds_shown(trace);
    while (meter.round.number < rounds && (status == CAIRN_OK || status == CAIRN_UNFINISHED)) {
        status = run_round(&meter, trace);
        if (status == CAIRN_OK || rounds > trace->length) {
            meter.round.number++;
            record_round(trace, &meter.round);
            observer(trace, &meter.round);
        }
    }
    return status;
}
