#include "cli/input/terminal.h"

#include <signal.h>
#include <termios.h>
#include <unistd.h>

static struct termios original;
static volatile sig_atomic_t hidden = -1; /* the descriptor whose echo is off, or -1 */

void catch_signal_once(int number, void (*handler)(int))
{
    struct sigaction before;
    struct sigaction once = {.sa_handler = handler, .sa_flags = (int)(SA_RESETHAND | SA_NODEFER)};
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction(number, &once, NULL);
}

static void on_fatal_signal(int number)
{
    show_typing();
    raise(number);
}

bool try_hide_typing(int descriptor)
{
    const int fatal_signals[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof fatal_signals / sizeof *fatal_signals; i++)
        catch_signal_once(fatal_signals[i], on_fatal_signal);
    if (tcgetattr(descriptor, &original) != 0)
        return false;
    struct termios quiet = original;
    quiet.c_lflag &= ~(tcflag_t)ECHO;
    /* After Ctrl-Z the shell would hand the terminal back with echo on. */
    quiet.c_cc[VSUSP] = _POSIX_VDISABLE;
    hidden = descriptor;
    return tcsetattr(descriptor, TCSADRAIN, &quiet) == 0;
}

void show_typing(void)
{
    /* Half a secret must not be left for the shell to read. */
    if (hidden >= 0)
        tcsetattr((int)hidden, TCSAFLUSH, &original);
    hidden = -1;
}
