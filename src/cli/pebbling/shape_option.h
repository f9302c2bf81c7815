/* The shape that --hashes, --pebbles or --schedule fibonacci asks for. */
#ifndef CAIRN_CLI_PEBBLING_SHAPE_OPTION_H
#define CAIRN_CLI_PEBBLING_SHAPE_OPTION_H

#include <cairn/plan.h>

#include "cli/usage/arguments.h"

/* Searches for it, and shows the progress. Returns NULL if no shape was asked for, and ends the
 * program if there is none. The caller closes it. */
cairn_shape *shape_option(const struct arguments *arguments, uint64_t length);

#endif
