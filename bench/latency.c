/* The time of each single release, beside keeping a checkpoint every 1,000 values. */
#include <math.h>

#include "bench.h"

enum {
    ORDER = 20,
    LENGTH = 1 << ORDER,
    SPACING = 1000
};

static double times[LENGTH];

static void record(size_t position, double start, bool first)
{
    double time = now() - start;
    times[position] = first ? time : fmin(times[position], time);
}

static size_t by_pebbles(const cairn_function *f, bool first)
{
    uint8_t slots[CAIRN_SLOTS_SIZE(CAIRN_MAX_WIDTH, ORDER)];
    uint8_t value[CAIRN_MAX_WIDTH] = {0};
    cairn_pebbler pebbler;
    must(!cairn_pebbler_init(&pebbler, slots, sizeof slots, f, CAIRN_OPTIMAL, value, LENGTH) &&
             !cairn_pebbler_setup(&pebbler, LENGTH),
         "set-up");
    for (size_t position = LENGTH; position-- > 0;) {
        double start = now();
        must(!cairn_pebbler_next(&pebbler, value), "releasing");
        record(position, start, first);
    }
    return CAIRN_SLOTS_SIZE(f->width, ORDER);
}

/* At its best: with Cairn's kernels, and keeping a whole segment once it is hashed. */
static size_t by_checkpoints(const cairn_function *f, bool first)
{
    static uint8_t checkpoints[LENGTH / SPACING + 1][CAIRN_MAX_WIDTH];
    static uint8_t segment[SPACING][CAIRN_MAX_WIDTH];
    for (size_t i = 0; i < LENGTH / SPACING; i++)
        must(!cairn_advance(f, checkpoints[i + 1], checkpoints[i], 0, SPACING), "set-up");
    for (size_t position = LENGTH; position-- > 0;) {
        double start = now();
        if (position == LENGTH - 1 || position % SPACING == SPACING - 1) {
            memcpy(segment[0], checkpoints[position / SPACING], f->width);
            for (size_t i = 0; i < position % SPACING; i++)
                f->step(f->context, segment[i + 1], segment[i], 0);
        }
        record(position, start, first);
    }
    return (LENGTH / SPACING + 1 + SPACING) * f->width;
}

void bench_latency(void)
{
    printf("| one release, n = 2^20 | bytes | p50 | p99.9 | worst |\n|---|---|---|---|---|\n");
    for (size_t i = 0; i < 6; i++) {
        cairn_function *f = open_function(subjects[i / 2].name);
        size_t bytes = 0;
        /* Each release's best of several passes leaves out the machine's interruptions. */
        for (int try = 0; try < TRIES; try++)
            bytes = (i % 2 ? by_checkpoints : by_pebbles)(f, try == 0);
        printf("| %s, %s | %zu |", subjects[i / 2].name, i % 2 ? "checkpoints" : "pebbles", bytes);
        const double parts[] = {0.5, 0.999, 1};
        for (size_t part = 0; part < 3; part++)
            printf(" %.0f ns |", quantile(times, LENGTH, parts[part]));
        putchar('\n');
        cairn_function_close(f);
    }
}
