#include "cli/verifier/database.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/output/exit.h"

static const char *nonempty_variable(const char *name)
{
    const char *value = getenv(name);
    return value && value[0] ? value : NULL;
}

static const char *default_path(void)
{
    static char path[PATH_MAX];
    const char *state = nonempty_variable("XDG_STATE_HOME");
    /* The XDG specification has a relative path ignored. */
    bool set = state && state[0] == '/';
    const char *base = set ? state : nonempty_variable("HOME");
    if (!base || snprintf(path, sizeof path, "%s%s/cairn/verifier.db", base,
                          set ? "" : "/.local/state") >= PATH_MAX)
        die(EXIT_TROUBLE, "there is no home folder for the database; give --db, or set CAIRN_DB");
    /* If this fails, so will opening the file, which says why. */
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    return path;
}

cairn_status try_database(cairn_verifier **verifier, const struct arguments *arguments)
{
    const char *name = arguments->given[DB] ? arguments->given[DB] : nonempty_variable("CAIRN_DB");
    name = name ? name : default_path();
    if (arguments->command->starts_database)
        return cairn_verifier_open(verifier, name, CAIRN_CREATE);
    bool is_url = strstr(name, "://") != NULL;
    bool absent = !is_url && access(name, F_OK) != 0;
    cairn_status status = cairn_verifier_open(verifier, name, 0);
    /* An empty database is foreign too, and is the only such one that can be made ours. */
    if (status == CAIRN_OK || arguments->command->needs_database ||
        !(absent || status == CAIRN_FOREIGN))
        return status;
    status = cairn_verifier_open(verifier, name, CAIRN_CREATE);
    /* A mistyped name would otherwise look like a verifier that knows nobody. */
    if (status == CAIRN_OK)
        notice("warning: %s %s, and is now a new, empty database",
               is_url ? "the PostgreSQL database" : name,
               absent ? "did not exist" : "had none of Cairn's tables");
    return status;
}

cairn_verifier *open_database(const struct arguments *arguments)
{
    cairn_verifier *verifier;
    check(try_database(&verifier, arguments));
    return verifier;
}
