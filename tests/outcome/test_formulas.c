/* Formulas through the C calls. tests/command/test_outcomes.py compares many rounds with a model.
 */
#include <cairn/outcome.h>

#include "core/bytes.h"
#include "outcome/rules.h"
#include "support/support.h"

#define VALUE "5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e5e"

static cairn_formula *open_formula(const char *name, const char *salt)
{
    cairn_formula *formula;
    assert_ok(cairn_formula_open(&formula, name, salt));
    return formula;
}

static void assert_named(const char *written, const char *printed)
{
    cairn_formula *formula = open_formula(written, "salt");
    assert_string_equal(cairn_formula_name(formula), printed);
    cairn_formula_close(formula);
}

TEST(published_multipliers_come_out)
{
    FILE *table = open_vectors("outcomes.tsv");
    size_t rows = 0;
    for (char *row[4]; next_row(table, row, COUNT(row)); rows++) {
        uint8_t value[32];
        assert_ok(cairn_hex_decode(value, row[1], sizeof value));
        cairn_formula *formula = open_formula(row[0], row[2]);
        assert_int_equal(cairn_formula_cents(formula, value, sizeof value),
                         (uint64_t)(strtod(row[3], NULL) * 100 + 1e-6));
        cairn_formula_close(formula);
    }
    fclose(table);
    assert_true(rows >= 15);
}

TEST(a_name_has_one_printed_form)
{
    assert_named(" Classic , INSTANT=100, edge = 2.00", "classic,edge=2,instant=100");
    assert_named("classic,instant=101,edge=1.0", "classic");
    assert_named("classic,edge=99.99,instant=1000000000", "classic,edge=99.99,instant=1000000000");
    assert_named("stake,edge=0.50", "stake,edge=0.5");
    assert_named("stake,edge=0.07", "stake,edge=0.07");
    assert_named("bcgame,edge=10", "bcgame,edge=10");
    assert_named("bustabit,edge=0", "bustabit,edge=0");
    size_t count = 0;
    for (; cairn_known_formula(count); count++)
        assert_named(cairn_known_formula(count), cairn_known_formula(count));
    assert_int_equal(count, 10);
}

TEST(a_bad_name_or_salt_says_why)
{
    static const char *const cases[][2] = {
        {"crash", "there are bustabit, bcgame, stake, classic"},
        {"", "unknown formula"},
        {"stake,instant=5", "no option 'instant'; it takes edge="},
        {"classic,", "edge= and instant="},
        {"stake,edge=1,edge=1", "twice"},
        {"classic,instant=1,instant=2", "twice"},
        {"stake,edge=100", "percent"},
        {"stake,edge=1.", "percent"},
        {"stake,edge=0.001", "percent"},
        {"stake,edge", "percent"},
        {"classic,instant=1000000001", "whole number"},
    };
    cairn_formula *formula;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_fails(cairn_formula_open(&formula, cases[i][0], "s"), CAIRN_INVALID, cases[i][1]);
        assert_null(formula);
    }
    assert_fails(cairn_formula_open(&formula, "stake", ""), CAIRN_INVALID, "the salt is empty");
    assert_fails(cairn_formula_open(&formula, "stake", NULL), CAIRN_INVALID, "null");
    formula = open_formula("stake", "s");
    uint8_t value[CAIRN_MAX_WIDTH + 1] = {0};
    assert_int_equal(cairn_formula_cents(formula, value, sizeof value), 0);
    assert_int_equal(cairn_formula_cents(NULL, value, 1), 0);
    cairn_formula_close(formula);
}

/* The rule's multiplier, for a digest whose first 52 bits are `draw`. */
static uint64_t cents_for_draw(const char *name, uint64_t draw)
{
    uint8_t digest[SHA256_SIZE] = {0};
    put_number(digest, 8, draw << 12);
    const struct rule *rule = cairn_rules;
    while (strcmp(rule->name, name) != 0)
        rule++;
    return (uint64_t)rule->multiplier(&(struct odds){.edge = 1}, digest);
}

TEST(bcgame_rounds_as_the_c_library_does)
{
    const uint64_t draws = (uint64_t)1 << 52;
    for (unsigned i = 0; i < 20000; i++) {
        /* Near 1, the ninth digit shows in the cents. */
        uint64_t distance = random_below(draws >> i % 24);
        uint64_t draw = i % 5 ? draws - 1 - distance : distance;
        char digits[32];
        snprintf(digits, sizeof digits, "%.8e", (double)draw / (double)draws);
        double fraction = strtod(digits, NULL);
        if (fraction < 1)
            assert_int_equal(cents_for_draw("bcgame", draw), (uint64_t)(99 / (1 - fraction)));
    }
}

TEST(the_extreme_draws_have_multipliers)
{
    const uint64_t highest = ((uint64_t)1 << 52) - 1;
    assert_int_equal(cents_for_draw("bcgame", 0), 99);
    assert_int_equal(cents_for_draw("bustabit", highest), (uint64_t)99 << 52);
    assert_int_equal(cents_for_draw("bcgame", highest), (uint64_t)99 << 52);
    assert_int_equal(cents_for_draw("stake", 0), (uint64_t)99 << 32);
    /* 1021/1024 is 0.9970703125, a tie. Rounded down, it would give a little under 33792. */
    assert_int_equal(cents_for_draw("bcgame", (uint64_t)1021 << 42), 33792);
}

static int stop_at_third(void *context, const uint8_t *value, size_t width, uint64_t cents)
{
    (void)value, (void)width, (void)cents;
    return ++*(int *)context == 3;
}

TEST(a_sink_can_stop_the_listing)
{
    int rounds = 0;
    cairn_formula *formula = open_formula("stake", "s");
    assert_ok(cairn_formula_outcomes(formula, VALUE, NULL, 0, stop_at_third, &rounds));
    assert_int_equal(cairn_formula_outcomes(formula, VALUE, NULL, 9, stop_at_third, &rounds),
                     CAIRN_STOPPED);
    assert_int_equal(rounds, 3);
    cairn_formula_close(formula);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_multipliers_come_out),
        cmocka_unit_test(a_name_has_one_printed_form),
        cmocka_unit_test(a_bad_name_or_salt_says_why),
        cmocka_unit_test(bcgame_rounds_as_the_c_library_does),
        cmocka_unit_test(the_extreme_draws_have_multipliers),
        cmocka_unit_test(a_sink_can_stop_the_listing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
