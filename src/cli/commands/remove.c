#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/verifier/database.h"

int run_remove(const struct arguments *arguments)
{
    cairn_verifier *verifier = open_database(arguments);
    check(cairn_verifier_remove(verifier, arguments->operands[0]));
    cairn_verifier_close(verifier);
    return EXIT_DONE;
}
