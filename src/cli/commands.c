/* The tables of commands and options, and the help that is made from them. */
#include <string.h>

#include "cli/command.h"

const struct option_text options[OPTION_COUNT] = {
    [LENGTH] = {"--length", "N", "how many values: 1 to 2^48, such as 1000, 1e6 or 2^20"},
    [EVERY] = {"--every", "TIME", "between values, such as 30m (s, m, h, d, w, y)"},
    [FOR] = {"--for", "TIME", "that the chain must last, such as 3y"},
    [SEED_FILE] = {"--seed-file", "S", "a file with the seed in hex; - is stdin"},
    [FUNCTION] = {"--function", "F", "sha256 unless given; see 'cairn functions'"},
    [SCHEDULE] = {"--schedule", "NAME", "how the pebbler spreads its work"},
    [MEMORY] = {"--memory", "SIZE", "for values: 16M unless given, and at least 4K"},
    [POSITION] = {"--position", "P",
                  "the seed is at 0; init rebuilds a lost file with P values left"},
    [COUNT] = {"--count", "M", "how many values to print"},
    [SKIP] = {"--skip", "D", "spend D values unseen first"},
    [WINDOW] = {"--window", "W", "the most steps from one value to the next"},
    [REPLACE] = {"--replace", NULL, "end the name's present chain"},
    [LINKS] = {"--links", NULL, "print FUNCTION:POSITION:HEX"},
    [BINARY] = {"--binary", NULL, "values as raw bytes, end to end"},
    [HEX] = {"--hex", NULL, "print hex, not six words"},
    [ANCHOR] = {"--anchor", NULL, "print the link to enroll"},
    [CSV] = {"--csv", NULL, "print round,hashes,stored,output"},
    [SVG] = {"--svg", NULL, "print a picture"},
    [JSON] = {"--json", NULL, "print JSON"},
    [DB] = {"--db", "DB", "a path or a postgresql:// URL; else $CAIRN_DB, else your own file"},
};

const struct command commands[] = {
    {"init", run_init, 1, 1,
     "FILE --length N [--function F] [--seed-file S] [--schedule optimal|speed2] [--position P]",
     "Make a chain file, and print its anchor", "init door.chain --length 1e6"},
    {"next", run_next, 1, 1, "FILE [--count M] [--skip D] [--links]",
     "Spend the next value, and print it", "next door.chain"},
    {"peek", run_peek, 1, 1, "FILE [--position P] [--links]", "Print a value without spending it",
     "peek door.chain"},
    {"sync", run_sync, 2, 2, "FILE VALUE", "Move just past the verifier's latest value",
     "sync door.chain \"$(cairn peek door.chain)\""},
    {"status", run_status, 1, 1, "FILE [--json]", "Describe a chain file",
     "status door.chain --json"},

    {"anchor", run_anchor, 0, 0, "--length N --seed-file S [--function F]",
     "Print the anchor of each seed", "anchor --length 1000 --seed-file seed.hex > anchor.txt"},
    {"reverse", run_reverse, 0, 0,
     "--length N --seed-file S [--function F] [--schedule rushing|speed1|speed2|optimal] "
     "[--memory SIZE] [--count M] [--binary]",
     "Print a chain backwards, keeping no state",
     "reverse --length 1000 --seed-file seed.hex > values.txt"},
    {"verify", run_verify, 1, SIZE_MAX, "LINK [VALUE...] [--window W] [--binary]",
     "Check values, given or on stdin, against a trusted link",
     "verify \"$(cat anchor.txt)\" < values.txt"},
    {"functions", run_functions, 0, 0, "",
     "List each function, its bytes, and the kernels that this CPU gets", "functions"},

    {"enroll", run_enroll, 0, 2, "[NAME LINK] [--window W] [--replace] [--db DB]",
     "Record a name's anchor, or one from each line on stdin",
     "enroll alice \"$(cairn init alice.chain --length 1000)\""},
    {"accept", run_accept, 0, SIZE_MAX, "[NAME VALUE] [--db DB]",
     "Accept a name's value once, or one from each line on stdin",
     "accept alice \"$(cairn next alice.chain)\""},
    {"list", run_list, 0, 1, "[NAME] [--json] [--db DB]", "Print the verifier's records",
     "list --json"},
    {"remove", run_remove, 1, 1, "NAME [--db DB]", "End a name's chain for good", "remove alice"},

    {"otp", run_otp, 1, SIZE_MAX, "CHALLENGE... [--count M] [--hex] [--anchor]",
     "Work out an RFC 2289 password from a pass phrase",
     "enroll bob \"$(cairn otp otp-md5 500 ke1234 --anchor)\""},
    {"challenge", run_challenge, 1, 1, "NAME [--db DB]", "Print a name's next RFC 2289 challenge",
     "challenge bob"},

    {"trace", run_trace_command, 0, 0,
     "--length N [--schedule rushing|speed1|speed2|optimal|all] [--csv | --svg]",
     "Show a pebbler at work, round by round", "trace --length 16"},
    {"plan", run_plan, 0, 0, "(--length N | --every TIME --for TIME) [--function F] [--json]",
     "Size a chain: memory, time and security", "plan --every 30m --for 3y"},
    {0},
};

const char *find_in_usage(const struct command *command, enum option option)
{
    return strstr(command->usage, options[option].name);
}

void write_overview(FILE *file)
{
    fputs("Cairn releases one-way hash chains backwards, and checks what was released.\n\n"
          "Usage: cairn COMMAND [ARGUMENT...]\n"
          "       cairn COMMAND --help\n"
          "       cairn --version\n\n"
          "Commands:\n",
          file);
    for (const struct command *command = commands; command->name; command++)
        fprintf(file, "  %-10s %s\n             $ cairn %s\n", command->name, command->summary,
                command->example);
    fputs("\nExit status: 0 done, 1 value rejected, 2 bad usage, bad input or I/O trouble,\n"
          "3 too few values left.\n",
          file);
}

void write_help(FILE *file, const struct command *command)
{
    fprintf(file, "Usage: cairn %s%s%s\n\n%s.\n\n", command->name, command->usage[0] ? " " : "",
            command->usage, command->summary);
    for (enum option i = 0; i < OPTION_COUNT; i++)
        if (find_in_usage(command, i))
            fprintf(file, "  %s %-*s %s\n", options[i].name, 15 - (int)strlen(options[i].name),
                    options[i].value ? options[i].value : "", options[i].help);
    fprintf(file, "%sExample:\n  $ cairn %s\n", command->usage[0] ? "\n" : "", command->example);
}
