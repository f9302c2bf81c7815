#include <inttypes.h>
#include <stdio.h>

#include "cli/chain_file.h"
#include "cli/output/exit.h"
#include "cli/pebbling/schedules.h"
#include "cli/usage/arguments.h"

int run_status(const struct arguments *arguments)
{
    cairn_chain_info info;
    char anchor[CAIRN_LINK_SIZE];
    cairn_chain_close(open_chain(arguments, &info));
    printf(arguments->given[JSON] ? "{\"function\": \"%s\", \"length\": %" PRIu64
                                    ", \"remaining\": %" PRIu64
                                    ", \"anchor\": \"%s\", \"schedule\": \"%s\", \"pebbles\": %u}\n"
                                  : "function   %s\nlength     %" PRIu64 "\nremaining  %" PRIu64
                                    "\nanchor     %s\nschedule   %s\npebbles    %u\n",
           info.anchor.function, info.anchor.position, info.remaining,
           cairn_link_format(&info.anchor, anchor), schedule_names[info.schedule], info.pebbles);
    return EXIT_DONE;
}
