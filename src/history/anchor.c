#include "history/anchor.h"

#include "base/error.h"
#include "base/hex.h"
#include "base/number.h"
#include "base/other_encoding.h"
#include "base/otp_words.h"

/* In use, though it has an option. */
static const char cut_sha256[] = "sha256,bytes=16";

static void add_candidate(struct anchor *anchor, const char *name, const char *hex)
{
    cairn_link link;
    if (anchor->candidate_count == MOST_CANDIDATES || cairn_link_parse(&link, hex, name))
        return;
    if (cairn_function_open(&anchor->candidates[anchor->candidate_count], name) == CAIRN_OK)
        anchor->candidate_count++;
    else
        anchor->lacking = name;
}

cairn_status cairn_name_function(struct anchor *anchor, const char *name)
{
    cairn_status status = cairn_function_open(&anchor->named, name);
    if (status == CAIRN_OK && anchor->named->uses_position &&
        anchor->link.position == CAIRN_NO_POSITION)
        return FAIL(CAIRN_INVALID, "with salt=, the anchor needs its position: write it "
                                   "FUNCTION:POSITION:HEX");
    return status;
}

static cairn_status read_position(struct anchor *anchor, struct span text)
{
    char digits[64];
    snprintf(digits, sizeof digits, "%.*s", (int)text.size, text.text);
    const char *problem = cairn_parse_number(&anchor->link.position, digits);
    if (problem || anchor->link.position > CAIRN_MAX_LENGTH)
        return FAIL(CAIRN_INVALID, "its position %s", problem ? problem : "is over 2^48");
    return CAIRN_OK;
}

static cairn_status read_function(struct anchor *anchor, struct span text, const char *given)
{
    char name[CAIRN_LINK_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)text.size, text.text);
    if (!name[0] && !given)
        return CAIRN_OK;
    cairn_status status = cairn_name_function(anchor, name[0] ? name : given);
    if (status != CAIRN_OK || !given)
        return status;
    cairn_function *other;
    status = cairn_function_open(&other, given);
    if (status == CAIRN_OK &&
        strcmp(cairn_function_name(other), cairn_function_name(anchor->named)) != 0)
        status = FAIL(CAIRN_INVALID, "its function is %s, but %s is asked for",
                      cairn_function_name(anchor->named), cairn_function_name(other));
    cairn_function_close(other);
    return status;
}

static cairn_status explain_other_text(struct span text)
{
    const size_t widths[] = {32, 64, 16, 20};
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        const char *encoding = cairn_other_encoding(text, widths[i]);
        if (encoding)
            return FAIL(CAIRN_INVALID, "%s", encoding);
    }
    return CAIRN_INVALID;
}

static cairn_status read_value(struct anchor *anchor, struct span text)
{
    char hex[2 * CAIRN_LINK_SIZE];
    snprintf(hex, sizeof hex, "%.*s", (int)text.size, text.text);
    add_candidate(anchor, cut_sha256, hex);
    for (size_t i = 0; cairn_function_list(i); i++)
        add_candidate(anchor, cairn_function_list(i), hex);
    const cairn_function *f = anchor->named ? anchor->named : anchor->candidates[0];
    uint64_t position = anchor->link.position;
    if (cairn_link_parse(&anchor->link, hex, f ? cairn_function_name(f) : cairn_function_list(0)))
        return explain_other_text(text);
    anchor->link.position = position;
    /* Without any, opening the default says why. */
    return f ? CAIRN_OK : cairn_name_function(anchor, cairn_function_list(0));
}

static cairn_status read_parts(struct anchor *anchor, struct span rest, const char *function)
{
    struct span name = {rest.text, 0};
    cairn_status status = CAIRN_OK;
    cairn_free_anchor(anchor);
    *anchor = (struct anchor){.link.position = CAIRN_NO_POSITION};
    if (span_has(rest, ':') && !is_digit(rest.text[0]))
        name = span_cut(&rest, ':');
    if (span_has(rest, ':'))
        status = read_position(anchor, span_cut(&rest, ':'));
    if (status == CAIRN_OK)
        status = read_function(anchor, name, function);
    return status == CAIRN_OK ? read_value(anchor, rest) : status;
}

/* The one word of a sentence that has much hex, without the marks around it; or else nothing. */
static struct span word_with_hex(struct span sentence)
{
    struct span found = {sentence.text, 0};
    size_t count = 0;
    for (struct span word; (word = take_word(&sentence)).size > 0;)
        if (longest_hex_run(word) >= LONG_HEX_RUN && count++ == 0)
            found = word;
    while (found.size > 0 && !is_letter_or_digit(*found.text))
        found = span_after(found, 1);
    while (found.size > 0 && !is_letter_or_digit(found.text[found.size - 1]))
        found.size--;
    found.size = count == 1 ? found.size : 0;
    return found;
}

cairn_status cairn_read_anchor(struct anchor *anchor, const char *text, const char *function)
{
    struct span whole = span_trim(span_of(text));
    cairn_status status = read_parts(anchor, whole, function);
    struct span word = word_with_hex(whole);
    /* What names a function is no sentence, and must not lose that name. */
    if (status != CAIRN_OK && word.size > 0 && word.size < whole.size &&
        (!anchor->named || function))
        status = read_parts(anchor, word, function);
    return status == CAIRN_OK ? status : FAIL(status, "the anchor: %s", cairn_last_error());
}

void cairn_free_anchor(struct anchor *anchor)
{
    cairn_function_close(anchor->named);
    for (size_t i = 0; i < anchor->candidate_count; i++)
        cairn_function_close(anchor->candidates[i]);
}
