#include "verifier/backup.h"

#include <fcntl.h>
#include <unistd.h>

void cairn_add_to_checksum(struct checksum *checksum, const char *text)
{
    uint8_t message[SHA256_SIZE + CAIRN_LINK_SIZE];
    size_t size = strnlen(text, CAIRN_LINK_SIZE);
    memcpy(message, checksum->digest, SHA256_SIZE);
    memcpy(message + SHA256_SIZE, text, size);
    cairn_digest_sha256(checksum->digest, message, SHA256_SIZE + size);
}

char *cairn_checksum_hex(const struct checksum *checksum, char hex[2 * SHA256_SIZE + 1])
{
    cairn_hex_encode(hex, checksum->digest, SHA256_SIZE);
    hex[2 * SHA256_SIZE] = '\0';
    return hex;
}

FILE *cairn_open_stream(int descriptor, const char *mode)
{
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    FILE *file = copy < 0 ? NULL : fdopen(copy, mode);
    if (!file && copy >= 0)
        close(copy);
    return file;
}
