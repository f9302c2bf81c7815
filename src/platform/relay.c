#include "platform/relay.h"

#include <sched.h>
#include <stdatomic.h>

#include "platform/threads.h"

/* Waking a thread can take longer than a piece. And one that sleeps often is moved to the core that
 * wakes it, and then both take turns. */
enum {
    YIELDS_BEFORE_SLEEP = 2000
};

struct relay {
    const struct stages *stages;
    void *context;
    size_t threads, started;
    pthread_mutex_t fetching, finishing;
    pthread_cond_t changed;
    size_t fetched;
    atomic_size_t finished;
    bool ended;
    atomic_bool stopped;
};

/* Whichever thread is awake fetches next. `*turn` is its piece's place in the order. */
static bool fetch(struct relay *relay, size_t *turn, size_t thread)
{
    int yields = 0;
    for (; yields < YIELDS_BEFORE_SLEEP && pthread_mutex_trylock(&relay->fetching) != 0; yields++)
        sched_yield();
    if (yields == YIELDS_BEFORE_SLEEP)
        pthread_mutex_lock(&relay->fetching);
    bool has_piece =
        !relay->ended && !relay->stopped && relay->stages->fetch(relay->context, thread);
    relay->ended = !has_piece;
    *turn = relay->fetched++;
    pthread_mutex_unlock(&relay->fetching);
    return has_piece;
}

static void finish(struct relay *relay, size_t turn, size_t thread)
{
    for (int i = 0; i < YIELDS_BEFORE_SLEEP && relay->finished != turn; i++)
        sched_yield();
    pthread_mutex_lock(&relay->finishing);
    while (relay->finished != turn)
        pthread_cond_wait(&relay->changed, &relay->finishing);
    if (!relay->stopped && !relay->stages->finish(relay->context, thread))
        relay->stopped = true;
    relay->finished++;
    pthread_cond_broadcast(&relay->changed);
    pthread_mutex_unlock(&relay->finishing);
}

/* Each thread starts the next. */
static void *run_thread(void *context)
{
    struct relay *relay = context;
    size_t thread = relay->started++;
    pthread_t next;
    bool has_next = thread + 1 < relay->threads && cairn_start_thread(&next, run_thread, relay);
    for (size_t turn; fetch(relay, &turn, thread);) {
        relay->stages->work(relay->context, thread);
        finish(relay, turn, thread);
    }
    if (has_next)
        pthread_join(next, NULL);
    return NULL;
}

void cairn_relay(const struct stages *stages, void *context, size_t threads)
{
    struct relay relay = {.stages = stages,
                          .context = context,
                          .threads = threads,
                          .fetching = PTHREAD_MUTEX_INITIALIZER,
                          .finishing = PTHREAD_MUTEX_INITIALIZER,
                          .changed = PTHREAD_COND_INITIALIZER};
    run_thread(&relay);
    pthread_cond_destroy(&relay.changed);
    pthread_mutex_destroy(&relay.finishing);
    pthread_mutex_destroy(&relay.fetching);
}
