/* What writing and reading an export share. docs/formats.md specifies its lines. */
#ifndef CAIRN_VERIFIER_BACKUP_H
#define CAIRN_VERIFIER_BACKUP_H

#include <stdio.h>

#include "base/digest.h"
#include "verifier/record.h"

#define BACKUP_FORMAT "cairn-verifier"
#define BACKUP_VERSION "1"

/* Of all that an export holds. It does not depend on how the JSON is spaced. */
struct checksum {
    uint8_t digest[SHA256_SIZE];
    uint64_t records;
};

void cairn_add_to_checksum(struct checksum *checksum, const char *text);
char *cairn_checksum_hex(const struct checksum *checksum, char hex[2 * SHA256_SIZE + 1]);

/* A stream on a copy of the descriptor, so that closing it leaves the caller's open. */
FILE *cairn_open_stream(int descriptor, const char *mode);

/* A file in that folder that has no name, so it goes when it is closed; or NULL. */
const char *cairn_temporary_folder(void);
FILE *cairn_open_temporary(void);

/* It may take over the record's earlier chains, and then leaves it none. */
typedef cairn_status record_taker(void *context, struct record *record);

/* Reads and checks a whole export, and writes its key. Any `copy` gets its lines, and any `taker`
 * each record, before the checksum has vouched for it. */
cairn_status cairn_read_backup(int input, FILE *copy, char key[TOKEN_SIZE], record_taker *taker,
                               void *context);

#endif
