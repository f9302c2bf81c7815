/* WebAssembly has no zlib. The host suspends the call while the platform inflates. */
#include "rows/zip.h"

__attribute__((import_name("inflate"))) bool
host_inflate(char *bytes, uint32_t size, const char *packed, size_t packed_size, uint32_t crc);

bool cairn_inflate(char *bytes, const struct zip_part *part)
{
    return host_inflate(bytes, part->size, part->packed.text, part->packed.size, part->crc);
}

/* A bit at a time, as few workbooks have parts that are not deflated. */
uint32_t cairn_zip_crc(struct span bytes)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < bytes.size; i++) {
        crc ^= (uint8_t)bytes.text[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
}
