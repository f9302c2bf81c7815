#include <cairn/bulk.h>
#include <cairn/otp.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/otp_hash.h"
#include "cli/input/phrase.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

enum {
    LONGEST_PORTABLE_PHRASE = 63,
    LOW_SEQUENCE = 10
};

static int print_passwords(void *context, const uint8_t *values, size_t count, uint64_t position)
{
    const struct arguments *arguments = context;
    start_progress(NULL, 0);
    for (size_t i = 0; i < count; i++) {
        char text[CAIRN_OTP_SIZE] = "";
        if (arguments->given[HEX])
            cairn_hex_encode(text, values + 8 * i, 8);
        else
            cairn_otp_format_words(text, values + 8 * i);
        if (arguments->given[COUNT])
            printf("%" PRIu64 ": ", position - i);
        puts(text);
        cairn_wipe(text, sizeof text);
    }
    check_output(EXIT_DONE);
    return 0;
}

/* Old routers have chains from phrases that cairn_otp_compute refuses. */
static void start_from_short_phrase(cairn_link *link, const char *phrase)
{
    notice("warning: a pass phrase of under %d characters is easy to guess; change it if you can",
           LEAST_OTP_PHRASE);
    char message[MAX_OTP_SEED + 4 * LEAST_OTP_PHRASE];
    int size = snprintf(message, sizeof message, "%s%s", otp_seed_of(link->function), phrase);
    if (size < 0 || (size_t)size >= sizeof message)
        die(EXIT_TROUBLE, "the pass phrase is too short, and is not UTF-8");
    cairn_otp_hash_of(span_of(link->function))
        ->fold(link->value, (const uint8_t *)message, (size_t)size);
    cairn_wipe(message, sizeof message);
}

/* Leaves x(0) in the link. */
static void start_from_phrase(cairn_link *link, bool new_chain)
{
    const char *phrase = read_phrase(new_chain);
    if (strlen(phrase) > LONGEST_PORTABLE_PHRASE)
        notice("warning: other calculators may refuse a pass phrase of over %d characters",
               LONGEST_PORTABLE_PHRASE);
    if (span_is(span_of(phrase), otp_seed_of(link->function)))
        notice("warning: the pass phrase is the seed, which every challenge shows, so anyone can "
               "work out these passwords; change to a secret one");
    for (const char *at = phrase; *at; at++) {
        if (*at < ' ' || *at > '~' || (*at == ' ' && (at == phrase || !at[1]))) {
            notice("warning: the pass phrase has a space at one end, or is not plain ASCII; it "
                   "counts byte for byte");
            break;
        }
    }
    link->position = 0;
    cairn_status status = CAIRN_OK;
    if (*phrase && is_short_phrase(phrase) && !new_chain)
        start_from_short_phrase(link, phrase);
    else
        status = cairn_otp_compute(link, phrase);
    forget_phrase();
    check(status);
}

int run_otp(const struct arguments *arguments)
{
    refuse_both(arguments, ANCHOR, COUNT);
    uint64_t count = number_option(arguments, COUNT, 1, 1);
    cairn_link link;
    char *challenge = join_operands(arguments, 0);
    check(cairn_otp_parse_challenge(&link, challenge));
    free(challenge);
    uint64_t sequence = link.position;
    if (count > sequence + 1)
        die(EXIT_TOO_FEW, "--count is %" PRIu64 ", but only %" PRIu64 " passwords are left", count,
            sequence + 1);
    start_from_phrase(&link, arguments->given[ANCHOR] != NULL);
    if (sequence < LOW_SEQUENCE)
        notice("warning: the sequence number is below %d; change to a new seed soon", LOW_SEQUENCE);

    cairn_function *f;
    check(cairn_function_open(&f, link.function));
    start_hash_progress("hashing", sequence, f);
    link.position = sequence + 1 - count;
    check(cairn_advance(f, link.value, link.value, 0, link.position));
    if (arguments->given[ANCHOR])
        print_link(&link);
    else
        check(cairn_reverse(f, link.value, link.position, count, CAIRN_DEFAULT_MEMORY,
                            print_passwords, (void *)arguments));
    cairn_wipe(&link, sizeof link);
    cairn_function_close(f);
    return EXIT_DONE;
}
