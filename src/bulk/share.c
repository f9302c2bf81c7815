#include "bulk/share.h"

#include <stdatomic.h>
#include <unistd.h>

#include "core/bits.h"
#include "platform/threads.h"

struct work {
    cairn_status (*task)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
    _Atomic cairn_status status;
};

size_t cairn_threads_for(const cairn_function *f, uint64_t hashes)
{
    uint64_t wanted = smaller(hashes / HASHES_PER_THREAD, MOST_THREADS);
    return wanted < 2 || !f->thread_safe ? 1 : (size_t)smaller(wanted, cairn_processors());
}

static void work_from(struct work *work, size_t index)
{
    for (; index < work->count && work->status == CAIRN_OK; index = work->next++) {
        cairn_status status = work->task(work->context, index);
        if (status != CAIRN_OK)
            work->status = status;
    }
}

static void *run_worker(void *context)
{
    struct work *work = context;
    work_from(work, work->next++);
    return NULL;
}

cairn_status cairn_share(cairn_status (*task)(void *context, size_t index), void *context,
                         size_t count, size_t threads)
{
    struct work work = {task, context, count, 1, CAIRN_OK};
    pthread_t workers[MOST_THREADS];
    threads = (size_t)smaller(threads, count);
    size_t started = 0;
    while (started + 1 < threads && cairn_start_thread(&workers[started], run_worker, &work))
        started++;
    pid_t process = started > 0 ? getpid() : 0;
    work_from(&work, 0);
    if (started > 0 && getpid() != process)
        return work.status == CAIRN_OK ? CAIRN_FORKED : work.status;
    while (started > 0)
        pthread_join(workers[--started], NULL);
    return work.status;
}
