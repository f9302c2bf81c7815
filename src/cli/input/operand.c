#include "cli/input/operand.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "cli/input/files.h"
#include "cli/output/exit.h"

/* Passes over blank lines and comments. Returns false at the end, unless a line is `needed`. */
static bool read_nonblank_line(struct lines *lines, bool needed)
{
    for (;;) {
        enum line_result result = cairn_next_line(lines, true);
        if (result == END_OF_LINES && !needed)
            return false;
        if (result != GOOD_LINE)
            die(EXIT_TROUBLE, "cannot read - from stdin: %s", lines->problem);
        lines->text[strcspn(lines->text, "#")] = '\0';
        if (lines->text[strspn(lines->text, " \t")])
            return true;
    }
}

const char *operand_text(const char *operand)
{
    static char text[LONGEST_LINE + 1];
    if (strcmp(operand, "-") != 0)
        return operand;
    struct lines *lines = open_lines(STDIN_FILENO);
    read_nonblank_line(lines, true);
    stpcpy(text, lines->text);
    if (!isatty(STDIN_FILENO) && read_nonblank_line(lines, false))
        die(EXIT_TROUBLE, "stdin, line %" PRIu64 ": a second line, but - stands for one value here",
            lines->number);
    cairn_close_lines(lines);
    return text;
}

void hint_if_file(const char *operand)
{
    if (access(operand, F_OK) == 0)
        hint("%s is a file, but this argument is a link or value itself; - reads one from stdin",
             operand);
}
