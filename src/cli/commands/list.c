#include <inttypes.h>
#include <stdio.h>

#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/verifier/database.h"
#include "cli/verifier/names.h"

struct listing {
    bool json;
    bool started;
};

static int print_record(void *context, const cairn_record *record)
{
    struct listing *listing = context;
    char anchor[CAIRN_LINK_SIZE];
    char latest[CAIRN_LINK_SIZE];
    if (listing->json) {
        fputs(listing->started ? ",\n {\"name\": " : "[{\"name\": ", stdout);
        write_json_string(stdout, record->name);
    } else {
        write_name(stdout, record->name);
    }
    printf(listing->json ? ", \"spent\": %" PRIu64 ", \"remaining\": %" PRIu64
                           ", \"window\": %" PRIu64 ", \"anchor\": \"%s\", \"latest\": \"%s\""
                         : " spent %" PRIu64 " remaining %" PRIu64 " window %" PRIu64
                           " anchor %s latest %s",
           record->anchor.position - record->latest.position, record->latest.position,
           record->window, cairn_link_format(&record->anchor, anchor),
           cairn_link_format(&record->latest, latest));
    char next[CAIRN_LINK_SIZE];
    if (record->next)
        printf(listing->json ? ", \"next\": \"%s\"" : " next %s",
               cairn_link_format(record->next, next));
    if (listing->json)
        printf("%s, \"held\": %s}", record->next ? "" : ", \"next\": null",
               record->held ? "true" : "false");
    else
        puts(record->held ? " held" : "");
    check_output(EXIT_DONE);
    listing->started = true;
    return 0;
}

int run_list(const struct arguments *arguments)
{
    struct listing listing = {.json = arguments->given[JSON] != NULL};
    cairn_verifier *verifier = open_database(arguments);
    cairn_status status = CAIRN_OK;
    if (arguments->count > 0) {
        cairn_record record;
        check(cairn_verifier_find(verifier, &record, arguments->operands[0]));
        print_record(&listing, &record);
    } else {
        status = cairn_verifier_list(verifier, print_record, &listing);
    }
    /* A list that only leaves out some records has come to its end. */
    if (listing.json && status != CAIRN_SYSTEM)
        puts(listing.started ? "]" : "[]");
    check(status);
    cairn_verifier_close(verifier);
    return EXIT_DONE;
}
