/* The two copies on disk: which one to believe, and the order in which to replace them. */
#ifndef CAIRN_FILE_STORE_H
#define CAIRN_FILE_STORE_H

#include <limits.h>

#include "file/copy.h"
#include "platform/disk.h"

struct store {
    char name[PATH_MAX]; /* as the caller gave it, for messages */
    char path[PATH_MAX]; /* absolute, so that a change of folder does not matter */
    struct disk_file file;
    struct copy copies[2];
    uint8_t blocks[2 * BLOCK_SIZE];
    size_t unsafe_copy; /* the copy that may not be durable */
    bool copies_differ;
    bool damaged;  /* a copy was found damaged at some time */
    bool repaired; /* and both have been written since */
};

cairn_status cairn_store_locate(struct store *store, const char *path);

/* Writes a new file. */
cairn_status cairn_store_create(struct store *store, struct copy *copy);

/* Locks the file and reads it. If that succeeds, cairn_store_unlock must follow. */
cairn_status cairn_store_lock(struct store *store, struct copy *copy);
void cairn_store_unlock(struct store *store);

/* On success both copies are durable. On failure the file has the old state or the new. */
cairn_status cairn_store_commit(struct store *store, struct copy *copy);

#endif
