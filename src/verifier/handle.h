/* A verifier's handle. */
#ifndef CAIRN_VERIFIER_HANDLE_H
#define CAIRN_VERIFIER_HANDLE_H

#include <pthread.h>
#include <sys/types.h>

#include "verifier/record.h"

enum {
    QUICK_WINDOW = 1 << 18 /* well under a second of hashing, for any function */
};

#define FAIL_NOT_ENROLLED(name) FAIL(CAIRN_UNKNOWN_NAME, "%s is not enrolled", name)
#define FAIL_UNFINISHED() FAIL(CAIRN_UNFINISHED, "the request is not decided yet")

/* A record as callers get it, with the link that it may point to. */
struct shown_record {
    cairn_record record;
    cairn_link successor;
};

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
    struct chain model;        /* the real chain that a login for an unknown name imitates */
    struct shown_record found; /* by the latest cairn_verifier_find */
};

/* Whether the handle is open, in this process. */
cairn_status cairn_check_handle(const cairn_verifier *verifier);

cairn_status cairn_verifier_run(cairn_verifier *verifier, struct query *queries, size_t count,
                                row_reader *reader);

/* Makes verifier->f the link's function. */
cairn_status cairn_verifier_use(cairn_verifier *verifier, const cairn_link *link);

/* Holds the name for `seconds`, or until soon after this process ends. */
cairn_status cairn_take_hold(cairn_verifier *verifier, const char *name, unsigned seconds);

/* If a hold on the name has lapsed, waits two seconds for its renewal, and otherwise ends it. */
cairn_status cairn_end_abandoned_hold(cairn_verifier *verifier, const char *name);

#endif
