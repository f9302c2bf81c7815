#include "base/number.h"

static const char too_large[] = "is too large";
static const char fractional[] = "is not a whole number";
static const char malformed[] = "is not a number; write it like 1048576, 2^20, 1e6 or 1,000,000";

static bool take(struct span *rest, char c)
{
    bool found = rest->size > 0 && lower_case(rest->text[0]) == c;
    *rest = span_after(*rest, found);
    return found;
}

static bool multiply(uint64_t *number, uint64_t factor, uint64_t times)
{
    /* After 64 times, a number that has not overflowed no longer changes. */
    for (uint64_t i = 0; i < times && i <= 64; i++)
        if (__builtin_mul_overflow(*number, factor, number))
            return false;
    return true;
}

/* Adds the digits at the front of `rest` to the end of `number`. */
static const char *take_digits(uint64_t *number, struct span *rest)
{
    size_t count = digits_at(*rest);
    for (size_t i = 0; i < count; i++)
        if (!multiply(number, 10, 1) ||
            __builtin_add_overflow(*number, (unsigned)(rest->text[i] - '0'), number))
            return too_large;
    *rest = span_after(*rest, count);
    return count > 0 ? NULL : malformed;
}

/* A comma must mark thousands: in 1,5 it is somebody's decimal point. */
static const char *take_grouped(uint64_t *number, struct span *rest)
{
    bool commas_fit = digits_at(*rest) <= 3 && !span_starts(*rest, "0");
    const char *problem = take_digits(number, rest);
    while (!problem) {
        if (take(rest, ',')) {
            if (!commas_fit || digits_at(*rest) != 3)
                return "has a comma that does not mark thousands";
        } else if (!take(rest, '_')) {
            break;
        }
        problem = take_digits(number, rest);
    }
    return problem;
}

static const char *take_power(uint64_t *number, struct span *rest, uint64_t base, size_t decimals)
{
    uint64_t exponent = 0;
    if (take(rest, '-'))
        return fractional;
    take(rest, '+');
    const char *problem = take_digits(&exponent, rest);
    if (problem)
        return problem;
    for (; decimals > exponent; decimals--, *number /= 10)
        if (*number % 10 != 0)
            return fractional;
    return multiply(number, base, exponent - decimals) ? NULL : too_large;
}

static const char *take_number(uint64_t *number, struct span *rest)
{
    *number = 0;
    if (take(rest, '-'))
        return digits_at(*rest) ? "is negative" : malformed;
    const char *problem = take_grouped(number, rest);
    if (problem)
        return problem;
    if (take(rest, '^')) {
        uint64_t base = *number;
        *number = 1;
        return take_power(number, rest, base, 0);
    }
    if (!take(rest, '.'))
        return take(rest, 'e') ? take_power(number, rest, 10, 0) : NULL;
    /* 1.5e6 is whole. 1.000 may be one or a thousand. */
    size_t decimals = digits_at(*rest);
    if (take_digits(number, rest) || !take(rest, 'e'))
        return fractional;
    return take_power(number, rest, 10, decimals);
}

const char *cairn_parse_number(uint64_t *number, const char *text)
{
    struct span rest = span_trim(span_of(text));
    const char *problem = take_number(number, &rest);
    return problem || rest.size == 0 ? problem : malformed;
}

const char *cairn_take_quantity(uint64_t *number, struct span *rest, const struct unit *units,
                                const char *advice)
{
    const char *problem = take_number(number, rest);
    *rest = span_trim(*rest);
    struct span word = {rest->text, 0};
    while (word.size < rest->size && is_letter(word.text[word.size]))
        word.size++;
    *rest = span_trim(span_after(*rest, word.size));
    for (; !problem && units->factor; units++) {
        for (struct span spellings = span_of(units->spellings); spellings.size > 0;)
            if (span_equals_in_any_case(span_cut(&spellings, ' '), word))
                return multiply(number, units->factor, 1) ? NULL : too_large;
    }
    return problem && problem != malformed ? problem : advice;
}

const char *cairn_parse_size(uint64_t *bytes, const char *text)
{
    static const char advice[] = "is not a size; write it like 4096, 64K, 16M or 1G";
    static const struct unit units[] = {
        {" b ", 1}, {"k kb kib ", 1 << 10}, {"m mb mib ", 1 << 20}, {"g gb gib ", 1 << 30},
        {NULL, 0},
    };
    struct span rest = span_trim(span_of(text));
    const char *problem = cairn_take_quantity(bytes, &rest, units, advice);
    return !problem && rest.size > 0 ? advice : problem;
}
