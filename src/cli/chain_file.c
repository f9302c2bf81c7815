#include "cli/chain_file.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/output/exit.h"
#include "cli/output/progress.h"
#include "cli/pebbling/schedules.h"
#include "platform/disk.h"

const char *chain_path(const struct arguments *arguments)
{
    if (strcmp(arguments->operands[0], "-") == 0)
        usage_error(arguments, "a chain file cannot be stdin or stdout");
    return arguments->operands[0];
}

static const char *locked_path;

static void report_lock_wait(void)
{
    notice("waiting for another process to unlock %s", locked_path);
}

void report_waits(const char *path)
{
    locked_path = path;
    cairn_disk_on_long_wait(report_lock_wait);
    log_long_work();
}

static void warn_of_exposure(const char *path)
{
    struct stat facts;
    if (stat(path, &facts) == 0 && facts.st_uid != geteuid()) {
        notice("warning: %s belongs to another user, who can read and change the chain's secrets",
               path);
        hint("run cairn as the file's owner, or make a chain of your own with 'cairn init'");
        if ((facts.st_mode & (S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH)) == 0)
            return;
    }
    notice("warning: other users can read or write %s, and it holds the chain's secrets", path);
    hint("chmod 600 %s", path);
}

void inspect_chain(cairn_chain *chain, cairn_chain_info *info, const char *path)
{
    check(cairn_chain_describe(chain, info));
    if (info->damaged)
        notice(info->repaired ? "%s had a damaged copy, which was repaired from the other"
                              : "%s has a damaged copy, and cannot be written to repair it",
               path);
    if (info->exposed)
        warn_of_exposure(path);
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
    report_waits(path);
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
    hint_for(CAIRN_EXHAUSTED);
}
