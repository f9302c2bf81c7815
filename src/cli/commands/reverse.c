#include <cairn/bulk.h>
#include <inttypes.h>
#include <unistd.h>

#include "base/number.h"
#include "cli/input/seeds.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/pebbling/schedules.h"
#include "cli/pebbling/shape_option.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"
#include "core/bits.h"

static uint8_t slots[CAIRN_MAX_PLANNED_PEBBLES * CAIRN_MAX_WIDTH];
_Static_assert(sizeof slots >= CAIRN_FRAMEWORK_SIZE(CAIRN_MAX_WIDTH, CAIRN_MAX_ORDER),
               "the slots serve every pebbler");

static void reverse_in_bulk(struct printer *printer, uint8_t *seed, uint64_t length, size_t memory)
{
    uint64_t lowest = length - printer->total;
    check(cairn_advance(printer->f, seed, seed, 0, lowest));
    check(cairn_reverse(printer->f, seed, lowest, printer->total, memory, print_values, printer));
}

static void reverse_in_place(struct printer *printer, const uint8_t *seed, uint64_t length,
                             cairn_schedule schedule)
{
    cairn_pebbler pebbler;
    uint8_t value[CAIRN_MAX_WIDTH];
    check(cairn_pebbler_init(&pebbler, slots, sizeof slots, printer->f, schedule, seed, length));
    check(cairn_pebbler_setup(&pebbler, UINT64_MAX));
    while (printer->done < printer->total) {
        check(cairn_pebbler_next(&pebbler, value));
        print_values(printer, value, 1, length - 1 - printer->done);
    }
}

static void reverse_by_shape(struct printer *printer, const uint8_t *seed, const cairn_shape *shape)
{
    cairn_shaped pebbler;
    uint8_t value[CAIRN_MAX_WIDTH];
    static cairn_label labels[CAIRN_MAX_PLANNED_PEBBLES];
    check(cairn_shaped_init(&pebbler, slots, sizeof slots, labels, shape->pebbles, printer->f,
                            shape, seed, shape->length));
    check(cairn_shaped_setup(&pebbler, UINT64_MAX));
    while (printer->done < printer->total) {
        check(cairn_shaped_next(&pebbler, value));
        print_values(printer, value, 1, shape->length - 1 - printer->done);
    }
}

static void reverse_by_rounds(struct printer *printer, const uint8_t *seed, uint64_t length,
                              cairn_schedule schedule)
{
    cairn_framework framework;
    uint8_t value[CAIRN_MAX_WIDTH];
    check(
        cairn_framework_init(&framework, slots, sizeof slots, printer->f, schedule, seed, length));
    while (printer->done < printer->total) {
        cairn_status status = cairn_framework_round(&framework, value);
        if (status == CAIRN_UNFINISHED)
            continue;
        check(status);
        print_values(printer, value, 1, length - 1 - printer->done);
    }
}

/* --memory is a limit on every way to reverse, and they all print the same. So it wins. */
static bool fits_in_memory(const char *schedule, size_t needed, uint64_t memory)
{
    if (needed > memory)
        notice("warning: --schedule %s needs %zu bytes, more than --memory, so it is not followed",
               schedule, needed);
    else
        notice("warning: --schedule %s uses only %zu bytes of --memory", schedule, needed);
    return needed <= memory;
}

int run_reverse(const struct arguments *arguments)
{
    uint64_t length = number_option(arguments, LENGTH, 1, 0);
    uint64_t count = number_option(arguments, COUNT, 1, length);
    uint64_t memory = parsed_option(arguments, MEMORY, cairn_parse_size, CAIRN_DEFAULT_MEMORY);
    refuse_both(arguments, MEMORY, HASHES);
    refuse_both(arguments, MEMORY, PEBBLES);
    cairn_shape *shape = shape_option(arguments, length);
    cairn_schedule schedule = shape ? CAIRN_OPTIMAL : schedule_option(arguments);
    if (memory < CAIRN_LEAST_MEMORY)
        die(EXIT_TROUBLE, "--memory must be at least 4K");
    if (arguments->given[BINARY] && isatty(STDOUT_FILENO))
        usage_error(arguments, "--binary is not for a terminal; send it to a file or a pipe");
    cairn_function *f = function_option(arguments);
    uint8_t seed[CAIRN_MAX_WIDTH];
    read_only_seed(seed, arguments->given[SEED_FILE], f);
    if (count > length)
        die(EXIT_TOO_FEW, "--count is %" PRIu64 ", but the chain has only %" PRIu64 " values",
            count, length);

    unsigned order = highest_bit(length);
    size_t slots_size = works_in_place(schedule) ? CAIRN_SLOTS_SIZE(f->width, order)
                                                 : CAIRN_FRAMEWORK_SIZE(f->width, order);
    bool in_bulk = !shape && !arguments->given[SCHEDULE];
    if (!in_bulk && arguments->given[MEMORY])
        in_bulk = !fits_in_memory(arguments->given[SCHEDULE],
                                  shape ? shape->pebbles * f->width : slots_size, memory);
    struct printer printer = {f, arguments->given[BINARY] ? AS_BYTES : AS_HEX, count, 0};
    start_hash_progress("setting up", length, f);
    if (in_bulk)
        reverse_in_bulk(&printer, seed, length, (size_t)smaller(memory, SIZE_MAX));
    else if (shape)
        reverse_by_shape(&printer, seed, shape);
    else if (works_in_place(schedule))
        reverse_in_place(&printer, seed, length, schedule);
    else
        reverse_by_rounds(&printer, seed, length, schedule);
    cairn_wipe(seed, sizeof seed);
    cairn_wipe(slots, sizeof slots);
    cairn_plan_close(shape);
    cairn_function_close(f);
    return EXIT_DONE;
}
