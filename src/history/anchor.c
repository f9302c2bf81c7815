/* The anchor as sites publish it, and the functions that it may be of. */
#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "history/audit.h"

/* In use, though it has an option. */
static const char cut_sha256[] = "sha256,bytes=16";

/* A function that this build lacks is left out. */
static void add_candidate(cairn_audit *audit, const char *name)
{
    cairn_function *f;
    if (audit->candidate_count == MOST_CANDIDATES || cairn_function_open(&f, name) != CAIRN_OK)
        return;
    if (f->width == audit->width)
        audit->candidates[audit->candidate_count++] = f;
    else
        cairn_function_close(f);
}

cairn_status cairn_choose_function(cairn_audit *audit, const char *name)
{
    cairn_function **own = &audit->candidates[MOST_CANDIDATES];
    cairn_status status = cairn_function_open(own, name);
    audit->f = *own;
    if (status == CAIRN_OK && audit->f->uses_position && audit->top == CAIRN_NO_POSITION)
        return FAIL(CAIRN_INVALID, "with salt=, the anchor needs its position: write it "
                                   "FUNCTION:POSITION:HEX");
    return status;
}

static cairn_status read_position(cairn_audit *audit, struct span text)
{
    char digits[64];
    snprintf(digits, sizeof digits, "%.*s", (int)text.size, text.text);
    const char *problem = cairn_parse_number(&audit->top, digits);
    if (problem || audit->top > CAIRN_MAX_LENGTH)
        return FAIL(CAIRN_INVALID, "its position %s", problem ? problem : "is over 2^48");
    return CAIRN_OK;
}

static cairn_status read_function(cairn_audit *audit, struct span text, const char *given)
{
    char name[CAIRN_LINK_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)text.size, text.text);
    if (!name[0] && !given)
        return CAIRN_OK;
    cairn_status status = cairn_choose_function(audit, name[0] ? name : given);
    if (status != CAIRN_OK || !given)
        return status;
    cairn_function *other;
    status = cairn_function_open(&other, given);
    if (status == CAIRN_OK &&
        strcmp(cairn_function_name(other), cairn_function_name(audit->f)) != 0)
        status = FAIL(CAIRN_INVALID, "its function is %s, but %s is asked for",
                      cairn_function_name(audit->f), cairn_function_name(other));
    cairn_function_close(other);
    return status;
}

static cairn_status explain_other_text(const char *text)
{
    const size_t widths[] = {32, 64, 16, 20};
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        const char *encoding = cairn_other_encoding_at(text, widths[i]);
        if (encoding)
            return FAIL(CAIRN_INVALID, "it %s", encoding);
    }
    return CAIRN_INVALID;
}

static cairn_status read_value(cairn_audit *audit, uint8_t *value, const char *text)
{
    size_t digits = span_hex_digits(span_of(text)).size;
    audit->width = audit->f ? audit->f->width : digits / 2;
    add_candidate(audit, cut_sha256);
    for (size_t i = 0; cairn_function_list(i); i++)
        add_candidate(audit, cairn_function_list(i));
    const cairn_function *f = audit->f ? audit->f : audit->candidates[0];
    cairn_link link;
    if (cairn_link_parse(&link, text, f ? cairn_function_name(f) : cairn_function_list(0)))
        return explain_other_text(span_trim(span_of(text)).text);
    memcpy(value, link.value, link.width);
    cairn_set_form(&audit->scanner.form, link.function, link.width, audit->f != NULL);
    return f ? CAIRN_OK : CAIRN_INVALID;
}

cairn_status cairn_read_anchor(cairn_audit *audit, uint8_t *value, const char *text,
                               const char *function)
{
    struct span rest = span_trim(span_of(text));
    struct span name = {text, 0};
    cairn_status status = CAIRN_OK;
    audit->top = CAIRN_NO_POSITION;
    if (span_has(rest, ':') && !is_digit(rest.text[0]))
        name = span_cut(&rest, ':');
    if (span_has(rest, ':'))
        status = read_position(audit, span_cut(&rest, ':'));
    if (status == CAIRN_OK)
        status = read_function(audit, name, function);
    if (status == CAIRN_OK)
        status = read_value(audit, value, rest.text);
    return status == CAIRN_OK ? status : FAIL(status, "the anchor: %s", cairn_last_error());
}
