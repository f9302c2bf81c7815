/* What a name may hold. */
#ifndef CAIRN_FUNCTION_NAME_H
#define CAIRN_FUNCTION_NAME_H

#include <stddef.h>
#include <stdint.h>

enum {
    LONGEST_NAME = 255
};

/* The bytes of the UTF-8 character at `text`; 0 if it is malformed or a control character. */
static inline size_t printable_size(const char *text)
{
    static const uint32_t least[] = {0, ' ', 0xa0, 0x800, 0x10000};
    uint32_t point = (uint8_t)text[0];
    size_t size = point < 0x7f ? 1 : point < 0xc0 ? 0 : point < 0xe0 ? 2 : point < 0xf0 ? 3 : 4;
    if (size > 1)
        point &= 0xffU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        point = point << 6 | (text[i] & 0x3f);
    }
    return point < least[size] || point > 0x10ffff || point >> 11 == 0x1b ? 0 : size;
}

#endif
