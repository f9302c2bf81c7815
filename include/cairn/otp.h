/* One-time passwords as in RFC 2289 and RFC 2243.
 *
 * A challenge is a link without its value: "otp-md5 499 ke1234" asks for position 499 of the
 * function "otp-md5,seed=ke1234". */
#ifndef CAIRN_OTP_H
#define CAIRN_OTP_H

#include <cairn/function.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Room for a challenge or for six words, and the final NUL. */
#define CAIRN_OTP_SIZE 64

/* Whether the link's function is one of RFC 2289. */
CAIRN_API bool cairn_otp_applies(const cairn_link *link);

/* Reads a challenge, in any case and among other text. "499 ke1234" alone means MD5, and "s/key"
 * MD4. The link's value is zero. */
CAIRN_CHECKED cairn_status cairn_otp_parse_challenge(cairn_link *link, const char *text);

/* Writes the challenge for the password that follows `latest`. */
CAIRN_CHECKED cairn_status cairn_otp_format_challenge(const cairn_link *latest,
                                                      char text[CAIRN_OTP_SIZE]);

/* Fills in the link's value from a pass phrase of at least 10 characters. */
CAIRN_CHECKED cairn_status cairn_otp_compute(cairn_link *link, const char *phrase);

/* Writes a value as six words. Returns `text`. */
CAIRN_API char *cairn_otp_format_words(char text[CAIRN_OTP_SIZE], const uint8_t value[8]);

typedef struct cairn_otp_response {
    uint8_t readings[2][8]; /* a few texts are both words and hex; try each */
    size_t reading_count;
    bool renews;        /* it is init-hex: or init-word: */
    cairn_link renewal; /* the new chain's anchor; zero if that part is faulty */
    uint64_t reserved[4];
} cairn_otp_response;

/* Reads words, hex, or a form of RFC 2243. A faulty renewal does not fail the call, since its
 * current password must still be spent; cairn_last_error then names the fault. */
CAIRN_CHECKED cairn_status cairn_otp_parse_response(cairn_otp_response *response, const char *text);

#ifdef __cplusplus
}
#endif
#endif
