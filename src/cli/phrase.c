#include "cli/phrase.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "cli/output.h"
#include "text/lines.h"

static struct lines lines;
static char phrase[LONGEST_LINE + 1];
static struct termios usual;

static void restore_terminal(int number)
{
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &usual);
    raise(number);
}

static enum reading read_unseen(const char *prompt)
{
    const int endings[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = restore_terminal, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        sigaction(endings[i], &action, NULL);
    struct termios quiet = usual;
    quiet.c_lflag &= ~(tcflag_t)ECHO;
    /* After Ctrl-Z the shell would hand the terminal back with echo on. */
    quiet.c_cc[VSUSP] = _POSIX_VDISABLE;
    if (tcsetattr(STDIN_FILENO, TCSADRAIN, &quiet) != 0)
        return READ_FAILED;
    fputs(prompt, stderr);
    enum reading result = read_line(&lines, true);
    tcsetattr(STDIN_FILENO, TCSADRAIN, &usual);
    fputc('\n', stderr);
    return result;
}

static const char *ask(bool terminal, const char *prompt)
{
    enum reading result = terminal ? read_unseen(prompt) : read_line(&lines, true);
    if (result != READ_ONE)
        die(EXIT_TROUBLE, "cannot read the pass phrase: %s", reading_problem(&lines, result));
    return lines.text;
}

const char *read_phrase(bool confirm)
{
    bool terminal = tcgetattr(STDIN_FILENO, &usual) == 0;
    stpcpy(phrase, ask(terminal, "Pass phrase: "));
    if (terminal && confirm && strcmp(phrase, ask(terminal, "Pass phrase again: ")) != 0)
        die(EXIT_TROUBLE, "the two pass phrases differ");
    return phrase;
}

void forget_phrase(void)
{
    cairn_wipe(&lines, sizeof lines);
    cairn_wipe(phrase, sizeof phrase);
}
