#include "cli/pebbling/shape_option.h"

#include <strings.h>

#include "cli/output/exit.h"
#include "cli/output/progress.h"
#include "cli/pebbling/schedules.h"
#include "cli/usage/option_values.h"

struct steps {
    uint64_t done, total;
};

static int show_steps(void *context, uint64_t done, uint64_t total)
{
    struct steps *shown = context;
    if (shown->total == 0)
        start_progress("searching", total);
    add_progress(done - shown->done);
    *shown = (struct steps){done, total};
    return 0;
}

cairn_shape *shape_option(const struct arguments *arguments, uint64_t length)
{
    refuse_both(arguments, HASHES, PEBBLES);
    refuse_both(arguments, HASHES, SCHEDULE);
    refuse_both(arguments, PEBBLES, SCHEDULE);
    struct steps shown = {0};
    cairn_goal goal = {.hashes = number_option(arguments, HASHES, 1, 0),
                       .pebbles = number_option(arguments, PEBBLES, 1, 0),
                       .effort =
                           arguments->given[THOROUGH] ? CAIRN_EFFORT_THOROUGH : CAIRN_EFFORT_NORMAL,
                       .progress = show_steps,
                       .context = &shown};
    const char *schedule = arguments->given[SCHEDULE];
    cairn_shape *shape = NULL;
    if (goal.hashes || goal.pebbles)
        check(cairn_plan_open(&shape, length, &goal));
    else if (arguments->given[THOROUGH])
        usage_error(arguments, "--thorough needs --hashes or --pebbles");
    else if (schedule && strcasecmp(schedule, fibonacci_name) == 0)
        check(cairn_plan_open_fibonacci(&shape, length));
    clear_progress();
    return shape;
}
