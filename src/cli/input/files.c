#include "cli/input/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli/input/terminal.h"
#include "cli/output/exit.h"

enum {
    READ_SIZE = 1 << 18 /* stays in the cache */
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

size_t read_input(int descriptor, const char *path, void *bytes, size_t size)
{
    ssize_t got = cairn_read_some(descriptor, bytes, size);
    if (got < 0)
        die(EXIT_TROUBLE, "cannot read %s: %s", input_name(path), strerror(errno));
    return (size_t)got;
}

int open_values(const char *path)
{
    int descriptor = open_input(path);
    if (isatty(descriptor))
        notice("reading values from the terminal; Ctrl-D ends them");
    return descriptor;
}

cairn_status feed_input(cairn_audit *audit, const char *path)
{
    static uint8_t bytes[READ_SIZE];
    cairn_status status = CAIRN_OK;
    int descriptor = open_values(path);
    for (size_t got; status == CAIRN_OK && (got = read_input(descriptor, path, bytes, READ_SIZE));)
        status = cairn_audit_feed(audit, bytes, got);
    cairn_wipe(bytes, sizeof bytes);
    if (descriptor != STDIN_FILENO)
        close(descriptor);
    return status;
}

struct lines *open_lines(int descriptor)
{
    return check_memory(cairn_open_lines(descriptor, LONGEST_LINE));
}

void explain_input(const char *name)
{
    bool has_line = strncmp(cairn_last_error(), "line ", 5) == 0;
    notice("%s%s %s", name, has_line ? "," : ":", cairn_last_error());
}
