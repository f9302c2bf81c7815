#include <inttypes.h>
#include <stdio.h>

#include "base/otp_hash.h"
#include "base/otp_words.h"
#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"
#include "cli/verifier/requests.h"

static uint64_t window_option(const struct arguments *arguments)
{
    return number_option(arguments, WINDOW, 1, 0);
}

/* After the name, /etc/opiekeys has the last password's sequence number, the seed, that password
 * and a date. It lacks the algorithm, which is why the line is not simply enrolled. */
static void explain_opie_line(cairn_request *request)
{
    struct span rest = span_of(request->text);
    struct span sequence = take_word(&rest);
    struct span seed = take_word(&rest);
    struct span hex = take_word(&rest);
    uint64_t position;
    char lower_seed[MAX_OTP_SEED + 1];
    uint8_t value[OTP_WIDTH];
    if (span_number(sequence, &position, CAIRN_MAX_LENGTH) &&
        cairn_otp_read_seed(lower_seed, seed) == CAIRN_OK && hex.size == 2 * sizeof value &&
        cairn_hex_decode(value, hex.text, sizeof value) == CAIRN_OK)
        snprintf(request->message, sizeof request->message,
                 "this line is from /etc/opiekeys, which does not name its hash; if that is MD5, "
                 "as is usual, enroll the link otp-md5,seed=%s:%" PRIu64 ":%.16s",
                 lower_seed, position, hex.text);
}

static cairn_status enroll(cairn_verifier *verifier, cairn_request *requests, size_t count,
                           const struct arguments *arguments)
{
    unsigned flags = CAIRN_PARTIAL | (arguments->given[REPLACE] ? CAIRN_REPLACE : 0) |
                     (arguments->given[NEXT] ? CAIRN_SUCCESSOR : 0) |
                     (arguments->given[IF_NEW] ? CAIRN_IF_NEW : 0);
    cairn_status status =
        cairn_verifier_enroll(verifier, requests, count, window_option(arguments), flags);
    for (size_t i = 0; i < count; i++)
        if (requests[i].status == CAIRN_INVALID)
            explain_opie_line(&requests[i]);
    return status;
}

static int answer(const cairn_request *request, bool from_operands)
{
    if (from_operands && request->status == CAIRN_EXISTS)
        hint("--next lets this chain follow the present one, --replace ends the present one now, "
             "and --if-new lets a script run twice");
    if (from_operands && request->status == CAIRN_REUSED)
        hint("enroll a chain made from a new seed");
    return request->status == CAIRN_OK ? EXIT_DONE : EXIT_TROUBLE;
}

int run_enroll(const struct arguments *arguments)
{
    refuse_both(arguments, REPLACE, NEXT);
    /* A bad window is refused before any line is read. */
    window_option(arguments);
    return serve_requests(arguments,
                          &(struct request_handler){enroll, answer, BATCH_OF_LINKS, "enrolling"});
}
