/* A history reads the same however it is cut into pieces, and no value that a plain search finds is
 * passed over in silence. */
#include <cairn/history.h>
#include <stdio.h>

#include "base/hex.h"
#include "fuzz.h"

/* The first byte of the input chooses one. The seeds have values of these chains. */
static const struct chain {
    const char *function, *anchor;
    size_t width;
} chains[] = {{"otp-md5,seed=a", "otp-md5,seed=a:9:00f9fdb576fbcfbc", 8},
              {"md5", "md5:9:903dcaa04d95a2f200b0a20460e57f00", 16}};

static const struct chain *chain;

struct outcome {
    cairn_status status;
    bool is_too_long;
    uint64_t digest; /* of all that was delivered */
    bool told;       /* of the false value, or of something passed over */
};

static int receive(void *context, const cairn_reading *reading)
{
    struct outcome *outcome = context;
    size_t size = chain->width * reading->count;
    for (size_t i = 0; i < size; i++)
        outcome->digest =
            31 * outcome->digest + reading->values[i] + reading->lines[i / chain->width];
    outcome->told |= reading->notice || memmem(reading->values, size, "ZZZZZZZZ", 8);
    return 0;
}

static struct outcome read_in_pieces(const uint8_t *data, size_t size, size_t piece)
{
    struct outcome outcome = {0};
    cairn_reader *reader;
    require(cairn_reader_open(&reader, chain->function, receive, &outcome) == CAIRN_OK);
    for (size_t done = 0; done < size && outcome.status == CAIRN_OK; done += piece)
        outcome.status =
            cairn_reader_feed(reader, data + done, size - done < piece ? size - done : piece);
    if (outcome.status == CAIRN_OK)
        outcome.status = cairn_reader_finish(reader);
    outcome.is_too_long = is_too_long(outcome.status);
    cairn_reader_close(reader);
    return outcome;
}

/* It is proved, is in a finding, is in a field that the report names, or falls under rule 3. */
static bool is_accounted_for(const cairn_audit *audit, const cairn_report *report,
                             const uint8_t *value)
{
    for (uint64_t i = 0; i < report->entries; i++) {
        cairn_entry entry;
        require(cairn_audit_entry(audit, &entry, i) == CAIRN_OK);
        if (memcmp(entry.value, value, entry.width) != 0)
            continue;
        if (entry.finding == CAIRN_ENTRY_UNCHECKED)
            return report->unchecked_count > 0 || memcmp(value, (uint8_t[8]){0}, 8) == 0;
        return entry.finding != CAIRN_ENTRY_UNDECIDED ||
               report->warning_count + report->fault_count > 0;
    }
    return false;
}

/* Beside other characters, an escape or a tag could make it part of something else. */
static bool is_plain_run(struct span text, size_t at)
{
    struct span run = {text.text + at, hex_run(span_after(text, at))};
    const char *marks = " \t\n,;|:=\"'()[]{}";
    return run.size == 2 * chain->width && !span_is_digits(run) &&
           (at == 0 || is_one_of(text.text[at - 1], marks)) &&
           (at + run.size == text.size || is_one_of(run.text[run.size], marks));
}

static void check_audit(struct span text, uint8_t choices, bool is_utf8)
{
    cairn_audit *audit;
    cairn_report report = {0};
    cairn_audit_options options = {
        .window = 4, .rounds = choices & 2 ? "round" : NULL, .salt = choices & 4 ? "salt" : NULL};
    require(cairn_audit_open(&audit, chain->anchor, &options) == CAIRN_OK);
    if (cairn_audit_feed(audit, text.text, text.size) == CAIRN_OK)
        require((cairn_audit_finish(audit, &report, UINT64_MAX) == CAIRN_OK) == report.proved);
    require(!report.proved || (report.values > 0 && report.last_round <= 9));
    for (size_t at = 0; at < text.size && report.json && is_utf8; at++) {
        uint8_t value[CAIRN_MAX_WIDTH];
        if (is_plain_run(text, at) && decode_hex(value, text.text + at, chain->width))
            require(is_accounted_for(audit, &report, value));
    }
    cairn_audit_close(audit);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 3)
        return 0;
    uint8_t choices = *data++;
    size--;
    chain = &chains[choices % 2];
    struct outcome whole = read_in_pieces(data, size, size);
    struct outcome cut = read_in_pieces(data, size, 1 + size % 5);
    require((whole.status == cut.status && whole.digest == cut.digest) || whole.is_too_long ||
            cut.is_too_long);
    char false_value[40];
    snprintf(false_value, sizeof false_value, " %.*s ", 2 * (int)chain->width,
             "5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a");
    bool is_utf8 = data[0] && data[1] && data[0] < 0xfe && data[0] != 'P';
    bool has_false = is_utf8 && memmem(data, size, false_value, strlen(false_value));
    require(!has_false || whole.status != CAIRN_OK || whole.told);
    check_audit((struct span){(const char *)data, size}, choices, is_utf8);
    return 0;
}
