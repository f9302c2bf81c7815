/* A formula is a rule with its options and a salt. Its name is NAME[,OPTION=VALUE...]. */
#include <cairn/outcome.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/span.h"
#include "outcome/rules.h"

enum {
    USUAL_EDGE = 1,
    USUAL_INSTANT = 101,
    MOST_INSTANT = 1000000000
};

struct cairn_formula {
    const struct rule *rule;
    struct odds odds;
    char name[64];
    struct hmac_key *salt_as_key;
    size_t salt_size;
    uint8_t salt[];
};

static cairn_status parse_edge(struct odds *odds, struct span text)
{
    uint64_t whole;
    uint64_t decimals = 0;
    bool has_point = span_has(text, '.');
    if (!span_number(span_cut(&text, '.'), &whole, 99) ||
        (has_point && (text.size > 2 || !span_number(text, &decimals, 99))))
        return FAIL(CAIRN_INVALID, "edge= is in percent, from 0 to 99.99, such as edge=2");
    odds->edge = (double)(whole * 100 + decimals * (text.size == 1 ? 10 : 1)) / 100;
    return CAIRN_OK;
}

static cairn_status parse_instant(struct odds *odds, struct span text)
{
    if (!span_number(text, &odds->instant, MOST_INSTANT))
        return FAIL(CAIRN_INVALID, "instant= is a whole number up to %d, or 0 for never",
                    MOST_INSTANT);
    return CAIRN_OK;
}

static cairn_status parse_option(cairn_formula *formula, unsigned *seen, struct span text)
{
    const struct rule *rule = formula->rule;
    struct span name = span_trim(span_cut(&text, '='));
    bool is_edge = span_is(name, "edge");
    if (!is_edge && !(rule->takes_instant && span_is(name, "instant")))
        return FAIL(CAIRN_INVALID, "%s has no option '%.*s'; it takes edge=%s", rule->name,
                    SHOWN(name), rule->takes_instant ? " and instant=" : "");
    if (*seen & 1U << is_edge)
        return FAIL(CAIRN_INVALID, "the option %.*s= is given twice", SHOWN(name));
    *seen |= 1U << is_edge;
    return (is_edge ? parse_edge : parse_instant)(&formula->odds, span_trim(text));
}

static cairn_status unknown_formula(struct span name)
{
    cairn_private_explain("unknown formula '%.*s'; there are", SHOWN(name));
    for (const struct rule *rule = cairn_rules; rule->name; rule++)
        cairn_private_explain("%s %s%s", cairn_last_error(), rule->name, rule[1].name ? "," : "");
    return CAIRN_INVALID;
}

static cairn_status parse_name(cairn_formula *formula, struct span rest)
{
    bool more = span_has(rest, ',');
    struct span base = span_trim(span_cut(&rest, ','));
    formula->rule = cairn_rules;
    while (formula->rule->name && !span_is(base, formula->rule->name))
        formula->rule++;
    cairn_status status = formula->rule->name ? CAIRN_OK : unknown_formula(base);
    for (unsigned seen = 0; more && status == CAIRN_OK;) {
        more = span_has(rest, ',');
        status = parse_option(formula, &seen, span_cut(&rest, ','));
    }
    return status;
}

/* The edge is not printed as a double, since the locale might make its point a comma. */
static void format_name(cairn_formula *formula)
{
    char *end = stpcpy(formula->name, formula->rule->name);
    unsigned hundredths = (unsigned)(formula->odds.edge * 1000 + 5) / 10;
    if (hundredths != USUAL_EDGE * 100) {
        end += sprintf(end, ",edge=%u.%02u", hundredths / 100, hundredths % 100);
        end -= hundredths % 100 == 0 ? 3 : hundredths % 10 == 0;
        *end = '\0';
    }
    if (formula->odds.instant != USUAL_INSTANT)
        sprintf(end, ",instant=%u", (unsigned)formula->odds.instant);
}

cairn_status cairn_formula_open(cairn_formula **formula, const char *name, const char *salt)
{
    if (formula)
        *formula = NULL;
    if (!formula || !name || !salt)
        return FAIL_NULL();
    size_t salt_size = strlen(salt);
    if (salt_size == 0)
        return FAIL(CAIRN_INVALID, "the salt is empty; give it exactly as the site published it");
    cairn_formula *made = malloc(sizeof *made + salt_size + 1);
    if (!made)
        return FAIL_MEMORY();
    made->odds = (struct odds){USUAL_EDGE, USUAL_INSTANT};
    made->salt_size = salt_size;
    memcpy(made->salt, salt, salt_size + 1);
    made->salt_as_key = cairn_hmac_key_new(made->salt, salt_size);
    cairn_status status = made->salt_as_key ? parse_name(made, span_of(name)) : FAIL_MEMORY();
    if (status != CAIRN_OK) {
        cairn_formula_close(made);
        return status;
    }
    format_name(made);
    *formula = made;
    return CAIRN_OK;
}

void cairn_formula_close(cairn_formula *formula)
{
    if (formula)
        free(formula->salt_as_key);
    free(formula);
}

const char *cairn_formula_name(const cairn_formula *formula)
{
    return formula ? formula->name : "";
}

uint64_t cairn_formula_cents(const cairn_formula *formula, const uint8_t *value, size_t width)
{
    if (!formula || !value || width > CAIRN_MAX_WIDTH)
        return 0;
    uint8_t digest[SHA256_SIZE];
    if (formula->rule->keying == KEYED_BY_SALT) {
        cairn_hmac_with_key(digest, formula->salt_as_key, value, width);
    } else {
        char hex[2 * CAIRN_MAX_WIDTH];
        cairn_hex_encode(hex, value, width);
        cairn_hmac_sha256(digest, (const uint8_t *)hex, 2 * width, formula->salt,
                          formula->salt_size);
    }
    double cents = formula->rule->multiplier(&formula->odds, digest);
    return cents < 100 ? 100 : (uint64_t)cents;
}
