/* The commands. A new one is a file in cli/commands, a name here and a row in commands.c. */
#ifndef CAIRN_CLI_USAGE_COMMAND_H
#define CAIRN_CLI_USAGE_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

#include "cli/usage/options.h"

struct arguments;

/* Returns the exit status. */
typedef int command_run(const struct arguments *arguments);
command_run run_anchor, run_reverse, run_verify, run_audit, run_outcomes, run_functions;
command_run run_init, run_next, run_peek, run_sync, run_status;
command_run run_enroll, run_accept, run_list, run_remove, run_challenge;
command_run run_window, run_unlock, run_export, run_import;
command_run run_otp, run_trace, run_plan;

enum option_use {
    NOT_TAKEN,
    OPTIONAL,
    REQUIRED
};

struct command {
    const char *name;
    command_run *run;

    size_t most_operands;
    /* An operand may be a stranger's value, and exit status 0 says that the value is good. */
    bool gives_verdict;
    /* It is normal for this command to find no database, so making one needs no warning. */
    bool starts_database;
    /* It never makes one: a mistyped path would give an empty backup, say. */
    bool needs_database;

    /* These are only printed. A test holds `usage` to the members above. */
    const char *group; /* the heading in the overview, on the first command under it */
    const char *usage;
    const char *summary;
    const char *example;
    const char *option_help[OPTION_COUNT]; /* where set, replaces the option's usual help */
};

/* Ends with a row that has no name. */
extern const struct command commands[];

/* As its usage has it: an option outside all brackets is required. */
enum option_use use_of(const struct command *command, enum option option);

#endif
