#include "platform/lines.h"

#include <cairn/function.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/span.h"
#include "core/bits.h"

enum {
    UNCOUNTED = 4 /* bytes that a line may have beside its text: a byte-order mark, and a CR */
};

ssize_t cairn_read_some(int descriptor, void *bytes, size_t size)
{
    ssize_t got;
    while ((got = read(descriptor, bytes, size)) < 0 && (errno == EINTR || errno == EAGAIN))
        poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, -1);
    return got;
}

struct lines *cairn_open_lines(int descriptor, size_t longest)
{
    struct lines *lines =
        calloc(1, sizeof *lines + longest + UNCOUNTED + DECODED_SIZE(sizeof lines->raw) + 1);
    if (lines) {
        lines->descriptor = descriptor;
        lines->longest = longest;
        snprintf(lines->too_long, sizeof lines->too_long, "the line is over %zu KiB long",
                 longest >> 10);
    }
    return lines;
}

void cairn_close_lines(struct lines *lines)
{
    if (lines)
        cairn_wipe(lines, sizeof *lines + lines->used);
    free(lines);
}

static bool refill(struct lines *lines)
{
    ssize_t got = cairn_read_some(lines->descriptor, lines->raw, sizeof lines->raw);
    if (got < 0)
        return false;
    lines->ended = got == 0;
    lines->end -= lines->start;
    memmove(lines->buffer, lines->buffer + lines->start, lines->end);
    lines->start = 0;
    char *end =
        cairn_decode_text(&lines->decoder, lines->buffer + lines->end, lines->raw, (size_t)got);
    *end = '\0';
    lines->end = (size_t)(end - lines->buffer);
    lines->used = (size_t)larger(lines->used, lines->end);
    return true;
}

static enum line_result deliver_line(struct lines *lines, char *text, size_t size, bool has_nul)
{
    size_t mark = size - span_without_mark((struct span){text, size}).size;
    size -= mark + (size > mark && text[size - 1] == '\r');
    lines->number++;
    lines->size = (size_t)smaller(size, lines->longest);
    lines->text = text + mark;
    lines->text[lines->size] = '\0';
    lines->problem = size > lines->longest ? lines->too_long
                     : has_nul             ? "the line has a NUL byte, so this is not text"
                                           : NULL;
    return lines->problem ? BAD_LINE : GOOD_LINE;
}

enum line_result cairn_next_line(struct lines *lines, bool wait)
{
    for (;;) {
        if (lines->after_return && lines->start < lines->end) {
            lines->start += lines->buffer[lines->start] == '\n';
            lines->after_return = false;
        }
        char *text = lines->buffer + lines->start;
        size_t held = lines->end - lines->start;
        const char *ends = lines->only_line_feeds ? "\n" : "\r\n";
        size_t size = strcspn(text, ends);
        bool has_nul = false;
        for (; size < held && text[size] == '\0'; has_nul = true)
            size += 1 + strcspn(text + size + 1, ends);

        bool whole = size < held;
        if (whole || size > lines->longest + UNCOUNTED || (lines->ended && size > 0)) {
            bool already_refused = lines->discarding;
            lines->after_return = text[size] == '\r';
            lines->start += size + whole;
            lines->discarding = !whole;
            if (!already_refused)
                return deliver_line(lines, text, size, has_nul);
        } else if (lines->ended) {
            lines->problem = "the input has ended";
            return END_OF_LINES;
        } else if (!wait && poll(&(struct pollfd){lines->descriptor, POLLIN, 0}, 1, 0) <= 0) {
            return NO_LINE_YET;
        } else if (!refill(lines)) {
            lines->problem = strerror(errno);
            return READ_FAILED;
        }
    }
}
