#include "cli/usage/help.h"

#include <string.h>

/* The columns that an option's name and the name of its value share. */
enum {
    OPTION_WIDTH = 15
};

void write_overview(FILE *file)
{
    fputs("Cairn releases one-way hash chains backwards, and checks what was released.\n\n"
          "Usage: cairn COMMAND [ARGUMENT...]\n"
          "       cairn COMMAND --help    (with its options and an example)\n"
          "       cairn --version\n",
          file);
    for (const struct command *command = commands; command->name; command++) {
        if (command->group)
            fprintf(file, "\n%s:\n", command->group);
        fprintf(file, "  %-10s %s\n", command->name, command->summary);
    }
    fputs("\nExit status: 0 done, 1 value rejected, 2 bad usage, bad input or I/O trouble,\n"
          "3 too few values left.\n",
          file);
}

static void write_option(FILE *file, const struct option_text *option, const char *own_help)
{
    int width = (int)strlen(option->name);
    fprintf(file, "  %s %-*s %s\n", option->name, width < OPTION_WIDTH ? OPTION_WIDTH - width : 0,
            option->value ? option->value : "", own_help ? own_help : option->help);
}

void write_help(FILE *file, const struct command *command)
{
    fprintf(file, "Usage: cairn %s%s%s\n\n%s.\n\n", command->name, command->usage[0] ? " " : "",
            command->usage, command->summary);
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (use_of(command, option) != NOT_TAKEN)
            write_option(file, &options[option], command->option_help[option]);
    fprintf(file, "%sExample:\n  $ cairn %s\n", command->usage[0] ? "\n" : "", command->example);
}
