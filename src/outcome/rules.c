/* The table of formulas. Each works in doubles, as the sites do, so that it rounds as they do. */
#include "outcome/rules.h"

#include <cairn/outcome.h>

#include "core/bytes.h"

enum {
    DRAW_BITS = 52,
    LEAST_OF_9_DIGITS = 100000000
};

static const uint64_t possible_draws = (uint64_t)1 << DRAW_BITS;

static uint64_t draw_of(const uint8_t *digest)
{
    return get_number(digest, 8) >> (64 - DRAW_BITS);
}

static double bustabit(const struct odds *odds, const uint8_t digest[SHA256_SIZE])
{
    return (100 - odds->edge) / (1 - (double)draw_of(digest) / (double)possible_draws);
}

/* draw / 2^52 to 9 significant digits, by long division. A half goes up, as in JavaScript's
 * toPrecision. */
static double rounded_fraction(uint64_t draw)
{
    uint64_t digits = 0;
    double scale = 1;
    while (draw > 0 && digits < LEAST_OF_9_DIGITS) {
        digits = digits * 10 + draw * 10 / possible_draws;
        draw = draw * 10 % possible_draws;
        scale *= 10;
    }
    return (double)(digits + (draw >= possible_draws / 2)) / scale;
}

/* One fraction in 2 billion rounds to 1, and would divide by zero. That one is left unrounded. */
static double bcgame(const struct odds *odds, const uint8_t digest[SHA256_SIZE])
{
    double fraction = rounded_fraction(draw_of(digest));
    return fraction < 1 ? (100 - odds->edge) / (1 - fraction) : bustabit(odds, digest);
}

static double stake(const struct odds *odds, const uint8_t digest[SHA256_SIZE])
{
    return (100 - odds->edge) * 0x1p32 / (double)(get_number(digest, 4) + 1);
}

static bool divides(uint64_t divisor, const uint8_t *digest)
{
    uint64_t remainder = 0;
    for (size_t i = 0; i < SHA256_SIZE; i += 4)
        remainder = (remainder << 32 | get_number(digest + i, 4)) % divisor;
    return remainder == 0;
}

static double classic(const struct odds *odds, const uint8_t digest[SHA256_SIZE])
{
    if (odds->instant > 0 && divides(odds->instant, digest))
        return 100;
    double draw = (double)draw_of(digest);
    return (100 * (double)possible_draws - odds->edge * draw) / ((double)possible_draws - draw);
}

const struct rule cairn_rules[] = {
    {"bustabit", KEYED_BY_SALT, false, bustabit},
    {"bcgame", KEYED_BY_SALT, false, bcgame},
    {"stake", KEYED_BY_VALUE, false, stake},
    {"classic", KEYED_BY_VALUE, true, classic},
    {0},
};

const char *cairn_known_formula(size_t index)
{
    static const char *const known[] = {
        "bustabit",
        "bcgame",
        "stake",
        "stake,edge=2",
        "classic",
        "classic,instant=15",
        "classic,instant=20",
        "classic,instant=25",
        "classic,instant=33",
        "classic,edge=2,instant=100",
    };
    return index < sizeof known / sizeof *known ? known[index] : NULL;
}
