#include "cli/chain_file.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/pebbling/schedules.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

int run_next(const struct arguments *arguments)
{
    uint64_t count = number_option(arguments, COUNT, 1, 1);
    uint64_t skip = number_option(arguments, SKIP, 0, 0);
    cairn_chain_info info;
    cairn_chain *chain = open_chain(arguments, &info);
    cairn_function *f = cairn_chain_function(chain);

    /* The work has three parts: move the file past the values, find the lowest of them, and hash
     * up from it to the others. */
    uint64_t hashes =
        seek_cost(info.schedule, info.remaining, skip + count, CAIRN_NO_POSITION) +
        seek_cost(info.schedule, info.remaining, skip, info.remaining - skip - count) + count;
    start_hash_progress("preparing", hashes, f);
    check(cairn_chain_reserve(chain, skip, count));
    struct printer printer = {f, arguments->given[LINKS] ? AS_LINKS : AS_HEX, count, 0};
    check(cairn_chain_drain(chain, print_values, &printer));
    warn_if_low(chain, arguments->operands[0]);
    cairn_chain_close(chain);
    return EXIT_DONE;
}
