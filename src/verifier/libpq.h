/* libpq, loaded on first use, so that a process that only uses SQLite never has it. */
#ifndef CAIRN_VERIFIER_LIBPQ_H
#define CAIRN_VERIFIER_LIBPQ_H

#include <cairn/core.h>
#include <libpq-fe.h>

/* clang-format off */
#define LIBPQ_CALLS(X)                                                                             \
    X(clear) X(cmdTuples) X(connectdbParams) X(conninfoFree) X(conninfoParse) X(consumeInput)      \
    X(enterPipelineMode) X(errorMessage) X(exec) X(exitPipelineMode) X(finish) X(getResult)        \
    X(getvalue) X(nfields) X(ntuples) X(pipelineSync) X(prepare) X(resultErrorField)               \
    X(resultStatus) X(sendQueryPrepared) X(setNoticeProcessor) X(socket) X(status)
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the name is a declarator. */
#define LIBPQ_POINTER(name) __typeof__(PQ##name) *name;

extern struct libpq {
    LIBPQ_CALLS(LIBPQ_POINTER)
} cairn_pq;

cairn_status cairn_load_libpq(void);

#endif
