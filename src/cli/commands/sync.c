#include <inttypes.h>

#include "cli/chain_file.h"
#include "cli/input/operand.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/usage/arguments.h"

int run_sync(const struct arguments *arguments)
{
    const char *path = arguments->operands[0];
    cairn_chain_info info;
    cairn_chain *chain = open_chain(arguments, &info);
    cairn_link latest;
    uint64_t position;
    check(cairn_link_parse(&latest, operand_text(arguments->operands[1]), info.anchor.function));
    start_hash_progress("searching", info.anchor.position, cairn_chain_function(chain));
    check(cairn_chain_sync(chain, &position, &latest));
    if (position < info.remaining)
        notice("the value is at position %" PRIu64 "; %s has moved forward by %" PRIu64
               ", to just past it",
               position, path, info.remaining - position);
    else
        notice("the value is at position %" PRIu64 "; %s is already past it, with %" PRIu64
               " values left, and is unchanged",
               position, path, info.remaining);
    if (position > info.remaining)
        hint("the next value is %" PRIu64
             " steps below this one; the verifier's window must reach that far",
             position - info.remaining + 1);
    latest.position = position;
    print_link(&latest);
    cairn_chain_close(chain);
    return EXIT_DONE;
}
