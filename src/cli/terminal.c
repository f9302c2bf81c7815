#include "cli/terminal.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "cli/output.h"

static struct termios usual;
static volatile sig_atomic_t hidden = -1; /* the terminal's descriptor */

/* Half a secret must not be left for the shell to read. */
static void on_ending(int number)
{
    if (hidden >= 0)
        tcsetattr(hidden, TCSAFLUSH, &usual);
    raise(number);
}

void hide_typing(int descriptor)
{
    const int endings[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = on_ending, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        sigaction(endings[i], &action, NULL);
    if (tcgetattr(descriptor, &usual) == 0) {
        struct termios quiet = usual;
        quiet.c_lflag &= ~(tcflag_t)ECHO;
        /* After Ctrl-Z the shell would hand the terminal back with echo on. */
        quiet.c_cc[VSUSP] = _POSIX_VDISABLE;
        hidden = descriptor;
        if (tcsetattr(descriptor, TCSADRAIN, &quiet) == 0)
            return;
    }
    die(EXIT_TROUBLE, "cannot turn the terminal's echo off: %s", strerror(errno));
}

void show_typing(void)
{
    if (hidden >= 0)
        tcsetattr(hidden, TCSAFLUSH, &usual);
    hidden = -1;
}
