#include "verifier/libpq.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>

#include "base/error.h"

struct libpq cairn_pq;
static char problem[256];

static void *find(void *library, const char *name)
{
    void *symbol = dlsym(library, name);
    if (!symbol)
        snprintf(problem, sizeof problem, "the installed one lacks %s", name);
    return symbol;
}

static void load(void)
{
    void *library = dlopen(CAIRN_LIBPQ_FILE, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        snprintf(problem, sizeof problem, "%s", dlerror());
        return;
    }
#define LIBPQ_FIND(name) cairn_pq.name = (__typeof__(PQ##name) *)find(library, "PQ" #name);
    LIBPQ_CALLS(LIBPQ_FIND)
}

cairn_status cairn_load_libpq(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (problem[0])
        return FAIL(CAIRN_SYSTEM, "PostgreSQL needs libpq 14 or later (Debian: libpq5): %s",
                    problem);
    return CAIRN_OK;
}
