/* A response that is read survives as words, and a challenge as a challenge. */
#include <cairn/otp.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = text_of(data, size);
    char printed[CAIRN_OTP_SIZE];
    cairn_otp_response response;
    cairn_otp_response again;
    if (cairn_otp_parse_response(&response, text) == CAIRN_OK) {
        cairn_otp_format_words(printed, response.readings[0]);
        require(cairn_otp_parse_response(&again, printed) == CAIRN_OK);
        require(memcmp(response.readings[0], again.readings[0], 8) == 0);
    }
    cairn_link link;
    cairn_link next;
    if (cairn_otp_parse_challenge(&link, text) == CAIRN_OK && link.position > 0) {
        require(cairn_otp_format_challenge(&link, printed) == CAIRN_OK);
        require(cairn_otp_parse_challenge(&next, printed) == CAIRN_OK);
        require(next.position == link.position - 1 && strcmp(link.function, next.function) == 0);
    }
    free(text);
    return 0;
}
