#include <cairn/bulk.h>
#include <cairn/otp.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/otp_words.h"
#include "cli/arguments.h"
#include "cli/exit.h"
#include "cli/failure.h"
#include "cli/input.h"
#include "cli/messages.h"
#include "cli/option_values.h"
#include "cli/print.h"
#include "cli/progress.h"

struct checker {
    cairn_list *list;
    const cairn_function *f;
    uint64_t added;
    /* If the values are lines of text: theirs, and that of the value before them. */
    const uint64_t *lines;
    uint64_t line_before;
};

static void check_verdict(const struct checker *checker, cairn_status status)
{
    if (status == CAIRN_OK)
        return;
    uint64_t index = cairn_list_fault(checker->list);
    bool in_text = checker->lines || checker->line_before > 0;
    uint64_t line = checker->lines && index >= checker->added
                        ? checker->lines[index - checker->added]
                        : checker->line_before;
    notice("%s %" PRIu64 " is rejected: %s", in_text ? "line" : "value", in_text ? line : index + 1,
           cairn_last_error());
    if (status == CAIRN_REJECTED && checker->f->uses_position)
        hint("with salt=, bare hex stands for the very next position; a skip, or a list that is "
             "newest first, needs links");
    hint("'cairn audit' takes any order and repeats, finds the function, and explains a failure");
    if (status == CAIRN_EXHAUSTED)
        leave(EXIT_REJECTED);
    fail_with(status);
}

static void add_values(void *context, const cairn_reading *reading)
{
    struct checker *checker = context;
    checker->lines = reading->lines;
    check_verdict(checker, cairn_list_add(checker->list, reading->values, reading->positions,
                                          reading->count));
    checker->added += reading->count;
    checker->line_before = reading->lines ? reading->lines[reading->count - 1] : 0;
    checker->lines = NULL;
}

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
        add_values(checker, &(cairn_reading){link.value, &link.position, NULL, 1, NULL});
    }
}

struct raw_input {
    size_t width;
    uint64_t size; /* read so far */
    int error;
};

static size_t read_bytes(void *context, uint8_t *values, size_t most)
{
    struct raw_input *input = context;
    size_t size = fread(values, 1, most * input->width, stdin);
    if (ferror(stdin))
        input->error = errno;
    uint8_t ignored[CAIRN_MAX_WIDTH];
    if (input->size == 0 && size > 2 * input->width &&
        cairn_hex_decode(ignored, (char *)values, input->width) == CAIRN_OK)
        notice("warning: stdin looks like hex text, which needs no --binary");
    input->size += size;
    return size / input->width;
}

static void add_bytes(const struct checker *checker)
{
    size_t width = checker->f->width;
    struct raw_input input = {.width = width};
    cairn_status status = cairn_list_read(checker->list, read_bytes, &input);
    if (ferror(stdin))
        die(EXIT_TROUBLE, "cannot read stdin: %s", strerror(input.error));
    check_verdict(checker, status);
    if (input.size % width != 0)
        die(EXIT_TROUBLE, "stdin ends %zu bytes into value %" PRIu64 ", which should have %zu",
            (size_t)(input.size % width), input.size / width + 1, width);
    if (input.size == 0)
        die(EXIT_TROUBLE, "stdin has no value");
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
        read_values("-", f, add_values, &checker);
    check_verdict(&checker, cairn_list_finish(checker.list, link.value, &link.position));
    print_link(&link);
    cairn_list_close(checker.list);
    cairn_function_close(f);
    return EXIT_DONE;
}
