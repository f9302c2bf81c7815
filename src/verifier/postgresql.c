/* The PostgreSQL driver. A call's queries go out as one pipeline, which is one transaction. */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "function/error.h"
#include "verifier/database.h"
#include "verifier/libpq.h"

/* Messages never quote the URL, which may hold a password. */
static const char label[] = "the PostgreSQL database";

struct connection {
    PGconn *db; /* NULL after a failure, until the next call */
    char *url;
    unsigned flags;
    bool prepared[STATEMENT_COUNT];
};

static cairn_status failure(const struct connection *c, const PGresult *result)
{
    const char *message = cairn_pq.resultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    if (!message)
        message = cairn_pq.errorMessage(c->db);
    return FAIL(CAIRN_SYSTEM, "PostgreSQL: %.*s", (int)strcspn(message, "\n"), message);
}

/* Takes the result of a lone command. If `text` is given, it gets the first value. */
static cairn_status settle(struct connection *c, PGresult *result, char text[24])
{
    ExecStatusType outcome = cairn_pq.resultStatus(result);
    cairn_status status =
        outcome == PGRES_COMMAND_OK || outcome == PGRES_TUPLES_OK ? CAIRN_OK : failure(c, result);
    if (text)
        snprintf(text, 24, "%s",
                 cairn_pq.ntuples(result) > 0 ? cairn_pq.getvalue(result, 0, 0) : "");
    cairn_pq.clear(result);
    return status;
}

static cairn_status execute(struct connection *c, const char *sql, char text[24])
{
    return settle(c, cairn_pq.exec(c->db, sql), text);
}

/* CAIRN_UNFINISHED if our tables are not there. Other tables may share the database. */
static cairn_status inspect(struct connection *c)
{
    char text[24];
    cairn_status status = execute(
        c,
        "SELECT max((relname = 'cairn_meta' AND attname = 'version')::int) FROM pg_class"
        " JOIN pg_attribute ON attrelid = pg_class.oid"
        " WHERE relname IN ('cairn_meta', 'cairn_records') AND pg_table_is_visible(pg_class.oid)",
        text);
    if (status != CAIRN_OK || !text[0])
        return status != CAIRN_OK ? status : CAIRN_UNFINISHED;
    if (text[0] == '0')
        return cairn_check_schema(label, NULL);
    status = execute(c, "SELECT version FROM cairn_meta", text);
    return status == CAIRN_OK ? cairn_check_schema(label, text) : status;
}

/* Spare room in each page lets an update stay on its page, and so leave the indexes alone. */
static cairn_status create_tables(struct connection *c)
{
    char key[TOKEN_SIZE];
    char sql[1280];
    cairn_status status = cairn_make_token(key);
    if (status == CAIRN_OK)
        status = execute(c, "BEGIN; SELECT pg_advisory_xact_lock(x'636169726e'::bigint)", NULL);
    /* Another host may have come first. */
    if (status == CAIRN_OK && (status = inspect(c)) == CAIRN_UNFINISHED) {
        snprintf(sql, sizeof sql,
                 "CREATE OR REPLACE FUNCTION cairn_now() RETURNS bigint LANGUAGE sql AS"
                 " 'SELECT (date_part(''epoch'', clock_timestamp()) * 1000)::bigint';" SCHEMA(
                     "COLLATE \"C\"", "WITH (fillfactor = 70)"),
                 key);
        status = execute(c, sql, NULL);
    }
    return status == CAIRN_OK ? execute(c, "COMMIT", NULL) : status;
}

static void ignore_notice(void *context, const char *message)
{
    (void)context, (void)message;
}

static cairn_status connect_server(struct connection *c)
{
    /* The URL may override what stands before it. */
    const char *const keys[] = {"connect_timeout",
                                "tcp_user_timeout",
                                "keepalives_idle",
                                "fallback_application_name",
                                "dbname",
                                "client_encoding",
                                NULL};
    const char *const values[] = {"10", "60000", "30", "cairn", c->url, "UTF8", NULL};
    memset(c->prepared, 0, sizeof c->prepared);
    c->db = cairn_pq.connectdbParams(keys, values, true);
    if (cairn_pq.status(c->db) != CONNECTION_OK)
        return failure(c, NULL);
    cairn_pq.setNoticeProcessor(c->db, ignore_notice, NULL);
    /* A plan made for a small table must still use the index once the table has grown. Stronger
     * settings of synchronous_commit stay as they are. */
    cairn_status status =
        execute(c,
                "SET default_transaction_isolation = 'read committed'; SET lock_timeout = '60s';"
                "SET enable_hashjoin = off; SET enable_mergejoin = off; SET enable_material = off;"
                "SELECT set_config('synchronous_commit', 'on', false)"
                " WHERE current_setting('synchronous_commit') = 'off'",
                NULL);
    if (status == CAIRN_OK)
        status = inspect(c);
    if (status == CAIRN_UNFINISHED)
        status = c->flags & CAIRN_CREATE ? create_tables(c) : cairn_check_schema(label, NULL);
    /* If the tables vanish later, that is an error, not a fresh start. */
    c->flags &= ~(unsigned)CAIRN_CREATE;
    return status;
}

static void disconnect(struct connection *c)
{
    if (c->db)
        cairn_pq.finish(c->db);
    c->db = NULL;
}

static cairn_status check_url(const char *url, unsigned flags)
{
    /* libpq would take part of such a password for a host, port or database, and quote it. */
    const char *authority = strstr(url, "://") + 3;
    const char *at = strrchr(authority, '@');
    PQconninfoOption *options = !at || authority + strcspn(authority, "@/?") == at
                                    ? cairn_pq.conninfoParse(url, NULL)
                                    : NULL;
    if (!options)
        return FAIL(CAIRN_INVALID,
                    "the PostgreSQL URL is malformed, or has an unknown parameter; "
                    "in a password, write @ as %%40, / as %%2F, ? as %%3F and %% as %%25");
    cairn_status status = CAIRN_OK;
    for (const PQconninfoOption *option = options; flags & CAIRN_GUARDED && option->keyword;
         option++)
        if (option->val && strcmp(option->keyword, "service") == 0)
            status = FAIL(CAIRN_INVALID, "refusing the database: the environment says where "
                                         "service= is looked up; put the host in the URL");
        else if (!option->val && option->envvar && getenv(option->envvar))
            status = FAIL(CAIRN_INVALID,
                          "refusing the database: %s is set, and would steer the connection",
                          option->envvar);
    cairn_pq.conninfoFree(options);
    return status;
}

static cairn_status open_server(void **connection, const char *url, unsigned flags)
{
    struct connection *c = *connection = calloc(1, sizeof *c);
    if (!c)
        return FAIL_MEMORY();
    c->flags = flags;
    c->url = strdup(url);
    cairn_status status = c->url ? cairn_load_libpq() : FAIL_MEMORY();
    if (status == CAIRN_OK)
        status = check_url(url, flags);
    return status == CAIRN_OK ? connect_server(c) : status;
}

static void close_server(void *connection)
{
    struct connection *c = connection;
    disconnect(c);
    if (c->url)
        cairn_wipe(c->url, strlen(c->url));
    free(c->url);
    free(c);
}

static cairn_status send_all(struct connection *c, const struct query *queries, size_t count)
{
    for (const struct query *query = queries; query < queries + count; query++) {
        const char name[] = {(char)('a' + query->statement), '\0'};
        if (!c->prepared[query->statement] &&
            settle(c, cairn_pq.prepare(c->db, name, cairn_statements[query->statement], 0, NULL),
                   NULL))
            return CAIRN_SYSTEM;
        c->prepared[query->statement] = true;
    }
    bool sent = cairn_pq.enterPipelineMode(c->db);
    for (const struct query *query = queries; sent && query < queries + count; query++) {
        const char name[] = {(char)('a' + query->statement), '\0'};
        int parameters = 0;
        while (parameters < MOST_PARAMETERS && query->parameters[parameters])
            parameters++;
        sent =
            cairn_pq.sendQueryPrepared(c->db, name, parameters, query->parameters, NULL, NULL, 0);
    }
    return sent && cairn_pq.pipelineSync(c->db) ? CAIRN_OK : failure(c, NULL);
}

static cairn_status receive(struct connection *c, struct query *query, row_reader *reader)
{
    PGresult *result = cairn_pq.getResult(c->db);
    cairn_status status = CAIRN_OK;
    if (cairn_pq.resultStatus(result) != (reader ? PGRES_TUPLES_OK : PGRES_COMMAND_OK))
        status = failure(c, result);
    query->changed = status == CAIRN_OK && !reader && strcmp(cairn_pq.cmdTuples(result), "0") != 0;
    for (int row = 0; status == CAIRN_OK && reader && row < cairn_pq.ntuples(result); row++) {
        const char *columns[MOST_COLUMNS];
        for (int i = 0; i < MOST_COLUMNS; i++)
            columns[i] = i < cairn_pq.nfields(result) ? cairn_pq.getvalue(result, row, i) : "";
        status = reader(query->context, columns);
    }
    cairn_pq.clear(result);
    /* Each query's results end with a null. */
    if (status == CAIRN_OK)
        cairn_pq.clear(cairn_pq.getResult(c->db));
    return status;
}

/* The commit comes with the sync, so only the answer to that makes the outcome known. */
static cairn_status receive_commit(struct connection *c)
{
    PGresult *result = cairn_pq.getResult(c->db);
    bool committed =
        cairn_pq.resultStatus(result) == PGRES_PIPELINE_SYNC && cairn_pq.exitPipelineMode(c->db);
    cairn_status status = committed ? CAIRN_OK : failure(c, result);
    cairn_pq.clear(result);
    return status;
}

/* A server that has gone away while we were idle need not cost a request. */
static bool still_connected(struct connection *c)
{
    struct pollfd server = {cairn_pq.socket(c->db), POLLIN, 0};
    while (poll(&server, 1, 0) > 0)
        if (!cairn_pq.consumeInput(c->db))
            return false;
    return true;
}

static cairn_status run(void *connection, struct query *queries, size_t count, row_reader *reader)
{
    struct connection *c = connection;
    if (c->db && !still_connected(c))
        disconnect(c);
    cairn_status status = c->db ? CAIRN_OK : connect_server(c);
    if (status == CAIRN_OK)
        status = send_all(c, queries, count);
    for (size_t i = 0; i < count && status == CAIRN_OK; i++)
        status = receive(c, &queries[i], reader);
    if (status == CAIRN_OK)
        status = receive_commit(c);
    if (status != CAIRN_OK)
        disconnect(c);
    return status;
}

const struct driver cairn_postgresql = {open_server, close_server, run};
