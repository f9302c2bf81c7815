/* Leaving a message for cairn_last_error. */
#ifndef CAIRN_BASE_ERROR_H
#define CAIRN_BASE_ERROR_H

#include <cairn/function.h>
#include <stdio.h>

/* Exported for libcairn-verifier alone. The arguments may include the previous message. */
CAIRN_API __attribute__((format(printf, 1, 2))) void cairn_private_explain(const char *format, ...);

/* Sets the message, and is `status`. */
#define FAIL(status, ...) (cairn_private_explain(__VA_ARGS__), (cairn_status)(status))

#define FAIL_NULL() FAIL(CAIRN_INVALID, "%s was given a null pointer", __func__)
#define FAIL_MEMORY() FAIL(CAIRN_SYSTEM, "out of memory")

/* Refusing garbage today lets a later release give those members a meaning. */
#define CHECK_RESERVED(object)                                                                     \
    check_zero((object)->reserved, sizeof(object)->reserved / sizeof *(object)->reserved)

static inline cairn_status check_zero(const uint64_t *reserved, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (reserved[i] != 0)
            return FAIL(CAIRN_INVALID, "a struct's reserved members must be zero");
    return CAIRN_OK;
}

/* Keeps an object failed, with the message of its first failure. Starts as zeros. */
struct first_failure {
    cairn_status status;
    char message[512];
};

/* Returns the first failure that was kept, or `status`. */
static inline cairn_status keep_failure(struct first_failure *first, cairn_status status)
{
    if (first->status != CAIRN_OK)
        return FAIL(first->status, "%s", first->message);
    if (status != CAIRN_OK)
        snprintf(first->message, sizeof first->message, "%s", cairn_last_error());
    return first->status = status;
}

/* Passes on a status from the core, which leaves no message of its own. */
static inline cairn_status explained(cairn_status status)
{
    return status == CAIRN_OK ? status : FAIL(status, "%s", cairn_status_text(status));
}

#endif
