/* Links as text: FUNCTION:POSITION:HEX. */
#include <inttypes.h>
#include <stdio.h>

#include "base/error.h"
#include "base/hex.h"
#include "base/otp_words.h"
#include "core/bits.h"
#include "function/recipe.h"

static cairn_status wrong_length(const cairn_link *link, size_t digits)
{
    const char *lead_in = "; that would fit ";
    cairn_private_explain("the value has %zu hex digits, but %s takes %zu (%zu bytes)", digits,
                          link->function, 2 * link->width, link->width);
    for (const struct hash *hash = cairn_hashes; hash->name; hash++) {
        if (2 * hash->width == digits) {
            cairn_private_explain("%s%s%s", cairn_last_error(), lead_in, hash->name);
            lead_in = " or ";
        }
    }
    return CAIRN_INVALID;
}

/* No message quotes the whole value, which may be a secret with one slip in it. */
static cairn_status parse_value(cairn_link *link, struct span text)
{
    struct span rest = span_trim(text);
    take_word(&rest);
    if (rest.size > 0 && has_otp_prefix(span_of(link->function)))
        return cairn_otp_parse_words(link->value, span_trim(text));
    text = span_hex_digits(text);
    if (text.size == 2 * link->width && !cairn_hex_decode(link->value, text.text, link->width))
        return CAIRN_OK;
    size_t digits = hex_run(text);
    if (digits < text.size)
        return FAIL(CAIRN_INVALID, "character %zu of the value is not a hex digit", digits + 1);
    return wrong_length(link, text.size);
}

static cairn_status parse_function(cairn_link *link, struct span name)
{
    struct recipe recipe;
    cairn_status status = cairn_recipe_parse(&recipe, name.text, name.size);
    if (status == CAIRN_OK) {
        cairn_recipe_format(&recipe, link->function);
        link->width = recipe.width;
    }
    return status;
}

static cairn_status parse_link(cairn_link *link, struct span text)
{
    struct span name = span_cut(&text, ':');
    if (!span_has(text, ':'))
        return FAIL(CAIRN_INVALID, "a link is written FUNCTION:POSITION:HEX, such as "
                                   "sha256:1000:9f86d0...");
    cairn_status status = parse_function(link, name);
    if (status != CAIRN_OK)
        return status;
    if (!span_number(span_trim(span_cut(&text, ':')), &link->position, CAIRN_MAX_LENGTH))
        return FAIL(CAIRN_INVALID,
                    "a link's position is written in plain digits, from 0 to %" PRIu64,
                    CAIRN_MAX_LENGTH);
    return parse_value(link, text);
}

static cairn_status parse_for_function(cairn_link *link, struct span text, const char *function)
{
    cairn_status status = parse_function(link, span_of(function));
    if (status != CAIRN_OK)
        return status;
    link->position = CAIRN_NO_POSITION;
    if (!span_has(text, ':'))
        return parse_value(link, text);
    cairn_link expected = *link;
    status = parse_link(link, text);
    if (status == CAIRN_OK && strcmp(link->function, expected.function) != 0)
        return FAIL(CAIRN_REJECTED, "the link's function is %s, but the chain's is %s",
                    link->function, expected.function);
    return status;
}

cairn_status cairn_link_parse(cairn_link *link, const char *text, const char *function)
{
    if (link)
        memset(link, 0, sizeof *link);
    if (!link || !text)
        return FAIL_NULL();
    cairn_status status = function ? parse_for_function(link, span_of(text), function)
                                   : parse_link(link, span_of(text));
    if (status != CAIRN_OK)
        cairn_wipe(link, sizeof *link);
    return status;
}

char *cairn_link_format(const cairn_link *link, char text[CAIRN_LINK_SIZE])
{
    size_t width = (size_t)smaller(link->width, CAIRN_MAX_WIDTH);
    char *hex = text;
    if (link->position != CAIRN_NO_POSITION)
        hex +=
            sprintf(text, "%.*s:%" PRIu64 ":", CAIRN_NAME_SIZE - 1, link->function, link->position);
    cairn_hex_encode(hex, link->value, width);
    hex[2 * width] = '\0';
    return text;
}
