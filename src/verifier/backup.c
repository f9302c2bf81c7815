#include "verifier/backup.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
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

const char *cairn_temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && folder[0] ? folder : "/tmp";
}

FILE *cairn_open_temporary(void)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/cairn-XXXXXX", cairn_temporary_folder());
    int descriptor = mkstemp(path);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *file = cairn_open_stream(descriptor, "w+");
    close(descriptor);
    return file;
}
