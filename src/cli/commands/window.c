#include "base/number.h"
#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/verifier/database.h"

int run_window(const struct arguments *arguments)
{
    uint64_t window;
    const char *problem = cairn_parse_number(&window, arguments->operands[1]);
    if (problem)
        die(EXIT_TROUBLE, "the window: '%.40s' %s", arguments->operands[1], problem);
    cairn_verifier *verifier = open_database(arguments);
    cairn_request request = {.name = arguments->operands[0]};
    check(cairn_verifier_set_window(verifier, &request, 1, window));
    if (request.message[0])
        notice("%s: %s", request.name, request.message);
    cairn_verifier_close(verifier);
    return EXIT_DONE;
}
