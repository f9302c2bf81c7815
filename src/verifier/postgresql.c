/* The PostgreSQL driver: connecting, and finding or making the tables. */
#include "verifier/postgresql.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static void check_version(struct server *server, const char *version)
{
    if (server->status == CAIRN_OK)
        server->status = cairn_check_schema("the PostgreSQL database", version);
}

/* Checks our tables if they are there. Other tables may share the database. */
static bool lacks_tables(struct server *server)
{
    char found = *cairn_postgresql_ask(
        server,
        "SELECT max((relname = 'cairn_meta' AND attname = 'version')::int) FROM pg_class"
        " JOIN pg_attribute ON attrelid = pg_class.oid"
        " WHERE relname IN ('cairn_meta', 'cairn_records') AND pg_table_is_visible(pg_class.oid)",
        NULL);
    if (found == '1')
        check_version(server, cairn_postgresql_ask(server, "SELECT version FROM cairn_meta", NULL));
    else if (found)
        check_version(server, "");
    return !found;
}

/* A pooler may drop the connection's options, and with them a search path. */
static void check_search_path(struct server *server, const char *options)
{
    /* That which has our tables, or else that which would get them. */
    static const char schema_in_use[] =
        "SELECT COALESCE((SELECT relnamespace::regnamespace::text FROM pg_class"
        " WHERE oid = to_regclass('cairn_meta')), quote_ident(current_schema()))";
    char used[ANSWER_SIZE];
    stpcpy(used, cairn_postgresql_ask(server, schema_in_use, NULL));
    cairn_postgresql_ask(
        server,
        "SELECT set_config('search_path', replace(asked[1], chr(92), ''), true) FROM"
        " regexp_matches($1, $$(?i)search.path=((?:\\\\.|[^\\s\\\\])*)$$, 'g') AS asked",
        options);
    const char *wanted = cairn_postgresql_ask(server, schema_in_use, NULL);
    if (server->status == CAIRN_OK && strcmp(used, wanted) != 0)
        server->status =
            FAIL(CAIRN_FOREIGN,
                 "the pooler has dropped the connection's search_path, so the schema in use is %s; "
                 "run ALTER ROLE ... SET search_path = %s, and restart the pooler",
                 used[0] ? used : "none", wanted[0] ? wanted : "SCHEMA");
}

/* A second set of tables is a second verifier, which must not come about by accident. */
static void check_other_schemas(struct server *server)
{
    const char *schema = cairn_postgresql_ask(
        server,
        "SELECT relnamespace::regnamespace FROM pg_class WHERE relname = 'cairn_meta'"
        " AND (SELECT source FROM pg_settings WHERE name = 'search_path') <> 'client'",
        NULL);
    if (schema[0])
        server->status = FAIL(
            CAIRN_FOREIGN,
            "Cairn's tables are in the schema %s, which this role does not search or may not "
            "use; run ALTER ROLE ... SET search_path = %s, or without a pooler, add "
            "options=-csearch_path%%3D%s to the URL; another schema there is a separate verifier",
            schema, schema, schema);
}

/* Spare room in each page lets an update stay on its page, and so leave the indexes alone. */
static void create_tables(struct server *server)
{
    char key[TOKEN_SIZE];
    char sql[1280];
    server->status = cairn_make_token(key);
    snprintf(sql, sizeof sql,
             "CREATE OR REPLACE FUNCTION cairn_now() RETURNS bigint LANGUAGE sql AS"
             " 'SELECT (date_part(''epoch'', clock_timestamp()) * 1000)::bigint';" SCHEMA(
                 "COLLATE \"C\"", "WITH (fillfactor = 70)"),
             key);
    cairn_postgresql_ask(server, sql, NULL);
}

static void find_tables(struct server *server)
{
    if (!lacks_tables(server))
        return;
    /* Another host may be making them. */
    cairn_postgresql_ask(server, "SELECT pg_advisory_xact_lock(x'636169726e'::bigint)", NULL);
    if (!lacks_tables(server))
        return;
    check_other_schemas(server);
    if (server->status == CAIRN_OK && server->flags & CAIRN_CREATE)
        create_tables(server);
    else
        check_version(server, "");
}

static void ignore_notice(void *context, const char *message)
{
    (void)context, (void)message;
}

static cairn_status connect_server(struct server *server)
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
    server->status = cairn_postgresql_check_url(server);
    if (server->status != CAIRN_OK)
        return server->status;
    server->db = cairn_pq.connectdbParams(keys, values, true);
    server->session_patience = 0;
    server->prepared = 0;
    if (cairn_pq.status(server->db) != CONNECTION_OK || cairn_pq.setnonblocking(server->db, true)) {
        cairn_postgresql_fail(server, NULL);
        return server->status;
    }
    cairn_pq.setNoticeProcessor(server->db, ignore_notice, NULL);
    cairn_postgresql_begin(server);
    /* A pooler greets us with a process number of its own making. */
    const char *process = cairn_postgresql_ask(server, "SELECT pg_backend_pid()", NULL);
    server->pooled = strtol(process, NULL, 10) != cairn_pq.backendPID(server->db);
    const char *options = cairn_pq.options(server->db);
    if (server->pooled && options && options[0])
        check_search_path(server, options);
    find_tables(server);
    /* If the tables vanish later, that is an error, not a fresh start. */
    server->flags &= ~(unsigned)CAIRN_CREATE;
    cairn_postgresql_ask(server, "COMMIT", NULL);
    return server->status;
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
    return status == CAIRN_OK ? connect_server(server) : status;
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
    server->status = CAIRN_OK;
    server->brief = queries->brief;
    server->rolled_back = false;
    /* Callers take CAIRN_INVALID to be the fault of a name. */
    if (!server->db && connect_server(server) == CAIRN_INVALID)
        server->status = CAIRN_SYSTEM;
    if (server->status == CAIRN_OK && queries->statement == READ_ALL)
        cairn_postgresql_stream(server, queries, reader);
    else if (server->status == CAIRN_OK)
        cairn_postgresql_transact(server, queries, count, reader);
    if (server->status != CAIRN_OK)
        disconnect(server);
    return server->status;
}

const struct driver cairn_postgresql = {open_server, close_server, run};
