/* Sharing independent tasks among threads. */
#ifndef CAIRN_BULK_SHARE_H
#define CAIRN_BULK_SHARE_H

#include <cairn/core.h>

enum {
    MOST_THREADS = 16,
    GROUP = 16, /* lanes that fill the widest kernel */
    /* Starting a thread takes about as long as ten thousand of the fastest hashes. */
    HASHES_PER_THREAD = 1 << 14
};

static inline uint64_t divide_up(uint64_t a, uint64_t b)
{
    return (a + b - 1) / b;
}

/* How many threads are worth starting for this many hashes. */
size_t cairn_threads_for(const cairn_function *f, uint64_t hashes);

/* Runs tasks 0 to count - 1, and returns the status of one that fails, if any does. Task 0 runs on
 * the calling thread. If a thread cannot be started, the others do its share.
 *
 * If a task forks, the child has none of the other threads, and their tasks may be half done. It
 * then gets CAIRN_FORKED. */
cairn_status cairn_share(cairn_status (*task)(void *context, size_t index), void *context,
                         size_t count, size_t threads);

#endif
