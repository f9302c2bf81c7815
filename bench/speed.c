/* Each job beside its limit or its baseline, and how time and memory grow with the length. */
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#include "bench.h"
#include "function/kernel.h"
#include "platform/threads.h"

enum {
    ORDER = 20,
    SHORT = 1 << ORDER,
    SEEDS = 1024,
    SLOW_TRIES = 3
};

static const uint8_t seed[CAIRN_MAX_WIDTH];

/* Slow functions get shorter chains, so that no run takes much over a second. */
static long length_for(const cairn_function *f)
{
    const char *name = cairn_function_name(f);
    return strcmp(name, "aes128") == 0 || strcmp(name, "sha256") == 0 ? 1 << 24 : 1 << 22;
}

static double pebble(const cairn_function *f, bool releases)
{
    uint8_t slots[CAIRN_SLOTS_SIZE(CAIRN_MAX_WIDTH, ORDER)];
    uint8_t value[CAIRN_MAX_WIDTH];
    cairn_pebbler pebbler;
    double start = now();
    must(!cairn_pebbler_init(&pebbler, slots, sizeof slots, f, CAIRN_OPTIMAL, seed, SHORT) &&
             !cairn_pebbler_setup(&pebbler, SHORT),
         "set-up");
    if (releases) {
        start = now();
        while (cairn_pebbler_next(&pebbler, value) == CAIRN_OK)
            continue;
        must(memcmp(value, seed, f->width) == 0, "releasing");
    }
    return (now() - start) / SHORT;
}

static double set_up(const cairn_function *f)
{
    return pebble(f, false);
}

static double release(const cairn_function *f)
{
    return pebble(f, true);
}

static double reverse_at(const cairn_function *f, long length, const char *form)
{
    write_seeds(f, 1);
    return from_seeds(f, "reverse", length, "/dev/null", form) / (double)length;
}

/* The list is made once for all tries. */
static double verify_at(const cairn_function *f, long length, const char *form)
{
    static char made[64];
    static char anchor[CAIRN_LINK_SIZE];
    char wanted[sizeof made];
    snprintf(wanted, sizeof wanted, "%s %ld %d", cairn_function_name(f), length, !form);
    if (strcmp(made, wanted) != 0) {
        write_list(anchor, f, length, form);
        memcpy(made, wanted, sizeof made);
    }
    return run(&peak_memory, "list", "/dev/null",
               (const char *[]){command, "verify", anchor, form, NULL}) /
           (double)length;
}

static double reverse_bytes(const cairn_function *f)
{
    return reverse_at(f, length_for(f), "--binary");
}

static double reverse_hex(const cairn_function *f)
{
    return reverse_at(f, length_for(f), NULL);
}

static double verify_bytes(const cairn_function *f)
{
    return verify_at(f, length_for(f), "--binary");
}

static double anchors(const cairn_function *f)
{
    long steps = 4 * length_for(f) / SEEDS;
    write_seeds(f, SEEDS);
    return from_seeds(f, "anchor", steps, "/dev/null", NULL) / SEEDS / (double)steps;
}

/* Nothing beats the best kernel on every core. */
static double lanes_limit(const cairn_function *f)
{
    return per_hash(f, MOST_LANES) / (double)cairn_processors();
}

/* The list must also be copied from the page cache, which all cores can share too. */
static double checking_limit(const cairn_function *f)
{
    static uint8_t piece[1 << 18];
    int list = open("list", O_RDONLY);
    double start = now();
    while (read(list, piece, sizeof piece) > 0)
        continue;
    double reading = (now() - start) / (double)length_for(f);
    must(close(list) == 0, "reading the list");
    return lanes_limit(f) + reading / (double)cairn_processors();
}

/* A reversal first hashes the chain forwards, one step after another. */
static double reversal_limit(const cairn_function *f)
{
    return per_hash(f, 1) + lanes_limit(f);
}

static const struct {
    const char *name;
    double (*measure)(const cairn_function *f);
    double (*limit)(const cairn_function *f);
    int tries;
} limited[] = {
    {"verify --binary", verify_bytes, checking_limit, 2 * TRIES},
    {"anchor of 1,024 seeds", anchors, lanes_limit, SLOW_TRIES},
    {"reverse --binary", reverse_bytes, reversal_limit, SLOW_TRIES},
    {"reverse in hex", reverse_hex, reversal_limit, SLOW_TRIES},
};

void bench_limits(const char *path)
{
    command = path;
    printf("| per value or step | time | limit | time over limit |\n|---|---|---|---|\n");
    for (size_t row = 0; row < sizeof limited / sizeof *limited; row++) {
        for (size_t i = 0; i < 3; i++) {
            cairn_function *f = open_function(subjects[i].name);
            double limit = INFINITY;
            double time = INFINITY;
            for (int try = 0; try < limited[row].tries; try++) {
                time = fmin(time, limited[row].measure(f));
                limit = fmin(limit, limited[row].limit(f));
            }
            printf("| %s, %s | %.2f ns | %.2f ns | %.2fx |\n", limited[row].name, subjects[i].name,
                   time, limit, time / limit);
            cairn_function_close(f);
        }
    }
}

/* The job would take `hashes` of the subject's baseline. */
static void compare(const char *job, double (*measure)(const cairn_function *f), double hashes,
                    const struct subject *subject)
{
    cairn_function *f = open_function(subject->name);
    double baseline = INFINITY;
    double time = INFINITY;
    for (int try = 0; try < TRIES; try++) {
        baseline = fmin(baseline, hashes * subject->baseline());
        time = fmin(time, measure(f));
    }
    printf("| %s, %s | %.1f ns | %g B = %.1f ns | %.2fx |\n", job, subject->name, time, hashes,
           baseline, baseline / time);
    cairn_function_close(f);
}

void bench_speed(const char *path)
{
    command = path;
    printf("| per value or step | time | OpenSSL | speed-up |\n|---|---|---|---|\n");
    for (size_t i = 0; i < 3; i++)
        compare("set-up", set_up, 1, &subjects[i]);
    for (size_t i = 0; i < 3; i++)
        compare("one release, n = 2^20", release, 9, &subjects[i]);
    for (size_t i = 0; i < 2; i++)
        compare("verify --binary", verify_bytes, 1, &wide_subjects[i]);
}

void bench_scale(const char *path)
{
    command = path;
    printf("| per value, peak memory | n = 5,000,000 | n = 50,000,000 |\n|---|---|---|\n");
    for (size_t i = 0; i < 6; i++) {
        cairn_function *f = open_function(subjects[i % 3].name);
        printf("| %s --binary, %s |", i < 3 ? "reverse" : "verify", subjects[i % 3].name);
        for (long length = 5000000; length <= 50000000; length *= 10) {
            double time = INFINITY;
            for (int try = 0; try < 2; try++)
                time = fmin(time, (i < 3 ? reverse_at : verify_at)(f, length, "--binary"));
            printf(" %.1f ns, %.1f MiB |", time, (double)peak_memory / 1024);
        }
        putchar('\n');
        cairn_function_close(f);
    }
}
