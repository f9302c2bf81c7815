#include "bulk/source.h"

#include <stdlib.h>

#include "base/error.h"
#include "bulk/list.h"
#include "core/bits.h"
#include "platform/relay.h"

enum {
    PIECE_VALUES = HASHES_PER_THREAD /* too few to start further threads */
};

/* What one thread holds. Values at the start of its piece wait for their turn to be added, so that
 * no piece needs another's. The rest are the chunk, which is hashed beforehand. */
struct worker {
    struct piece piece;
    struct chunk chunk;
    cairn_status hashed;
    bool adjacent[PIECE_VALUES];
    uint64_t lower_positions[PIECE_VALUES];
};

struct stream {
    cairn_list *list;
    const struct source *source;
    void *context;
    uint64_t fetched;
    uint64_t position; /* of the latest value fetched, if the function uses positions */
    bool ended;
    struct first_failure failure; /* from whichever thread found it */
    struct worker *workers;
};

/* Where positions matter, a bare value is one step below the one before, or the list fails. */
static uint64_t position_after(const struct piece *piece, size_t count, uint64_t before)
{
    for (size_t i = piece->positions ? count : 0; i-- > 0;)
        if (piece->positions[i] != CAIRN_NO_POSITION)
            return piece->positions[i] - (count - 1 - i);
    return before - count;
}

/* The start of a list goes the usual way, which finds its order, and needs no threads. */
static bool is_short(const struct stream *stream)
{
    return stream->fetched < HASHES_PER_THREAD;
}

static void find_chunk(struct stream *stream, struct worker *worker)
{
    const struct piece *piece = &worker->piece;
    const cairn_function *f = stream->list->f;
    size_t waiting = piece->count - (size_t)smaller(piece->count - 1, PIECE_VALUES);
    worker->chunk =
        (struct chunk){.previous = piece->values + (waiting - 1) * f->width,
                       .positions = piece->positions ? piece->positions + waiting : NULL,
                       .count = piece->count - waiting,
                       .adjacent = worker->adjacent,
                       .lower_positions = worker->lower_positions};
    if (f->uses_position) {
        worker->chunk.previous_position = position_after(piece, waiting, stream->position);
        stream->position = position_after(piece, piece->count, stream->position);
    }
}

static bool fetch_piece(void *context, size_t thread)
{
    struct stream *stream = context;
    if (stream->ended)
        return false;
    struct worker *worker = &stream->workers[thread];
    struct piece *piece = &worker->piece;
    piece->thread = thread;
    piece->first = stream->fetched;
    piece->most = (size_t)smaller(PIECE_BYTES / stream->list->f->width, PIECE_VALUES);
    piece->values = piece->room;
    piece->count = worker->chunk.count = 0;
    stream->ended = !stream->source->fetch(stream->context, piece);
    if (piece->count > 0 && !is_short(stream))
        find_chunk(stream, worker);
    stream->fetched += piece->count;
    return true;
}

static void hash_piece(void *context, size_t thread)
{
    const struct stream *stream = context;
    struct worker *worker = &stream->workers[thread];
    if (stream->source->load)
        stream->source->load(stream->context, &worker->piece);
    if (worker->chunk.count > 0)
        worker->hashed = cairn_hash_chunk(stream->list, &worker->chunk);
}

static bool add_piece(void *context, size_t thread)
{
    struct stream *stream = context;
    const struct worker *worker = &stream->workers[thread];
    const struct piece *piece = &worker->piece;
    cairn_status status = cairn_list_add(stream->list, piece->values, piece->positions,
                                         piece->count - worker->chunk.count);
    if (status == CAIRN_OK && worker->chunk.count > 0)
        status = cairn_take_chunk(stream->list, &worker->chunk, worker->hashed);
    if (stream->source->added)
        stream->source->added(stream->context, piece, status);
    return keep_failure(&stream->failure, status) == CAIRN_OK;
}

cairn_status cairn_add_pieces(cairn_list *list, const struct source *source, void *context)
{
    size_t threads = cairn_threads_for(list->f, UINT64_MAX);
    struct stream stream = {.list = list,
                            .source = source,
                            .context = context,
                            .workers = calloc(threads, sizeof *stream.workers)};
    if (!stream.workers)
        return cairn_fail_list(list, FAIL_MEMORY());
    while (is_short(&stream) && fetch_piece(&stream, 0)) {
        hash_piece(&stream, 0);
        stream.ended |= !add_piece(&stream, 0);
    }
    stream.position = last_position(list);
    if (!stream.ended)
        cairn_relay(&(struct stages){fetch_piece, hash_piece, add_piece}, &stream, threads);
    for (size_t i = 0; i < threads; i++)
        if (stream.workers[i].piece.values)
            cairn_wipe(stream.workers[i].piece.room, PIECE_BYTES);
    free(stream.workers);
    return keep_failure(&stream.failure, CAIRN_OK);
}

struct caller {
    cairn_source *source;
    void *context;
};

static bool ask_caller(void *context, struct piece *piece)
{
    const struct caller *caller = context;
    piece->count = caller->source(caller->context, piece->room, piece->most);
    return piece->count == piece->most;
}

cairn_status cairn_list_read(cairn_list *list, cairn_source *source, void *context)
{
    if (!list || !source)
        return cairn_fail_list(list, FAIL_NULL());
    return cairn_add_pieces(list, &(struct source){.fetch = ask_caller},
                            &(struct caller){source, context});
}
