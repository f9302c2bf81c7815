#include "base/duration.h"

#include <stdio.h>

#include "base/number.h"

static const struct unit units[] = {
    {"years y yr yrs year ", 31536000},
    {"weeks w wk wks week ", 604800},
    {"days d day ", 86400},
    {"h hr hrs hour hours ", 3600},
    {"min m mins minute minutes ", 60},
    {"s sec secs second seconds ", 1},
    {NULL, 0},
};

const char *cairn_parse_duration(uint64_t *seconds, const char *text)
{
    static const char advice[] =
        "is not a time; write it like 30m, 1h30m or '3 years', in s, m, h, d, w or y";
    struct span rest = span_trim(span_of(text));
    *seconds = 0;
    for (const char *capital = text; (capital = strchr(capital, 'M')); capital++)
        if (!is_letter(capital[1]))
            return "could be minutes or months; write m for minutes, and months as days";
    do {
        uint64_t part;
        const char *problem = cairn_take_quantity(&part, &rest, units, advice);
        if (problem)
            return problem;
        if (__builtin_add_overflow(*seconds, part, seconds))
            return "is too large";
    } while (rest.size > 0);
    return NULL;
}

char *cairn_format_duration(char text[DURATION_SIZE], double seconds)
{
    static const char *const fractions[] = {"", "m", "u", "n"};
    const struct unit *weeks = &units[1]; /* read, but printed as days */
    const struct unit *unit = units;
    while (unit[1].factor && (seconds < (double)unit->factor || unit == weeks))
        unit++;
    double amount = seconds / (double)unit->factor;
    size_t fraction = 0;
    for (; amount < 1 && fraction < 3; fraction++)
        amount *= 1000;
    snprintf(text, DURATION_SIZE, "%.*f %s%.*s", amount < 10, amount, fractions[fraction],
             (int)strcspn(unit->spellings, " "), unit->spellings);
    return text;
}
