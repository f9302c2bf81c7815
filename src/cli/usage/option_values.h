/* The values of options. Each call ends the program if the value is a bad one. */
#ifndef CAIRN_CLI_USAGE_OPTION_VALUES_H
#define CAIRN_CLI_USAGE_OPTION_VALUES_H

#include <cairn/function.h>

#include "cli/usage/arguments.h"

/* A number from `least` to 2^48, or `otherwise` if the option was not given. */
uint64_t number_option(const struct arguments *arguments, enum option option, uint64_t least,
                       uint64_t otherwise);

/* Whatever `parse` reads, with no limits, or `otherwise` if the option was not given. The parsers
 * are in base/number.h and base/duration.h. */
uint64_t parsed_option(const struct arguments *arguments, enum option option,
                       const char *(*parse)(uint64_t *number, const char *text),
                       uint64_t otherwise);

/* CAIRN_OPTIMAL if it was not given. */
cairn_schedule schedule_option(const struct arguments *arguments);

/* Opens --function, or else the default one. The caller closes it. */
cairn_function *function_option(const struct arguments *arguments);

#endif
