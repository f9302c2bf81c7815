#include "cli/chain_file.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/pebbling/schedules.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

int run_peek(const struct arguments *arguments)
{
    refuse_both(arguments, ROUND, POSITION);
    uint64_t round = number_option(arguments, ROUND, 1, 0);
    uint64_t position = number_option(arguments, POSITION, 0, CAIRN_NO_POSITION);
    cairn_chain_info info;
    cairn_chain *chain = open_chain(arguments, &info);
    if (round > 0 && round <= info.anchor.position)
        position = info.anchor.position - round;
    start_hash_progress("hashing", seek_cost(info.schedule, info.remaining, 0, position),
                        cairn_chain_function(chain));
    cairn_link link;
    check(round > 0 ? cairn_chain_peek_round(chain, &link, round)
                    : cairn_chain_peek(chain, &link, position));
    if (!arguments->given[LINKS])
        link.position = CAIRN_NO_POSITION;
    print_link(&link);
    cairn_wipe(&link, sizeof link);
    cairn_chain_close(chain);
    return EXIT_DONE;
}
