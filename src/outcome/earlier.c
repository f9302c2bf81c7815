/* The outcomes of one round and of those before it, whose values are further up the chain. */
#include <cairn/outcome.h>
#include <string.h>

#include "base/error.h"

static cairn_status parse_round(cairn_link *link, const char *value, const char *function)
{
    if (!function && !strchr(value, ':'))
        function = "sha256-hex";
    /* A link of another function is a mistake in the call here, and no verdict on a value. */
    return cairn_link_parse(link, value, function) == CAIRN_OK ? CAIRN_OK : CAIRN_INVALID;
}

/* Opens the function for `steps` steps from the link, and gives the link a position if it lacks
 * one. Without steps no function is needed, so a build that lacks it still gives the one round. */
static cairn_status prepare_steps(cairn_function **f, cairn_link *link, uint64_t steps)
{
    *f = NULL;
    if (steps == 0)
        return CAIRN_OK;
    cairn_status status = cairn_function_open(f, link->function);
    if (status != CAIRN_OK)
        return status;
    if (link->position == CAIRN_NO_POSITION && (*f)->uses_position)
        return FAIL(CAIRN_INVALID, "a function with salt= needs the value's position for earlier "
                                   "rounds; write the value as FUNCTION:POSITION:HEX");
    if (link->position == CAIRN_NO_POSITION)
        link->position = 0;
    if (steps > CAIRN_MAX_LENGTH - link->position)
        return FAIL(CAIRN_INVALID, "so many earlier rounds would go past position 2^48");
    return CAIRN_OK;
}

cairn_status cairn_formula_outcomes(const cairn_formula *formula, const char *value,
                                    const char *function, uint64_t count, cairn_outcome_sink *sink,
                                    void *context)
{
    if (!formula || !value || !sink)
        return FAIL_NULL();
    cairn_link link;
    cairn_function *f = NULL;
    cairn_status status = parse_round(&link, value, function);
    if (status == CAIRN_OK && count > 0)
        status = prepare_steps(&f, &link, count - 1);
    for (uint64_t done = 0; status == CAIRN_OK && done < count; done++) {
        if (done > 0)
            status = explained(cairn_advance(f, link.value, link.value, link.position++, 1));
        if (status == CAIRN_OK && sink(context, link.value, link.width,
                                       cairn_formula_cents(formula, link.value, link.width)))
            status = explained(CAIRN_STOPPED);
    }
    cairn_function_close(f);
    return status;
}
