/* Challenges, and the passwords that answer them. */
#include <inttypes.h>
#include <stdio.h>

#include "base/error.h"
#include "base/otp_hash.h"
#include "base/otp_words.h"
#include "otp/challenge.h"
#include "platform/secret.h"

bool cairn_otp_applies(const cairn_link *link)
{
    return cairn_otp_hash_of(
               (struct span){link->function, strnlen(link->function, CAIRN_NAME_SIZE)}) != NULL;
}

cairn_status cairn_otp_make_link(cairn_link *link, struct span hash, struct span sequence,
                                 struct span seed)
{
    uint64_t position;
    const struct otp_hash *found =
        cairn_otp_hash_named(span_is(hash, "sha") ? span_of("sha1") : hash);
    if (!found)
        return FAIL(CAIRN_INVALID,
                    "the OTP algorithm must be md4, md5 or sha1 (RFC 2289), or rmd160");
    if (!span_number(sequence, &position, CAIRN_MAX_LENGTH))
        return FAIL(CAIRN_INVALID, "the sequence number must be plain digits, from 0 to 2^48");
    char lower_seed[MAX_OTP_SEED + 1];
    cairn_status status = cairn_otp_read_seed(lower_seed, seed);
    if (status != CAIRN_OK)
        return status;
    *link = (cairn_link){.position = position, .width = OTP_WIDTH};
    snprintf(link->function, sizeof link->function, OTP_PREFIX "%s" OTP_SEED_OPTION "%s",
             found->algorithm, lower_seed);
    return CAIRN_OK;
}

/* A prompt may put brackets or a comma next to its challenge. */
static struct span take_token(struct span *rest)
{
    struct span token = span_trim(take_word(rest));
    while (token.size > 0 && is_one_of(token.text[0], "[("))
        token = span_after(token, 1);
    while (token.size > 0 && is_one_of(token.text[token.size - 1], "]),:"))
        token.size--;
    return token;
}

/* Moves `rest` past the algorithm's name, if it has one. */
static struct span take_algorithm(struct span *rest)
{
    for (struct span after = *rest; after.size > 0;) {
        struct span token = take_token(&after);
        if (span_is(token, "s/key") || has_otp_prefix(token)) {
            *rest = after;
            return span_is(token, "s/key") ? span_of("md4") : span_after(token, strlen(OTP_PREFIX));
        }
    }
    return span_of("md5");
}

cairn_status cairn_otp_parse_challenge(cairn_link *link, const char *text)
{
    if (!link || !text)
        return FAIL_NULL();
    memset(link, 0, sizeof *link);
    struct span rest = span_of(text);
    struct span hash = take_algorithm(&rest);
    struct span sequence = take_token(&rest);
    const char *seed_at = rest.text;
    struct span seed = take_token(&rest);
    if (seed.size == 0 || sequence.size == 0 || is_letter(sequence.text[0]))
        return FAIL(CAIRN_INVALID, "a challenge is an algorithm, a sequence number and a seed, "
                                   "such as 'otp-md5 499 ke1234'");
    /* What follows must not be the rest of a seed that was typed with a space. */
    bool closed = strcspn(seed_at, "]),:\r\n") <= (size_t)(rest.text - seed_at);
    struct span next = take_word(&rest);
    if (!closed && next.size > 0 && !span_starts(next, "ext") && !span_starts(next, "]") &&
        !span_has(next, ':'))
        return FAIL(CAIRN_INVALID, "an OTP seed has no spaces, and only 'ext' may follow it");
    return cairn_otp_make_link(link, hash, sequence, seed);
}

struct seeded_hash {
    const struct otp_hash *hash;
    char seed[MAX_OTP_SEED + 1];
};

/* The caller may have spelt the function in any way. Parsing a link gives its printed name. */
static cairn_status parse_seeded(struct seeded_hash *otp, const cairn_link *link)
{
    if (CHECK_RESERVED(link) != CAIRN_OK)
        return CAIRN_INVALID;
    char name[CAIRN_NAME_SIZE + 1] = "";
    cairn_link parsed;
    memcpy(name, link->function, strnlen(link->function, CAIRN_NAME_SIZE));
    if (cairn_link_parse(&parsed, "0000000000000000", name) || !otp_seed_of(parsed.function))
        return FAIL(CAIRN_INVALID,
                    "challenges need an OTP function with a seed, such as "
                    "otp-md5,seed=ke1234, not %.255s",
                    name);
    otp->hash = cairn_otp_hash_of(span_of(parsed.function));
    return cairn_otp_read_seed(otp->seed, span_of(otp_seed_of(parsed.function)));
}

cairn_status cairn_otp_format_challenge(const cairn_link *latest, char text[CAIRN_OTP_SIZE])
{
    if (!latest || !text)
        return FAIL_NULL();
    text[0] = '\0';
    struct seeded_hash otp;
    cairn_status status = parse_seeded(&otp, latest);
    if (status != CAIRN_OK)
        return status;
    if (latest->position == 0)
        return FAIL(CAIRN_EXHAUSTED, "no passwords are left");
    snprintf(text, CAIRN_OTP_SIZE, OTP_PREFIX "%s %" PRIu64 " %s ext", otp.hash->algorithm,
             latest->position - 1, otp.seed);
    return CAIRN_OK;
}

cairn_status cairn_otp_compute(cairn_link *link, const char *phrase)
{
    if (!link || !phrase)
        return FAIL_NULL();
    struct seeded_hash otp;
    cairn_status status = parse_seeded(&otp, link);
    if (status != CAIRN_OK)
        return status;
    if (link->position > CAIRN_MAX_LENGTH)
        return FAIL(CAIRN_INVALID, "the sequence number must be from 0 to 2^48");
    if (is_short_phrase(phrase))
        return FAIL(CAIRN_INVALID, "the pass phrase is too short: it needs at least %d characters",
                    LEAST_OTP_PHRASE);

    size_t size = strlen(otp.seed) + strlen(phrase);
    char *message = cairn_secret_new(size + 1);
    if (!message)
        return FAIL_MEMORY();
    stpcpy(stpcpy(message, otp.seed), phrase);
    otp.hash->fold(link->value, (const uint8_t *)message, size);
    cairn_secret_free(message, size + 1);
    link->width = OTP_WIDTH;
    for (uint64_t step = 0; step < link->position; step++)
        otp.hash->fold(link->value, link->value, OTP_WIDTH);
    return CAIRN_OK;
}
