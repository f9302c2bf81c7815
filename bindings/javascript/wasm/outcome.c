/* The job of listing outcomes. */
#include <cairn/outcome.h>
#include <stdio.h>

#include "exports.h"

enum {
    ROUNDS_A_PAUSE = 64
};

static cairn_formula *formula;
static uint64_t given;

cairn_status EXPORT(formula_open)(const char *name, const char *salt)
{
    return cairn_formula_open(&formula, name, salt);
}

double EXPORT(formula_cents)(const uint8_t *value, size_t width)
{
    return (double)cairn_formula_cents(formula, value, width);
}

/* Gives "HEX CENTS". */
static int give_round(void *context, const uint8_t *value, size_t width, uint64_t cents)
{
    char text[2 * CAIRN_MAX_WIDTH + sizeof " 18446744073709551615"];
    (void)context;
    cairn_hex_encode(text, value, width);
    host_give(text, 2 * width + (size_t)sprintf(text + 2 * width, " %llu", cents));
    if (++given % ROUNDS_A_PAUSE == 0)
        host_pause((double)given);
    return 0;
}

cairn_status EXPORT(outcomes)(const char *value, const char *function, double count)
{
    return cairn_formula_outcomes(formula, value, function, (uint64_t)count, give_round, NULL);
}
