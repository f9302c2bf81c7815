#include <unistd.h>

#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/verifier/database.h"

int run_export(const struct arguments *arguments)
{
    cairn_verifier *verifier = open_database(arguments);
    check(cairn_verifier_export(verifier, STDOUT_FILENO));
    cairn_verifier_close(verifier);
    return EXIT_DONE;
}
