/* Lines of a text file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, and
 * with any line end. They come as UTF-8, in constant memory. */
#ifndef CAIRN_CLI_LINES_H
#define CAIRN_CLI_LINES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/encoding.h"
#include "cli/input.h"

enum reading {
    READ_ONE,
    READ_END,
    READ_PAUSE, /* nothing more has come yet */
    READ_BAD,   /* `problem` says what is wrong with line `number`; reading may go on */
    READ_FAILED /* errno says why */
};

/* Starts as zeros, but for the descriptor. */
struct lines {
    int descriptor;
    bool only_line_feeds; /* a carriage return does not end a line */
    uint64_t number;      /* of the latest line */
    char *text;           /* the latest line, which the caller may change; it ends with a NUL */
    size_t size;
    const char *problem;

    struct decoder decoder;
    bool ended;        /* the descriptor has no more */
    bool after_return; /* the last line ended with CR, so an LF may still belong to it */
    bool discarding;   /* the rest of a line that was refused as too long */
    size_t start, end; /* of the unread text in `buffer` */
    uint8_t raw[LONGEST_LINE / 2]; /* read, but not yet decoded */
    char buffer[2 * LONGEST_LINE + 1];
};

/* Without `wait`, it gives READ_PAUSE where it would block. */
enum reading read_line(struct lines *lines, bool wait);

/* Says in words why read_line gave `result` and no line. */
const char *reading_problem(const struct lines *lines, enum reading result);

#endif
