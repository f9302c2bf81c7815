/* The PostgreSQL driver: connecting, and finding or making the tables. */
#include "verifier/postgresql.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static const char label[] = "the PostgreSQL database";

/* `absent` is set if our tables are not there. Other tables may share the database. */
static cairn_status inspect(struct server *server, bool *absent)
{
    char answer[ANSWER_SIZE] = "";
    char version[ANSWER_SIZE] = "";
    cairn_status status = cairn_postgresql_execute(
        server, answer,
        "SELECT max((relname = 'cairn_meta' AND attname = 'version')::int) FROM pg_class"
        " JOIN pg_attribute ON attrelid = pg_class.oid"
        " WHERE relname IN ('cairn_meta', 'cairn_records') AND pg_table_is_visible(pg_class.oid)",
        NULL);
    *absent = status == CAIRN_OK && !answer[0];
    if (status == CAIRN_OK && answer[0] == '1')
        status = cairn_postgresql_execute(server, version, "SELECT version FROM cairn_meta", NULL);
    return status == CAIRN_OK && !*absent ? cairn_check_schema(label, version) : status;
}

/* The schema that has our tables, or else the one that would get them. */
#define SCHEMA_IN_USE                                                                              \
    "COALESCE((SELECT relnamespace::regnamespace::text FROM pg_class"                              \
    " WHERE oid = to_regclass('cairn_meta')), quote_ident(current_schema()), 'none')"

/* A pooler may drop the connection's options, and with them a search path. */
static cairn_status check_search_path(struct server *server)
{
    const char *options = cairn_pq.options(server->db);
    if (!server->pooled || !options || !options[0])
        return CAIRN_OK;
    char used[ANSWER_SIZE];
    char wanted[ANSWER_SIZE];
    cairn_status status = cairn_postgresql_execute(server, used, "SELECT " SCHEMA_IN_USE, NULL);
    if (status == CAIRN_OK)
        status = cairn_postgresql_execute(
            server, NULL,
            "SELECT set_config('search_path', replace(asked[1], chr(92), ''), true) FROM"
            " regexp_matches($1, $$(?i)search.path=((?:\\\\.|[^\\s\\\\])*)$$, 'g') AS asked",
            options);
    if (status == CAIRN_OK)
        status = cairn_postgresql_execute(server, wanted, "SELECT " SCHEMA_IN_USE, NULL);
    if (status != CAIRN_OK || strcmp(used, wanted) == 0)
        return status;
    return FAIL(CAIRN_FOREIGN,
                "the pooler has dropped the connection's search_path, so the schema in use is %s; "
                "run ALTER ROLE ... SET search_path = %s, and restart the pooler",
                used, strcmp(wanted, "none") == 0 ? "SCHEMA" : wanted);
}

/* A second set of tables is a second verifier, which must not come about by accident. */
static cairn_status check_other_schemas(struct server *server)
{
    char schema[ANSWER_SIZE];
    cairn_status status = cairn_postgresql_execute(
        server, schema,
        "SELECT relnamespace::regnamespace FROM pg_class WHERE relname = 'cairn_meta'"
        " AND (SELECT source FROM pg_settings WHERE name = 'search_path') <> 'client'",
        NULL);
    if (status != CAIRN_OK || !schema[0])
        return status;
    return FAIL(
        CAIRN_FOREIGN,
        "Cairn's tables are in the schema %s, which this role does not search or may not "
        "use; run ALTER ROLE ... SET search_path = %s, or without a pooler, add "
        "options=-csearch_path%%3D%s to the URL; another schema there is a separate verifier",
        schema, schema, schema);
}

/* Spare room in each page lets an update stay on its page, and so leave the indexes alone. */
static cairn_status create_tables(struct server *server)
{
    char key[TOKEN_SIZE];
    char sql[1280];
    cairn_status status = cairn_make_token(key);
    snprintf(sql, sizeof sql,
             "CREATE OR REPLACE FUNCTION cairn_now() RETURNS bigint LANGUAGE sql AS"
             " 'SELECT (date_part(''epoch'', clock_timestamp()) * 1000)::bigint';" SCHEMA(
                 "COLLATE \"C\"", "WITH (fillfactor = 70)"),
             key);
    return status == CAIRN_OK ? cairn_postgresql_execute(server, NULL, sql, NULL) : status;
}

static cairn_status find_tables(struct server *server)
{
    bool absent;
    cairn_status status = inspect(server, &absent);
    if (!absent)
        return status;
    /* Another host may be making them. */
    status = cairn_postgresql_execute(server, NULL,
                                      "SELECT pg_advisory_xact_lock(x'636169726e'::bigint)", NULL);
    if (status == CAIRN_OK)
        status = inspect(server, &absent);
    if (status == CAIRN_OK && absent)
        status = check_other_schemas(server);
    if (status != CAIRN_OK || !absent)
        return status;
    return server->flags & CAIRN_CREATE ? create_tables(server) : cairn_check_schema(label, "");
}

/* A pooler greets us with a process number of its own making. */
static cairn_status detect_pooler(struct server *server)
{
    char process[ANSWER_SIZE] = "";
    cairn_status status =
        cairn_postgresql_execute(server, process, "SELECT pg_backend_pid()", NULL);
    server->pooled = strtol(process, NULL, 10) != cairn_pq.backendPID(server->db);
    server->session_patience = 0;
    memset(server->prepared, 0, sizeof server->prepared);
    return status;
}

static void ignore_notice(void *context, const char *message)
{
    (void)context, (void)message;
}

/* A brief call leaves the server half of its time. */
static void set_patience(struct server *server, bool brief)
{
    server->patience = brief ? 2 * BRIEF_SECONDS : server->usual_patience;
}

static cairn_status connect_server(struct server *server, bool brief)
{
    /* The URL may override what stands before it. */
    const char *const keys[] = {"connect_timeout",
                                "tcp_user_timeout",
                                "keepalives_idle",
                                "fallback_application_name",
                                "dbname",
                                "client_encoding",
                                NULL};
    const char *const values[] = {"10", "60000", "30", "cairn", server->url, "UTF8", NULL};
    cairn_status status = cairn_postgresql_check_url(server);
    if (status != CAIRN_OK)
        return status;
    set_patience(server, brief);
    server->db = cairn_pq.connectdbParams(keys, values, true);
    if (cairn_pq.status(server->db) != CONNECTION_OK || cairn_pq.setnonblocking(server->db, true))
        return cairn_postgresql_failure(server, NULL);
    cairn_pq.setNoticeProcessor(server->db, ignore_notice, NULL);
    status = cairn_postgresql_begin(server);
    if (status == CAIRN_OK)
        status = detect_pooler(server);
    if (status == CAIRN_OK)
        status = check_search_path(server);
    if (status == CAIRN_OK)
        status = find_tables(server);
    /* If the tables vanish later, that is an error, not a fresh start. */
    server->flags &= ~(unsigned)CAIRN_CREATE;
    return status == CAIRN_OK ? cairn_postgresql_execute(server, NULL, "COMMIT", NULL) : status;
}

static void disconnect(struct server *server)
{
    if (server->db)
        cairn_pq.finish(server->db);
    server->db = NULL;
}

static cairn_status open_server(void **connection, const char *url, unsigned flags)
{
    struct server *server = *connection = calloc(1, sizeof *server);
    if (!server)
        return FAIL_MEMORY();
    server->flags = flags;
    server->url = strdup(url);
    cairn_status status = server->url ? cairn_load_libpq() : FAIL_MEMORY();
    return status == CAIRN_OK ? connect_server(server, false) : status;
}

static void close_server(void *connection)
{
    struct server *server = connection;
    disconnect(server);
    if (server->url)
        cairn_wipe(server->url, strlen(server->url));
    free(server->url);
    free(server);
}

/* A server that has gone away while we were idle need not cost a request. Its last words come
 * first, and then the end. */
static bool still_connected(struct server *server)
{
    struct pollfd socket = {cairn_pq.socket(server->db), POLLIN, 0};
    for (int reads = 0; reads < 8 && poll(&socket, 1, 0) > 0; reads++)
        if (!cairn_pq.consumeInput(server->db))
            return false;
    return true;
}

static cairn_status run(void *connection, struct query *queries, size_t count, row_reader *reader)
{
    struct server *server = connection;
    if (server->db && !still_connected(server))
        disconnect(server);
    /* Callers take CAIRN_INVALID to be the fault of a name. */
    set_patience(server, queries->brief);
    cairn_status status = server->db ? CAIRN_OK : connect_server(server, queries->brief);
    if (status == CAIRN_INVALID)
        status = CAIRN_SYSTEM;
    if (status == CAIRN_OK)
        status = cairn_postgresql_transact(server, queries, count, reader);
    if (status != CAIRN_OK)
        disconnect(server);
    return status;
}

const struct driver cairn_postgresql = {open_server, close_server, run};
