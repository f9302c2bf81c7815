/* The history library's calls: pieces, budgets, bounds and limits. */
#include "history/audit.h"
#include "support/support.h"

enum {
    LENGTH = 30000,
    WIDTH = 32,
    HEX = 2 * WIDTH,
    WINDOW = 200000
};

static uint8_t *values;
static char anchor[HEX + 1];
static char text[LENGTH * 100];

/* Returns the end. A position beyond the chain stands for a false value. */
static char *write_value(char *end, const char *before, uint64_t position, const char *after)
{
    uint8_t false_value[WIDTH];
    random_bytes(false_value, WIDTH);
    end = stpcpy(end, before);
    cairn_hex_encode(end, position <= LENGTH ? values + position * WIDTH : false_value, WIDTH);
    return stpcpy(end + HEX, after);
}

static cairn_audit *fed_audit(const char *function, size_t most_in_a_piece)
{
    cairn_audit *audit;
    assert_ok(cairn_audit_open(&audit, anchor,
                               &(cairn_audit_options){.function = function, .window = WINDOW}));
    for (size_t done = 0, size = strlen(text); done < size;) {
        size_t piece = 1 + (size_t)random_below(most_in_a_piece);
        piece = piece < size - done ? piece : size - done;
        assert_ok(cairn_audit_feed(audit, text + done, piece));
        done += piece;
    }
    return audit;
}

TEST(the_report_is_the_same_for_any_pieces_and_any_budget)
{
    char *end = stpcpy(text, "[");
    for (uint64_t position = 0; position < 5000; position += 1 + position % 3)
        end =
            write_value(end, "{\"é\":1,\"hash\":\"", position == 7 ? LENGTH + 1 : position, "\"},");
    const size_t pieces[] = {1, 7, 5000, 1 << 20};
    char first[1024] = "";
    for (size_t i = 0; i < COUNT(pieces); i++) {
        cairn_audit *audit = fed_audit(NULL, pieces[i]);
        cairn_report report;
        cairn_status status;
        size_t calls = 1;
        for (; (status = cairn_audit_finish(audit, &report, pieces[i])) == CAIRN_UNFINISHED;
             calls++)
            assert_true(!report.json && report.work_done <= report.work_total);
        assert_int_equal(status, CAIRN_REJECTED);
        assert_true(i == 3 ? calls == 1 : calls > 20);
        if (i == 0)
            snprintf(first, sizeof first, "%s", report.json);
        assert_string_equal(report.json, first);
        assert_true(report.fault_count == 1 && report.last_round == LENGTH);
        cairn_audit_close(audit);
    }
}

static void count_hashes(void *count, uint64_t hashes)
{
    __atomic_fetch_add((uint64_t *)count, hashes, __ATOMIC_RELAXED);
}

/* The most that any one function does to find `text` false. */
static uint64_t hashes_to_reject(const char *function)
{
    uint64_t hashes[MOST_CANDIDATES + 1] = {0};
    uint64_t most = 0;
    cairn_report report;
    cairn_audit *audit = fed_audit(function, 1 << 20);
    for (size_t i = 0; i < MOST_CANDIDATES; i++)
        cairn_function_watch(audit->anchor.candidates[i], count_hashes, &hashes[i]);
    cairn_function_watch(audit->anchor.named, count_hashes, &hashes[MOST_CANDIDATES]);
    assert_int_equal(cairn_audit_finish(audit, &report, UINT64_MAX), CAIRN_REJECTED);
    cairn_audit_close(audit);
    for (size_t i = 0; i <= MOST_CANDIDATES; i++)
        most = hashes[i] > most ? hashes[i] : most;
    return most;
}

TEST(one_false_value_costs_a_window_and_any_number_cost_two)
{
    const char *const functions[] = {"sha256", NULL};
    for (size_t i = 0; i < 2; i++) {
        write_value(text, "", LENGTH + 1, "\n");
        assert_in_range(hashes_to_reject(functions[i]), WINDOW, WINDOW + 4100);
        char *end = text;
        for (int row = 0; row < 1000; row++)
            end = write_value(write_value(end, "1,", LENGTH + 1, ","), "", LENGTH + 1, "\n");
        assert_in_range(hashes_to_reject(functions[i]), WINDOW, 2 * WINDOW + 2500);
        end = write_value(text, "", LENGTH - 1, "\n");
        for (int row = 0; row < 2000; row++)
            end = write_value(end, "", LENGTH + 1, "\n");
        assert_in_range(hashes_to_reject(functions[i]), WINDOW, 2 * WINDOW + 2500);
    }
}

TEST(true_gaps_do_not_use_up_the_allowance)
{
    cairn_audit *audit;
    cairn_report report;
    char *end = text;
    for (uint64_t position = 0; position < LENGTH; position += 100)
        end = write_value(end, "", position, "\n");
    assert_ok(cairn_audit_open(&audit, anchor, &(cairn_audit_options){.window = 100}));
    assert_ok(cairn_audit_feed(audit, text, strlen(text)));
    assert_ok(cairn_audit_finish(audit, &report, UINT64_MAX));
    assert_int_equal(report.values, LENGTH / 100);
    cairn_audit_close(audit);
}

TEST(each_entry_tells_its_line_round_and_finding)
{
    char *end = write_value(text, "hash,salt\n", LENGTH - 3, ",");
    end = write_value(write_value(end, "", LENGTH + 1, "\n"), "", LENGTH - 3, ",\n");
    write_value(end, "", LENGTH + 1, ",\n");
    const cairn_entry expected[] = {{.line = 2, .round = 3, .finding = CAIRN_ENTRY_PROVED},
                                    {.line = 2, .finding = CAIRN_ENTRY_UNCHECKED},
                                    {.line = 3, .round = 3, .finding = CAIRN_ENTRY_REPEAT},
                                    {.line = 4, .finding = CAIRN_ENTRY_FAULT}};
    cairn_audit *audit = fed_audit("sha256", 99);
    cairn_report report;
    cairn_entry entry;
    assert_fails(cairn_audit_entry(audit, &entry, 0), CAIRN_INVALID, "no entry");
    assert_fails(cairn_audit_finish(audit, &report, UINT64_MAX), CAIRN_REJECTED, "line 4");
    assert_int_equal(report.entries, COUNT(expected));
    for (size_t i = COUNT(expected); i-- > 0;) {
        assert_ok(cairn_audit_entry(audit, &entry, i));
        assert_true(entry.line == expected[i].line && entry.round == expected[i].round &&
                    entry.finding == expected[i].finding);
    }
    assert_memory_equal(entry.value, values + (size_t)(LENGTH - 3) * WIDTH, WIDTH);
    assert_fails(cairn_audit_feed(audit, "x", 1), CAIRN_INVALID, "ended");
    cairn_audit_close(audit);
}

TEST(an_audit_refuses_values_past_its_limit_and_stays_failed)
{
    cairn_audit *audit;
    cairn_report report;
    assert_ok(cairn_audit_open(&audit, anchor, NULL));
    assert_int_equal(audit->intake.values.limit, CAIRN_MAX_AUDITED);
    audit->intake.values.limit = LENGTH / 2;
    char *end = text;
    for (uint64_t position = 0; position <= LENGTH / 2; position++)
        end = write_value(end, "", position, "\n");
    assert_ok(cairn_audit_feed(audit, text, strlen(text)));
    assert_fails(cairn_audit_finish(audit, &report, 1), CAIRN_INVALID, "over 15000 values");
    assert_fails(cairn_audit_finish(audit, &report, UINT64_MAX), CAIRN_INVALID, "over 15000");
    assert_true(all_zero(&report, sizeof report));
    cairn_audit_close(audit);
}

/* Forgets a value's last byte, so that any two that differ only there collide. */
static int weak_step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    (void)context, (void)position;
    memmove(out, in, WIDTH);
    out[0]++;
    out[WIDTH - 1] = 0;
    return 0;
}

TEST(two_values_that_hash_to_the_same_one_are_a_fault)
{
    cairn_audit *audit;
    cairn_report report;
    snprintf(text, sizeof text, "sha256:9:05%062d", 0);
    assert_ok(cairn_audit_open(&audit, text, NULL));
    cairn_function *named = audit->anchor.named;
    audit->anchor.named = &(cairn_function){.width = WIDTH, .step = weak_step};
    snprintf(text, sizeof text, "04%062d\n03%062d\n03%062d\n", 0, 0, 1);
    assert_ok(cairn_audit_feed(audit, text, strlen(text)));
    assert_fails(cairn_audit_finish(audit, &report, UINT64_MAX), CAIRN_REJECTED, "line 3");
    assert_non_null(strstr(report.text, "collides"));
    assert_int_equal(report.values, 2);
    audit->anchor.named = named;
    cairn_audit_close(audit);
}

TEST(an_entry_has_its_rows_number_and_outcomes)
{
    cairn_audit *audit;
    cairn_formula *formula;
    cairn_report report;
    cairn_entry entry;
    assert_ok(cairn_formula_open(&formula, "stake", "salt"));
    char *end = stpcpy(text, "hash,game,cents\n");
    uint64_t cents = 0;
    for (unsigned round = 1; round <= 5; round++) {
        cents = cairn_formula_cents(formula, values + (size_t)(LENGTH - round) * WIDTH, WIDTH);
        end = write_value(end, "", LENGTH - round, "");
        end += sprintf(end, ",%u,%u\n", round + 10 + round / 5, (unsigned)cents + round / 5);
    }
    assert_ok(cairn_audit_open(&audit, anchor, &(cairn_audit_options){.salt = "salt"}));
    assert_ok(cairn_audit_feed(audit, text, strlen(text)));
    assert_fails(cairn_audit_finish(audit, &report, UINT64_MAX), CAIRN_REJECTED, "line 6");
    assert_true(report.outcomes == 4 && report.warning_count == 1 && report.warnings->line == 6);
    assert_ok(cairn_audit_entry(audit, &entry, 4));
    assert_true(entry.finding == CAIRN_ENTRY_FAULT && entry.round == 5 && entry.warned);
    assert_true(entry.number == 16 && entry.outcome == cents && entry.stated_outcome == cents + 1);
    cairn_audit_close(audit);
    cairn_formula_close(formula);
}

static int take_until(void *wanted, const cairn_reading *reading)
{
    uint64_t *left = wanted;
    for (size_t i = 0; i < reading->count; i++)
        assert_memory_equal(reading->values + i * WIDTH, values + --*left * WIDTH, WIDTH);
    return *left == 0;
}

TEST(a_reader_delivers_each_line_as_it_ends_and_can_be_stopped)
{
    cairn_reader *reader;
    uint64_t left = 2;
    write_value(write_value(text, "", 1, "\n"), "", 0, "\n");
    assert_ok(cairn_reader_open(&reader, "sha256", take_until, &left));
    assert_ok(cairn_reader_feed(reader, text, 2 * HEX + 1));
    assert_int_equal(left, 1);
    assert_int_equal(cairn_reader_feed(reader, "\n", 1), CAIRN_STOPPED);
    assert_int_equal(cairn_reader_finish(reader), CAIRN_STOPPED);
    cairn_reader_close(reader);
}

TEST(bad_arguments_are_refused)
{
    cairn_audit *audit;
    cairn_reader *reader;
    cairn_report report;
    const cairn_audit_options bad[] = {{.field = ""}, {.window = UINT64_MAX}, {.reserved = {1}}};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(cairn_audit_open(&audit, anchor, &bad[i]), CAIRN_INVALID);
    assert_int_equal(cairn_audit_feed(audit, "", 0), CAIRN_INVALID);
    assert_ok(cairn_audit_open(&audit, anchor, NULL));
    assert_int_equal(cairn_audit_feed(audit, NULL, 1), CAIRN_INVALID);
    assert_fails(cairn_audit_finish(audit, &report, 1), CAIRN_INVALID, "null");
    cairn_audit_close(audit);
    assert_fails(cairn_reader_open(&reader, "md6", take_until, NULL), CAIRN_INVALID, "unknown");
    assert_ok(cairn_reader_open(&reader, "md5", take_until, NULL));
    assert_int_equal(cairn_reader_feed(reader, NULL, 1), CAIRN_INVALID);
    assert_fails(cairn_reader_finish(reader), CAIRN_INVALID, "null");
    cairn_reader_close(reader);
}

int main(void)
{
    cairn_function *f = open_function("sha256");
    values = naive_chain(f, LENGTH);
    cairn_function_close(f);
    write_value(anchor, "", LENGTH, "");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_report_is_the_same_for_any_pieces_and_any_budget),
        cmocka_unit_test(one_false_value_costs_a_window_and_any_number_cost_two),
        cmocka_unit_test(true_gaps_do_not_use_up_the_allowance),
        cmocka_unit_test(each_entry_tells_its_line_round_and_finding),
        cmocka_unit_test(an_audit_refuses_values_past_its_limit_and_stays_failed),
        cmocka_unit_test(two_values_that_hash_to_the_same_one_are_a_fault),
        cmocka_unit_test(an_entry_has_its_rows_number_and_outcomes),
        cmocka_unit_test(a_reader_delivers_each_line_as_it_ends_and_can_be_stopped),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
