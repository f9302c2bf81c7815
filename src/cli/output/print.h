/* Values and links on stdout. A failed write ends the program. */
#ifndef CAIRN_CLI_OUTPUT_PRINT_H
#define CAIRN_CLI_OUTPUT_PRINT_H

#include <cairn/function.h>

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

/* A cairn_sink whose context is a printer. It also shows the progress. */
int print_values(void *context, const uint8_t *values, size_t count, uint64_t position);

#endif
