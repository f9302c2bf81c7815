#include "history/written.h"

#include "core/bits.h"

#define MOST_NUMBER ((UINT64_C(1) << 60) - 1)

/* The bytes of the signs for "times": Latin, Cyrillic and Chinese. */
#define TIMES "xX×хХ倍"

/* Those of the plain space, and of the two that do not break a line. */
#define SPACES " \xc2\xa0\xe2\x80\xaf"

enum {
    PLAIN_SIZE = 48,
    MOST_EXPONENT = 20
};

/* Writes a number such as 1.2000001E7 in plain digits, with many decimals. Returns any other text
 * as it is. */
static struct span without_exponent(char plain[PLAIN_SIZE], struct span text)
{
    if (text.size < 4 || !is_digit(*text.text) || !is_one_of(text.text[1], ".,"))
        return text;
    struct span decimals = {text.text + 2, digits_at(span_after(text, 2))};
    struct span rest = span_after(text, 2 + decimals.size);
    uint64_t exponent;
    if (!span_starts(rest, "e") ||
        !span_number(span_skip(span_after(rest, 1), "+"), &exponent, MOST_EXPONENT))
        return text;
    memset(plain, '0', PLAIN_SIZE);
    plain[0] = *text.text;
    plain[1 + exponent] = '.';
    for (size_t i = 0; i < decimals.size && i + 2 < PLAIN_SIZE; i++)
        plain[1 + i + (i >= exponent)] = decimals.text[i];
    return (struct span){plain, PLAIN_SIZE};
}

/* Takes digits, which may have their thousands marked, off the front of `rest`. */
static uint64_t take_number(struct span *rest)
{
    uint64_t number = 0;
    size_t at = 0;
    for (; at < rest->size && number <= MOST_NUMBER; at++) {
        if (is_digit(rest->text[at]))
            number = 10 * number + (uint64_t)(rest->text[at] - '0');
        else if (at == 0 || !is_one_of(rest->text[at], ",.' ") ||
                 digits_at(span_after(*rest, at + 1)) != 3)
            break;
    }
    *rest = span_after(*rest, at);
    return at > 0 && number <= MOST_NUMBER ? number : NO_NUMBER;
}

uint64_t cairn_first_number(struct span text)
{
    char plain[PLAIN_SIZE];
    text = without_exponent(plain, span_strip(span_from_digit(text)));
    return take_number(&text);
}

uint64_t cairn_whole_number(struct span text)
{
    char plain[PLAIN_SIZE];
    uint64_t number;
    if (span_number(text, &number, MOST_NUMBER))
        return number;
    text = without_exponent(plain, span_after_prefix(span_strip(text)));
    number = take_number(&text);
    if (text.size > 1 && is_one_of(*text.text, ".,"))
        text = span_skip(span_after(text, 1), "0");
    return text.size == 0 ? number : NO_NUMBER;
}

uint64_t cairn_stated_outcome(struct span text)
{
    char plain[PLAIN_SIZE];
    bool has_digit = span_from_digit(text).size > 0;
    text = without_exponent(plain, span_skip(span_strip(text), TIMES SPACES));
    struct span rest = span_skip(text, "0123456789,.'" SPACES);
    text.size -= rest.size;
    while (text.size > 0 && is_one_of(text.text[text.size - 1], SPACES))
        text.size--;
    if (text.size == 0 || !is_digit(*text.text) || span_skip(rest, TIMES).size > 0)
        return has_digit ? UNREADABLE : NO_NUMBER;
    size_t point = text.size;
    while (point > 0 && is_digit(text.text[point - 1]))
        point--;
    /* The last mark is the decimal one, unless it can only be, or may be, one of thousands. */
    char mark = (char)(point > 0 ? text.text[point - 1] : ' ');
    bool ambiguous = mark == ',' && text.size - point == 3 && !span_has(text, '.');
    if (!is_one_of(mark, ",.") || span_count(text, mark) > 1 || ambiguous)
        point = text.size;
    uint64_t number = 0;
    for (size_t i = 0; i < point && number < AMBIGUOUS / UNIT / 10; i++)
        number = is_digit(text.text[i]) ? 10 * number + (uint64_t)(text.text[i] - '0') : number;
    number = smaller(number, AMBIGUOUS / UNIT - 1);
    for (size_t i = point, unit = 1; unit < UNIT; i++, unit *= 10)
        number = 10 * number + (i < text.size ? (uint64_t)(text.text[i] - '0') : 0);
    return number | (ambiguous ? AMBIGUOUS : 0);
}
