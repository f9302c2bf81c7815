/* Reading an export and checking all of it. SQLite parses the JSON. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/span.h"
#include "platform/lines.h"
#include "verifier/backup.h"

enum {
    LONGEST_LINE = 16 << 20
};

enum member {
    NAME,
    ANCHOR,
    LATEST,
    WINDOW,
    NEXT,
    NEXT_WINDOW,
    FORMAT,
    VERSION,
    DECOY_KEY,
    RECORDS,
    CHECKSUM,
    MEMBERS
};

static const char *const member_names[MEMBERS] = {"name",      "anchor",      "latest",  "window",
                                                  "next",      "next_window", "format",  "version",
                                                  "decoy_key", "records",     "checksum"};

struct reader {
    void *parser; /* a bare SQLite connection */
    char *key;
    record_taker *taker;
    void *context;
    struct checksum checksum;
    bool started, ended;
    /* Of the present line: */
    char members[MEMBERS][CAIRN_LINK_SIZE]; /* empty if absent or null */
    struct record record;
    cairn_status fault; /* in a member */
};

static cairn_status take_link(struct ended_chains *earlier, const char *place, const char *text)
{
    if (text[0] && strcmp(place, "1") == 0 && earlier->count > 0)
        return cairn_parse_stored_link(&earlier->chains[earlier->count - 1].latest.link, text);
    if (!text[0] || strcmp(place, "0") != 0)
        return FAIL(CAIRN_DAMAGED, "has an earlier chain that is not a list of one or two links");
    struct ended_chain chain = {0};
    cairn_status status = cairn_parse_stored_link(&chain.anchor.link, text);
    return status == CAIRN_OK ? cairn_add_ended(earlier, &chain) : status;
}

static cairn_status take_member(struct reader *reader, const char *name, const char *text)
{
    for (size_t i = 0; i < MEMBERS; i++)
        if (strcmp(name, member_names[i]) == 0)
            return snprintf(reader->members[i], CAIRN_LINK_SIZE, "%s", text) < CAIRN_LINK_SIZE
                       ? CAIRN_OK
                       : FAIL(CAIRN_DAMAGED, "has a value that is too long");
    return FAIL(CAIRN_DAMAGED, "has an unknown member");
}

/* READ_JSON gives a member's name and value, and then for the history, a link's place and text. */
static cairn_status take_part(void *context, const char *const columns[RESULT_COLUMNS])
{
    struct reader *reader = context;
    /* A later version's header may have members that are unknown here. */
    if (reader->fault != CAIRN_OK && reader->started)
        return CAIRN_OK;
    if (strcmp(columns[0], "history") != 0)
        reader->fault = take_member(reader, columns[0], columns[1]);
    else if (columns[2][0])
        reader->fault = take_link(&reader->record.earlier, columns[2], columns[3]);
    return CAIRN_OK;
}

static cairn_status parse_line(struct reader *reader, const char *line)
{
    for (size_t i = 0; i < MEMBERS; i++)
        reader->members[i][0] = '\0';
    free(reader->record.earlier.chains);
    memset(&reader->record, 0, sizeof reader->record);
    reader->fault = CAIRN_OK;
    struct query query = {.statement = READ_JSON, .parameters = {line}, .context = reader};
    if (cairn_sqlite.run(reader->parser, &query, 1, take_part) != CAIRN_OK)
        return FAIL(CAIRN_DAMAGED, "is damaged: it is not JSON, or is cut short");
    return reader->fault;
}

static void add_to_checksum(struct reader *reader, const char *text)
{
    if (text[0])
        cairn_add_to_checksum(&reader->checksum, text);
}

static void add_link_to_checksum(struct reader *reader, const cairn_link *link)
{
    char text[CAIRN_LINK_SIZE];
    add_to_checksum(reader, link->width > 0 ? cairn_link_format(link, text) : "");
}

static cairn_status take_header(struct reader *reader)
{
    const char *version = reader->members[VERSION];
    if (strcmp(reader->members[FORMAT], BACKUP_FORMAT) != 0)
        return FAIL(CAIRN_FOREIGN, "the input is not an export from 'cairn export'");
    if (strcmp(version, BACKUP_VERSION) != 0)
        return FAIL(CAIRN_NEWER, "the export has version %.20s, which Cairn %s does not read",
                    version, CAIRN_VERSION);
    add_to_checksum(reader, reader->members[DECOY_KEY]);
    snprintf(reader->key, TOKEN_SIZE, "%.*s", TOKEN_SIZE - 1, reader->members[DECOY_KEY]);
    reader->started = true;
    return CAIRN_OK;
}

static cairn_status take_record(struct reader *reader)
{
    struct record *record = &reader->record;
    char(*members)[CAIRN_LINK_SIZE] = reader->members;
    for (enum member member = NAME; member <= NEXT_WINDOW; member++)
        add_to_checksum(reader, members[member]);
    for (size_t i = 0; i < record->earlier.count; i++) {
        add_link_to_checksum(reader, &record->earlier.chains[i].anchor.link);
        add_link_to_checksum(reader, &record->earlier.chains[i].latest.link);
    }
    reader->checksum.records++;
    if (cairn_check_name(members[NAME]) != CAIRN_OK)
        return FAIL(CAIRN_DAMAGED, "has no valid name");
    stpcpy(record->name, members[NAME]);
    cairn_status status =
        cairn_parse_chain(&record->present, members[ANCHOR], members[LATEST], members[WINDOW]);
    if (status != CAIRN_OK || !members[NEXT][0])
        return status;
    return cairn_parse_successor(&record->successor, members[NEXT],
                                 members[NEXT_WINDOW][0] ? members[NEXT_WINDOW] : "0");
}

static cairn_status take_trailer(struct reader *reader)
{
    char hex[2 * SHA256_SIZE + 1];
    reader->ended = true;
    if (strtoull(reader->members[RECORDS], NULL, 10) != reader->checksum.records ||
        strcmp(reader->members[CHECKSUM], cairn_checksum_hex(&reader->checksum, hex)) != 0)
        return FAIL(CAIRN_DAMAGED, "has a checksum that does not match, so the export is damaged");
    return CAIRN_OK;
}

static cairn_status take_line(struct reader *reader, const struct lines *lines)
{
    if (span_trim((struct span){lines->text, lines->size}).size == 0)
        return CAIRN_OK;
    cairn_status status = reader->ended    ? FAIL(CAIRN_DAMAGED, "follows the last line")
                          : lines->problem ? FAIL(CAIRN_DAMAGED, "is damaged: %s", lines->problem)
                                           : parse_line(reader, lines->text);
    if (!reader->started)
        return take_header(reader);
    if (status == CAIRN_OK)
        status = reader->members[CHECKSUM][0] ? take_trailer(reader) : take_record(reader);
    if (status == CAIRN_DAMAGED || status == CAIRN_NEWER)
        return FAIL(status, "line %" PRIu64 " of the export %s", lines->number, cairn_last_error());
    return status == CAIRN_OK && reader->taker && !reader->ended
               ? reader->taker(reader->context, &reader->record)
               : status;
}

static cairn_status take_lines(struct reader *reader, struct lines *lines, FILE *copy)
{
    cairn_status status = CAIRN_OK;
    lines->only_line_feeds = true;
    for (enum line_result result;
         status == CAIRN_OK && (result = cairn_next_line(lines, true)) != END_OF_LINES;) {
        if (result == READ_FAILED || (copy && fprintf(copy, "%s\n", lines->text) < 0))
            return FAIL(CAIRN_SYSTEM, "cannot read the export: %s", strerror(errno));
        status = take_line(reader, lines);
    }
    return status;
}

cairn_status cairn_read_backup(int input, FILE *copy, char key[TOKEN_SIZE], record_taker *taker,
                               void *context)
{
    struct reader reader = {.key = key, .taker = taker, .context = context};
    struct lines *lines = cairn_open_lines(input, LONGEST_LINE);
    cairn_status status = lines ? cairn_sqlite_open_bare(&reader.parser) : FAIL_MEMORY();
    if (status == CAIRN_OK)
        status = take_lines(&reader, lines, copy);
    if (status == CAIRN_OK && !reader.ended)
        status = FAIL(CAIRN_DAMAGED, "the export is %s",
                      reader.started ? "cut short: its last line, with the checksum, is missing"
                                     : "empty");
    if (reader.parser)
        cairn_sqlite.close(reader.parser);
    free(reader.record.earlier.chains);
    cairn_close_lines(lines);
    return status;
}
