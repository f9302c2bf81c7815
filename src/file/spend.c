/* Releasing from a chain file: commit first, then release from memory. */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "core/access.h"
#include "file/handle.h"

static cairn_status too_few(const cairn_chain *chain)
{
    if (values_left(chain) == 0)
        return FAIL(CAIRN_EXHAUSTED, "%s has no values left", chain->store.name);
    return FAIL(CAIRN_EXHAUSTED, "%s has too few values left: only %" PRIu64, chain->store.name,
                values_left(chain));
}

static cairn_status split_and_commit(cairn_chain *chain, uint64_t skip, uint64_t count)
{
    struct pebbles *part = &chain->reserve;
    cairn_status status = cairn_pebbler_skip(&chain->file.pebbler, skip);
    if (status == CAIRN_OK)
        status = cairn_pebbler_split(&chain->file.pebbler, &part->pebbler, part->slots,
                                     sizeof part->slots, count);
    return status == CAIRN_OK ? cairn_handle_commit(chain) : explained(status);
}

static cairn_status reserve_locked(cairn_chain *chain, uint64_t skip, uint64_t count)
{
    cairn_status status = cairn_handle_ready(chain);
    if (status != CAIRN_OK)
        return status;
    if (skip > values_left(chain) || count > values_left(chain) - skip)
        return too_few(chain);
    uint8_t before[STATE_ROOM];
    size_t size = sizeof before;
    status = explained(cairn_pebbler_export(&chain->file.pebbler, before, &size));
    if (status != CAIRN_OK)
        return status;
    status = split_and_commit(chain, skip, count);
    /* After a failure, the handle goes on describing the file as it last saw it. */
    if (status != CAIRN_OK)
        cairn_handle_import(chain, before);
    cairn_wipe(before, size);
    return status;
}

static cairn_status reserve(cairn_chain *chain, uint64_t skip, uint64_t count)
{
    if (chain->reserved_left > 0)
        return FAIL(CAIRN_INVALID, "%" PRIu64 " reserved values must be released first",
                    chain->reserved_left);
    cairn_status status = cairn_handle_lock(chain);
    if (status != CAIRN_OK)
        return status;
    status = reserve_locked(chain, skip, count);
    cairn_store_unlock(&chain->store);
    /* Both copies are durable before a value can leave. */
    chain->reserved_left = status == CAIRN_OK ? count : 0;
    if (chain->reserved_left == 0)
        cairn_handle_drop_reserved(chain);
    return status;
}

cairn_status cairn_chain_reserve(cairn_chain *chain, uint64_t skip, uint64_t count)
{
    cairn_status status = cairn_handle_enter(chain);
    return status != CAIRN_OK ? status : cairn_handle_leave(chain, reserve(chain, skip, count));
}

static cairn_status next(cairn_chain *chain, cairn_link *link)
{
    cairn_status status = chain->reserved_left > 0 ? CAIRN_OK : reserve(chain, 0, 1);
    if (status != CAIRN_OK)
        return status;
    status = cairn_pebbler_next(&chain->reserve.pebbler, link->value);
    if (status == CAIRN_OK)
        cairn_handle_label(chain, link, cairn_pebbler_remaining(&chain->reserve.pebbler));
    if (--chain->reserved_left == 0)
        cairn_handle_drop_reserved(chain);
    return explained(status);
}

cairn_status cairn_chain_next(cairn_chain *chain, cairn_link *link)
{
    if (!link)
        return FAIL_NULL();
    memset(link, 0, sizeof *link);
    cairn_status status = cairn_handle_enter(chain);
    return status != CAIRN_OK ? status : cairn_handle_leave(chain, next(chain, link));
}

struct owned_sink {
    cairn_sink *sink;
    void *context;
    pid_t owner;
};

static int give_to_owner(void *context, const uint8_t *values, size_t count, uint64_t position)
{
    const struct owned_sink *owned = context;
    return getpid() != owned->owner || owned->sink(owned->context, values, count, position) ||
           getpid() != owned->owner;
}

cairn_status cairn_chain_drain(cairn_chain *chain, cairn_sink *sink, void *context)
{
    if (!sink)
        return FAIL_NULL();
    cairn_status status = cairn_handle_enter(chain);
    if (status != CAIRN_OK)
        return status;
    struct owned_sink owned = {sink, context, chain->owner};
    uint8_t lowest[CAIRN_MAX_WIDTH];
    uint64_t count = chain->reserved_left;
    uint64_t position = cairn_pebbler_remaining(&chain->reserve.pebbler) - count;
    if (count > 0)
        status = explained(cairn_pebbler_peek(&chain->reserve.pebbler, lowest, position));
    cairn_handle_drop_reserved(chain);
    /* The sink may use the handle. */
    if (cairn_handle_leave(chain, status) == CAIRN_OK && count > 0)
        status = cairn_reverse(chain->f, lowest, position, count, CAIRN_DEFAULT_MEMORY,
                               give_to_owner, &owned);
    cairn_wipe(lowest, sizeof lowest);
    if (getpid() != owned.owner)
        return FAIL(CAIRN_FORKED, "the reserved values stay with the parent after a fork; open the "
                                  "chain again in this process");
    return status;
}

/* The pebbler that this handle's next value will come from. */
static const cairn_pebbler *releasing(const cairn_chain *chain)
{
    return chain->reserved_left > 0 ? &chain->reserve.pebbler : &chain->file.pebbler;
}

static cairn_status peek_position(const cairn_chain *chain, cairn_link *link, uint64_t position)
{
    uint64_t left = cairn_pebbler_remaining(releasing(chain));
    uint64_t length = chain->copy.length;
    if (position != CAIRN_NO_POSITION && position > length)
        return FAIL(CAIRN_INVALID, "%s has no position %" PRIu64 ": its anchor is at %" PRIu64,
                    chain->store.name, position, length);
    if (position != length && left == 0)
        return too_few(chain);
    if (position == CAIRN_NO_POSITION)
        position = left - 1;
    cairn_status status = CAIRN_OK;
    if (position == length)
        memcpy(link->value, chain->copy.anchor, chain->f->width);
    else
        status = explained(cairn_pebbler_peek(releasing(chain), link->value, position));
    if (status == CAIRN_OK)
        cairn_handle_label(chain, link, position);
    return status;
}

static cairn_status peek_round(const cairn_chain *chain, cairn_link *link, uint64_t round)
{
    uint64_t spent = chain->copy.length - cairn_pebbler_remaining(releasing(chain));
    if (round == 0)
        return FAIL(CAIRN_INVALID, "there is no round 0: the first release is round 1");
    if (round > spent)
        return FAIL(CAIRN_INVALID,
                    "round %" PRIu64 " has not been released: %s has spent %" PRIu64 " of %" PRIu64,
                    round, chain->store.name, spent, chain->copy.length);
    if (spent == chain->copy.length)
        return FAIL(CAIRN_EXHAUSTED, "%s has no values left, and has wiped those that it spent",
                    chain->store.name);
    return peek_position(chain, link, chain->copy.length - round);
}

static cairn_status peek(cairn_chain *chain, cairn_link *link, uint64_t where,
                         cairn_status (*look)(const cairn_chain *, cairn_link *, uint64_t))
{
    memset(link, 0, sizeof *link);
    cairn_status status = cairn_handle_enter(chain);
    if (status != CAIRN_OK)
        return status;
    status = cairn_handle_refresh(chain);
    if (status == CAIRN_OK)
        status = cairn_handle_ready(chain);
    return cairn_handle_leave(chain, status == CAIRN_OK ? look(chain, link, where) : status);
}

cairn_status cairn_chain_peek_round(cairn_chain *chain, cairn_link *link, uint64_t round)
{
    return link ? peek(chain, link, round, peek_round) : FAIL_NULL();
}

cairn_status cairn_chain_peek(cairn_chain *chain, cairn_link *link, uint64_t position)
{
    return link ? peek(chain, link, position, peek_position) : FAIL_NULL();
}
