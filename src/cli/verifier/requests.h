/* Requests to the verifier, from the operands or from the lines of stdin. */
#ifndef CAIRN_CLI_VERIFIER_REQUESTS_H
#define CAIRN_CLI_VERIFIER_REQUESTS_H

#include <cairn/verifier.h>

#include "cli/usage/arguments.h"
#include "cli/verifier/batch.h"

struct request_handler {
    /* Puts the requests to the verifier. Those left CAIRN_UNFINISHED are passed to it again. */
    cairn_status (*decide)(cairn_verifier *verifier, cairn_request *requests, size_t count,
                           const struct arguments *arguments);
    /* Prints any answer or hint, and returns the request's exit status. */
    int (*answer)(const cairn_request *request, bool from_operands);
    enum batch_kind kind;
    const char *activity; /* what progress on a long batch is called; NULL shows none */
};

/* Serves the request in the operands, or else each line on stdin. Returns the worst exit status. */
int serve_requests(const struct arguments *arguments, const struct request_handler *handler);

#endif
