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
    int patience;         /* of the present call */
    int session_patience; /* for which the session has kept Cairn's settings, or 0 */
    double deadline;      /* of the present call */
    bool pooled;          /* each transaction may get another session, so none keeps anything */
    bool rolled_back;     /* the server has said that the present transaction failed */
    bool prepared[STATEMENT_COUNT];
};

/* Refuses a URL that is malformed, or that the environment would steer if the server is guarded.
 * Sets the server's usual patience. */
cairn_status cairn_postgresql_check_url(struct server *server);

/* Gives the cause of a failed result, or with NULL that of the connection. */
cairn_status cairn_postgresql_failure(struct server *server, const PGresult *result);

/* Opens a transaction with Cairn's settings, and starts the clock for it. */
cairn_status cairn_postgresql_begin(struct server *server);

/* Runs SQL in that transaction. Any `answer` gets the first value of the last result. Any
 * `parameter` is $1. */
cairn_status cairn_postgresql_execute(struct server *server, char answer[ANSWER_SIZE],
                                      const char *sql, const char *parameter);

/* Runs the queries as a transaction of their own, in one round trip. */
cairn_status cairn_postgresql_transact(struct server *server, struct query *queries, size_t count,
                                       row_reader *reader);

#endif
