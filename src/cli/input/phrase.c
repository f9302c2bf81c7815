#include "cli/input/phrase.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/input/files.h"
#include "cli/input/terminal.h"
#include "cli/output/exit.h"

static char phrase[LONGEST_LINE + 1];

static const char *ask(struct lines *lines, bool terminal, const char *prompt)
{
    if (terminal)
        fputs(prompt, stderr);
    enum line_result result = cairn_next_line(lines, true);
    if (terminal)
        fputc('\n', stderr);
    if (result != GOOD_LINE)
        die(EXIT_TROUBLE, "cannot read the pass phrase: %s", lines->problem);
    return lines->text;
}

const char *read_phrase(bool confirm)
{
    struct lines *lines = open_lines(STDIN_FILENO);
    bool terminal = isatty(STDIN_FILENO);
    if (terminal)
        hide_typing(STDIN_FILENO);
    stpcpy(phrase, ask(lines, terminal, "Pass phrase: "));
    if (terminal && confirm && strcmp(phrase, ask(lines, terminal, "Pass phrase again: ")) != 0)
        die(EXIT_TROUBLE, "the two pass phrases differ");
    show_typing();
    cairn_close_lines(lines);
    return phrase;
}

void forget_phrase(void)
{
    cairn_wipe(phrase, sizeof phrase);
}
