#include "file/store.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "core/bits.h"
#include "core/bytes.h"

static cairn_status system_failure(const struct store *store, const char *verb, int error)
{
    if (error == EISDIR || error == ESPIPE)
        return FAIL(CAIRN_FOREIGN, "%s is %s, not a chain file", store->name,
                    error == EISDIR ? "a folder" : "a pipe or device");
    if (error == EEXIST)
        return FAIL(CAIRN_EXISTS, "%s already exists", store->name);
    return FAIL(CAIRN_SYSTEM, "cannot %s %s: %s", verb, store->name, strerror(error));
}

cairn_status cairn_store_locate(struct store *store, const char *path)
{
    if (!path[0])
        return FAIL(CAIRN_INVALID, "the chain file's name is empty");
    snprintf(store->name, sizeof store->name, "%s", path);
    char folder[PATH_MAX] = "";
    if (path[0] != '/' && !getcwd(folder, sizeof folder))
        return system_failure(store, "find", errno);
    if (snprintf(store->path, sizeof store->path, "%s/%s", folder, path + (path[0] == '/')) >=
        PATH_MAX)
        return FAIL(CAIRN_INVALID, "the chain file's path is too long");
    return CAIRN_OK;
}

cairn_status cairn_store_create(struct store *store, struct copy *copy)
{
    for (size_t i = 0; i < 2; i++) {
        copy->sequence++;
        cairn_copy_encode(copy, store->blocks + i * BLOCK_SIZE);
    }
    int error = cairn_disk_create(store->path, store->blocks, sizeof store->blocks);
    cairn_wipe(store->blocks, sizeof store->blocks);
    return error ? system_failure(store, "create", error) : CAIRN_OK;
}

static cairn_status refuse(const struct store *store, const enum condition found[2], size_t size)
{
    if (size == 0)
        return FAIL(CAIRN_FOREIGN, "%s is empty, not a chain file", store->name);
    if (found[0] == COPY_FOREIGN && found[1] == COPY_FOREIGN)
        return FAIL(CAIRN_FOREIGN, "%s is not a chain file", store->name);
    return FAIL(CAIRN_DAMAGED, "%s is damaged beyond repair: %s", store->name,
                size < BLOCK_SIZE ? "it is cut short" : "neither copy passes its checksum");
}

static cairn_status choose(struct store *store, struct copy *copy, size_t size)
{
    const struct copy *copies = store->copies;
    enum condition found[2];
    for (size_t i = 0; i < 2; i++)
        found[i] =
            cairn_copy_decode(&store->copies[i], store->blocks + i * BLOCK_SIZE,
                              (size_t)smaller(size - smaller(size, i * BLOCK_SIZE), BLOCK_SIZE));
    if (found[0] == COPY_NEWER || found[1] == COPY_NEWER ||
        (found[0] == COPY_DAMAGED_NEWER && found[1] == COPY_DAMAGED_NEWER))
        return FAIL(CAIRN_NEWER,
                    "%s has a newer format version than %d, the last that Cairn %s reads",
                    store->name, FILE_VERSION, CAIRN_VERSION);
    bool usable[2] = {found[0] >= COPY_BAD_PADDING, found[1] >= COPY_BAD_PADDING};
    if (!usable[0] && !usable[1])
        return refuse(store, found, size);
    bool both = usable[0] && usable[1];
    if (both && !cairn_copy_same_chain(&copies[0], &copies[1]))
        return FAIL(CAIRN_DAMAGED, "%s is damaged: its two copies are of different chains",
                    store->name);

    size_t best = both ? copies[1].sequence > copies[0].sequence : usable[1];
    *copy = copies[best];
    /* A copy is written only after the other is synced, so the earlier of the two is durable. The
     * later one may be in the cache alone, if its writer was killed or its sync failed. */
    store->unsafe_copy = both ? best : 1 - best;
    bool damaged = found[0] != COPY_WHOLE || found[1] != COPY_WHOLE;
    store->copies_differ = damaged || !same_bytes(copies[0].state, copies[1].state, STATE_ROOM) ||
                           copies[0].anchor_position != copies[1].anchor_position;
    store->damaged |= damaged;
    store->repaired &= !damaged;
    return CAIRN_OK;
}

cairn_status cairn_store_lock(struct store *store, struct copy *copy)
{
    int error = cairn_disk_open(&store->file, store->path);
    if (error)
        return system_failure(store, "open", error);
    size_t size = sizeof store->blocks;
    error = cairn_disk_read(&store->file, store->blocks, &size);
    cairn_status status = error ? system_failure(store, "read", error) : choose(store, copy, size);
    if (status != CAIRN_OK)
        cairn_store_unlock(store);
    return status;
}

void cairn_store_unlock(struct store *store)
{
    cairn_disk_close(&store->file);
    cairn_wipe(store->copies, sizeof store->copies);
    cairn_wipe(store->blocks, sizeof store->blocks);
}

cairn_status cairn_store_commit(struct store *store, struct copy *copy)
{
    int error = store->file.read_only;
    for (size_t i = 0; i < 2 && !error; i++) {
        /* The copy that may not be durable is overwritten first, so the other always is. */
        store->unsafe_copy ^= i;
        copy->sequence++;
        cairn_copy_encode(copy, store->blocks);
        error = cairn_disk_write(&store->file, store->blocks, BLOCK_SIZE,
                                 store->unsafe_copy * BLOCK_SIZE);
        if (!error)
            error = cairn_disk_sync(&store->file);
    }
    if (error)
        return system_failure(store, "write", error);
    store->repaired = store->damaged;
    return CAIRN_OK;
}
