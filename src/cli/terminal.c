#include "cli/terminal.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "cli/output.h"

static struct termios usual;
static volatile sig_atomic_t hidden = -1; /* the terminal's descriptor */

void catch_ending(int number, void (*handler)(int))
{
    struct sigaction before;
    struct sigaction once = {.sa_handler = handler, .sa_flags = (int)(SA_RESETHAND | SA_NODEFER)};
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction(number, &once, NULL);
}

static void on_ending(int number)
{
    show_typing();
    raise(number);
}

void hide_typing(int descriptor)
{
    const int endings[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        catch_ending(endings[i], on_ending);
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
    /* Half a secret must not be left for the shell to read. */
    if (hidden >= 0)
        tcsetattr(hidden, TCSAFLUSH, &usual);
    hidden = -1;
}
