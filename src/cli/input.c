#include "cli/input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/exit.h"
#include "cli/failure.h"
#include "cli/lines.h"
#include "cli/messages.h"
#include "cli/queue.h"
#include "cli/terminal.h"

enum {
    READ_SIZE = 1 << 18, /* stays in the cache */
    LONG_LIST = 1 << 14  /* values, after which a second thread pays */
};

void hide_typing(int descriptor)
{
    if (!try_hide_typing(descriptor))
        die(EXIT_TROUBLE, "cannot turn the terminal's echo off: %s", strerror(errno));
}

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "stdin" : path;
}

int open_input(const char *path)
{
    int descriptor = strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        die(EXIT_TROUBLE, "cannot open %s: %s", path, strerror(errno));
    return descriptor;
}

cairn_status feed_input(const char *path, feeder *feed, void *context)
{
    static uint8_t bytes[READ_SIZE];
    size_t most = 0;
    cairn_status status = CAIRN_OK;
    struct pollfd input = {open_input(path), POLLIN, 0};
    if (isatty(input.fd))
        notice("reading values from the terminal; Ctrl-D ends them");
    for (ssize_t got; status == CAIRN_OK && (got = read(input.fd, bytes, sizeof bytes)) != 0;) {
        /* The descriptor may have been left non-blocking. */
        if (got < 0 && (errno == EAGAIN || errno == EINTR)) {
            poll(&input, 1, -1);
            continue;
        }
        if (got < 0)
            die(EXIT_TROUBLE, "cannot read %s: %s", input_name(path), strerror(errno));
        most = (size_t)got > most ? (size_t)got : most;
        status = feed(context, bytes, (size_t)got);
    }
    cairn_wipe(bytes, most);
    if (input.fd != STDIN_FILENO)
        close(input.fd);
    return status;
}

void explain_input(const char *name)
{
    bool has_line = strncmp(cairn_last_error(), "line ", 5) == 0;
    notice("%s%s %s", name, has_line ? "," : ":", cairn_last_error());
}

struct source {
    const char *name;
    value_taker *take;
    void *context;
    size_t width;
    uint64_t count;
    struct queue *queue;
};

/* Whatever is said of the input must come after any verdict on the values before it. */
static void catch_up(struct source *source)
{
    end_queue(source->queue);
    source->queue = NULL;
}

static int receive(void *context, const cairn_reading *reading)
{
    struct source *source = context;
    if (reading->notice) {
        catch_up(source);
        notice("%s: %s", source->name, reading->notice);
    }
    if (source->queue)
        add_to_queue(source->queue, reading);
    else if (reading->count > 0)
        source->take(source->context, reading);
    bool was_short = source->count < LONG_LIST;
    source->count += reading->count;
    if (was_short && source->count >= LONG_LIST)
        source->queue = start_queue(source->width, source->take, source->context);
    return 0;
}

static cairn_status feed_reader(void *reader, const void *bytes, size_t size)
{
    return cairn_reader_feed(reader, bytes, size);
}

void read_values(const char *path, const cairn_function *f, value_taker *take, void *context)
{
    struct source source = {input_name(path), take, context, f->width, 0, NULL};
    cairn_reader *reader;
    check(cairn_reader_open(&reader, cairn_function_name(f), receive, &source));
    cairn_status status = feed_input(path, feed_reader, reader);
    if (status == CAIRN_OK)
        status = cairn_reader_finish(reader);
    catch_up(&source);
    cairn_reader_close(reader);
    if (status == CAIRN_OK)
        return;
    explain_input(source.name);
    hint("%s'cairn audit' takes any layout and order, and explains what it finds",
         source.count == 0 ? "raw bytes need --binary; " : "");
    leave(status == CAIRN_REJECTED ? EXIT_REJECTED : EXIT_TROUBLE);
}

/* Passes over blank lines and comments. Returns false at the end. */
static bool read_nonblank_line(struct lines *lines)
{
    for (;;) {
        enum reading result = read_line(lines, true);
        if (result == READ_END)
            return false;
        if (result != READ_ONE)
            die(EXIT_TROUBLE, "cannot read - from stdin: %s", reading_problem(lines, result));
        lines->text[strcspn(lines->text, "#")] = '\0';
        if (lines->text[strspn(lines->text, " \t")])
            return true;
    }
}

const char *operand_text(const char *operand)
{
    static struct lines lines;
    static char text[LONGEST_LINE + 1];
    if (strcmp(operand, "-") != 0)
        return operand;
    if (!read_nonblank_line(&lines))
        die(EXIT_TROUBLE, "cannot read - from stdin: %s", reading_problem(&lines, READ_END));
    stpcpy(text, lines.text);
    if (!isatty(STDIN_FILENO) && read_nonblank_line(&lines))
        die(EXIT_TROUBLE, "stdin, line %" PRIu64 ": a second line, but - stands for one value here",
            lines.number);
    return text;
}

void hint_if_file(const char *operand)
{
    if (access(operand, F_OK) == 0)
        hint("%s is a file, but this argument is a link or value itself; - reads one from stdin",
             operand);
}
