/* Options are never abbreviated, so that a new one cannot break a script. getopt_long cannot be
 * told that, which is why it is not used. */
#include "cli/usage/arguments.h"

#include <cairn/function.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/span.h"
#include "cli/output/exit.h"
#include "cli/usage/help.h"

enum {
    SHORTEST_START = 3 /* of a name, that is taken for it in a hint */
};

static _Noreturn void leave_with_usage(const struct command *command)
{
    if (command)
        hint("usage: cairn %s %s", command->name, command->usage);
    else
        hint("'cairn --help' lists the commands");
    leave(EXIT_TROUBLE);
}

void usage_error(const struct arguments *arguments, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vnotice(format, values);
    va_end(values);
    leave_with_usage(arguments->command);
}

/* Messages quote a word only up to where a URL's password or an option's value could begin. */
static struct span quotable(const char *word)
{
    return (struct span){word, strcspn(word, "=:")};
}

/* Offers `name` if `typed` is its start, or is one slip away: a letter wrong, missing or extra, or
 * two that have changed places. */
static void suggest(const char *name, struct span typed)
{
    struct span meant = span_of(name);
    while (typed.size > 0 && lower_case(*typed.text) == *meant.text) {
        typed = span_after(typed, 1);
        meant = span_after(meant, 1);
    }
    bool is_start = typed.size == 0 && meant.text - name >= SHORTEST_START;
    while (typed.size > 0 && meant.size > 0 &&
           lower_case(typed.text[typed.size - 1]) == meant.text[meant.size - 1])
        typed.size--, meant.size--;
    bool is_swap = typed.size == 2 && meant.size == 2 && typed.text[0] == meant.text[1] &&
                   typed.text[1] == meant.text[0];
    if (is_start || is_swap || (typed.size <= 1 && meant.size <= 1))
        hint("did you mean '%s'?", name);
}

static _Noreturn void refuse_option(const struct command *command, struct span typed)
{
    notice("unknown option %.*s", SHOWN(typed));
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (!command || use_of(command, option) != NOT_TAKEN)
            suggest(options[option].name, typed);
    leave_with_usage(command);
}

static enum option find_option(const char *word)
{
    size_t size = strcspn(word, "=");
    enum option option = 0;
    while (option < OPTION_COUNT &&
           (strlen(options[option].name) != size || strncmp(word, options[option].name, size) != 0))
        option++;
    return option;
}

/* Returns 1 if it took the next word as the value, and otherwise 0. */
static int take_option(struct arguments *arguments, char **words)
{
    enum option option = find_option(words[0]);
    if (strcmp(words[0], "--seed") == 0 || strncmp(words[0], "--seed=", 7) == 0)
        usage_error(arguments,
                    "a seed is never an argument, which others could see; use --seed-file");
    if (option == OPTION_COUNT)
        refuse_option(arguments->command, quotable(words[0]));
    const struct option_text *text = &options[option];
    const char *equals = strchr(words[0], '=');
    if (arguments->given[option])
        usage_error(arguments, "%s is given twice", text->name);
    if (!text->value && equals)
        usage_error(arguments, "%s takes no value", text->name);
    if (text->value && !equals && (!words[1] || strncmp(words[1], "--", 2) == 0))
        usage_error(arguments, "%s needs a value", text->name);
    arguments->given[option] = !text->value ? "" : equals ? equals + 1 : words[1];
    return text->value && !equals;
}

/* The first word that is no option names the command. */
static void take_operand(struct arguments *arguments, char *word)
{
    if (arguments->command) {
        arguments->operands[arguments->count++] = word;
        return;
    }
    for (const struct command *command = commands; command->name; command++)
        if (strcmp(word, command->name) == 0)
            arguments->command = command;
    if (arguments->command)
        return;
    notice("unknown command '%.*s'", SHOWN(quotable(word)));
    for (const struct command *command = commands; command->name; command++)
        suggest(command->name, quotable(word));
    leave_with_usage(NULL);
}

static void check_against_command(const struct arguments *arguments)
{
    const struct command *command = arguments->command;
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (arguments->given[option] && use_of(command, option) == NOT_TAKEN)
            usage_error(arguments, "%s has no option %s", command->name, options[option].name);
    if (arguments->count > command->most_operands) {
        notice("too many arguments for %s", command->name);
        if (command->most_operands == 0 && access(arguments->operands[0], F_OK) == 0)
            hint("'cairn status FILE' describes a chain file, and shows its anchor");
        leave_with_usage(command);
    }
    /* A usage starts with the operands that are required. */
    struct span usage = span_of(command->usage);
    for (size_t i = 0; is_letter(*usage.text); i++) {
        struct span word = span_cut(&usage, ' ');
        if (i == arguments->count)
            usage_error(arguments, "%s needs %s %.*s", command->name,
                        strchr("AEIOU", *word.text) ? "an" : "a", (int)word_size(word, ""),
                        word.text);
    }
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (!arguments->given[option] && use_of(command, option) == REQUIRED)
            usage_error(arguments, "%s needs %s", command->name, options[option].name);
}

void parse_arguments(struct arguments *arguments, int argc, char **argv)
{
    *arguments = (struct arguments){.operands = argv};
    bool help = false;
    bool version = false;
    bool only_operands = false;
    for (int i = 1; i < argc; i++) {
        char *word = argv[i];
        bool is_option = !only_operands && word[0] == '-' && word[1];
        if (is_option ? strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0
                      : !arguments->command && strcmp(word, "help") == 0)
            help = true;
        else if (!is_option)
            take_operand(arguments, word);
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else if (strcmp(word, "--version") == 0)
            version = true;
        else
            i += take_option(arguments, argv + i);
    }
    const struct command *command = arguments->command;
    /* A stranger's value may be "--help", and exit status 0 would let it in. */
    if ((help || version) && argc > 3 && command && command->gives_verdict)
        usage_error(arguments, "--help and --version take no other arguments with %s",
                    command->name);
    if (version) {
        printf("cairn %s\n", cairn_version());
        leave(EXIT_DONE);
    }
    if (!command) {
        write_overview(help ? stdout : stderr);
        leave(help ? EXIT_DONE : EXIT_TROUBLE);
    }
    if (help) {
        write_help(stdout, command);
        leave(EXIT_DONE);
    }
    check_against_command(arguments);
}

void refuse_both(const struct arguments *arguments, enum option one, enum option other)
{
    if (arguments->given[one] && arguments->given[other])
        usage_error(arguments, "%s and %s do not go together", options[one].name,
                    options[other].name);
}

char *join_operands(const struct arguments *arguments, size_t first)
{
    size_t size = 1;
    for (size_t i = first; i < arguments->count; i++)
        size += strlen(arguments->operands[i]) + 1;
    char *joined = allocate(size);
    char *end = joined;
    for (size_t i = first; i < arguments->count; i++)
        end = stpcpy(stpcpy(end, i > first ? " " : ""), arguments->operands[i]);
    return joined;
}
