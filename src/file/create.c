/* Making a chain file, in pieces that survive a crash. */
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "core/access.h"
#include "core/bits.h"
#include "core/bytes.h"
#include "file/handle.h"
#include "platform/random.h"

static cairn_status check_options(const cairn_chain_options *options, const cairn_function *f)
{
    if (CHECK_RESERVED(options) != CAIRN_OK)
        return CAIRN_INVALID;
    if (options->length < 1 || options->length > CAIRN_MAX_LENGTH)
        return FAIL(CAIRN_INVALID, "a chain's length is from 1 to 2^48");
    if (options->schedule != CAIRN_OPTIMAL && options->schedule != CAIRN_SPEED2)
        return FAIL(CAIRN_INVALID, "a chain file's schedule is optimal or speed2");
    if (options->seed && options->seed_size != f->width)
        return FAIL(CAIRN_INVALID, "the seed has %zu bytes, but %s takes %zu", options->seed_size,
                    cairn_function_name(f), f->width);
    if (options->spent > options->length)
        return FAIL(CAIRN_INVALID, "more values are spent than the chain has");
    return CAIRN_OK;
}

/* `anchor` starts as the seed. It is hashed up to the real anchor once the pebbler is set up. */
static cairn_status begin(cairn_chain *chain, const cairn_chain_options *options)
{
    struct copy *copy = &chain->copy;
    struct pebbles *file = &chain->file;
    if (options->seed)
        memcpy(copy->anchor, options->seed, chain->f->width);
    else if (cairn_random(copy->anchor, chain->f->width) != CAIRN_OK)
        return CAIRN_SYSTEM;
    copy->length = options->length;
    memcpy(copy->function, cairn_function_name(chain->f), CAIRN_NAME_SIZE);
    cairn_copy_identify(copy, copy->anchor, chain->f->width);
    uint64_t left = options->length - options->spent;
    cairn_status status =
        cairn_pebbler_init(&file->pebbler, file->slots, sizeof file->slots, chain->f,
                           options->schedule, copy->anchor, larger(left, 1));
    return explained(status == CAIRN_OK && left == 0 ? cairn_pebbler_skip(&file->pebbler, 1)
                                                     : status);
}

/* Names the option in which the two chains differ, or returns NULL if there is none. */
static const char *difference(const cairn_chain *wanted, const cairn_chain *found, bool seeded)
{
    if (wanted->copy.length != found->copy.length)
        return "length";
    if (strcmp(wanted->copy.function, found->copy.function) != 0)
        return "function";
    if (cairn_pebbler_schedule(&wanted->file.pebbler) !=
        cairn_pebbler_schedule(&found->file.pebbler))
        return "schedule";
    if (values_left(wanted) != values_left(found))
        return "position";
    return seeded && !same_bytes(wanted->copy.id, found->copy.id, ID_SIZE) ? "seed" : NULL;
}

/* Looks before it opens: opening may repair a file, and a finished one is not ours to touch. */
static bool is_unfinished(cairn_chain *chain)
{
    if (cairn_store_lock(&chain->store, &chain->found) != CAIRN_OK)
        return false;
    cairn_store_unlock(&chain->store);
    return !is_set_up(&chain->found);
}

/* Whoever made the file chose its seed, and can read it. */
static cairn_status refuse_another_users(const char *path)
{
    return FAIL(CAIRN_EXISTS, "%s already exists: it is an unfinished chain of another user", path);
}

static cairn_status resume(cairn_chain **chain, const char *path, bool seeded)
{
    cairn_chain *found;
    if (!is_unfinished(*chain))
        return FAIL(CAIRN_EXISTS, "%s already exists", path);
    if ((*chain)->store.file.of_another_user)
        return refuse_another_users(path);
    cairn_status status = cairn_chain_open(&found, path);
    if (status != CAIRN_OK)
        return status;
    const char *what = difference(*chain, found, seeded);
    cairn_chain_close(*chain);
    *chain = found;
    /* The file may have been swapped since the first look. */
    if (found->store.file.of_another_user)
        return refuse_another_users(path);
    if (what)
        return FAIL(CAIRN_EXISTS, "%s already exists: it is an unfinished chain with another %s",
                    path, what);
    return CAIRN_OK;
}

static cairn_status create(cairn_chain **chain, const char *path,
                           const cairn_chain_options *options)
{
    cairn_status status = cairn_handle_new(chain, path);
    if (status == CAIRN_OK)
        status = cairn_function_open(&(*chain)->f, options->function ? options->function
                                                                     : cairn_function_list(0));
    if (status == CAIRN_OK)
        status = check_options(options, (*chain)->f);
    if (status == CAIRN_OK)
        status = begin(*chain, options);
    if (status != CAIRN_OK)
        return status;
    struct stat facts;
    if (lstat(path, &facts) == 0)
        return resume(chain, path, options->seed != NULL);
    if (options->spent > 0 && !options->seed)
        return FAIL(CAIRN_INVALID, "rebuilding a chain at a position needs the chain's seed");
    return CAIRN_OK;
}

cairn_status cairn_chain_create(cairn_chain **chain, const char *path,
                                const cairn_chain_options *options)
{
    if (chain)
        *chain = NULL;
    if (!chain || !path || !options)
        return FAIL_NULL();
    cairn_status status = create(chain, path, options);
    if (status != CAIRN_OK) {
        cairn_chain_close(*chain);
        *chain = NULL;
    }
    return status;
}

/* Fills the pebbler, and then hashes from its highest value up to the anchor. */
static cairn_status hash_piece(cairn_chain *chain, uint64_t budget)
{
    struct copy *copy = &chain->copy;
    cairn_pebbler *pebbler = &chain->file.pebbler;
    uint64_t pebbler_hashes = cairn_pebbler_setup_left(pebbler);
    cairn_status status = cairn_pebbler_setup(pebbler, budget);
    if (status != CAIRN_OK)
        return status == CAIRN_UNFINISHED ? CAIRN_OK : status;
    if (copy->anchor_position < highest_position(chain)) {
        copy->anchor_position = highest_position(chain);
        status = cairn_pebbler_peek(pebbler, copy->anchor, copy->anchor_position);
    }
    uint64_t steps = smaller(budget - pebbler_hashes, copy->length - copy->anchor_position);
    if (status == CAIRN_OK)
        status = cairn_advance(chain->f, copy->anchor, copy->anchor, copy->anchor_position, steps);
    copy->anchor_position += steps;
    return status;
}

/* Whether the file is as it was before this piece, when `anchor` was at `position`. The sequence
 * alone cannot tell, as a file that is made again counts from the start. */
static bool is_untouched(const cairn_chain *chain, uint64_t position)
{
    const struct copy *found = &chain->found;
    return cairn_copy_same_chain(found, &chain->copy) && found->sequence == chain->copy.sequence &&
           found->anchor_position == position &&
           same_bytes(found->state, chain->copy.state, STATE_ROOM);
}

/* The file was unlocked while we hashed. If another process has written to it since, that result
 * is kept and ours is dropped. */
static cairn_status save_piece(cairn_chain *chain, uint64_t position)
{
    if (!chain->on_disk)
        return cairn_handle_commit(chain);
    cairn_status status = cairn_store_lock(&chain->store, &chain->found);
    if (status != CAIRN_OK)
        return status;
    bool untouched = is_untouched(chain, position);
    if (untouched)
        status = cairn_handle_commit(chain);
    cairn_store_unlock(&chain->store);
    return untouched ? status : cairn_handle_refresh(chain);
}

cairn_status cairn_chain_setup(cairn_chain *chain, uint64_t budget)
{
    cairn_status status = cairn_handle_enter(chain);
    if (status != CAIRN_OK)
        return status;
    if (chain->on_disk)
        status = cairn_handle_refresh(chain);
    if (status == CAIRN_OK && cairn_handle_ready(chain) != CAIRN_OK) {
        uint64_t position = chain->copy.anchor_position;
        status = explained(hash_piece(chain, budget));
        if (status == CAIRN_OK)
            status = save_piece(chain, position);
    }
    cairn_wipe(&chain->found, sizeof chain->found);
    return cairn_handle_leave(chain, status == CAIRN_OK ? cairn_handle_ready(chain) : status);
}
