#include "base/other_encoding.h"

#include "base/hex.h"

const char *cairn_other_encoding(struct span text, size_t width)
{
    text = span_trim(text);
    bool is_padded = span_has(text, '=');
    text = span_cut(&text, '=');
    /* A digit of base58 holds 5.858 bits, and a small number needs one fewer. */
    size_t longest = (8000 * width + 5857) / 5858;
    bool base58 = !is_padded && text.size <= longest && text.size + 1 >= longest;
    bool base64 = text.size == (4 * width + 2) / 3;
    if (!(base58 || base64) || word_size(text, "+/-_") < text.size || hex_run(text) == text.size)
        return NULL;
    bool upper = false;
    bool lower = false;
    for (const char *at = text.text; at < text.text + text.size; at++) {
        upper |= *at != lower_case(*at);
        lower |= *at >= 'a';
        base58 &= !is_one_of(*at, "0OIl+/-_");
    }
    if (upper && lower && base58)
        return "the value looks like base58; Cairn reads hex, so convert each value first, as with "
               "'base58 -d | xxd -p -c 64'";
    if (upper && lower && base64)
        return "the value looks like base64; Cairn reads hex, so convert each value first, as with "
               "'base64 -d | xxd -p -c 64'";
    return NULL;
}
