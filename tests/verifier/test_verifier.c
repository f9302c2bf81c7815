/* The verifier's API. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "verifier/fixture.h"

TEST(each_refusal_has_its_own_status)
{
    assert_ok(enroll("causes", link_as(20, 20), 0));
    assert_fails(enroll("causes", link_as(20, 20), 0), CAIRN_EXISTS, "already");
    assert_fails(enroll("seed", link_as(0, 0), 0), CAIRN_INVALID, "position 0");
    assert_fails(present(verifier, "stranger", hex_at(19)), CAIRN_UNKNOWN_NAME, "not enrolled");
    assert_int_equal(present(verifier, "causes", link_as(9, 9)), CAIRN_BEYOND_WINDOW);
    assert_int_equal(present(verifier, "causes", hex_at(9)), CAIRN_REJECTED);
    assert_int_equal(present(verifier, "causes", "xyz"), CAIRN_INVALID);
    assert_ok(present(verifier, "causes", hex_at(10)));
    assert_true(request.steps == 10 && request.remaining == 10 && !request.message[0]);
    assert_int_equal(present(verifier, "causes", hex_at(10)), CAIRN_REPLAYED);
    assert_int_equal(present(verifier, "causes", link_as(15, 15)), CAIRN_REPLAYED);
    assert_ok(present(verifier, "causes", hex_at(0)));
    assert_int_equal(present(verifier, "causes", hex_at(0)), CAIRN_EXHAUSTED);
    assert_true(request.steps == 0 && request.message[0]);
}

TEST(an_old_chain_is_known_to_the_documented_reach_and_no_further)
{
    const uint64_t anchor = REACH + 100;
    const uint64_t latest = anchor - 5;
    const uint64_t edges[][2] = {{anchor + REACH, anchor + REACH + 1},
                                 {latest - REACH, latest - REACH - 1}};
    for (size_t i = 0; i < COUNT(edges); i++) {
        const char *name = i ? "below" : "above";
        assert_ok(enroll(name, link_as(anchor, anchor), 0));
        assert_ok(present(verifier, name, hex_at(latest)));
        assert_ok(cairn_verifier_remove(verifier, name));
        assert_int_equal(enroll(name, link_as(edges[i][0], 7), 0), CAIRN_REUSED);
        assert_ok(enroll(name, link_as(edges[i][1], 7), 0));
    }
}

TEST(a_chain_is_not_its_own_successor_far_below_its_anchor)
{
    request = (cairn_request){.name = "long used", .text = link_as(LENGTH, LENGTH)};
    assert_ok(cairn_verifier_enroll(verifier, &request, 1, LENGTH, 0));
    assert_ok(present(verifier, "long used", hex_at(100)));
    assert_int_equal(enroll("long used", link_as(110, LENGTH), CAIRN_SUCCESSOR), CAIRN_REUSED);
}

TEST(a_batch_is_settled_in_order_and_returns_its_first_failure)
{
    const uint64_t positions[] = {19, 19, 17, 18};
    char texts[4][CAIRN_LINK_SIZE];
    cairn_request requests[4];
    assert_ok(enroll("batch", link_as(20, 20), 0));
    for (size_t i = 0; i < 4; i++) {
        snprintf(texts[i], sizeof texts[i], "%s", hex_at(positions[i]));
        requests[i] = (cairn_request){.name = "batch", .text = texts[i]};
    }
    assert_int_equal(cairn_verifier_accept(verifier, requests, 4, 0), CAIRN_REPLAYED);
    assert_true(requests[0].steps == 1 && requests[2].steps == 2);
    assert_int_equal(requests[3].status, CAIRN_REJECTED);
}

TEST(a_text_that_is_both_words_and_hex_is_tried_both_ways)
{
    const char *text = "ABE ACE ADA ADD BAD A";
    cairn_otp_response response;
    assert_ok(cairn_otp_parse_response(&response, text));
    assert_int_equal(response.reading_count, 2);
    cairn_function *f = open_function("otp-md5");
    for (size_t i = 0; i < 2; i++) {
        char anchor[CAIRN_LINK_SIZE];
        cairn_link link = {.function = "otp-md5,seed=a", .position = 5, .width = 8};
        assert_ok(cairn_advance(f, link.value, response.readings[i], 4, 1));
        assert_ok(enroll(i ? "hex" : "words", cairn_link_format(&link, anchor), 0));
        assert_ok(present(verifier, i ? "hex" : "words", text));
    }
    cairn_function_close(f);
}

TEST(the_two_readings_of_a_text_share_one_window)
{
    const char *text = "ABE ACE ADA ADD BAD A";
    cairn_otp_response response;
    assert_ok(cairn_otp_parse_response(&response, text));
    cairn_function *f = open_function("otp-md5");
    for (uint64_t i = 0; i < 4; i++) {
        char anchor[CAIRN_LINK_SIZE];
        const char name[] = {'w', (char)('0' + i), '\0'};
        cairn_link link = {.function = "otp-md5,seed=a", .position = 50, .width = 8};
        assert_ok(cairn_advance(f, link.value, response.readings[i / 2], 0, 5 + i % 2));
        assert_ok(enroll(name, cairn_link_format(&link, anchor), 0));
        assert_int_equal(present(verifier, name, text), i % 2 ? CAIRN_REJECTED : CAIRN_OK);
    }
    cairn_function_close(f);
}

static int stop(void *context, const cairn_record *record)
{
    (void)record;
    return ++*(int *)context;
}

TEST(a_visitor_can_stop_the_list)
{
    int visits = 0;
    assert_ok(enroll("first", link_as(20, 20), 0));
    assert_ok(enroll("second", link_as(20, 20), 0));
    assert_int_equal(cairn_verifier_list(verifier, stop, &visits), CAIRN_STOPPED);
    assert_int_equal(visits, 1);
}

TEST(a_child_cannot_use_or_end_its_parents_connection)
{
    assert_ok(enroll("forked", link_as(20, 20), 0));
    if (fork() == 0) {
        cairn_status status = present(verifier, "forked", hex_at(19));
        cairn_verifier_close(verifier);
        _exit(status != CAIRN_FORKED);
    }
    assert_child_succeeds();
    assert_ok(present(verifier, "forked", hex_at(19)));
}

static cairn_status open_guarded(const char *folder, const char *name)
{
    char path[64];
    cairn_verifier *other;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    cairn_status status = cairn_verifier_open(&other, path, CAIRN_CREATE | CAIRN_GUARDED);
    cairn_verifier_close(other);
    return status;
}

TEST(a_guarded_file_is_refused_if_others_could_change_it)
{
    char folder[] = "/tmp/cairn-guarded-XXXXXX";
    int at = open(mkdtemp(folder) ? folder : "", O_RDONLY);
    assert_int_equal(fchmod(at, 01777), 0);
    assert_fails(open_guarded(folder, "db"), CAIRN_SYSTEM, "other users");
    assert_int_equal(faccessat(at, "db", F_OK, 0), -1);
    assert_int_equal(
        fchmod(at, 0700) || symlinkat("db", at, "link") || symlinkat("loop", at, "loop"), 0);
    assert_ok(open_guarded(folder, "db"));
    assert_ok(open_guarded(folder, "link"));
    assert_fails(open_guarded(folder, "loop"), CAIRN_SYSTEM, "symbolic links");
    assert_fails(open_guarded(folder, "absent/db"), CAIRN_SYSTEM, "No such file");
    assert_fails(open_guarded(".", "db"), CAIRN_INVALID, "absolute");

    assert_int_equal(mknodat(at, "db-wal", S_IFREG, 0) || fchmodat(at, "db-wal", 0666, 0), 0);
    assert_fails(open_guarded(folder, "link"), CAIRN_SYSTEM, "db-wal");
    assert_int_equal(unlinkat(at, "db-wal", 0) || fchmodat(at, "db", 0620, 0), 0);
    assert_fails(open_guarded(folder, "link"), CAIRN_SYSTEM, "other users");
    assert_int_equal(unlinkat(at, "db", 0) || unlinkat(at, "link", 0) || unlinkat(at, "loop", 0) ||
                         close(at) || rmdir(folder),
                     0);
}

TEST(a_guarded_connection_is_not_steered_by_the_environment)
{
    if (!strstr(database, "://")) {
        puts("SKIPPED: steering needs PostgreSQL, on which the command's tests run this again");
        skip();
    }
    char url[512];
    cairn_verifier *other;
    snprintf(url, sizeof url, "%s&service=any", database);
    assert_fails(cairn_verifier_open(&other, url, CAIRN_GUARDED), CAIRN_INVALID, "service=");
    const char *const variables[] = {"PGOPTIONS", "PGLOCALEDIR", "PGREQUIRESSL"};
    for (size_t i = 0; i < COUNT(variables); i++) {
        setenv(variables[i], "", true);
        assert_fails(cairn_verifier_open(&other, database, CAIRN_GUARDED), CAIRN_INVALID,
                     variables[i]);
        unsetenv(variables[i]);
    }
}

static const char successor[] = "otp-md5,seed=test:1:7965e05436f5029f";

static int check_successor(void *visits, const cairn_record *record)
{
    char text[CAIRN_LINK_SIZE];
    if (strcmp(record->name, "shown") != 0)
        return 0;
    ++*(int *)visits;
    return !record->held || strcmp(cairn_link_format(record->next, text), successor) != 0;
}

TEST(a_record_shows_its_successor_and_its_hold)
{
    cairn_record record;
    char challenge[CAIRN_OTP_SIZE];
    int visits = 0;
    assert_ok(enroll("shown", link_as(20, 20), 0));
    assert_ok(cairn_verifier_find(verifier, &record, "shown"));
    assert_true(!record.next && !record.held);
    assert_fails(enroll("shown", successor, CAIRN_SUCCESSOR | CAIRN_REPLACE), CAIRN_INVALID,
                 "not both");
    assert_ok(enroll("shown", successor, CAIRN_SUCCESSOR));
    assert_ok(cairn_verifier_begin_login(verifier, challenge, "shown", 600));
    assert_ok(cairn_verifier_find(verifier, &record, "shown"));
    assert_int_equal(check_successor(&visits, &record), 0);
    assert_ok(cairn_verifier_list(verifier, check_successor, &visits));
    assert_int_equal(visits, 2);

    assert_ok(cairn_verifier_unlock(verifier, "shown"));
    assert_fails(present(verifier, "shown", hex_at(19)), CAIRN_HELD, "unlocked");
    cairn_verifier_end_login(verifier);
    assert_ok(present(verifier, "shown", "9e876134d90499dd"));
    assert_ok(cairn_verifier_find(verifier, &record, "shown"));
    assert_true(!record.next && !record.held);
}

TEST(a_renewal_ends_the_successor_whichever_chain_its_password_is_from)
{
    const char *const chains[] = {successor, link_as(20, 20)};
    for (size_t i = 0; i < 2; i++) {
        cairn_record record;
        const char *name = i ? "renews the next" : "renews the present";
        assert_ok(enroll(name, chains[i], 0));
        assert_ok(enroll(name, chains[1 - i], CAIRN_SUCCESSOR));
        request.text = "init-hex:9e876134d90499dd:md5 9 new:0011223344556677";
        assert_ok(cairn_verifier_accept(verifier, &request, 1, CAIRN_RENEW));
        assert_ok(cairn_verifier_find(verifier, &record, name));
        assert_true(!record.next && record.latest.position == 9);
        for (size_t ended = 0; ended < 2; ended++)
            assert_int_equal(enroll(name, chains[ended], CAIRN_REPLACE), CAIRN_REUSED);
    }
}

TEST(windows_are_set_for_each_name_that_is_enrolled)
{
    cairn_request requests[] = {{.name = "nobody"}, {.name = "narrow"}};
    assert_ok(enroll("narrow", link_as(20, 20), 0));
    assert_int_equal(cairn_verifier_set_window(verifier, requests, 2, 2), CAIRN_UNKNOWN_NAME);
    assert_true(requests[1].status == CAIRN_OK && requests[1].remaining == 20);
    assert_int_equal(present(verifier, "narrow", hex_at(17)), CAIRN_REJECTED);
    assert_ok(present(verifier, "narrow", hex_at(18)));
}

static cairn_status import_from(FILE *file, cairn_import_counts *counts)
{
    assert_int_equal(lseek(fileno(file), 0, SEEK_SET), 0);
    return cairn_verifier_import(verifier, counts, fileno(file));
}

TEST(an_export_goes_through_a_descriptor_that_stays_open)
{
    cairn_import_counts counts;
    FILE *file = tmpfile();
    assert_non_null(file);
    assert_ok(enroll("saved", link_as(20, 20), 0));
    assert_ok(cairn_verifier_export(verifier, fileno(file)));
    assert_ok(present(verifier, "saved", hex_at(19)));
    assert_ok(import_from(file, &counts));
    assert_true(counts.changed == 0 && counts.unchanged > 0 && counts.refused == 0);
    assert_int_equal(present(verifier, "saved", hex_at(19)), CAIRN_REPLAYED);

    assert_int_equal(ftruncate(fileno(file), 150), 0);
    assert_fails(import_from(file, &counts), CAIRN_DAMAGED, "nothing was imported");
    assert_int_equal(counts.unchanged, 0);
    assert_int_equal(ftruncate(fileno(file), 5), 0);
    assert_int_equal(import_from(file, &counts), CAIRN_FOREIGN);
    assert_int_equal(fclose(file), 0);
}

TEST(bad_arguments_for_looking_after_a_verifier_are_refused)
{
    request = (cairn_request){.name = "name"};
    assert_int_equal(cairn_verifier_set_window(NULL, &request, 1, 5), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_set_window(verifier, NULL, 1, 5), CAIRN_INVALID);
    assert_ok(cairn_verifier_set_window(verifier, NULL, 0, 5));
    assert_fails(cairn_verifier_set_window(verifier, &request, 1, 0), CAIRN_INVALID, "1 to 2^48");
    assert_fails(cairn_verifier_set_window(verifier, &request, 1, CAIRN_MAX_LENGTH + 1),
                 CAIRN_INVALID, "1 to 2^48");
    assert_int_equal(request.status, CAIRN_INVALID);
    assert_int_equal(cairn_verifier_unlock(NULL, "name"), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_unlock(verifier, NULL), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_unlock(verifier, "nobody"), CAIRN_UNKNOWN_NAME);

    cairn_import_counts counts;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(cairn_verifier_export(NULL, ends[1]), CAIRN_INVALID);
    assert_fails(cairn_verifier_export(verifier, -1), CAIRN_SYSTEM, "cannot write");
    assert_fails(cairn_verifier_export(verifier, ends[0]), CAIRN_SYSTEM, "cannot write");
    assert_int_equal(cairn_verifier_import(NULL, &counts, ends[0]), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_import(verifier, NULL, ends[0]), CAIRN_INVALID);
    assert_fails(cairn_verifier_import(verifier, &counts, -1), CAIRN_SYSTEM, "cannot read");
    assert_fails(cairn_verifier_import(verifier, &counts, ends[1]), CAIRN_SYSTEM, "cannot read");
    assert_int_equal(close(ends[0]) || close(ends[1]), 0);
}

TEST(bad_arguments_are_refused)
{
    cairn_verifier *other;
    char challenge[CAIRN_OTP_SIZE];
    assert_int_equal(cairn_verifier_open(&other, NULL, 0), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_open(&other, database, CAIRN_RENEW), CAIRN_INVALID);
    assert_fails(cairn_verifier_open(&other, "absent.db", 0), CAIRN_SYSTEM, "absent.db");
    assert_null(other);
    assert_int_equal(present(NULL, "name", "00"), CAIRN_INVALID);
    assert_int_equal(present(verifier, NULL, "00"), CAIRN_INVALID);
    assert_int_equal(present(verifier, "name", NULL), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_accept(verifier, NULL, 1, 0), CAIRN_INVALID);
    assert_ok(cairn_verifier_accept(verifier, NULL, 0, 0));
    request = (cairn_request){.name = "name", .text = "00", .reserved = {0, 1}};
    assert_fails(cairn_verifier_accept(verifier, &request, 1, 0), CAIRN_INVALID, "reserved");
    assert_int_equal(cairn_verifier_accept(verifier, &request, 1, CAIRN_REPLACE), CAIRN_INVALID);
    assert_int_equal(enroll("name", link_as(5, 5), CAIRN_RENEW), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_find(verifier, NULL, "name"), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_list(verifier, NULL, NULL), CAIRN_INVALID);
    assert_int_equal(cairn_verifier_begin_login(verifier, challenge, "name", 0), CAIRN_INVALID);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_refusal_has_its_own_status),
        cmocka_unit_test(an_old_chain_is_known_to_the_documented_reach_and_no_further),
        cmocka_unit_test(a_chain_is_not_its_own_successor_far_below_its_anchor),
        cmocka_unit_test(a_batch_is_settled_in_order_and_returns_its_first_failure),
        cmocka_unit_test(a_text_that_is_both_words_and_hex_is_tried_both_ways),
        cmocka_unit_test(the_two_readings_of_a_text_share_one_window),
        cmocka_unit_test(a_visitor_can_stop_the_list),
        cmocka_unit_test(a_child_cannot_use_or_end_its_parents_connection),
        cmocka_unit_test(a_guarded_file_is_refused_if_others_could_change_it),
        cmocka_unit_test(a_guarded_connection_is_not_steered_by_the_environment),
        cmocka_unit_test(a_record_shows_its_successor_and_its_hold),
        cmocka_unit_test(a_renewal_ends_the_successor_whichever_chain_its_password_is_from),
        cmocka_unit_test(windows_are_set_for_each_name_that_is_enrolled),
        cmocka_unit_test(an_export_goes_through_a_descriptor_that_stays_open),
        cmocka_unit_test(bad_arguments_for_looking_after_a_verifier_are_refused),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
