/* A zip file (PKWARE's APPNOTE.TXT, 4.3), whole in memory. */
#ifndef CAIRN_ROWS_ZIP_H
#define CAIRN_ROWS_ZIP_H

#include <cairn/core.h>

#include "base/span.h"

struct zip {
    struct span file;
    uint64_t index, count; /* where its entries start, and how many there are */
    uint64_t allowance;    /* the bytes that it may still expand by */
};

cairn_status cairn_open_zip(struct zip *zip, struct span file);

/* Takes that much off the allowance, or fails. */
cairn_status cairn_spend_allowance(struct zip *zip, uint64_t bytes);

/* Finds the entry of that name, in any case, or NULL. Two are an error, since programs differ on
 * which they show. */
cairn_status cairn_find_in_zip(const struct zip *zip, const char **found, const char *name);

/* Unpacks the part of that name. The caller frees its text, which ends with a NUL and has no other.
 * It is NULL if there is no such part. */
cairn_status cairn_unzip(struct zip *zip, struct span *text, const char *name);

/* ---- inflate.c uses zlib; WebAssembly has its host do it ---- */

struct zip_part {
    struct span packed;
    uint32_t size; /* when it is unpacked */
    uint32_t crc;
};

/* Writes the part->size bytes of a deflated part. Returns false if it has more or fewer, or its CRC
 * is wrong. */
bool cairn_inflate(char *bytes, const struct zip_part *part);

uint32_t cairn_zip_crc(struct span bytes);

#endif
