#include <cairn/history.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/hex.h"
#include "base/span.h"
#include "cli/input/files.h"
#include "cli/input/operand.h"
#include "cli/output/exit.h"
#include "cli/output/progress.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

enum {
    HASHES_A_CALL = 1 << 20,
    SHORTEST_VALUE = 16 /* hex digits */
};

/* Hex, a link or base64 has a long run of letters and digits, and no file's ending. Six
 * words are a value too. */
static bool has_value_form(const char *operand)
{
    size_t run = 0;
    size_t longest = 0;
    for (const char *at = operand; *at; at++) {
        run = is_letter(*at) || is_digit(*at) ? run + 1 : 0;
        longest = run > longest ? run : longest;
    }
    cairn_link words;
    return (longest >= SHORTEST_VALUE && !strchr(operand, '.')) ||
           cairn_link_parse(&words, operand, "otp-md5") == CAIRN_OK;
}

/* A whole value is one even if a file has its name. */
static bool is_value(const char *operand)
{
    struct span digits = span_hex_digits(span_of(operand));
    bool hex = digits.size >= SHORTEST_VALUE && hex_run(digits) == digits.size;
    return hex || (access(operand, F_OK) != 0 &&
                   (has_value_form(operand) || strstr(operand, "...") || strstr(operand, "…")));
}

/* Each is fed as a line of its own. */
static cairn_status feed_operands(cairn_audit *audit, const struct arguments *arguments)
{
    cairn_status status = CAIRN_OK;
    for (size_t i = 1; i < arguments->count && status == CAIRN_OK; i++) {
        const char *operand = arguments->operands[i];
        if (!is_value(operand))
            usage_error(arguments, "audit takes values or one file, but argument %zu is no value",
                        i + 1);
        status = cairn_audit_feed(audit, operand, strlen(operand));
        if (status == CAIRN_OK)
            status = cairn_audit_feed(audit, "\n", 1);
    }
    return status;
}

static void check_file(const char *path)
{
    if (strcmp(path, "-") == 0 || access(path, F_OK) == 0)
        return;
    notice("'%s' is neither a file nor a value in hex", path);
    hint("if it is a seed that a site gives as text, its first value is the text's hash: "
         "printf %%s TEXT | sha256sum");
    leave(EXIT_TROUBLE);
}

/* Each stage of the work starts its own count. */
static cairn_status finish(cairn_audit *audit, cairn_report *report)
{
    cairn_report shown = {0};
    cairn_status status;
    while ((status = cairn_audit_finish(audit, report, HASHES_A_CALL)) == CAIRN_UNFINISHED) {
        if (report->work_total != shown.work_total || report->work_done < shown.work_done) {
            start_progress("searching", report->work_total - report->work_done);
            resume_progress(report->work_done);
        } else {
            add_progress(report->work_done - shown.work_done);
        }
        shown = *report;
    }
    clear_progress();
    return status;
}

static cairn_audit *open_audit(const struct arguments *arguments)
{
    cairn_audit_options chosen = {.function = arguments->given[FUNCTION],
                                  .field = arguments->given[FIELD],
                                  .rounds = arguments->given[ROUNDS],
                                  .window = number_option(arguments, WINDOW, 1, 0),
                                  .format = arguments->given[FORMAT],
                                  .salt = arguments->given[SALT],
                                  .formula = arguments->given[FORMULA],
                                  .outcomes = arguments->given[OUTCOMES],
                                  .strict = arguments->given[STRICT] != NULL};
    cairn_audit *audit;
    if (cairn_audit_open(&audit, operand_text(arguments->operands[0]), &chosen) != CAIRN_OK) {
        notice("%s", cairn_last_error());
        hint_if_file(arguments->operands[0]);
        leave(EXIT_TROUBLE);
    }
    return audit;
}

static void hint_at_no_verdict(struct span cause)
{
    if (span_starts(cause, "line "))
        hint("nothing was proved or disproved; each value must stand whole, in hex, on one line");
    else if (!span_starts(cause, "the values were proved"))
        hint("nothing was proved or disproved");
}

int run_audit(const struct arguments *arguments)
{
    const char *path = arguments->count > 1 ? arguments->operands[1] : "-";
    bool from_operands = arguments->count > 2 || (arguments->count == 2 && is_value(path));
    if (strcmp(path, "-") == 0 && strcmp(arguments->operands[0], "-") == 0)
        usage_error(arguments, "the anchor and the history cannot both come from stdin");
    cairn_audit *audit = open_audit(arguments);
    if (!from_operands)
        check_file(path);
    cairn_status status = from_operands ? feed_operands(audit, arguments) : feed_input(audit, path);
    cairn_report report = {0};
    if (status == CAIRN_OK)
        status = finish(audit, &report);
    if (!report.json) {
        explain_input(from_operands ? "the arguments" : input_name(path));
        hint_at_no_verdict(span_of(cairn_last_error()));
    } else if (arguments->given[JSON]) {
        puts(report.json);
    } else {
        fputs(report.text, stdout);
    }
    cairn_audit_close(audit);
    return status == CAIRN_OK ? EXIT_DONE : status == CAIRN_REJECTED ? EXIT_REJECTED : EXIT_TROUBLE;
}
