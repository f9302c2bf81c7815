#include <cairn/history.h>
#include <cairn/otp.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/otp_words.h"
#include "cli/input/checker.h"
#include "cli/input/operand.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

/* Six operands that are each a short word make one value. Returns how many it took. */
static size_t take_operand(char text[CAIRN_OTP_SIZE], const struct arguments *arguments, size_t at)
{
    char *end = text;
    for (size_t i = at; i < at + OTP_WORDS; i++) {
        if (i == arguments->count || strlen(arguments->operands[i]) > LONGEST_OTP_WORD)
            return 1;
        end = stpcpy(stpcpy(end, arguments->operands[i]), " ");
    }
    return OTP_WORDS;
}

static void add_operands(struct checker *checker, const struct arguments *arguments)
{
    for (size_t i = 1, taken; i < arguments->count; i += taken) {
        const char *operand = arguments->operands[i];
        if (strcmp(operand, "-") == 0)
            usage_error(arguments, "- stands for all the values, so it must be the only one");
        char words[CAIRN_OTP_SIZE];
        cairn_link link;
        taken = take_operand(words, arguments, i);
        cairn_status status =
            cairn_link_parse(&link, taken > 1 ? words : operand, cairn_function_name(checker->f));
        if (status != CAIRN_OK) {
            notice("value %" PRIu64 ": %s", checker->added + 1, cairn_last_error());
            if (access(operand, F_OK) == 0)
                hint("a file of values goes on stdin: cairn verify LINK < FILE");
            fail_with(status);
        }
        check_added(checker, cairn_list_add(checker->list, link.value, &link.position, 1), NULL, 1);
    }
}

int run_verify(const struct arguments *arguments)
{
    uint64_t window = number_option(arguments, WINDOW, 1, CAIRN_AUDIT_WINDOW);
    bool from_stdin = arguments->count == 1 ||
                      (arguments->count == 2 && strcmp(arguments->operands[1], "-") == 0);
    if (!from_stdin && arguments->given[BINARY])
        usage_error(arguments, "--binary reads its values from stdin");
    cairn_link link;
    cairn_function *f;
    if (from_stdin && strcmp(arguments->operands[0], "-") == 0)
        usage_error(arguments, "the trusted link and the values cannot both come from stdin");
    if (cairn_link_parse(&link, operand_text(arguments->operands[0]), NULL) != CAIRN_OK) {
        notice("the trusted link: %s", cairn_last_error());
        hint_if_file(arguments->operands[0]);
        if (strchr(arguments->operands[0], ':') == strrchr(arguments->operands[0], ':'))
            hint("'cairn audit' takes a hash as a site publishes it, and finds its function");
        leave(EXIT_TROUBLE);
    }
    check(cairn_function_open(&f, link.function));
    struct checker checker = {.f = f};
    check(cairn_list_open(&checker.list, f, link.value, link.position, window));

    /* The total is the most that the check can take: one window for a single value, and otherwise
     * the whole chain. */
    start_hash_progress(
        "checking",
        arguments->count == 2 && !from_stdin && window < link.position ? window : link.position, f);
    if (!from_stdin)
        add_operands(&checker, arguments);
    else if (arguments->given[BINARY])
        add_bytes(&checker);
    else
        add_text(&checker);
    check_added(&checker, cairn_list_finish(checker.list, link.value, &link.position), NULL, 0);
    print_link(&link);
    cairn_list_close(checker.list);
    cairn_function_close(f);
    return EXIT_DONE;
}
