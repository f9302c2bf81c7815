#include "cli/holder.h"

#include <inttypes.h>
#include <string.h>

#include "cli/output.h"
#include "study/trace.h"

const char *chain_path(const struct arguments *arguments)
{
    if (strcmp(arguments->operands[0], "-") == 0)
        misuse(arguments, "a chain file cannot be stdin or stdout");
    return arguments->operands[0];
}

void inspect_chain(cairn_chain *chain, cairn_chain_info *info, const char *path)
{
    check(cairn_chain_describe(chain, info));
    if (info->damaged)
        notice(info->repaired ? "%s had a damaged copy, which was repaired from the other"
                              : "%s has a damaged copy, and cannot be written to repair it",
               path);
    if (info->exposed) {
        notice("warning: other users can read or write %s, and it holds the chain's secrets", path);
        hint("chmod 600 %s", path);
    }
}

uint64_t percent_set_up(const cairn_chain_info *info)
{
    return 100 * (info->anchor.position - info->setup_left) / info->anchor.position;
}

static _Noreturn void refuse_unfinished(const cairn_chain_info *info, const char *path)
{
    uint64_t length = info->anchor.position;
    char position[40] = "";
    if (info->remaining != length)
        snprintf(position, sizeof position, " --position %" PRIu64, info->remaining);
    notice("the set-up of %s is unfinished: %" PRIu64 "%% is done", path, percent_set_up(info));
    hint("finish it with: cairn init %s --length %" PRIu64 " --function %s --schedule %s%s", path,
         length, info->anchor.function, schedule_names[info->schedule], position);
    leave(EXIT_TROUBLE);
}

cairn_chain *open_chain(const struct arguments *arguments, cairn_chain_info *info)
{
    const char *path = chain_path(arguments);
    cairn_chain *chain;
    cairn_status status = cairn_chain_open(&chain, path);
    if (status == CAIRN_DAMAGED) {
        notice("%s", cairn_last_error());
        hint("restore a backup and run 'cairn sync', or rebuild it from its seed with 'cairn init "
             "--position'");
        leave(EXIT_TROUBLE);
    }
    check(status);
    inspect_chain(chain, info, path);
    if (info->setup_left > 0)
        refuse_unfinished(info, path);
    return chain;
}

void warn_if_low(cairn_chain *chain, const char *path)
{
    cairn_chain_info info;
    check(cairn_chain_describe(chain, &info));
    if (100 * info.remaining >= info.anchor.position)
        return;
    notice("warning: %s has %" PRIu64 " of %" PRIu64 " values left, under 1%%", path,
           info.remaining, info.anchor.position);
    advise(CAIRN_EXHAUSTED);
}
