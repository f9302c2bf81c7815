#include "cli/usage/option_values.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "cli/output/exit.h"
#include "cli/pebbling/schedules.h"

uint64_t parsed_option(const struct arguments *arguments, enum option option,
                       const char *(*parse)(uint64_t *number, const char *text), uint64_t otherwise)
{
    const char *text = arguments->given[option];
    const char *problem = text ? parse(&otherwise, text) : NULL;
    if (problem)
        die(EXIT_TROUBLE, "%s: '%.40s' %s", options[option].name, text, problem);
    return otherwise;
}

uint64_t number_option(const struct arguments *arguments, enum option option, uint64_t least,
                       uint64_t otherwise)
{
    uint64_t number = parsed_option(arguments, option, cairn_parse_number, otherwise);
    if (arguments->given[option] && (number < least || number > CAIRN_MAX_LENGTH))
        die(EXIT_TROUBLE, "%s: '%.40s' is too %s; it must be from %" PRIu64 " to 2^48",
            options[option].name, arguments->given[option], number < least ? "small" : "large",
            least);
    return number;
}

cairn_schedule schedule_option(const struct arguments *arguments)
{
    const char *name = arguments->given[SCHEDULE];
    if (name && (strcasecmp(name, "speed-1") == 0 || strcasecmp(name, "speed-2") == 0))
        return strchr(name, '1') ? CAIRN_SPEED1 : CAIRN_SPEED2;
    for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_RUSHING; schedule++)
        if (!name || strcasecmp(name, schedule_names[schedule]) == 0)
            return schedule;
    if (strcasecmp(name, fibonacci_name) == 0)
        usage_error(arguments, "fibonacci is a shape, and %s takes only the paper's schedules",
                    arguments->command->name);
    usage_error(arguments, "unknown schedule '%.24s'", name);
}

cairn_function *function_option(const struct arguments *arguments)
{
    const char *name = arguments->given[FUNCTION];
    cairn_function *f;
    check(cairn_function_open(&f, name ? name : cairn_function_list(0)));
    return f;
}
