/* Opening a verifier: the table of databases. */
#include "verifier/handle.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"

#ifdef CAIRN_POSTGRESQL
#define POSTGRESQL &cairn_postgresql
#else
#define POSTGRESQL NULL
#endif

static const struct {
    const char *prefix;
    const struct driver *driver;
} databases[] = {
    {"postgresql://", POSTGRESQL},
    {"postgres://", POSTGRESQL},
    {"", &cairn_sqlite},
};

static cairn_status choose_driver(const struct driver **driver, const char *database)
{
    size_t i = 0;
    while (strncmp(database, databases[i].prefix, strlen(databases[i].prefix)) != 0)
        i++;
    *driver = databases[i].driver;
    if (!*driver)
        return FAIL(CAIRN_INVALID, "this Cairn was built without PostgreSQL");
    /* A mistyped URL must not become a file's name, nor be quoted with its password. */
    bool like_url = strstr(database, ":/") || strstr(database, "password=") ||
                    strstr(database, "dbname=") || (strchr(database, ':') && strchr(database, '@'));
    if (!databases[i].prefix[0] && (like_url || !database[0]))
        return FAIL(CAIRN_INVALID,
                    "the database must be a file's path, or a URL that starts with postgresql://");
    return CAIRN_OK;
}

cairn_status cairn_verifier_open(cairn_verifier **verifier, const char *database, unsigned flags)
{
    if (verifier)
        *verifier = NULL;
    if (!verifier || !database)
        return FAIL_NULL();
    if (flags & ~(unsigned)(CAIRN_CREATE | CAIRN_GUARDED))
        return FAIL(CAIRN_INVALID, "opening takes only the flags CAIRN_CREATE and CAIRN_GUARDED");
    cairn_verifier *opened = calloc(1, sizeof *opened);
    if (!opened)
        return FAIL_MEMORY();
    opened->owner = getpid();
    pthread_mutex_init(&opened->connection_mutex, NULL);
    cairn_status status = choose_driver(&opened->driver, database);
    if (status == CAIRN_OK)
        status = opened->driver->open(&opened->connection, database, flags);
    if (status == CAIRN_OK)
        *verifier = opened;
    else
        cairn_verifier_close(opened);
    return status;
}

void cairn_verifier_close(cairn_verifier *verifier)
{
    if (!verifier)
        return;
    /* In a child, closing would end the parent's connection. */
    if (verifier->connection && verifier->owner == getpid()) {
        cairn_verifier_end_login(verifier);
        /* Closing runs the program's own SQLite VFS, if it has one, which may call back. */
        verifier->owner = 0;
        verifier->driver->close(verifier->connection);
    }
    cairn_function_close(verifier->f);
    free(verifier);
}

cairn_status cairn_check_handle(const cairn_verifier *verifier)
{
    if (!verifier || verifier->owner == 0)
        return FAIL(CAIRN_INVALID, "the verifier is not open");
    if (verifier->owner != getpid())
        return FAIL(CAIRN_FORKED,
                    "the verifier was opened before a fork; open it again in this process");
    return CAIRN_OK;
}

cairn_status cairn_verifier_run(cairn_verifier *verifier, struct query *queries, size_t count,
                                row_reader *reader)
{
    cairn_status status = cairn_check_handle(verifier);
    if (status != CAIRN_OK || count == 0)
        return status;
    pthread_mutex_lock(&verifier->connection_mutex);
    status = verifier->driver->run(verifier->connection, queries, count, reader);
    pthread_mutex_unlock(&verifier->connection_mutex);
    return status;
}

cairn_status cairn_verifier_use(cairn_verifier *verifier, const cairn_link *link)
{
    if (strcmp(cairn_function_name(verifier->f), link->function) == 0)
        return CAIRN_OK;
    cairn_function_close(verifier->f);
    return cairn_function_open(&verifier->f, link->function);
}
