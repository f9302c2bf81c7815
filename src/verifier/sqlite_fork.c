/* Keeping this process's file locks and SQLite's idea of them in step.
 *
 * A child inherits SQLite's table of the locks that its parent holds, but not the locks. Its own
 * connections would then take none, and the parent could delete the log that they write to. So a
 * fork waits until every connection is idle, and the child discards them all before it opens one.
 * It cannot do so in the fork itself, since a thread that it lacks may have been inside SQLite. */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <unistd.h>

#include "verifier/sqlite.h"

static pthread_mutex_t list_mutex = PTHREAD_MUTEX_INITIALIZER;
static struct connection *connections, *inherited;

void cairn_sqlite_disconnect(struct connection *c)
{
    for (size_t i = 0; i < STATEMENT_COUNT; i++) {
        sqlite3_finalize(c->statements[i]);
        c->statements[i] = NULL;
    }
    sqlite3_close(c->db);
    c->db = NULL;
}

static void before_fork(void)
{
    pthread_mutex_lock(&list_mutex);
    for (struct connection *c = connections; c; c = c->next)
        pthread_mutex_lock(&c->in_use);
}

static void in_parent(void)
{
    for (struct connection *c = connections; c; c = c->next)
        pthread_mutex_unlock(&c->in_use);
    pthread_mutex_unlock(&list_mutex);
}

static void in_child(void)
{
    while (connections) {
        struct connection *c = connections;
        connections = c->next;
        c->next = inherited;
        inherited = c;
    }
    pthread_mutex_unlock(&list_mutex);
}

/* By the time that it discards them, a child may have closed their descriptors and given the
 * numbers to other files. So SQLite is kept from unlocking or closing anything meanwhile. */
static _Thread_local bool discarding;
static sqlite3_syscall_ptr usual_close, usual_fcntl;

static int close_unless_discarding(int descriptor)
{
    return discarding ? 0 : ((int (*)(int))usual_close)(descriptor);
}

static int fcntl_unless_discarding(int descriptor, int command, ...)
{
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    return discarding ? 0 : ((int (*)(int, int, ...))usual_fcntl)(descriptor, command, argument);
}

static void discard_inherited(void)
{
    sqlite3_vfs *system = sqlite3_vfs_find("unix");
    usual_close = system->xGetSystemCall(system, "close");
    usual_fcntl = system->xGetSystemCall(system, "fcntl");
    system->xSetSystemCall(system, "close", (sqlite3_syscall_ptr)close_unless_discarding);
    system->xSetSystemCall(system, "fcntl", (sqlite3_syscall_ptr)fcntl_unless_discarding);
    for (discarding = true; inherited; inherited = inherited->next) {
        /* Without a checkpoint, closing an idle connection touches nothing that is shared. */
        if (inherited->db)
            sqlite3_db_config(inherited->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
        cairn_sqlite_disconnect(inherited);
    }
    discarding = false;
    system->xSetSystemCall(system, "close", usual_close);
    system->xSetSystemCall(system, "fcntl", usual_fcntl);
}

static void watch_forks(void)
{
    pthread_atfork(before_fork, in_parent, in_child);
}

void cairn_sqlite_track(struct connection *c)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_forks);
    pthread_mutex_init(&c->in_use, NULL);
    pthread_mutex_lock(&list_mutex);
    if (inherited)
        discard_inherited();
    c->next = connections;
    connections = c;
    pthread_mutex_unlock(&list_mutex);
}

void cairn_sqlite_untrack(struct connection *c)
{
    pthread_mutex_lock(&list_mutex);
    struct connection **link = &connections;
    while (*link != c)
        link = &(*link)->next;
    *link = c->next;
    pthread_mutex_unlock(&list_mutex);
    pthread_mutex_destroy(&c->in_use);
}

/* Closing any descriptor of a file drops all of this process's locks on it. Every connection passes
 * through here first, so none can have locked a file that was absent a moment ago. */
int cairn_sqlite_create(const char *path)
{
    int error = 0;
    pthread_mutex_lock(&list_mutex);
    if (faccessat(AT_FDCWD, path, F_OK, AT_EACCESS) != 0) {
        int descriptor = open(path, O_CREAT | O_WRONLY | O_CLOEXEC, 0600);
        error = descriptor < 0 ? errno : close(descriptor);
    }
    pthread_mutex_unlock(&list_mutex);
    return error;
}
