/* Settling requests: read each name's row, decide with no lock held, then swap the rows in one
 * transaction. A name whose row has changed meanwhile is read and decided again. */
#ifndef CAIRN_VERIFIER_BATCH_H
#define CAIRN_VERIFIER_BATCH_H

#include "verifier/handle.h"

/* A name's row, while its requests are decided. */
struct draft {
    cairn_record record; /* with a window of 0 if the name has no chain */
    char *history;       /* links of earlier chains, each followed by a newline */
    const char *token;   /* this handle's hold on the name, or "" */
    char holder[TOKEN_SIZE];
    bool advanced; /* record.latest has moved */
    bool replaced; /* the chain itself has changed */
};

struct job {
    /* Changes the draft only if it returns CAIRN_OK. */
    cairn_status (*decide)(cairn_verifier *verifier, struct draft *draft, cairn_request *request,
                           const struct job *job);
    unsigned flags;
    uint64_t window;
    bool reads_history;
    bool heeds_holds;
};

cairn_status cairn_settle(cairn_verifier *verifier, cairn_request *requests, size_t count,
                          const struct job *job);

/* Answers every request with `status` and the latest message, so that none is left looking good. */
cairn_status cairn_refuse_all(cairn_request *requests, size_t count, cairn_status status);

/* Gives the name a new chain, or none for NULL. A chain that it has had is CAIRN_REUSED. */
cairn_status cairn_replace_chain(cairn_verifier *verifier, struct draft *draft,
                                 const cairn_link *anchor, uint64_t window);

#endif
