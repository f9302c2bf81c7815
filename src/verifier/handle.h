/* A verifier's handle. */
#ifndef CAIRN_VERIFIER_HANDLE_H
#define CAIRN_VERIFIER_HANDLE_H

#include <sys/types.h>

#include "function/name.h"
#include "verifier/database.h"

struct cairn_verifier {
    const struct driver *driver;
    void *connection;
    pid_t owner;
    cairn_function *f; /* the one last used */
    char held_name[LONGEST_NAME + 1];
    char token[TOKEN_SIZE]; /* of the hold on that name */
};

cairn_status cairn_verifier_run(cairn_verifier *verifier, struct query *queries, size_t count,
                                row_reader *reader);

/* Makes verifier->f the link's function. */
cairn_status cairn_verifier_use(cairn_verifier *verifier, const cairn_link *link);

cairn_status cairn_check_name(const char *name);

/* Reads the columns anchor, latest and window. A name without a chain gets a window of 0. */
cairn_status cairn_parse_record(cairn_record *record, const char *const columns[MOST_COLUMNS]);

#endif
