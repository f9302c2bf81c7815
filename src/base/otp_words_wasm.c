/* No function of one-time passwords opens in this build, so their dictionary is left out. */
#include "base/otp_words.h"

#include "base/error.h"

cairn_status cairn_otp_parse_words(uint8_t value[OTP_WIDTH], struct span text)
{
    (void)value;
    (void)text;
    return FAIL(CAIRN_INVALID, "one-time passwords are not in Cairn's WebAssembly build");
}
