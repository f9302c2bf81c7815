#include <cairn/outcome.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/input/operand.h"
#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

struct listing {
    bool json;
    bool started;
};

static int print_outcome(void *context, const uint8_t *value, size_t width, uint64_t cents)
{
    struct listing *listing = context;
    char hex[2 * CAIRN_MAX_WIDTH + 1] = "";
    cairn_hex_encode(hex, value, width);
    if (listing->json)
        printf("%s{\"value\": \"%s\", \"outcome\": %" PRIu64 ".%02" PRIu64 "}",
               listing->started ? ",\n " : "[", hex, cents / 100, cents % 100);
    else
        printf("%s %" PRIu64 ".%02" PRIu64 "\n", hex, cents / 100, cents % 100);
    check_output(EXIT_DONE);
    listing->started = true;
    return 0;
}

int run_outcomes(const struct arguments *arguments)
{
    struct listing listing = {.json = arguments->given[JSON] != NULL};
    uint64_t count = number_option(arguments, COUNT, 1, 1);
    cairn_formula *formula;
    check(cairn_formula_open(&formula, arguments->given[FORMULA], arguments->given[SALT]));
    const char *value = operand_text(arguments->operands[0]);
    if (count > 1 && !arguments->given[FUNCTION] && !strchr(value, ':'))
        notice(
            "the earlier rounds assume the function sha256-hex, and are false for a chain of any "
            "other, such as sha256; name the chain's with --function");
    check(cairn_formula_outcomes(formula, value, arguments->given[FUNCTION], count, print_outcome,
                                 &listing));
    if (listing.json)
        puts("]");
    cairn_formula_close(formula);
    return EXIT_DONE;
}
