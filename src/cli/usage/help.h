/* The help, which is made from the tables of commands and options. */
#ifndef CAIRN_CLI_USAGE_HELP_H
#define CAIRN_CLI_USAGE_HELP_H

#include <stdio.h>

#include "cli/usage/command.h"

void write_overview(FILE *file);
void write_help(FILE *file, const struct command *command);

#endif
