/* A verifier's handle. */
#ifndef CAIRN_VERIFIER_HANDLE_H
#define CAIRN_VERIFIER_HANDLE_H

#include <pthread.h>
#include <sys/types.h>

#include "base/printable.h"
#include "verifier/database.h"

/* A login's claim on its name. */
struct hold {
    char name[LONGEST_NAME + 1]; /* empty without a login */
    char token[TOKEN_SIZE];
    double end;    /* by seconds_now */
    bool renewing; /* there is a thread */
    pthread_t thread;
    int stop_pipe[2]; /* a byte in it ends the thread */
};

struct cairn_verifier {
    const struct driver *driver;
    void *connection;
    pthread_mutex_t connection_mutex; /* the hold's thread shares the connection */
    pid_t owner;
    cairn_function *f; /* the one last used */
    struct hold hold;
    cairn_record model;           /* the real record that a login for an unknown name imitates */
    cairn_record found_successor; /* of the record that was last found */
};

cairn_status cairn_verifier_run(cairn_verifier *verifier, struct query *queries, size_t count,
                                row_reader *reader);

/* Makes verifier->f the link's function. */
cairn_status cairn_verifier_use(cairn_verifier *verifier, const cairn_link *link);

/* Holds the name for `seconds`, or until soon after this process ends. */
cairn_status cairn_take_hold(cairn_verifier *verifier, const char *name, unsigned seconds);
void cairn_drop_hold(cairn_verifier *verifier);

/* If a hold on the name has lapsed, waits about two seconds for its renewal, and otherwise ends it.
 */
cairn_status cairn_end_abandoned_hold(cairn_verifier *verifier, const char *name);

cairn_status cairn_check_name(const char *name);

/* Reads the columns anchor, latest and window. A name without a chain gets a window of 0. */
cairn_status cairn_parse_record(cairn_record *record, const char *const columns[MOST_COLUMNS]);

/* Reads all columns, with the name as the key. The record points to the successor's anchor. */
cairn_status cairn_parse_named(cairn_record *record, cairn_record *successor,
                               const char *const columns[MOST_COLUMNS]);

#endif
