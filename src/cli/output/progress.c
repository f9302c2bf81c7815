#include "cli/output/progress.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "base/duration.h"
#include "platform/clock.h"

/* A thread adds its units to the total only when it has this many, so it seldom takes the lock. */
enum {
    UNITS_PER_UPDATE = 1 << 16
};

/* When stderr is not a terminal: the shortest work that gets a line, and the time between lines.
 * Both are in seconds. */
static const double long_work = 60;
static const double between_lines = 3600;

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool enabled, counts_hashes, visible;
static struct {
    const char *label;
    uint64_t total, done;
    uint64_t earlier; /* done by another run, and not part of the total */
    double start;
} stage;
static double next_update;
static bool on_terminal, logs_long_work;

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
    stage.earlier = 0;
    stage.start = seconds_now();
    if (next_update == 0)
        next_update = stage.start + 1;
    on_terminal = isatty(STDERR_FILENO);
    enabled = label && (on_terminal || logs_long_work);
    counts_hashes = false;
    pthread_mutex_unlock(&mutex);
}

void resume_progress(uint64_t earlier)
{
    pthread_mutex_lock(&mutex);
    stage.earlier = earlier;
    pthread_mutex_unlock(&mutex);
}

void log_long_work(void)
{
    logs_long_work = true;
}

static void show(double now)
{
    char time[DURATION_SIZE];
    char text[2 * DURATION_SIZE];
    double seconds = now - stage.start;
    /* A total is sometimes only an estimate. */
    if (stage.done < stage.total) {
        seconds *= (double)(stage.total - stage.done) / (double)stage.done;
        double part = (double)(stage.earlier + stage.done) / (double)(stage.earlier + stage.total);
        snprintf(text, sizeof text, "%d%%, %s left", (int)(100 * part),
                 cairn_format_duration(time, seconds));
    } else {
        snprintf(text, sizeof text, "%s so far", cairn_format_duration(time, seconds));
    }
    next_update = now + 0.2;
    if (on_terminal) {
        fprintf(stderr, "\r%s: %s\033[K", stage.label, text);
        visible = true;
    } else if (seconds >= long_work && now >= stage.start + 1) {
        fprintf(stderr, "cairn: %s: %s\n", stage.label, text);
        next_update = now + between_lines;
    }
}

void add_progress(uint64_t units)
{
    static _Thread_local uint64_t uncounted;
    if (!enabled || (uncounted += units) < UNITS_PER_UPDATE)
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

void start_hash_progress(const char *label, uint64_t hashes, cairn_function *f)
{
    start_progress(label, hashes);
    counts_hashes = true;
    if (enabled)
        cairn_function_watch(f, add_hashes, NULL);
}
