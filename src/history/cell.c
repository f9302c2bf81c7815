#include "history/cell.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/other_encoding.h"
#include "base/otp_hash.h"
#include "base/otp_words.h"
#include "base/printable.h"
#include "core/bits.h"

enum {
    ABBREVIATED = 6, /* the fewest digits around the dots of a shortened value */
    LONGEST_PLAIN_WORD = 32
};

static const char no_hex[] = "the line has no value in hex";

void cairn_set_form(struct value_form *form, const char *function, size_t width, bool known)
{
    snprintf(form->function, sizeof form->function, "%s", function);
    form->function_known = known;
    form->as_words = has_otp_prefix(span_of(function));
    form->width = width;
}

/* ---- One word. Each of these reads the front of `text`, and returns how much that took. ---- */

/* Hex that goes on after dots, as in 9f0c...77c1. A range of numbers or a word is no value. */
static size_t read_shortened(struct content *content, struct span text)
{
    struct span head = {text.text, hex_run(text)};
    struct span rest = span_after(text, head.size);
    if (span_starts(rest, "\xe2\x80\xa6"))
        rest = span_after(rest, 3);
    else if (span_starts(rest, "..") || span_starts(rest, "**"))
        rest = span_skip(rest, ".*");
    else
        return 0;
    struct span tail = {rest.text, hex_run(rest)};
    size_t digits = head.size + tail.size;
    size_t letters = span_skip(head, "0123456789").size + span_skip(tail, "0123456789").size;
    bool only_letters =
        span_skip(head, "abcdefABCDEF").size + span_skip(tail, "abcdefABCDEF").size == 0;
    if (digits < ABBREVIATED || only_letters || (letters == 0 && head.size < 8))
        return 0;
    bool has_both_ends = smaller(head.size, tail.size) >= ABBREVIATED / 2;
    content->kind = has_both_ends ? DAMAGED : SOME_HEX;
    content->flaw.cause = "the value is shortened; only whole values can be checked";
    return (size_t)(tail.text + tail.size - text.text);
}

/* A word is a value if exactly one run of its hex digits has the right length. */
static enum content_kind judge_hex(const struct value_form *form, uint8_t *value, struct span word)
{
    size_t wanted = 2 * form->width;
    size_t longest = 0;
    size_t total = 0;
    size_t whole = 0;
    for (size_t at = 0; at < word.size && word.size >= SHORTEST_CODE; at++) {
        size_t run = hex_run(span_after(word, at));
        whole += run == wanted && decode_hex(value, word.text + at, form->width);
        longest = (size_t)larger(longest, run);
        total += run;
        at += run;
    }
    size_t slack = (size_t)larger(wanted / 8, 2);
    if (whole == 1)
        return VALUE;
    if (whole > 1 || (total + slack >= wanted && word.size <= wanted + slack))
        return DAMAGED;
    /* Long ids and fractions are common, and so long a part of a value nearly always has a letter.
     */
    return longest >= smaller(form->width, LONG_HEX_RUN) && !span_is_digits(word) ? SOME_HEX
                                                                                  : OTHER_TEXT;
}

static size_t read_hex(const struct value_form *form, struct content *content, struct span text)
{
    size_t prefix = span_starts(text, "0x") ? 2 : 0;
    struct span word = span_after(text, prefix);
    word.size = word_size(word, "_");
    content->kind = judge_hex(form, content->value, word);
    if (content->kind == VALUE)
        return prefix + word.size;
    content->flaw.size = (uint32_t)word.size;
    content->flaw.hex_size = (uint32_t)hex_run(word);
    content->flaw.cause = content->kind >= SOME_HEX ? NULL : no_hex;
    size_t size = read_shortened(content, span_after(text, prefix));
    if (size > 0 || content->kind == DAMAGED)
        return prefix + (size > 0 ? size : word.size);
    text.size = (size_t)smaller(text.size, 2 * form->width);
    /* A word after an equals sign shows that sign to be a label's, and no padding. */
    struct span rest = span_skip(span_after(text, word_size(text, "+/-_")), "=");
    text.size -= rest.size;
    const char *encoding = text.size > form->width ? cairn_other_encoding(text, form->width) : NULL;
    if (!encoding || word_size(rest, "_") > 0 || content->kind == SOME_HEX)
        return prefix + word.size;
    content->kind = SOME_HEX;
    content->flaw.cause = encoding;
    return (size_t)larger(text.size, prefix + word.size);
}

static size_t read_six_words(struct content *content, struct span text)
{
    struct span rest = text;
    for (int i = 0; i < OTP_WORDS; i++) {
        rest = span_skip(rest, " \t");
        size_t size = 0;
        while (size < rest.size && is_letter(rest.text[size]))
            size++;
        if (size == 0 || size > LONGEST_OTP_WORD || size != word_size(rest, "_"))
            return 0;
        rest = span_after(rest, size);
    }
    text.size -= rest.size;
    content->kind = cairn_otp_parse_words(content->value, text) == CAIRN_OK ? VALUE : DAMAGED;
    content->flaw.cause = "one of the six words is mistyped";
    return text.size;
}

static size_t read_bare(const struct value_form *form, struct content *content, struct span text)
{
    size_t size = form->as_words ? read_six_words(content, text) : 0;
    return size > 0 ? size : read_hex(form, content, text);
}

/* A function's name, before a comma or a colon. */
static size_t read_function_name(struct span text)
{
    const char *name;
    for (size_t i = 0; (name = cairn_function_list(i)); i++)
        if (span_starts(text, name) && text.size > strlen(name) &&
            is_one_of(text.text[strlen(name)], ",:"))
            return strlen(name);
    return 0;
}

/* FUNCTION[,OPTION=VALUE...]: in text that starts with a letter. */
static size_t read_link_start(struct span text)
{
    text.size = (size_t)smaller(text.size, 2 * CAIRN_LINK_SIZE);
    struct span rest = span_after(text, read_function_name(text));
    while (span_starts(rest, ",") && text.size - rest.size < CAIRN_LINK_SIZE)
        rest = span_after(rest, 1 + word_size(span_after(rest, 1), "="));
    return span_starts(rest, ":") ? text.size - rest.size + 1 : 0;
}

/* A link, hex or six words. For a link, `start` is its function. */
static size_t read_word(const struct value_form *form, struct content *content, struct span *start,
                        struct span text)
{
    *start = (struct span){text.text, is_letter(*text.text) ? read_link_start(text) : 0};
    struct span position = span_skip(span_after(text, start->size), " \t");
    struct span rest = span_skip(position, "0123456789");
    position.size -= rest.size;
    rest = span_skip(rest, " \t");
    if (start->size > 0 && position.size > 0 && span_starts(rest, ":")) {
        rest = span_skip(span_after(rest, 1), " \t\"'");
        size_t size = read_bare(form, content, rest);
        if (!span_number(position, &content->position, CAIRN_MAX_LENGTH)) {
            content->kind = DAMAGED;
            content->flaw.cause = "a link's position is at most 2^48";
        }
        content->kind = content->kind == SOME_HEX ? DAMAGED : content->kind;
        if (content->kind >= DAMAGED)
            return text.size - rest.size + size;
    }
    start->size = 0;
    content->position = CAIRN_NO_POSITION;
    return read_bare(form, content, text);
}

enum match cairn_match_value(const void *context, struct span *word, const char *end)
{
    const struct value_form *form = context;
    struct span text = {word->text, (size_t)(end - word->text)};
    struct content content;
    struct span start;
    if (read_usual_value(form, content.value, &content.position, *word))
        return WHOLE_CODE;
    if (word->size < form->link_start_size &&
        read_usual_value(form, content.value, &content.position, text)) {
        *word = text;
        return WHOLE_CODE;
    }
    size_t size = read_word(form, &content, &start, text);
    if (content.kind < SOME_HEX)
        return NO_CODE;
    word->size = size;
    return content.kind == SOME_HEX ? PART_OF_CODE : WHOLE_CODE;
}

/* ---- A cell ---- */

/* Takes the function that a link names, if it is the chain's. */
static cairn_status learn_function(struct value_form *form, struct span start, uint64_t line)
{
    char name[CAIRN_LINK_SIZE];
    cairn_function *f;
    snprintf(name, sizeof name, "%.*s", (int)start.size - 1, start.text);
    cairn_status status = cairn_function_open(&f, name);
    if (status == CAIRN_OK && !form->function_known && f->width == form->width)
        cairn_set_form(form, cairn_function_name(f), f->width, true);
    if (status == CAIRN_OK && !form->function_known)
        status = FAIL(CAIRN_REJECTED, "the link's function is %s, which does not fit the anchor",
                      cairn_function_name(f));
    if (status == CAIRN_OK && strcmp(cairn_function_name(f), form->function) != 0)
        status = FAIL(CAIRN_REJECTED, "the link's function is %s, but the chain's is %s",
                      cairn_function_name(f), form->function);
    cairn_function_close(f);
    form->link_start_size = start.size < sizeof form->link_start ? start.size : 0;
    memcpy(form->link_start, start.text, form->link_start_size);
    return status == CAIRN_OK ? status
                              : FAIL(status, "line %" PRIu64 ": %s", line, cairn_last_error());
}

static enum content_kind judge_plain(struct span text)
{
    /* \N is how PostgreSQL and MySQL write it. */
    static const char *const nulls[] = {"null", "none", "nil", "nan", "undefined", "\\n"};
    for (size_t i = 0;
         text.size > 0 && is_one_of(*text.text, "nNuU\\") && i < sizeof nulls / sizeof *nulls; i++)
        if (span_is(text, nulls[i]))
            return NOTHING;
    bool has_letter = false;
    bool has_sign = text.size > LONGEST_PLAIN_WORD;
    for (size_t i = 0; i < text.size; i++) {
        if (is_digit(text.text[i]))
            return OTHER_TEXT;
        has_letter |= is_letter(text.text[i]) || (uint8_t)text.text[i] > 0xe2 ||
                      ((uint8_t)text.text[i] >= 0xc3 && (uint8_t)text.text[i] < 0xe2);
        has_sign |= text.text[i] == '#';
    }
    return !has_letter ? NOTHING : has_sign ? OTHER_TEXT : PLAIN_WORD;
}

cairn_status cairn_read_cell(struct value_form *form, struct content *content,
                             const struct cell *cell)
{
    struct span text = span_trim(cell->text);
    struct span start = {text.text, 0};
    content->kind = VALUE;
    if (read_usual_value(form, content->value, &content->position, text))
        return CAIRN_OK;
    content->kind = OTHER_TEXT;
    content->flaw = (struct flaw){.line = cell->line, .cause = no_hex};
    size_t size = text.size >= SHORTEST_CODE ? read_word(form, content, &start, text) : 0;
    if (size == text.size && content->kind >= SOME_HEX)
        return start.size > 0 ? learn_function(form, start, cell->line) : CAIRN_OK;
    content->kind = judge_plain(text);
    content->flaw = (struct flaw){.line = cell->line, .cause = no_hex};
    return CAIRN_OK;
}

bool cairn_read_quoted_value(const struct value_form *form, uint8_t *value, struct span code)
{
    struct content content = {0};
    struct span start;
    read_word(form, &content, &start, code);
    memcpy(value, content.value, form->width);
    return content.kind == VALUE;
}

/* ---- Messages ---- */

static const char *explain_hex(const struct value_form *form, const struct flaw *flaw)
{
    if (flaw->hex_size < flaw->size)
        cairn_private_explain("character %" PRIu32 " of the value is not a hex digit",
                              flaw->hex_size + 1);
    else if (form->function_known)
        cairn_private_explain("the value has %" PRIu32 " hex digits, but %s takes %zu (%zu bytes)",
                              flaw->size, form->function, 2 * form->width, form->width);
    else
        cairn_private_explain("the value has %" PRIu32 " hex digits, but the chain's have %zu",
                              flaw->size, 2 * form->width);
    return cairn_last_error();
}

cairn_status cairn_explain_flaw(const struct value_form *form, const struct flaw *flaw)
{
    const char *cause = flaw->cause ? flaw->cause : explain_hex(form, flaw);
    char sheet[FIELD_NAME_SIZE];
    if (flaw->sheet)
        return FAIL(CAIRN_INVALID, "line %" PRIu64 ": in sheet '%s', %s", flaw->line,
                    escape_text(sheet, sizeof sheet, flaw->sheet, ""), cause);
    return FAIL(CAIRN_INVALID, "line %" PRIu64 ": %s", flaw->line, cause);
}

cairn_status cairn_explain_emptiness(const struct value_form *form, const struct flaw *likeliest)
{
    if (likeliest->line > 0)
        return cairn_explain_flaw(form, likeliest);
    return FAIL(CAIRN_INVALID, "there is no value: nothing is a run of %zu hex digits",
                2 * form->width);
}
