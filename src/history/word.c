#include "history/word.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/error.h"
#include "base/otp_hash.h"
#include "base/otp_words.h"
#include "core/bits.h"

enum {
    ABBREVIATED = 6 /* the fewest digits around the dots of a shortened value */
};

/* The bytes of the dots at `at`, if they stand for something left out. */
static size_t dots_at(const char *at)
{
    static const char *const ellipses[] = {"\xe2\x80\xa6", "\\u2026", "&hellip;"};
    for (size_t i = 0; i < sizeof ellipses / sizeof *ellipses; i++)
        if (*at == *ellipses[i] && strncmp(at, ellipses[i], strlen(ellipses[i])) == 0)
            return strlen(ellipses[i]);
    return (at[0] == '.' || at[0] == '*') && at[1] == at[0] ? strspn(at, ".*") : 0;
}

void cairn_set_form(struct value_form *form, const char *function, size_t width, bool known)
{
    snprintf(form->function, sizeof form->function, "%s", function);
    form->function_known = known;
    form->as_words = has_otp_prefix(span_of(function));
    form->width = width;
}

static bool is_null(struct span text)
{
    static const char *const spellings[] = {"null", "none", "nil", "nan", "undefined"};
    bool likely = text.size <= 4 ? lower_case(text.text[0]) == 'n' : text.size == 9;
    for (size_t i = 0; likely && i < sizeof spellings / sizeof *spellings; i++)
        if (span_is(text, spellings[i]))
            return true;
    /* As PostgreSQL and MySQL write it. */
    return text.size == 1 && text.text[0] == 'N' && text.text[-1] == '\\';
}

/* For a word that is too short to be much like a value. */
static enum likeness judge_short(struct span text)
{
    size_t digits = 0;
    while (is_digit(text.text[digits]))
        digits++;
    return digits >= text.size ? NUMBER : is_null(text) ? NULL_WORD : PLAIN_WORD;
}

static void judge_hex(const struct value_form *form, struct word *word, struct span hex)
{
    size_t wanted = 2 * form->width;
    size_t longest = 0;
    size_t total = 0;
    size_t whole = 0;
    for (const char *at = hex.text; at < hex.text + hex.size; at++) {
        size_t run = hex_run_at(at);
        if (run == wanted && cairn_hex_decode(word->value, at, form->width) == CAIRN_OK)
            whole++;
        longest = (size_t)larger(longest, run);
        total += run;
        at += run;
    }
    size_t slack = (size_t)larger(wanted / 8, 2);
    if (whole == 1)
        word->likeness = VALUE;
    else if (whole > 1 || (total + slack >= wanted && hex.size <= wanted + slack))
        word->likeness = DAMAGED;
    else if (longest >= smaller(form->width, LONG_RUN))
        word->likeness = longest > larger(form->width, LONG_RUN) ? LONG_HEX : SOME_HEX;
    else
        word->likeness = judge_short(word->text);
}

static void read_hex(const struct value_form *form, struct word *word, const char *at)
{
    const char *hex = at[0] == '0' && lower_case(at[1]) == 'x' ? at + 2 : at;
    size_t run = hex_run_at(hex);
    const char *end = word_end(hex + run);
    word->text = (struct span){at, (size_t)(end - at)};
    word->flaw = (struct flaw){0, (uint32_t)(end - hex), (uint32_t)run, NOT_HEX};
    if (run == 2 * form->width && end == hex + run &&
        cairn_hex_decode(word->value, hex, form->width) == CAIRN_OK)
        word->likeness = VALUE;
    else if ((size_t)(end - hex) < smaller(form->width, LONG_RUN))
        word->likeness = judge_short(word->text);
    else
        judge_hex(form, word, (struct span){hex, (size_t)(end - hex)});
    if (word->likeness >= SOME_HEX || end == hex + run)
        word->flaw.kind = WRONG_HEX;
    if (word->likeness == VALUE || end != hex + run)
        return;

    size_t dots = dots_at(end);
    size_t tail = dots > 0 ? hex_run_at(end + dots) : 0;
    bool dots_before = dots_at(at - 3) == 3;
    /* A range of numbers is no value. */
    bool decimal = word->likeness == NUMBER && strspn(end + dots, "0123456789") == tail;
    if ((dots > 0 || dots_before) && run + tail >= ABBREVIATED && !(decimal && run < 8)) {
        word->likeness = DAMAGED;
        word->flaw.kind = SHORTENED;
        word->text.size += dots + tail;
    }
}

/* Returns false, with nothing changed, unless six short words stand at `at`. */
static bool read_six_words(struct word *word, const char *at)
{
    const char *end = at;
    for (int i = 0; i < OTP_WORDS; i++) {
        const char *start = skip_blanks(end);
        for (end = start; is_letter(*end);)
            end++;
        if (end == start || end - start > LONGEST_OTP_WORD || in_word(end))
            return false;
    }
    word->text = (struct span){at, (size_t)(end - at)};
    word->likeness = cairn_otp_parse_words(word->value, word->text) == CAIRN_OK ? VALUE : DAMAGED;
    word->flaw = (struct flaw){.kind = WRONG_WORDS};
    return true;
}

static void read_bare(const struct value_form *form, struct word *word, const char *at)
{
    if (!form->as_words || !read_six_words(word, at))
        read_hex(form, word, at);
}

static const char *name_end(const char *at)
{
    const char *end = word_end(at);
    return *end == '-' ? word_end(end + 1) : end;
}

size_t cairn_link_start_at(const char *at)
{
    const char *end = name_end(at);
    while (*end == ',' && end - at < CAIRN_LINK_SIZE && *word_end(end + 1) == '=')
        end = word_end(word_end(end + 1) + 1);
    return *end == ':' ? (size_t)(end + 1 - at) : 0;
}

size_t cairn_function_at(const char *at)
{
    size_t size = cairn_link_start_at(at);
    for (size_t i = 0; size > 0 && cairn_function_list(i); i++)
        if (span_is((struct span){at, (size_t)(name_end(at) - at)}, cairn_function_list(i)))
            return size;
    return 0;
}

bool cairn_names_values(struct span name)
{
    static const struct span endings[] = {{"hash", 4}, {"seed", 4}, {"salt", 4}, {"value", 5}};
    for (const struct span *ending = endings; ending < endings + sizeof endings / sizeof *endings;
         ending++)
        if (name.size >= ending->size &&
            lower_case(name.text[name.size - ending->size]) == *ending->text &&
            span_is(span_after(name, name.size - ending->size), ending->text))
            return true;
    return false;
}

bool cairn_is_idle(const struct value_form *form, struct span word)
{
    if (word.size > longest_idle(form) || cairn_names_values(word))
        return false;
    return is_digit(word.text[0]) ||
           !(form->as_words || is_null(word) || (word.size == 2 && span_is(word, "is")));
}

/* Takes the function that a link names, if it is the chain's. */
static cairn_status learn_function(struct value_form *form, struct span start)
{
    char name[CAIRN_LINK_SIZE];
    cairn_function *f;
    snprintf(name, sizeof name, "%.*s", (int)start.size - 1, start.text);
    cairn_status status = cairn_function_open(&f, name);
    if (status != CAIRN_OK)
        return status;
    const char *found = cairn_function_name(f);
    if (!form->function_known && f->width == form->width)
        cairn_set_form(form, found, f->width, true);
    if (!form->function_known)
        status =
            FAIL(CAIRN_REJECTED, "the link's function is %s, which does not fit the anchor", found);
    else if (strcmp(found, form->function) != 0)
        status = FAIL(CAIRN_REJECTED, "the link's function is %s, but the chain's is %s", found,
                      form->function);
    cairn_function_close(f);
    form->link_start_size = (size_t)smaller(start.size, sizeof form->link_start - 1);
    memcpy(form->link_start, start.text, form->link_start_size);
    return status;
}

cairn_status cairn_read_word(struct value_form *form, struct word *word, const char *at)
{
    word->position = CAIRN_NO_POSITION;
    word->embedded = at[-1] == '=' || at[-1] == '/' || at[-1] == ':';
    size_t start = form->link_start_size;
    bool known = start > 0 && strncmp(at, form->link_start, start) == 0;
    if (!known)
        start = is_letter(*at) ? cairn_function_at(at) : 0;
    const char *position = skip_blanks(at + start);
    size_t digits = start > 0 ? strspn(position, "0123456789") : 0;
    const char *colon = skip_blanks(position + digits);
    if (digits == 0 || *colon != ':') {
        read_bare(form, word, at);
        return CAIRN_OK;
    }

    cairn_status status = known ? CAIRN_OK : learn_function(form, (struct span){at, start});
    if (status != CAIRN_OK)
        return status;
    if (!span_number((struct span){position, digits}, &word->position, CAIRN_MAX_LENGTH))
        return FAIL(CAIRN_INVALID, "a link's position is at most 2^48");
    read_bare(form, word, colon + 1 + strspn(colon + 1, " \t\"'"));
    word->likeness = word->likeness == VALUE ? VALUE : DAMAGED;
    word->text = (struct span){at, (size_t)(word->text.text + word->text.size - at)};
    return CAIRN_OK;
}

/* The link parser has the words for this, so it is shown a stand-in with the same flaw. */
static void explain_hex(const struct value_form *form, const struct flaw *flaw)
{
    char text[4 * CAIRN_MAX_WIDTH + 2] = "";
    cairn_link link;
    if (flaw->size < sizeof text) {
        memset(text, 'g', flaw->size);
        memset(text, '0', flaw->hex_size);
    }
    if (form->function_known && text[0] && cairn_link_parse(&link, text, form->function))
        return;
    if (flaw->hex_size < flaw->size)
        cairn_private_explain("character %" PRIu32 " of the value is not a hex digit",
                              flaw->hex_size + 1);
    else
        cairn_private_explain("the value has %" PRIu32 " hex digits, but the chain's have %zu",
                              flaw->size, 2 * form->width);
}

cairn_status cairn_explain_flaw(const struct value_form *form, const struct flaw *flaw)
{
    static const char *const causes[] = {
        [NOT_HEX] = "the line has no value in hex",
        [SHORTENED] = "the value is shortened; only whole values can be checked",
        [WRONG_WORDS] = "one of the six words is mistyped",
    };
    if (flaw->kind == WRONG_HEX)
        explain_hex(form, flaw);
    return FAIL(CAIRN_INVALID, "line %" PRIu64 ": %s", flaw->line,
                flaw->kind == WRONG_HEX ? cairn_last_error() : causes[flaw->kind]);
}

const char *cairn_other_encoding_at(const char *at, size_t width)
{
    size_t size = 0;
    bool upper = false;
    bool lower = false;
    for (; is_letter(at[size]) || is_digit(at[size]) || (at[size] && strchr("+/-_", at[size]));
         size++) {
        upper |= at[size] != lower_case(at[size]);
        lower |= at[size] >= 'a';
        if (size > 2 * width)
            return NULL;
    }
    if (!upper || !lower || hex_run_at(at) == size)
        return NULL;
    /* A digit of base58 holds 5.858 bits, and a small number needs one fewer. */
    size_t longest = (8000 * width + 5857) / 5858;
    bool padded = at[size] == '=';
    if (!padded && size <= longest && size + 1 >= longest && strcspn(at, "0OIl+/-_") >= size)
        return "looks like base58; Cairn reads hex, so convert each value first, as with "
               "'base58 -d | xxd -p -c 64'";
    if (size == (4 * width + 2) / 3)
        return "looks like base64; Cairn reads hex, so convert each value first, as with "
               "'base64 -d | xxd -p -c 64'";
    return NULL;
}
