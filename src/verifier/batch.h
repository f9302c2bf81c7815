/* Serving requests: read each name's record, decide with no lock held, then swap the records in one
 * transaction. A name whose record has changed meanwhile is read and decided again. */
#ifndef CAIRN_VERIFIER_BATCH_H
#define CAIRN_VERIFIER_BATCH_H

#include "verifier/handle.h"

/* A name's record, while its requests are decided. */
struct draft {
    struct record record;
    const char *token;       /* this handle's hold on the name, or "" */
    char holder[TOKEN_SIZE]; /* the token of whichever login holds the name, or "" */
    bool others_wait; /* other answers wait, so long work should be CAIRN_UNFINISHED for now */
    bool advanced;    /* the present chain's latest link has moved */
    bool replaced;    /* more than that has changed */
};

struct job {
    /* Changes the draft only if it returns CAIRN_OK. */
    cairn_status (*decide)(cairn_verifier *verifier, struct draft *draft, cairn_request *request,
                           const struct job *job);
    void *context;
    unsigned flags;
    uint64_t window;
    bool ignores_text;
    bool reads_history;
    bool heeds_holds;
};

cairn_status cairn_run_batch(cairn_verifier *verifier, cairn_request *requests, size_t count,
                             const struct job *job);

/* Answers every request with `status` and the latest message, so that none is left looking good. */
cairn_status cairn_refuse_all(cairn_request *requests, size_t count, cairn_status status);

/* Adds to the notice of a request that succeeds. */
__attribute__((format(printf, 2, 3))) void cairn_add_notice(cairn_request *request,
                                                            const char *format, ...);

#endif
