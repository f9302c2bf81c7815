/* Talking to a PostgreSQL server: never past a deadline, and leaving nothing in a shared session.
 */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "platform/clock.h"
#include "verifier/postgresql.h"

/* A compare-and-swap needs no more, and a standby allows no more than repeatable reads. */
#define BEGIN "BEGIN ISOLATION LEVEL READ COMMITTED"

/* The server's time limit is for each statement. This one fails if those before it have together
 * taken longer, so that a transaction is not committed after we have stopped waiting. */
#define CHECK_TIME                                                                                 \
    "SELECT 1 / (clock_timestamp() < now() + current_setting('statement_timeout')::interval)::int"

enum {
    SETTINGS_SIZE = 512,
    SPARE_SECONDS = 2 /* for the server's answer to reach us once it has given up */
};

/* A plan made for a small table must still use the index once the table has grown. Stronger
 * settings of synchronous_commit stay as they are. Unless `kept`, these last for one transaction.
 */
static char *settings(char sql[SETTINGS_SIZE], const struct server *server, bool kept)
{
    int milliseconds = server->patience > 2 * SPARE_SECONDS
                           ? 1000 * (server->patience - SPARE_SECONDS)
                           : 500 * server->patience;
    snprintf(
        sql, SETTINGS_SIZE,
        "SELECT set_config(name, value, %s) FROM (VALUES ('statement_timeout', '%d'),"
        " ('lock_timeout', '0'), ('enable_hashjoin', 'off'), ('enable_mergejoin', 'off'),"
        " ('enable_material', 'off'), ('default_transaction_isolation', 'read committed'),"
        " ('synchronous_commit', COALESCE(NULLIF(current_setting('synchronous_commit'), 'off'),"
        " 'on'))) AS s (name, value)",
        kept ? "false" : "true", milliseconds);
    return sql;
}

static bool has_field(const PGresult *result, int field, const char *text)
{
    const char *found = cairn_pq.resultErrorField(result, field);
    return found && strcmp(found, text) == 0;
}

cairn_status cairn_postgresql_failure(struct server *server, const PGresult *result)
{
    static const char untranslatable_character[] = "22P05";
    static const char division_by_zero[] = "22012";
    server->rolled_back = has_field(result, PG_DIAG_SEVERITY_NONLOCALIZED, "ERROR");
    if (has_field(result, PG_DIAG_SQLSTATE, untranslatable_character))
        return FAIL(CAIRN_INVALID, "the PostgreSQL database's encoding, %s, cannot hold the name",
                    cairn_pq.parameterStatus(server->db, "server_encoding"));
    if (has_field(result, PG_DIAG_SQLSTATE, division_by_zero))
        return FAIL(CAIRN_SYSTEM, "PostgreSQL took too long, and has changed nothing");
    const char *message = cairn_pq.resultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    if (!message)
        message = cairn_pq.errorMessage(server->db);
    return FAIL(CAIRN_SYSTEM, "PostgreSQL: %.*s", (int)strcspn(message, "\n"), message);
}

/* Sends what is queued and reads what comes, until the next result can be had without blocking. */
static cairn_status await_result(struct server *server)
{
    while (cairn_pq.isBusy(server->db)) {
        int unsent = cairn_pq.flush(server->db);
        double left = server->deadline - seconds_now();
        /* Flushing reads too. */
        if (unsent >= 0 && !cairn_pq.isBusy(server->db))
            break;
        if (left <= 0)
            return FAIL(CAIRN_SYSTEM, "PostgreSQL gave no answer in %d seconds", server->patience);
        struct pollfd socket = {cairn_pq.socket(server->db), unsent ? POLLIN | POLLOUT : POLLIN, 0};
        if (unsent >= 0 && poll(&socket, 1, (int)(1000 * left) + 1) < 0 && errno != EINTR)
            return FAIL(CAIRN_SYSTEM, "cannot wait for PostgreSQL: %s", strerror(errno));
        if (unsent < 0 || !cairn_pq.consumeInput(server->db))
            return cairn_postgresql_failure(server, NULL);
    }
    return CAIRN_OK;
}

/* Gives a result that succeeded, for the caller to clear, or the NULL that ends a command. */
static cairn_status next_result(struct server *server, PGresult **result)
{
    cairn_status status = await_result(server);
    *result = status == CAIRN_OK ? cairn_pq.getResult(server->db) : NULL;
    ExecStatusType outcome = cairn_pq.resultStatus(*result);
    if (!*result || outcome == PGRES_COMMAND_OK || outcome == PGRES_TUPLES_OK ||
        outcome == PGRES_PIPELINE_SYNC)
        return status;
    status = cairn_postgresql_failure(server, *result);
    cairn_pq.clear(*result);
    *result = NULL;
    return status;
}

cairn_status cairn_postgresql_execute(struct server *server, char answer[ANSWER_SIZE],
                                      const char *sql, const char *parameter)
{
    if (parameter ? !cairn_pq.sendQueryParams(server->db, sql, 1, NULL, &parameter, NULL, NULL, 0)
                  : !cairn_pq.sendQuery(server->db, sql))
        return cairn_postgresql_failure(server, NULL);
    PGresult *result;
    cairn_status status;
    while ((status = next_result(server, &result)) == CAIRN_OK && result) {
        if (answer)
            snprintf(answer, ANSWER_SIZE, "%s",
                     cairn_pq.ntuples(result) > 0 ? cairn_pq.getvalue(result, 0, 0) : "");
        cairn_pq.clear(result);
    }
    return status;
}

cairn_status cairn_postgresql_begin(struct server *server)
{
    char sql[sizeof BEGIN + SETTINGS_SIZE];
    settings(stpcpy(sql, BEGIN ";"), server, false);
    server->deadline = seconds_now() + server->patience;
    return cairn_postgresql_execute(server, NULL, sql, NULL);
}

static bool send_plain(struct server *server, const char *sql)
{
    return cairn_pq.sendQueryParams(server->db, sql, 0, NULL, NULL, NULL, NULL, 0);
}

/* Behind a pooler there is only the unnamed statement, which lasts until the next is prepared. */
static bool send_prepared(struct server *server, size_t slot, const char *sql,
                          const char *const parameters[MOST_PARAMETERS])
{
    const char name[] = {(char)(server->pooled ? 0 : 'a' + slot), '\0'};
    if (!server->prepared[slot]) {
        if (!cairn_pq.sendPrepare(server->db, name, sql, 0, NULL))
            return false;
        if (server->pooled)
            memset(server->prepared, 0, sizeof server->prepared);
        server->prepared[slot] = true;
    }
    int count = 0;
    while (count < MOST_PARAMETERS && parameters[count])
        count++;
    return cairn_pq.sendQueryPrepared(server->db, name, count, parameters, NULL, NULL, 0);
}

static bool send_all(struct server *server, const struct query *queries, size_t count,
                     bool has_settings)
{
    char sql[SETTINGS_SIZE];
    if (server->pooled)
        memset(server->prepared, 0, sizeof server->prepared);
    bool sent = cairn_pq.enterPipelineMode(server->db);
    if (sent && !has_settings)
        sent =
            send_plain(server, BEGIN) && send_plain(server, settings(sql, server, !server->pooled));
    for (const struct query *query = queries; sent && query < queries + count; query++)
        sent = send_prepared(server, query->statement, cairn_statements[query->statement],
                             query->parameters);
    return sent && (count == 1 || send_plain(server, CHECK_TIME)) &&
           (has_settings || send_plain(server, "COMMIT")) && cairn_pq.pipelineSync(server->db);
}

static cairn_status read_rows(PGresult *result, struct query *query, row_reader *reader)
{
    cairn_status status = CAIRN_OK;
    query->changed = !reader && strcmp(cairn_pq.cmdTuples(result), "0") != 0;
    for (int row = 0; status == CAIRN_OK && reader && row < cairn_pq.ntuples(result); row++) {
        const char *columns[MOST_COLUMNS];
        for (int i = 0; i < MOST_COLUMNS; i++)
            columns[i] = i < cairn_pq.nfields(result) ? cairn_pq.getvalue(result, row, i) : "";
        status = reader(query->context, columns);
    }
    return status;
}

/* Takes one command's result. Any that preparing it gave comes first, and names no command. */
static cairn_status receive(struct server *server, struct query *query, row_reader *reader)
{
    cairn_status status = CAIRN_OK;
    for (bool preparing = true; preparing && status == CAIRN_OK;) {
        PGresult *result;
        status = next_result(server, &result);
        if (!result)
            return status != CAIRN_OK ? status : cairn_postgresql_failure(server, NULL);
        preparing = !cairn_pq.cmdStatus(result)[0];
        if (!preparing && query)
            status = read_rows(result, query, reader);
        cairn_pq.clear(result);
        if (status == CAIRN_OK)
            status = next_result(server, &result);
    }
    return status;
}

/* A cursor keeps its snapshot, and each fetch gets a deadline of its own. */
static cairn_status stream(struct server *server, struct query *query, row_reader *reader)
{
    char sql[512];
    snprintf(sql, sizeof sql, "DECLARE records NO SCROLL CURSOR FOR %s",
             cairn_statements[query->statement]);
    cairn_status status = cairn_postgresql_begin(server);
    if (status == CAIRN_OK)
        status = cairn_postgresql_execute(server, NULL, sql, NULL);
    for (bool more = true; more && status == CAIRN_OK;) {
        PGresult *result = NULL;
        server->deadline = seconds_now() + server->patience;
        status = cairn_pq.sendQuery(server->db, "FETCH 250 FROM records")
                     ? next_result(server, &result)
                     : cairn_postgresql_failure(server, NULL);
        more = cairn_pq.ntuples(result) > 0;
        if (status == CAIRN_OK)
            status = read_rows(result, query, reader);
        cairn_pq.clear(result);
        /* The reader may have waited for its own reader. */
        server->deadline = seconds_now() + server->patience;
        if (status == CAIRN_OK)
            status = next_result(server, &result);
    }
    return status == CAIRN_OK ? cairn_postgresql_execute(server, NULL, "COMMIT", NULL) : status;
}

cairn_status cairn_postgresql_transact(struct server *server, struct query *queries, size_t count,
                                       row_reader *reader)
{
    if (queries->statement == READ_ALL)
        return stream(server, queries, reader);
    /* A session of our own keeps its settings, and then the pipeline is transaction enough. */
    bool has_settings = server->session_patience == server->patience;
    size_t before = has_settings ? 0 : 2;               /* BEGIN and the settings */
    size_t after = (size_t)(count > 1) + !has_settings; /* CHECK_TIME and COMMIT */
    server->deadline = seconds_now() + server->patience;
    server->rolled_back = false;
    cairn_status status = send_all(server, queries, count, has_settings)
                              ? CAIRN_OK
                              : cairn_postgresql_failure(server, NULL);
    for (size_t i = 0; i < before + count + after && status == CAIRN_OK; i++)
        status = receive(server, i >= before && i < before + count ? &queries[i - before] : NULL,
                         reader);
    PGresult *sync = NULL;
    if (status == CAIRN_OK)
        status = next_result(server, &sync);
    cairn_pq.clear(sync);
    if (status == CAIRN_OK && !cairn_pq.exitPipelineMode(server->db))
        status = cairn_postgresql_failure(server, NULL);
    server->session_patience = server->pooled ? 0 : server->patience;
    if (status != CAIRN_OK && !reader && !server->rolled_back)
        return FAIL(status, "%s" OUTCOME_UNKNOWN, cairn_last_error());
    return status;
}
