#include <inttypes.h>
#include <stdio.h>

#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/verifier/names.h"
#include "cli/verifier/requests.h"

static cairn_status accept_values(cairn_verifier *verifier, cairn_request *requests, size_t count,
                                  const struct arguments *arguments)
{
    (void)arguments;
    return cairn_verifier_accept(verifier, requests, count, CAIRN_RENEW | CAIRN_PARTIAL);
}

struct outcome {
    cairn_status status;
    int exit_status;
    const char *result;
    const char *cause; /* as JSON */
};

/* The last row stands for any other status. */
static const struct outcome outcomes[] = {
    {CAIRN_OK, EXIT_DONE, "accepted", "null"},
    {CAIRN_REJECTED, EXIT_REJECTED, "rejected", "\"wrong\""},
    {CAIRN_REPLAYED, EXIT_REJECTED, "rejected", "\"replayed\""},
    {CAIRN_BEYOND_WINDOW, EXIT_REJECTED, "rejected", "\"beyond_window\""},
    {CAIRN_EXHAUSTED, EXIT_REJECTED, "rejected", "\"exhausted\""},
    {CAIRN_UNKNOWN_NAME, EXIT_REJECTED, "rejected", "\"unknown_name\""},
    {CAIRN_HELD, EXIT_REJECTED, "rejected", "\"held\""},
    {CAIRN_INVALID, EXIT_TROUBLE, "error", "\"malformed\""},
    {CAIRN_SYSTEM, EXIT_TROUBLE, "error", "\"storage\""},
};

static const struct outcome *outcome_of(const cairn_request *request)
{
    const struct outcome *outcome = outcomes;
    while (outcome->status != request->status && outcome->status != CAIRN_SYSTEM)
        outcome++;
    return outcome;
}

static int answer(const cairn_request *request, bool from_operands)
{
    (void)from_operands;
    write_name(stdout, request->name);
    printf(" %s", outcome_of(request)->result);
    if (request->status == CAIRN_OK)
        printf(" %" PRIu64, request->steps);
    putchar('\n');
    return outcome_of(request)->exit_status;
}

static int answer_in_json(const cairn_request *request, bool from_operands)
{
    (void)from_operands;
    const struct outcome *outcome = outcome_of(request);
    fputs("{\"name\": ", stdout);
    write_json_string(stdout, request->name);
    printf(", \"result\": \"%s\", \"cause\": %s, ", outcome->result, outcome->cause);
    if (request->status == CAIRN_OK)
        printf("\"steps\": %" PRIu64 ", \"remaining\": %" PRIu64 "}\n", request->steps,
               request->remaining);
    else
        puts("\"steps\": null, \"remaining\": null}");
    return outcome->exit_status;
}

int run_accept(const struct arguments *arguments)
{
    struct request_handler handler = {
        accept_values, arguments->given[JSON] ? answer_in_json : answer, BATCH_OF_VALUES, NULL};
    return serve_requests(arguments, &handler);
}
