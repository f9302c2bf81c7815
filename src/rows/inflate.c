#include "rows/zip.h"

#define ZLIB_CONST
#include <zlib.h>

bool cairn_inflate(char *bytes, const struct zip_part *part)
{
    z_stream stream = {.next_in = (const Bytef *)part->packed.text,
                       .avail_in = (uInt)part->packed.size,
                       .next_out = (Bytef *)bytes,
                       .avail_out = part->size};
    if (inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        return false;
    bool whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_out == 0;
    inflateEnd(&stream);
    return whole && cairn_zip_crc((struct span){bytes, part->size}) == part->crc;
}

uint32_t cairn_zip_crc(struct span bytes)
{
    return (uint32_t)crc32(0, (const Bytef *)bytes.text, (uInt)bytes.size);
}
