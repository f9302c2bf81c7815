#include "cli/output/exit.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/input/terminal.h"
#include "cli/output/buffers.h"
#include "cli/output/progress.h"

static void clean_up(void)
{
    clear_progress();
    show_typing();
    wipe_output();
}

void check_output(int quiet_status)
{
    if (!ferror(stdout))
        return;
    int error = errno;
    if (error != EPIPE)
        notice("cannot write to stdout: %s", strerror(error));
    clean_up();
    _exit(error == EPIPE ? quiet_status : EXIT_TROUBLE);
}

int finish_output(int exit_status)
{
    fflush(stdout);
    check_output(exit_status);
    clean_up();
    return exit_status;
}

void leave(int exit_status)
{
    _exit(finish_output(exit_status));
}

void die(int exit_status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vnotice(format, values);
    va_end(values);
    leave(exit_status);
}

void *check_memory(void *memory)
{
    if (!memory)
        die(EXIT_TROUBLE, "out of memory");
    return memory;
}

void *allocate(size_t size)
{
    return check_memory(calloc(size, 1));
}

/* What each status of the library means to the command. */
struct failure {
    cairn_status status;
    int exit_status;
    const char *hint;
};

static const struct failure failures[] = {
    {CAIRN_REJECTED, EXIT_REJECTED, NULL},
    {CAIRN_REPLAYED, EXIT_REJECTED, NULL},
    {CAIRN_BEYOND_WINDOW, EXIT_REJECTED, NULL},
    {CAIRN_HELD, EXIT_REJECTED, NULL},
    {CAIRN_EXHAUSTED, EXIT_TOO_FEW, "make a new chain with 'cairn init', and enroll its anchor"},
    {CAIRN_NEWER, EXIT_TROUBLE, "use a newer Cairn; nothing was changed"},
    {CAIRN_UNKNOWN_NAME, EXIT_TROUBLE, "'cairn list' shows the names in this database"},
};

static struct failure find_failure(cairn_status status)
{
    for (size_t i = 0; i < sizeof failures / sizeof *failures; i++)
        if (failures[i].status == status)
            return failures[i];
    return (struct failure){status, EXIT_TROUBLE, NULL};
}

void hint_for(cairn_status status)
{
    const char *text = find_failure(status).hint;
    if (text)
        hint("%s", text);
}

void fail_with(cairn_status status)
{
    hint_for(status);
    leave(find_failure(status).exit_status);
}

void check(cairn_status status)
{
    if (status == CAIRN_OK)
        return;
    notice("%s", cairn_last_error()[0] ? cairn_last_error() : cairn_status_text(status));
    fail_with(status);
}
