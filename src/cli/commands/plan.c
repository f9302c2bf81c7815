#include <stdio.h>

#include "base/duration.h"
#include "cli/output/exit.h"
#include "cli/pebbling/schedules.h"
#include "cli/pebbling/shape_option.h"
#include "cli/pebbling/sizing.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

static const double safe_bits = 80;

static uint64_t length_needed(const struct arguments *arguments)
{
    refuse_both(arguments, LENGTH, EVERY);
    refuse_both(arguments, LENGTH, FOR);
    if (arguments->given[LENGTH])
        return number_option(arguments, LENGTH, 1, 0);
    if (!arguments->given[EVERY] || !arguments->given[FOR])
        usage_error(arguments, "plan needs --length, or both --every and --for");
    uint64_t every = parsed_option(arguments, EVERY, cairn_parse_duration, 0);
    uint64_t span = parsed_option(arguments, FOR, cairn_parse_duration, 0);
    if (every == 0 || span == 0)
        die(EXIT_TROUBLE, "%s must be at least a second", options[every == 0 ? EVERY : FOR].name);
    if (every > span)
        notice("warning: --every is longer than --for, so one value is enough");
    uint64_t length = (span - 1) / every + 1;
    if (length > CAIRN_MAX_LENGTH)
        die(EXIT_TROUBLE, "that takes more than 2^48 values, the longest chain");
    return length;
}

/* The schedule of a plan that has no shape. */
static cairn_schedule schedule_needed(const struct arguments *arguments)
{
    if (arguments->given[C_SOURCE])
        usage_error(arguments, "--c needs --hashes, --pebbles or --schedule fibonacci");
    cairn_schedule schedule = schedule_option(arguments);
    if (!works_in_place(schedule))
        usage_error(
            arguments,
            "plan sizes only pebblers that work in place; 'cairn trace' measures the others");
    return schedule;
}

int run_plan(const struct arguments *arguments)
{
    uint64_t length = length_needed(arguments);
    refuse_both(arguments, JSON, C_SOURCE);
    cairn_function *f = function_option(arguments);
    cairn_shape *shape = shape_option(arguments, length);
    struct plan plan =
        make_plan(f, length, shape ? CAIRN_OPTIMAL : schedule_needed(arguments), shape);
    if (arguments->given[C_SOURCE])
        write_shape_source(stdout, shape);
    else if (arguments->given[JSON])
        write_plan_json(stdout, &plan);
    else
        check(write_plan(stdout, &plan));
    if (plan.security_bits < safe_bits) {
        notice("warning: %g bits of security is under %g", plan.security_bits, safe_bits);
        hint("use a function with wider values, or one with salt=");
    }
    cairn_plan_close(shape);
    cairn_function_close(f);
    return EXIT_DONE;
}
