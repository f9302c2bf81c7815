/* The command line, split into a command, options and operands. */
#ifndef CAIRN_CLI_USAGE_ARGUMENTS_H
#define CAIRN_CLI_USAGE_ARGUMENTS_H

#include "cli/output/messages.h"
#include "cli/usage/command.h"

struct arguments {
    const struct command *command;
    const char *given[OPTION_COUNT]; /* each option's value: "" for a flag, NULL if absent */
    char **operands;
    size_t count; /* of operands */
};

/* Ends the program if the line does not fit the command's row, or after --help or --version. */
void parse_arguments(struct arguments *arguments, int argc, char **argv);

/* Gives the message and the command's usage, and ends the program. */
PRINTS(2) _Noreturn void usage_error(const struct arguments *arguments, const char *format, ...);

/* Ends the program if both options were given. */
void refuse_both(const struct arguments *arguments, enum option one, enum option other);

/* The operands from `first` on, with spaces between. The caller frees it. */
char *join_operands(const struct arguments *arguments, size_t first);

#endif
