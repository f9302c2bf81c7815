/* WebAssembly has no zlib. The host suspends the call while the platform inflates. */
#include "rows/inflate.h"

__attribute__((import_name("inflate"))) bool
host_inflate(char *bytes, uint32_t size, const char *packed, size_t packed_size, uint32_t crc);

bool cairn_inflate(char *bytes, const struct zip_part *part)
{
    return host_inflate(bytes, part->size, part->packed.text, part->packed.size, part->crc);
}
