/* The commands, and the arguments that they get. */
#ifndef CAIRN_CLI_COMMAND_H
#define CAIRN_CLI_COMMAND_H

#include <cairn/function.h>
#include <stdio.h>

enum option {
    LENGTH,
    EVERY,
    FOR,
    SEED_FILE,
    FUNCTION,
    SCHEDULE,
    MEMORY,
    POSITION,
    COUNT,
    SKIP,
    WINDOW,
    REPLACE,
    LINKS,
    BINARY,
    HEX,
    ANCHOR,
    CSV,
    SVG,
    JSON,
    DB,
    OPTION_COUNT
};

struct option_text {
    const char *name;
    const char *value; /* its name in help, or NULL for a flag */
    const char *help;
};

extern const struct option_text options[OPTION_COUNT];

struct arguments {
    const struct command *command;
    const char *given[OPTION_COUNT]; /* NULL if not; "" for a flag */
    char **operands;
    size_t count;
};

struct command {
    const char *name;
    int (*run)(const struct arguments *arguments);
    size_t least, most; /* operands */
    const char *usage;  /* it takes the options named here, and needs those not in brackets */
    const char *summary;
    const char *example;
};

/* Ends with a row that has no name. */
extern const struct command commands[];

typedef int command_run(const struct arguments *arguments);
command_run run_anchor, run_reverse, run_verify, run_functions;
command_run run_init, run_next, run_peek, run_sync, run_status;
command_run run_enroll, run_accept, run_list, run_remove, run_challenge;
command_run run_otp, run_trace_command, run_plan;

/* Where the usage names the option, or NULL. */
const char *find_in_usage(const struct command *command, enum option option);

void write_overview(FILE *file);
void write_help(FILE *file, const struct command *command);

/* All of these end the program if what was given is wrong. */

/* Also serves --help and --version. */
void parse_arguments(struct arguments *arguments, int argc, char **argv);

__attribute__((format(printf, 2, 3))) _Noreturn void misuse(const struct arguments *arguments,
                                                            const char *format, ...);
void refuse_both(const struct arguments *arguments, enum option one, enum option other);

/* From `least` to 2^48, or `otherwise` if it was not given. */
uint64_t number_option(const struct arguments *arguments, enum option option, uint64_t least,
                       uint64_t otherwise);

/* The same for a size or a time, with the parser from text/number.h, and any upper limit. */
uint64_t parsed_option(const struct arguments *arguments, enum option option,
                       const char *(*parse)(uint64_t *number, const char *text),
                       uint64_t otherwise);

/* CAIRN_OPTIMAL if it was not given. */
cairn_schedule schedule_option(const struct arguments *arguments);
cairn_function *function_option(const struct arguments *arguments);

/* The operands from `first` on, with spaces between. The caller frees it. */
char *join_operands(const struct arguments *arguments, size_t first);

#endif
