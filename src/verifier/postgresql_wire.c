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

/* A brief call leaves the server half of its time. */
static int patience_of(const struct server *server)
{
    return server->brief ? 2 * BRIEF_SECONDS : server->usual_patience;
}

/* A plan made for a small table must still use the index once the table has grown. Stronger
 * settings of synchronous_commit stay as they are. Unless `kept`, they last one transaction. */
static char *settings(char sql[SETTINGS_SIZE], const struct server *server, bool kept)
{
    int seconds = patience_of(server);
    int milliseconds =
        seconds > 2 * SPARE_SECONDS ? 1000 * (seconds - SPARE_SECONDS) : 500 * seconds;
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

void cairn_postgresql_fail(struct server *server, const PGresult *result)
{
    static const char untranslatable_character[] = "22P05";
    static const char division_by_zero[] = "22012";
    const char *message = cairn_pq.resultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    if (!message)
        message = cairn_pq.errorMessage(server->db);
    if (has_field(result, PG_DIAG_SQLSTATE, division_by_zero))
        message = "the transaction took too long, and was rolled back";
    server->rolled_back = has_field(result, PG_DIAG_SEVERITY_NONLOCALIZED, "ERROR");
    server->status =
        has_field(result, PG_DIAG_SQLSTATE, untranslatable_character)
            ? FAIL(CAIRN_INVALID, "the PostgreSQL database's encoding, %s, cannot hold the name",
                   cairn_pq.parameterStatus(server->db, "server_encoding"))
            : FAIL(CAIRN_SYSTEM, "PostgreSQL: %.*s", (int)strcspn(message, "\n"), message);
}

static void expect(struct server *server, bool done)
{
    if (!done && server->status == CAIRN_OK)
        cairn_postgresql_fail(server, NULL);
}

/* Sends what is queued and reads what comes, until the next result can be had without blocking. */
static void await_result(struct server *server)
{
    while (server->status == CAIRN_OK && cairn_pq.isBusy(server->db)) {
        int unsent = cairn_pq.flush(server->db);
        double left = server->deadline - seconds_now();
        struct pollfd socket = {cairn_pq.socket(server->db), unsent ? POLLIN | POLLOUT : POLLIN, 0};
        /* Flushing reads too. */
        if (unsent < 0 || !cairn_pq.isBusy(server->db))
            expect(server, unsent >= 0);
        else if (left <= 0)
            server->status =
                FAIL(CAIRN_SYSTEM, "PostgreSQL gave no answer in %d seconds", patience_of(server));
        else if (poll(&socket, 1, (int)(1000 * left) + 1) < 0 && errno != EINTR)
            server->status = FAIL(CAIRN_SYSTEM, "cannot wait for PostgreSQL: %s", strerror(errno));
        else
            expect(server, cairn_pq.consumeInput(server->db));
    }
}

/* Returns a result for the caller to clear, or NULL at the end of a command or after a failure. */
static PGresult *next_result(struct server *server)
{
    await_result(server);
    PGresult *result = server->status == CAIRN_OK ? cairn_pq.getResult(server->db) : NULL;
    ExecStatusType outcome = cairn_pq.resultStatus(result);
    if (!result || outcome == PGRES_COMMAND_OK || outcome == PGRES_TUPLES_OK ||
        outcome == PGRES_PIPELINE_SYNC)
        return result;
    cairn_postgresql_fail(server, result);
    cairn_pq.clear(result);
    return NULL;
}

/* Returns the last result of a command that has been sent, for the caller to clear. */
static PGresult *last_result(struct server *server)
{
    PGresult *last = NULL;
    for (PGresult *result; (result = next_result(server)); last = result)
        cairn_pq.clear(last);
    expect(server, last != NULL);
    return last;
}

static bool send_plain(struct server *server, const char *sql, const char *parameter)
{
    return cairn_pq.sendQueryParams(server->db, sql, parameter != NULL, NULL, &parameter, NULL,
                                    NULL, 0);
}

/* Without a parameter, `sql` may be several statements. */
static PGresult *execute(struct server *server, const char *sql, const char *parameter)
{
    if (server->status == CAIRN_OK)
        expect(server, parameter ? send_plain(server, sql, parameter)
                                 : cairn_pq.sendQuery(server->db, sql));
    return last_result(server);
}

const char *cairn_postgresql_ask(struct server *server, const char *sql, const char *parameter)
{
    PGresult *result = execute(server, sql, parameter);
    bool answered = server->status == CAIRN_OK && cairn_pq.ntuples(result) > 0;
    snprintf(server->answer, ANSWER_SIZE, "%s", answered ? cairn_pq.getvalue(result, 0, 0) : "");
    cairn_pq.clear(result);
    return server->answer;
}

void cairn_postgresql_begin(struct server *server)
{
    char sql[sizeof BEGIN + SETTINGS_SIZE];
    settings(stpcpy(sql, BEGIN ";"), server, false);
    server->deadline = seconds_now() + patience_of(server);
    cairn_postgresql_ask(server, sql, NULL);
}

/* Behind a pooler there is only the unnamed statement, which lasts until the next is prepared. */
static bool send_prepared(struct server *server, const struct query *query)
{
    const char name[] = {(char)(server->pooled ? 0 : 'a' + query->statement), '\0'};
    unsigned bit = 1U << query->statement;
    if (!(server->prepared & bit) &&
        !cairn_pq.sendPrepare(server->db, name, cairn_statements[query->statement], 0, NULL))
        return false;
    server->prepared = server->pooled ? bit : server->prepared | bit;
    int count = 0;
    while (count < MOST_PARAMETERS && query->parameters[count])
        count++;
    return cairn_pq.sendQueryPrepared(server->db, name, count, query->parameters, NULL, NULL, 0);
}

static bool send_all(struct server *server, const struct query *queries, size_t count,
                     bool has_settings)
{
    char sql[SETTINGS_SIZE];
    if (server->pooled)
        server->prepared = 0;
    bool sent = cairn_pq.enterPipelineMode(server->db);
    if (sent && !has_settings)
        sent = send_plain(server, BEGIN, NULL) &&
               send_plain(server, settings(sql, server, !server->pooled), NULL);
    for (size_t i = 0; sent && i < count; i++)
        sent = send_prepared(server, &queries[i]);
    return sent && (count == 1 || send_plain(server, CHECK_TIME, NULL)) &&
           (has_settings || send_plain(server, "COMMIT", NULL)) &&
           cairn_pq.pipelineSync(server->db);
}

/* Clears the result, and returns how many rows it had. */
static int read_rows(struct server *server, PGresult *result, struct query *query,
                     row_reader *reader)
{
    int rows = cairn_pq.ntuples(result);
    query->changed = result && !reader && strcmp(cairn_pq.cmdTuples(result), "0") != 0;
    for (int row = 0; server->status == CAIRN_OK && reader && row < rows; row++) {
        const char *columns[RESULT_COLUMNS];
        for (int i = 0; i < RESULT_COLUMNS; i++)
            columns[i] = i < cairn_pq.nfields(result) ? cairn_pq.getvalue(result, row, i) : "";
        server->status = reader(query->context, columns);
    }
    cairn_pq.clear(result);
    return rows;
}

/* Takes one query's result. Any that preparing it gave comes first, and names no command. */
static void receive(struct server *server, struct query *query, row_reader *reader)
{
    PGresult *result = last_result(server);
    if (result && !cairn_pq.cmdStatus(result)[0]) {
        cairn_pq.clear(result);
        result = last_result(server);
    }
    read_rows(server, result, query, reader);
}

/* Each fetch gets a deadline of its own, since the reader may have waited for its own reader. */
void cairn_postgresql_stream(struct server *server, struct query *query, row_reader *reader)
{
    char sql[512];
    snprintf(sql, sizeof sql, "DECLARE records NO SCROLL CURSOR FOR %s",
             cairn_statements[query->statement]);
    cairn_postgresql_begin(server);
    cairn_postgresql_ask(server, sql, NULL);
    while (read_rows(server, execute(server, "FETCH 250 FROM records", NULL), query, reader) > 0)
        server->deadline = seconds_now() + patience_of(server);
    cairn_postgresql_ask(server, "COMMIT", NULL);
}

void cairn_postgresql_transact(struct server *server, struct query *queries, size_t count,
                               row_reader *reader)
{
    /* A session of our own keeps its settings, and then the pipeline is transaction enough. */
    bool has_settings = server->session_patience == patience_of(server);
    size_t before = has_settings ? 0 : 2;               /* BEGIN and the settings */
    size_t after = (size_t)(count > 1) + !has_settings; /* CHECK_TIME and COMMIT */
    server->deadline = seconds_now() + patience_of(server);
    expect(server, send_all(server, queries, count, has_settings));
    for (size_t i = 0; i < before + count + after; i++) {
        if (i >= before && i < before + count)
            receive(server, &queries[i - before], reader);
        else
            cairn_pq.clear(last_result(server));
    }
    cairn_pq.clear(next_result(server)); /* the pipeline's end */
    expect(server, cairn_pq.exitPipelineMode(server->db));
    server->session_patience = server->pooled ? 0 : patience_of(server);
    if (server->status != CAIRN_OK && !reader && !server->rolled_back)
        cairn_private_explain("%s" OUTCOME_UNKNOWN, cairn_last_error());
}
