#include "file/handle.h"

#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "core/access.h"
#include "core/bits.h"
#include "platform/secret.h"

cairn_status cairn_handle_new(cairn_chain **chain, const char *path)
{
    *chain = cairn_secret_new(sizeof **chain);
    if (!*chain)
        return FAIL_MEMORY();
    /* A child process finds the handle zeroed. Where the system cannot do that, it finds that
     * `owner` is another process. */
    cairn_secret_keep_from_children(*chain, sizeof **chain);
    (*chain)->owner = getpid();
    (*chain)->lowest = UINT64_MAX;
    pthread_mutex_init(&(*chain)->mutex, NULL);
    return cairn_store_locate(&(*chain)->store, path);
}

cairn_status cairn_handle_enter(cairn_chain *chain)
{
    if (!chain)
        return FAIL(CAIRN_INVALID, "the chain is not open");
    if (chain->owner != getpid())
        return FAIL(CAIRN_FORKED,
                    "the chain was opened before a fork; open it again in this process");
    pthread_mutex_lock(&chain->mutex);
    return CAIRN_OK;
}

cairn_status cairn_handle_leave(cairn_chain *chain, cairn_status status)
{
    pthread_mutex_unlock(&chain->mutex);
    return status;
}

cairn_status cairn_handle_import(cairn_chain *chain, const uint8_t state[STATE_ROOM])
{
    struct pebbles *file = &chain->file;
    cairn_wipe(file, sizeof *file);
    return cairn_pebbler_import(&file->pebbler, file->slots, sizeof file->slots, chain->f, state,
                                STATE_ROOM);
}

static cairn_status adopt(cairn_chain *chain)
{
    const char *name = chain->store.name;
    if (chain->f && !cairn_copy_same_chain(&chain->copy, &chain->found))
        return FAIL(CAIRN_FOREIGN, "%s has been replaced by another chain since it was opened",
                    name);
    if (!chain->f) {
        cairn_status status = cairn_function_open(&chain->f, chain->found.function);
        if (status != CAIRN_OK)
            return FAIL(status, "cannot use %s: %s", name, cairn_last_error());
    }
    chain->copy = chain->found;
    if (cairn_handle_import(chain, chain->copy.state) != CAIRN_OK ||
        values_left(chain) > chain->copy.length)
        return FAIL(CAIRN_DAMAGED, "%s is damaged: its pebbles do not fit its chain", name);
    return CAIRN_OK;
}

/* Rewrites the file, if it can be written, when its copies differ or it offers values that this
 * handle has spent. */
static cairn_status repair(cairn_chain *chain)
{
    struct store *store = &chain->store;
    bool writable = !store->file.read_only;
    if (values_left(chain) <= chain->lowest || !is_set_up(&chain->copy))
        return store->copies_differ && writable ? cairn_store_commit(store, &chain->copy)
                                                : CAIRN_OK;
    /* The file has been replaced by an older version of itself, such as a backup. */
    cairn_status status =
        explained(cairn_pebbler_skip(&chain->file.pebbler, values_left(chain) - chain->lowest));
    return status == CAIRN_OK && writable ? cairn_handle_commit(chain) : status;
}

cairn_status cairn_handle_lock(cairn_chain *chain)
{
    if (!chain->on_disk)
        return cairn_handle_ready(chain);
    cairn_status status = cairn_store_lock(&chain->store, &chain->found);
    if (status != CAIRN_OK)
        return status;
    status = adopt(chain);
    cairn_wipe(&chain->found, sizeof chain->found);
    if (status == CAIRN_OK)
        status = repair(chain);
    if (status != CAIRN_OK)
        cairn_store_unlock(&chain->store);
    return status;
}

cairn_status cairn_handle_refresh(cairn_chain *chain)
{
    cairn_status status = cairn_handle_lock(chain);
    if (status == CAIRN_OK)
        cairn_store_unlock(&chain->store);
    return status;
}

cairn_status cairn_handle_commit(cairn_chain *chain)
{
    size_t size = STATE_ROOM;
    cairn_wipe(chain->copy.state, size);
    cairn_status status =
        explained(cairn_pebbler_export(&chain->file.pebbler, chain->copy.state, &size));
    if (status == CAIRN_OK)
        status =
            (chain->on_disk ? cairn_store_commit : cairn_store_create)(&chain->store, &chain->copy);
    if (status == CAIRN_OK) {
        chain->on_disk = true;
        chain->lowest = smaller(chain->lowest, values_left(chain));
    }
    return status;
}

cairn_status cairn_handle_ready(const cairn_chain *chain)
{
    if (chain->on_disk && is_set_up(&chain->copy))
        return CAIRN_OK;
    return FAIL(CAIRN_UNFINISHED, "the set-up of %s is unfinished", chain->store.name);
}

void cairn_handle_drop_reserved(cairn_chain *chain)
{
    cairn_wipe(&chain->reserve, sizeof chain->reserve);
    chain->reserved_left = 0;
}

void cairn_handle_label(const cairn_chain *chain, cairn_link *link, uint64_t position)
{
    memcpy(link->function, chain->copy.function, CAIRN_NAME_SIZE);
    link->position = position;
    link->width = chain->f->width;
}

cairn_status cairn_chain_open(cairn_chain **chain, const char *path)
{
    if (chain)
        *chain = NULL;
    if (!chain || !path)
        return FAIL_NULL();
    cairn_status status = cairn_handle_new(chain, path);
    if (status == CAIRN_OK) {
        (*chain)->on_disk = true;
        status = cairn_handle_refresh(*chain);
    }
    if (status != CAIRN_OK) {
        cairn_chain_close(*chain);
        *chain = NULL;
    }
    return status;
}

void cairn_chain_close(cairn_chain *chain)
{
    if (!chain)
        return;
    cairn_function_close(chain->f);
    cairn_secret_free(chain, sizeof *chain);
}

cairn_function *cairn_chain_function(cairn_chain *chain)
{
    return chain ? chain->f : NULL;
}

cairn_status cairn_chain_describe(cairn_chain *chain, cairn_chain_info *info)
{
    if (!info)
        return FAIL_NULL();
    memset(info, 0, sizeof *info);
    cairn_status status = cairn_handle_enter(chain);
    if (status != CAIRN_OK)
        return status;
    const struct copy *copy = &chain->copy;
    cairn_handle_label(chain, &info->anchor, copy->length);
    if (is_set_up(copy))
        memcpy(info->anchor.value, copy->anchor, chain->f->width);
    else
        info->setup_left = cairn_pebbler_setup_left(&chain->file.pebbler) + copy->length -
                           larger(copy->anchor_position, highest_position(chain));
    info->remaining = values_left(chain);
    info->in_hand = chain->reserved_left;
    info->schedule = cairn_pebbler_schedule(&chain->file.pebbler);
    info->pebbles = cairn_pebbler_pebbles(&chain->file.pebbler);
    info->damaged = chain->store.damaged;
    info->repaired = chain->store.repaired;
    info->exposed = chain->store.file.exposed;
    return cairn_handle_leave(chain, CAIRN_OK);
}
