/* The SQLite driver: a write-ahead log, synced at every commit. */
#include "verifier/sqlite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/error.h"
#include "platform/clock.h"
#include "platform/last_change.h"

enum {
    LONGEST_LOG = 1000, /* pages, which is SQLite's own choice */
    WRITE_LOCK = 0      /* its place among the log's locks, which the file format fixes */
};

static cairn_status failure(const struct connection *c)
{
    int code = sqlite3_errcode(c->db);
    int error = code == SQLITE_CANTOPEN || code == SQLITE_IOERR ? sqlite3_system_errno(c->db) : 0;
    if (code == SQLITE_NOTADB)
        return cairn_check_schema(c->label, "");
    /* A commit that is in the log but was not synced can turn up after a crash. */
    bool unsynced = sqlite3_extended_errcode(c->db) == SQLITE_IOERR_FSYNC;
    return FAIL(code == SQLITE_CORRUPT ? CAIRN_DAMAGED : CAIRN_SYSTEM, "%s: %s%s%s%s", c->label,
                sqlite3_errmsg(c->db), error ? ": " : "", error ? strerror(error) : "",
                unsynced ? OUTCOME_UNKNOWN : "");
}

static cairn_status execute(struct connection *c, const char *sql)
{
    return sqlite3_exec(c->db, sql, NULL, NULL, NULL) == SQLITE_OK ? CAIRN_OK : failure(c);
}

static cairn_status end_transaction(struct connection *c, cairn_status status)
{
    if (status == CAIRN_OK)
        status = execute(c, "COMMIT");
    if (!sqlite3_get_autocommit(c->db))
        sqlite3_exec(c->db, "ROLLBACK", NULL, NULL, NULL);
    return status;
}

static void now(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count, (void)arguments;
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    sqlite3_result_int64(context, (sqlite3_int64)time.tv_sec * 1000 + time.tv_nsec / 1000000);
}

static int keep_first(void *text, int count, char **columns, char **names)
{
    (void)count, (void)names;
    snprintf(text, 24, "%s", columns[0] ? columns[0] : "");
    return 0;
}

/* With `empty`, a database with nothing in it is no failure. */
static cairn_status inspect(struct connection *c, bool *empty)
{
    char kind[24] = "";
    char version[24] = "";
    if (sqlite3_exec(c->db,
                     "SELECT CASE WHEN count(*) = 0 THEN 'empty'"
                     " WHEN sum(name IN ('cairn_meta', 'cairn_records')) > 0 THEN 'ours' END"
                     " FROM sqlite_master",
                     keep_first, kind, NULL) != SQLITE_OK)
        return failure(c);
    if (empty && (*empty = strcmp(kind, "empty") == 0))
        return CAIRN_OK;
    int code =
        kind[0] ? sqlite3_exec(c->db, "SELECT version FROM cairn_meta", keep_first, version, NULL)
                : SQLITE_OK;
    return code == SQLITE_OK || code == SQLITE_ERROR ? cairn_check_schema(c->label, version)
                                                     : failure(c);
}

/* Follows each commit, in place of SQLite's own checkpoints. Up to 3.51.2, those can lose commits
 * if another connection starts the log afresh meanwhile (sqlite.org/wal.html, "The WAL-Reset Bug").
 * The write lock keeps that out. SQLITE_CHECKPOINT_FULL would not do: it goes on without the lock
 * if that is taken. Here the work is then left to whoever has it. */
static int checkpoint(void *context, sqlite3 *db, const char *name, int pages)
{
    (void)context;
    sqlite3_file *file;
    if (pages < LONGEST_LOG || sqlite3_file_control(db, name, SQLITE_FCNTL_FILE_POINTER, &file) ||
        file->pMethods->xShmLock(file, WRITE_LOCK, 1, SQLITE_SHM_LOCK | SQLITE_SHM_EXCLUSIVE))
        return SQLITE_OK;
    sqlite3_wal_checkpoint(db, name);
    file->pMethods->xShmLock(file, WRITE_LOCK, 1, SQLITE_SHM_UNLOCK | SQLITE_SHM_EXCLUSIVE);
    return SQLITE_OK;
}

/* A file restored from a dump has lost this setting. Changing it does not wait for other processes
 * by itself. */
static cairn_status use_log(struct connection *c)
{
    sqlite3_wal_hook(c->db, checkpoint, NULL);
    for (double deadline = seconds_now() + (double)PATIENCE_SECONDS;; sqlite3_sleep(10)) {
        cairn_status status = execute(c, "PRAGMA journal_mode = WAL");
        if (sqlite3_errcode(c->db) != SQLITE_BUSY || seconds_now() > deadline)
            return status;
    }
}

static cairn_status create_tables(struct connection *c)
{
    char key[TOKEN_SIZE];
    char sql[1024];
    cairn_status status = cairn_make_token(key);
    if (status == CAIRN_OK)
        status = execute(c, "BEGIN IMMEDIATE");
    /* Another process may have come first. */
    bool empty = false;
    if (status == CAIRN_OK)
        status = inspect(c, &empty);
    if (empty) {
        snprintf(sql, sizeof sql, SCHEMA("", "WITHOUT ROWID"), key);
        status = execute(c, sql);
    }
    return end_transaction(c, status);
}

/* Follows opening, which gave `code`. */
static cairn_status identify(struct connection *c, bool *empty, int code)
{
    if (code != SQLITE_OK || sqlite3_busy_timeout(c->db, 1000 * PATIENCE_SECONDS) ||
        sqlite3_create_function(c->db, "cairn_now", 0, SQLITE_UTF8, NULL, now, NULL, NULL))
        return failure(c);
    /* Closing would fold another program's log into its file, which is not ours to touch. */
    sqlite3_db_config(c->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return inspect(c, empty);
}

static cairn_status connect_to_write(struct connection *c, unsigned flags)
{
    bool empty = false;
    int code = sqlite3_open_v2(c->path, &c->db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    cairn_status status = identify(c, flags & CAIRN_CREATE ? &empty : NULL, code);
    if (status != CAIRN_OK)
        return status;
    sqlite3_db_config(c->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    /* EXTRA is durable even where there can be no log. The cache may grow to 16 MiB, so that a
     * batch reads each of its pages only once. A log that a slow reader has made long is cut back
     * to 8 MiB. */
    status = execute(c, "PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON;"
                        "PRAGMA temp_store = MEMORY; PRAGMA cache_size = -16384;"
                        "PRAGMA journal_size_limit = 8388608");
    if (status == CAIRN_OK)
        status = use_log(c);
    return status == CAIRN_OK && empty ? create_tables(c) : status;
}

/* SQLite numbers $1, $2 and so on by first use, so every statement first uses them in order. */
static cairn_status run_one(struct connection *c, struct query *query, row_reader *reader)
{
    sqlite3_stmt **statement = &c->statements[query->statement];
    if (!*statement &&
        sqlite3_prepare_v2(c->db, cairn_statements[query->statement], -1, statement, NULL))
        return failure(c);
    for (int i = 0; i < MOST_PARAMETERS && query->parameters[i]; i++)
        sqlite3_bind_text(*statement, i + 1, query->parameters[i], -1, SQLITE_STATIC);
    cairn_status status = CAIRN_OK;
    int code = SQLITE_DONE;
    while (status == CAIRN_OK && (code = sqlite3_step(*statement)) == SQLITE_ROW && reader) {
        const char *columns[RESULT_COLUMNS];
        for (int i = 0; i < RESULT_COLUMNS; i++) {
            const unsigned char *text =
                i < sqlite3_column_count(*statement) ? sqlite3_column_text(*statement, i) : NULL;
            columns[i] = text ? (const char *)text : "";
        }
        status = reader(query->context, columns);
    }
    if (status == CAIRN_OK && code != SQLITE_DONE)
        status = failure(c);
    query->changed = !reader && sqlite3_changes(c->db) > 0;
    sqlite3_reset(*statement);
    return status;
}

static cairn_status run_all(struct connection *c, struct query *queries, size_t count,
                            row_reader *reader)
{
    sqlite3_busy_timeout(c->db, 1000 * (queries->brief ? BRIEF_SECONDS : PATIENCE_SECONDS));
    if (count == 1)
        return run_one(c, queries, reader);
    cairn_status status = execute(c, "BEGIN IMMEDIATE");
    for (size_t i = 0; i < count && status == CAIRN_OK; i++)
        status = run_one(c, &queries[i], reader);
    return end_transaction(c, status);
}

/* Journals come and go with writers, so each call looks afresh at how the file can be read. */
static cairn_status run_read_only(struct connection *c, struct query *queries, size_t count,
                                  row_reader *reader)
{
    bool locked;
    uint64_t before = cairn_last_change(c->path);
    cairn_status status = identify(c, NULL, cairn_sqlite_open_to_read(c, &locked));
    if (status == CAIRN_OK && count > 0)
        status = run_all(c, queries, count, reader);
    cairn_sqlite_disconnect(c);
    if (!locked && cairn_last_change(c->path) != before)
        return FAIL(CAIRN_SYSTEM, "%s changed while it was read without write access; try again",
                    c->label);
    return status;
}

static cairn_status run(void *connection, struct query *queries, size_t count, row_reader *reader)
{
    struct connection *c = connection;
    pthread_mutex_lock(&c->in_use);
    cairn_status status = (c->db ? run_all : run_read_only)(c, queries, count, reader);
    pthread_mutex_unlock(&c->in_use);
    return status;
}

static cairn_status open_file(void **connection, const char *path, unsigned flags)
{
    struct connection *c = *connection = calloc(1, sizeof *c);
    if (!c)
        return FAIL_MEMORY();
    cairn_sqlite_track(c);
    if (snprintf(c->label, sizeof c->label, "%s", path) >= PATH_MAX)
        return FAIL(CAIRN_INVALID, "the database's path is too long");
    cairn_status status = cairn_sqlite_locate(c, flags);
    if (status != CAIRN_OK)
        return status;
    pthread_mutex_lock(&c->in_use);
    status =
        cairn_sqlite_writable(c) ? connect_to_write(c, flags) : run_read_only(c, NULL, 0, NULL);
    pthread_mutex_unlock(&c->in_use);
    return status;
}

cairn_status cairn_sqlite_open_bare(void **connection)
{
    struct connection *c = *connection = calloc(1, sizeof *c);
    if (!c)
        return FAIL_MEMORY();
    cairn_sqlite_track(c);
    pthread_mutex_lock(&c->in_use);
    int code = sqlite3_open(":memory:", &c->db);
    pthread_mutex_unlock(&c->in_use);
    return code == SQLITE_OK ? CAIRN_OK : FAIL_MEMORY();
}

static void close_file(void *connection)
{
    struct connection *c = connection;
    pthread_mutex_lock(&c->in_use);
    cairn_sqlite_disconnect(c);
    pthread_mutex_unlock(&c->in_use);
    cairn_sqlite_untrack(c);
    free(c);
}

const struct driver cairn_sqlite = {open_file, close_file, run};
