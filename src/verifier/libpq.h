/* libpq, loaded on first use, so that a process that only uses SQLite never has it. */
#ifndef CAIRN_VERIFIER_LIBPQ_H
#define CAIRN_VERIFIER_LIBPQ_H

#include <cairn/core.h>
#include <libpq-fe.h>

/* clang-format off */
#define LIBPQ_CALLS(X)                                                                             \
    X(backendPID) X(clear) X(cmdStatus) X(cmdTuples) X(connectdbParams) X(conninfoFree)            \
    X(conninfoParse) X(consumeInput) X(enterPipelineMode) X(errorMessage) X(exitPipelineMode)      \
    X(finish) X(flush) X(getResult) X(getvalue) X(isBusy) X(nfields) X(ntuples) X(options)         \
    X(parameterStatus) X(pipelineSync) X(resultErrorField) X(resultStatus) X(sendPrepare)          \
    X(sendQuery) X(sendQueryParams) X(sendQueryPrepared) X(setNoticeProcessor) X(setnonblocking)   \
    X(socket) X(status)
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the name is a declarator. */
#define LIBPQ_POINTER(name) __typeof__(PQ##name) *name;

extern struct libpq {
    LIBPQ_CALLS(LIBPQ_POINTER)
} cairn_pq;

cairn_status cairn_load_libpq(void);

#endif
