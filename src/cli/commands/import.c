#include <inttypes.h>
#include <unistd.h>

#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/verifier/database.h"

int run_import(const struct arguments *arguments)
{
    if (isatty(STDIN_FILENO))
        usage_error(arguments, "import reads an export from stdin: cairn import < FILE");
    cairn_verifier *verifier = open_database(arguments);
    cairn_import_counts counts;
    cairn_status status = cairn_verifier_import(verifier, &counts, STDIN_FILENO);
    if (status == CAIRN_OK || counts.changed + counts.unchanged > 0)
        notice("names added or moved forward: %" PRIu64 "; already up to date: %" PRIu64,
               counts.changed, counts.unchanged);
    check(status);
    cairn_verifier_close(verifier);
    return EXIT_DONE;
}
