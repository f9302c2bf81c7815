#include "cli/progress.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "study/time.h"

/* Threads count on their own up to here, so that they seldom meet at the lock. */
enum {
    GRAIN = 1 << 16
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool enabled, counts_hashes, visible;
static struct {
    const char *label;
    uint64_t total, done;
    double start;
} stage;
static double next_update;

static void erase(void)
{
    if (visible)
        fputs("\r\033[K", stderr);
    visible = false;
}

void clear_progress(void)
{
    if (!visible)
        return;
    pthread_mutex_lock(&mutex);
    erase();
    pthread_mutex_unlock(&mutex);
}

void start_progress(const char *label, uint64_t total)
{
    pthread_mutex_lock(&mutex);
    erase();
    stage.label = label;
    stage.total = total;
    stage.done = 0;
    stage.start = seconds_now();
    if (next_update == 0)
        next_update = stage.start + 1;
    enabled = label && isatty(STDERR_FILENO);
    counts_hashes = false;
    pthread_mutex_unlock(&mutex);
}

static void show(double now)
{
    char time[DURATION_SIZE];
    double part = (double)stage.done / (double)(stage.total ? stage.total : 1);
    /* A total is sometimes only an estimate. */
    if (part < 1)
        fprintf(stderr, "\r%s: %d%%, %s left\033[K", stage.label, (int)(100 * part),
                format_duration(time, (now - stage.start) * (1 - part) / part));
    else
        fprintf(stderr, "\r%s: %s so far\033[K", stage.label,
                format_duration(time, now - stage.start));
    visible = true;
    next_update = now + 0.2;
}

void add_progress(uint64_t units)
{
    static _Thread_local uint64_t uncounted;
    if (!enabled || (uncounted += units) < GRAIN)
        return;
    pthread_mutex_lock(&mutex);
    stage.done += uncounted;
    uncounted = 0;
    double now = seconds_now();
    if (enabled && now >= next_update)
        show(now);
    pthread_mutex_unlock(&mutex);
}

static void add_hashes(void *context, uint64_t hashes)
{
    (void)context;
    if (counts_hashes)
        add_progress(hashes);
}

void watch_progress(const char *label, uint64_t hashes, cairn_function *f)
{
    start_progress(label, hashes);
    counts_hashes = true;
    if (enabled)
        cairn_function_watch(f, add_hashes, NULL);
}
