/* What the PostgreSQL driver's files share. No message quotes the URL, which may hold a password.
 */
#ifndef CAIRN_VERIFIER_POSTGRESQL_H
#define CAIRN_VERIFIER_POSTGRESQL_H

#include "verifier/database.h"
#include "verifier/libpq.h"

enum {
    ANSWER_SIZE = 64 /* holds any identifier */
};

struct server {
    PGconn *db; /* NULL after a failure, until the next call */
    char *url;
    unsigned flags;
    int usual_patience;   /* in seconds */
    int session_patience; /* for which the session has kept Cairn's settings, or 0 */
    bool pooled;          /* each transaction may get another session, so none keeps anything */
    unsigned prepared;    /* a bit for each statement */
    /* Of the present call: */
    cairn_status status; /* once it has failed, its further steps do nothing */
    bool brief;
    bool rolled_back; /* the server itself has reported the failure */
    double deadline;
    char answer[ANSWER_SIZE];
};

/* Refuses a URL that is malformed, or that the environment would steer if the server is guarded.
 * Sets the server's usual patience. */
cairn_status cairn_postgresql_check_url(struct server *server);

/* Fails the call with the cause of a result, or with NULL that of the connection. */
void cairn_postgresql_fail(struct server *server, const PGresult *result);

/* Opens a transaction with Cairn's settings, and starts the clock for it. */
void cairn_postgresql_begin(struct server *server);

/* Runs SQL in that transaction, with any `parameter` as $1. Returns the first value of its result,
 * which lasts until the next call, or "" if it has none or has failed. */
const char *cairn_postgresql_ask(struct server *server, const char *sql, const char *parameter);

/* Runs the queries as a transaction of their own, in one round trip. */
void cairn_postgresql_transact(struct server *server, struct query *queries, size_t count,
                               row_reader *reader);

/* Runs a query from one snapshot, without holding all its rows at once. */
void cairn_postgresql_stream(struct server *server, struct query *query, row_reader *reader);

#endif
