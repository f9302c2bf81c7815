/* Prints what the library makes of each input on stdin, so that thousands of cases take one
 * process.
 *
 * A case is a line of settings, parted by tabs, and then its bytes. The answer is a line of JSON.
 * tests/command/library.py is the other end. */
#include <cairn/bulk.h>
#include <cairn/history.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "history/cell.h"

enum setting {
    JOB,
    SIZE,
    PIECE,
    ANCHOR,
    WINDOW,
    FORMAT,
    FIELD,
    ROUNDS,
    SALT,
    FORMULA,
    OUTCOMES,
    STRICT,
    SETTINGS
};

struct input {
    const char *settings[SETTINGS]; /* NULL where empty */
    uint8_t *bytes;
    size_t size, piece;
};

static uint64_t number_of(const char *setting)
{
    return setting ? strtoull(setting, NULL, 10) : 0;
}

/* Each byte is a character, which the other end decodes. */
static void print_text(const char *before, struct span text)
{
    printf("%s\"", before);
    for (size_t i = 0; i < text.size; i++)
        printf(is_letter_or_digit(text.text[i]) ? "%c" : "\\u%04x", (uint8_t)text.text[i]);
    putchar('"');
}

static void print_status(cairn_status status)
{
    printf("\"status\": %d", status == CAIRN_OK ? 0 : status == CAIRN_INVALID ? 2 : 1);
    print_text(", \"error\": ", span_of(status == CAIRN_OK ? "" : cairn_last_error()));
    puts("}");
}

static size_t piece_at(const struct input *input, size_t done)
{
    return input->size - done < input->piece ? input->size - done : input->piece;
}

/* ---- rows ---- */

struct dump {
    struct value_form form;
    struct rows *rows;
};

/* Only whole values, so that no cell of random text is split. */
static enum match match(const void *form, struct span *word, const char *end)
{
    return word->size == 64 ? cairn_match_value(form, word, end) : NO_CODE;
}

static cairn_status print_row(void *dump, const struct row *row)
{
    char name[FIELD_NAME_SIZE];
    printf(", [%d, %d", row->kind, row->continues);
    for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        printf(", [%" PRIu64, cell->line);
        print_text(
            ", ", span_of(cairn_field_name(((struct dump *)dump)->rows, name, cell->field, false)));
        print_text(", ", cell->text);
        putchar(']');
    }
    putchar(']');
    return CAIRN_OK;
}

static void dump_rows(const struct input *input)
{
    struct dump dump = {0};
    cairn_set_form(&dump.form, "sha256", 32, true);
    struct row_sink sink = sink_for(&dump.form, &dump, print_row);
    sink.match = match;
    /* Otherwise small pieces would only be gathered, for the choice of a format. */
    sink.is_eager = input->piece < input->size;
    printf("{\"rows\": [null");
    cairn_status status = cairn_rows_open(&dump.rows, input->settings[FORMAT], &sink);
    for (size_t done = 0; done < input->size && status == CAIRN_OK; done += input->piece)
        status = cairn_rows_feed(dump.rows, input->bytes + done, piece_at(input, done));
    status = status == CAIRN_OK ? cairn_rows_finish(dump.rows) : status;
    printf("], ");
    print_status(status);
    cairn_rows_close(dump.rows);
}

/* ---- audit ---- */

static void dump_audit(const struct input *input)
{
    const char *const *settings = input->settings;
    cairn_audit_options options = {.window = number_of(settings[WINDOW]),
                                   .format = settings[FORMAT],
                                   .field = settings[FIELD],
                                   .rounds = settings[ROUNDS],
                                   .salt = settings[SALT],
                                   .formula = settings[FORMULA],
                                   .outcomes = settings[OUTCOMES],
                                   .strict = number_of(settings[STRICT])};
    cairn_audit *audit;
    cairn_report report = {0};
    cairn_status status = cairn_audit_open(&audit, settings[ANCHOR], &options);
    for (size_t done = 0; done < input->size && status == CAIRN_OK; done += input->piece)
        status = cairn_audit_feed(audit, input->bytes + done, piece_at(input, done));
    status = status == CAIRN_OK ? cairn_audit_finish(audit, &report, UINT64_MAX) : status;
    printf("{\"report\": %s", report.json ? report.json : "{}");
    print_text(", \"text\": ", span_of(report.text ? report.text : ""));
    printf(", ");
    print_status(status);
    cairn_audit_close(audit);
}

/* ---- verify ---- */

struct check {
    cairn_list *list;
    cairn_status status;
};

static int check_values(void *context, const cairn_reading *reading)
{
    struct check *check = context;
    if (reading->notice)
        print_text(", ", span_of(reading->notice));
    check->status =
        cairn_list_add(check->list, reading->values, reading->positions, reading->count);
    return check->status != CAIRN_OK;
}

static void dump_verify(const struct input *input)
{
    cairn_link link;
    cairn_function *f;
    cairn_reader *reader;
    struct check check = {0};
    char text[CAIRN_LINK_SIZE];
    if (cairn_link_parse(&link, input->settings[ANCHOR], NULL) ||
        cairn_function_open(&f, link.function) ||
        cairn_list_open(&check.list, f, link.value, link.position, CAIRN_AUDIT_WINDOW) ||
        cairn_reader_open(&reader, link.function, check_values, &check))
        abort();
    printf("{\"notices\": [\"\"");
    cairn_status status = CAIRN_OK;
    for (size_t done = 0; done < input->size && status == CAIRN_OK; done += input->piece)
        status = cairn_reader_feed(reader, input->bytes + done, piece_at(input, done));
    status = status == CAIRN_OK ? cairn_reader_finish(reader) : status;
    status =
        status == CAIRN_OK ? cairn_list_finish(check.list, link.value, &link.position) : status;
    printf("], \"text\": \"%s\", ", status == CAIRN_OK ? cairn_link_format(&link, text) : "");
    print_status(status);
    cairn_reader_close(reader);
    cairn_list_close(check.list);
    cairn_function_close(f);
}

int main(void)
{
    for (char line[4096]; fgets(line, sizeof line, stdin); fflush(stdout)) {
        struct input input;
        char *rest = line;
        for (size_t i = 0; i < SETTINGS; i++) {
            size_t size = strcspn(rest, "\t\n");
            input.settings[i] = size > 0 ? rest : NULL;
            rest[size] = '\0';
            rest += size + 1;
        }
        input.size = (size_t)number_of(input.settings[SIZE]);
        input.piece = (size_t)number_of(input.settings[PIECE]);
        input.bytes = malloc(input.size + 1);
        if (!input.settings[JOB] || !input.bytes ||
            fread(input.bytes, 1, input.size, stdin) != input.size)
            abort();
        if (strcmp(input.settings[JOB], "rows") == 0)
            dump_rows(&input);
        else if (strcmp(input.settings[JOB], "audit") == 0)
            dump_audit(&input);
        else
            dump_verify(&input);
        free(input.bytes);
    }
    return 0;
}
