#include <inttypes.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

#include "cli/output/exit.h"
#include "cli/output/progress.h"
#include "cli/pebbling/schedules.h"
#include "cli/pebbling/shape_option.h"
#include "cli/pebbling/trace.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

static void count_round(const struct trace *trace, const struct round *round)
{
    (void)trace, (void)round;
    add_progress(1);
}

static void print_round(const struct trace *trace, const struct round *round)
{
    count_round(trace, round);
    printf("%" PRIu64 ",%" PRIu64 ",%u,", round->number, round->hashes, round->stored);
    if (round->output != CAIRN_NO_POSITION)
        printf("%" PRIu64, round->output);
    putchar('\n');
    check_output(EXIT_DONE);
}

static void print_named_round(const struct trace *trace, const struct round *round)
{
    printf("%s,", trace->name);
    print_round(trace, round);
}

int run_trace(const struct arguments *arguments)
{
    static struct trace traces[SCHEDULE_COUNT];
    refuse_both(arguments, CSV, SVG);
    uint64_t length = number_option(arguments, LENGTH, 1, 0);
    bool csv = arguments->given[CSV] != NULL;
    bool all = arguments->given[SCHEDULE] && strcasecmp(arguments->given[SCHEDULE], "all") == 0;
    size_t count = all ? SCHEDULE_COUNT : 1;
    cairn_shape *shape = shape_option(arguments, length);
    const char *shape_name = arguments->given[SCHEDULE] ? fibonacci_name : "shape";
    cairn_schedule first = all ? CAIRN_RUSHING : shape ? CAIRN_OPTIMAL : schedule_option(arguments);
    for (size_t i = 0; i < count; i++) {
        traces[i].length = length;
        traces[i].shape = shape;
        traces[i].schedule = (cairn_schedule)(first - i);
        traces[i].name = shape ? shape_name : schedule_names[traces[i].schedule];
    }

    if (csv)
        printf("%sround,hashes,stored,output\n", all ? "schedule," : "");
    start_progress(csv && isatty(STDOUT_FILENO) ? NULL : "tracing", count * rounds_shown(traces));
    for (size_t i = 0; i < count; i++)
        check(record_trace(&traces[i], !csv ? count_round : all ? print_named_round : print_round));
    clear_progress();
    if (arguments->given[SVG]) {
        write_svg(stdout, traces, count);
    } else if (!csv) {
        if (length <= LONGEST_DRAWN)
            write_drawing(stdout, traces, count);
        write_summary(stdout, traces, count);
        if (length > LONGEST_DRAWN)
            hint("rounds are drawn for up to %d values; --csv lists them for any length",
                 LONGEST_DRAWN);
    }
    cairn_plan_close(shape);
    return EXIT_DONE;
}
