/* Ending the program. Every way out here restores the terminal and wipes the output buffers. */
#ifndef CAIRN_CLI_OUTPUT_EXIT_H
#define CAIRN_CLI_OUTPUT_EXIT_H

#include <cairn/function.h>

#include "cli/output/messages.h"

enum {
    EXIT_DONE = 0,
    EXIT_REJECTED = 1,
    EXIT_TROUBLE = 2,
    EXIT_TOO_FEW = 3
};

/* Flushes stdout and cleans up. Returns `exit_status`, for main to return. */
int finish_output(int exit_status);

/* Flushes stdout and exits, with EXIT_TROUBLE if the flush fails. */
_Noreturn void leave(int exit_status);

/* Gives a notice, and leaves. */
PRINTS(2) _Noreturn void die(int exit_status, const char *format, ...);

/* Ends the program if a write to stdout has failed. A closed pipe is no error: then there is no
 * message, and the exit status is `quiet_status`. */
void check_output(int quiet_status);

/* Returns `memory`, or ends the program if that is NULL. */
void *check_memory(void *memory);

/* Returns zeroed memory for the caller to free, or ends the program. */
void *allocate(size_t size);

/* Unless the status is CAIRN_OK, gives the library's message and any hint, and ends the program. */
void check(cairn_status status);

/* The same for a failure whose message the caller has given already. */
_Noreturn void fail_with(cairn_status status);

/* Gives the status's hint, if it has one. */
void hint_for(cairn_status status);

#endif
