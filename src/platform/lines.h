/* Lines of a text file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, and
 * with any line end. They come as UTF-8, in constant memory, and do not depend on how the bytes
 * arrive. */
#ifndef CAIRN_PLATFORM_LINES_H
#define CAIRN_PLATFORM_LINES_H

#include <stdbool.h>
#include <sys/types.h>

#include "base/encoding.h"

/* As read, but it goes on after a signal, and waits even if the descriptor is non-blocking. */
ssize_t cairn_read_some(int descriptor, void *bytes, size_t size);

enum line_result {
    GOOD_LINE,
    BAD_LINE,    /* the next may be good again */
    NO_LINE_YET, /* only if it was not to wait */
    END_OF_LINES,
    READ_FAILED
};

struct lines {
    int descriptor;
    bool only_line_feeds; /* the caller may set this: a carriage return does not end a line */
    uint64_t number;      /* of the latest line */
    char *text;           /* the latest line, which the caller may change; it ends with a NUL */
    size_t size;
    const char *problem; /* why there was no good line */

    struct decoder decoder;
    size_t longest;
    char too_long[48];
    bool ended;            /* the descriptor has no more */
    bool after_return;     /* the last line ended with CR, so an LF may still belong to it */
    bool discarding;       /* the rest of a line that was refused as too long */
    size_t start, end;     /* of the unread text in `buffer` */
    size_t used;           /* the highest `end` so far */
    uint8_t raw[32 << 10]; /* read, but not yet decoded */
    char buffer[];
};

/* A line of over `longest` bytes is a bad one, and is cut. Returns NULL if memory runs out. */
struct lines *cairn_open_lines(int descriptor, size_t longest);

/* Wipes the text, and leaves the descriptor open. NULL is ignored. */
void cairn_close_lines(struct lines *lines);

enum line_result cairn_next_line(struct lines *lines, bool wait);

#endif
