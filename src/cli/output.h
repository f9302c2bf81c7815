/* Results on stdout, messages on stderr, and the end of the program. */
#ifndef CAIRN_CLI_OUTPUT_H
#define CAIRN_CLI_OUTPUT_H

#include <cairn/function.h>

enum {
    EXIT_DONE = 0,
    EXIT_REJECTED = 1,
    EXIT_TROUBLE = 2,
    EXIT_TOO_FEW = 3
};

#define PRINTS(at) __attribute__((format(printf, at, (at) + 1)))

void start_output(void);

PRINTS(1) void notice(const char *format, ...);
PRINTS(1) void hint(const char *format, ...);
PRINTS(2) _Noreturn void die(int exit_status, const char *format, ...);

/* Flushes stdout and exits, with EXIT_TROUBLE if that fails. */
_Noreturn void leave(int exit_status);

/* Flushes stdout, wipes its buffer, and returns `exit_status` if that goes well. */
int finish_output(int exit_status);

/* Ends the program if a write to stdout has failed: quietly, and with `quiet_status`, if its reader
 * has gone. */
void check_output(int quiet_status);

/* On failure, these give the cause and the way out. The first ends the program; the second returns
 * the exit status. */
void check(cairn_status status);
int advise(cairn_status status);

/* Zeroed. It ends the program if there is no memory. */
void *allocate(size_t size);

void print_link(const cairn_link *link);

/* The link at `position` of a named function. */
cairn_link make_link(const cairn_function *f, const uint8_t *value, uint64_t position);

struct printer {
    const cairn_function *f;
    enum {
        AS_HEX,
        AS_LINKS,
        AS_BYTES
    } form;
    uint64_t total, done; /* values */
};

/* A cairn_sink for a printer. */
int print_values(void *context, const uint8_t *values, size_t count, uint64_t position);

#endif
