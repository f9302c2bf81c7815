/* Requests are decided in groups, and answered in the order in which they came. */
#include "cli/verifier/requests.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input/files.h"
#include "cli/input/operand.h"
#include "cli/output/exit.h"
#include "cli/output/progress.h"
#include "cli/verifier/database.h"

enum {
    GROUP_SIZE = 1000,
    UNITS_A_BYTE = 1024, /* progress is shown only after many units, and each line must count */
    TOP_LINES = 10       /* in which a misplaced header is pointed out */
};

struct group {
    const struct arguments *arguments;
    const struct request_handler *handler;
    cairn_verifier *verifier;
    int exit_status;
    size_t count;
    cairn_request requests[GROUP_SIZE]; /* CAIRN_UNFINISHED until they are decided */
    cairn_request undecided[GROUP_SIZE];
    struct origin {
        char *copy; /* that the request points into */
        uint64_t line;
        size_t size;
    } origins[GROUP_SIZE];
    struct lines *lines;
    struct columns columns;
    bool has_requests;
};

static void refuse(cairn_request *request, cairn_status status, const char *cause)
{
    request->status = status;
    snprintf(request->message, sizeof request->message, "%s", cause);
}

/* Decides some of the requests. A database that cannot be opened fails this group alone: it may be
 * back for the next. */
static void decide_some(struct group *group)
{
    cairn_status status =
        group->verifier ? CAIRN_OK : try_database(&group->verifier, group->arguments);
    size_t count = 0;
    for (size_t i = 0; i < group->count; i++) {
        cairn_request *request = &group->requests[i];
        if (request->status == CAIRN_UNFINISHED && status != CAIRN_OK)
            refuse(request, CAIRN_SYSTEM, cairn_last_error());
        if (request->status == CAIRN_UNFINISHED)
            group->undecided[count++] = *request;
    }
    if (count > 0)
        group->handler->decide(group->verifier, group->undecided, count, group->arguments);
    for (size_t i = 0, taken = 0; taken < count; i++)
        if (group->requests[i].status == CAIRN_UNFINISHED)
            group->requests[i] = group->undecided[taken++];
}

static void answer(struct group *group, size_t index)
{
    const cairn_request *request = &group->requests[index];
    uint64_t line = group->origins[index].line;
    const char *colon = request->name[0] ? ": " : "";
    if (request->message[0] && line > 0)
        notice("line %" PRIu64 ": %.255s%s%s", line, request->name, colon, request->message);
    else if (request->message[0])
        notice("%.255s%s%s", request->name, colon, request->message);
    if (request->status == CAIRN_INVALID && line == 0)
        hint_if_file(request->text);
    int status = group->handler->answer(request, line == 0);
    group->exit_status = status > group->exit_status ? status : group->exit_status;
    free(group->origins[index].copy);
    add_progress(group->origins[index].size * (uint64_t)UNITS_A_BYTE);
}

static void answer_group(struct group *group)
{
    for (size_t answered = 0; answered < group->count;) {
        decide_some(group);
        while (answered < group->count && group->requests[answered].status != CAIRN_UNFINISHED)
            answer(group, answered++);
        fflush(stdout);
        /* Answers that nobody got must not look like success. */
        check_output(EXIT_TROUBLE);
    }
    group->count = 0;
}

/* A header gets no answer, and sets how later lines are read. So only the first line that is
 * neither blank nor a comment can be one, and for accept only if it cannot be a request. */
static bool take_header(struct group *group, char *scratch)
{
    const struct lines *lines = group->lines;
    bool first = !group->has_requests && !group->columns.separator;
    struct columns columns;
    if ((!first && lines->number > TOP_LINES) ||
        !read_header(&columns, scratch, lines->text, group->handler->kind))
        return false;
    const char *why_not = first ? NULL : "it is not the first line";
    if (first && group->handler->kind == BATCH_OF_VALUES)
        why_not = why_a_request(lines->text, lines->decoder.encoding != UTF8);
    if (why_not) {
        notice("line %" PRIu64 " is not taken as a header, since %s", lines->number, why_not);
        return false;
    }
    group->columns = columns;
    notice("line %" PRIu64 " is a header: names are in column %zu, and values in column %zu",
           lines->number, columns.name + 1, columns.value + 1);
    return true;
}

static void add_line(struct group *group, bool readable)
{
    const struct lines *lines = group->lines;
    char *copy = allocate(lines->size + 1);
    bool header = readable && take_header(group, copy);
    struct named_value line = read_request(&group->columns, copy, lines->text);
    char separator = group->columns.separator;
    if (header || (!line.name && readable)) {
        if (separator && lines->text[0] == '#' && strchr(lines->text, separator))
            notice("line %" PRIu64 " starts with #, so it is skipped as a comment", lines->number);
        free(copy);
        return;
    }
    const char *problem = readable ? line.problem : lines->problem;
    const char *name = line.name ? line.name : "";
    if (!problem && !separator && *name && strchr(",;", name[strlen(name) - 1]))
        notice("line %" PRIu64 ": warning: the name ends in '%c'; if that is a separator, drop the "
               "space after it, or add a header",
               lines->number, name[strlen(name) - 1]);
    group->has_requests = true;
    group->origins[group->count] = (struct origin){copy, lines->number, lines->size + 1};
    cairn_request *request = &group->requests[group->count++];
    *request = (cairn_request){.name = name, .text = line.value, .status = CAIRN_UNFINISHED};
    if (problem)
        refuse(request, CAIRN_INVALID, problem);
}

static void serve_lines(struct group *group)
{
    if (isatty(STDIN_FILENO))
        notice("reading lines from the terminal; Ctrl-D ends them");
    struct lines *lines = group->lines = open_lines(STDIN_FILENO);
    lines->only_line_feeds = group->arguments->given[JSON] != NULL;
    struct stat facts;
    bool sized = fstat(STDIN_FILENO, &facts) == 0 && S_ISREG(facts.st_mode);
    start_progress(isatty(STDIN_FILENO) ? NULL : group->handler->activity,
                   sized ? (uint64_t)facts.st_size * UNITS_A_BYTE : 0);
    enum line_result result;
    do {
        result = cairn_next_line(lines, group->count == 0);
        if (result == READ_FAILED) {
            notice("cannot read stdin: %s", lines->problem);
            group->exit_status = EXIT_TROUBLE;
        }
        bool has_line = result == GOOD_LINE || result == BAD_LINE;
        if (has_line)
            add_line(group, result == GOOD_LINE);
        if (!has_line || group->count == GROUP_SIZE)
            answer_group(group);
    } while (result != END_OF_LINES && result != READ_FAILED);
    if (result == END_OF_LINES && lines->number == 0)
        notice("warning: stdin was empty, so nothing was done");
    if (group->columns.separator && !group->has_requests) {
        notice("stdin has a header but no rows");
        group->exit_status = EXIT_TROUBLE;
    }
    cairn_close_lines(lines);
}

int serve_requests(const struct arguments *arguments, const struct request_handler *handler)
{
    bool from_stdin = arguments->count == 0 ||
                      (arguments->count == 1 && strcmp(arguments->operands[0], "-") == 0);
    if (arguments->count == 1 && !from_stdin)
        usage_error(arguments,
                    "%s needs more than a name, or else nothing, to read lines from stdin",
                    arguments->command->name);
    struct group *group = allocate(sizeof *group);
    group->arguments = arguments;
    group->handler = handler;
    if (from_stdin) {
        serve_lines(group);
    } else {
        group->origins[0].copy = join_operands(arguments, 1);
        group->requests[group->count++] =
            (cairn_request){.name = arguments->operands[0],
                            .text = operand_text(group->origins[0].copy),
                            .status = CAIRN_UNFINISHED};
        answer_group(group);
    }
    int exit_status = group->exit_status;
    cairn_verifier_close(group->verifier || exit_status ? group->verifier
                                                        : open_database(arguments));
    free(group);
    return exit_status;
}
