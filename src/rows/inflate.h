/* A workbook's parts, and inflating them. inflate.c uses zlib; WebAssembly has its host do it. */
#ifndef CAIRN_ROWS_INFLATE_H
#define CAIRN_ROWS_INFLATE_H

#include <cairn/core.h>

#include "base/span.h"

enum {
    MOST_PARTS = 256
};

struct zip_part {
    struct span name;
    struct span packed;
    uint32_t size; /* when it is unpacked */
    uint32_t crc;
    bool deflated; /* or else stored as it is */
};

struct workbook_parts {
    uint64_t allowance; /* the bytes that the workbook may still expand by */
    size_t count;
    struct zip_part
        parts[MOST_PARTS]; /* the shared strings, if any, and then the sheets in order */
};

cairn_status cairn_list_workbook(struct workbook_parts *list, struct span file);

/* Writes the part->size bytes of a deflated part. Returns false if it has more or fewer, or its CRC
 * is wrong. */
bool cairn_inflate(char *bytes, const struct zip_part *part);

#endif
