#include "base/other_encoding.h"

#include "base/hex.h"

const char *cairn_other_encoding(struct span text, size_t width)
{
    bool upper = false;
    bool lower = false;
    text = span_trim(text);
    bool base58 = !span_has(text, '=');
    text = span_cut(&text, '=');
    for (const char *at = text.text; at < text.text + text.size; at++) {
        if (!is_letter(*at) && !is_digit(*at) && !is_one_of(*at, "+/-_"))
            return NULL;
        upper |= *at != lower_case(*at);
        lower |= *at >= 'a';
        base58 &= !is_one_of(*at, "0OIl+/-_");
    }
    if (!upper || !lower || hex_run(text) == text.size)
        return NULL;
    /* A digit of base58 holds 5.858 bits, and a small number needs one fewer. */
    size_t longest = (8000 * width + 5857) / 5858;
    if (base58 && text.size <= longest && text.size + 1 >= longest)
        return "the value looks like base58; Cairn reads hex, so convert each value first, as with "
               "'base58 -d | xxd -p -c 64'";
    if (text.size == (4 * width + 2) / 3)
        return "the value looks like base64; Cairn reads hex, so convert each value first, as with "
               "'base64 -d | xxd -p -c 64'";
    return NULL;
}
