/* Writing every record as JSON Lines, from one snapshot. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/error.h"
#include "base/json.h"
#include "verifier/backup.h"
#include "verifier/handle.h"

struct exporter {
    FILE *file;
    struct checksum checksum;
};

static cairn_status write_failure(void)
{
    return FAIL(CAIRN_SYSTEM, "cannot write the export: %s", strerror(errno));
}

/* Writes a member whose value is a string, or null for NULL. */
static void put_text(struct exporter *exporter, const char *before, const char *text)
{
    char json[JSON_STRING_SIZE(CAIRN_LINK_SIZE)] = "null";
    if (text) {
        cairn_json_string(json, text);
        cairn_add_to_checksum(&exporter->checksum, text);
    }
    fputs(before, exporter->file);
    fputs(json, exporter->file);
}

static void put_link(struct exporter *exporter, const char *before, const cairn_link *link)
{
    char text[CAIRN_LINK_SIZE];
    put_text(exporter, before, link->width > 0 ? cairn_link_format(link, text) : NULL);
}

/* A window of 0 is null. */
static void put_window(struct exporter *exporter, const char *before, uint64_t window)
{
    char text[NUMBER_SIZE] = "null";
    if (window > 0) {
        snprintf(text, sizeof text, "%" PRIu64, window);
        cairn_add_to_checksum(&exporter->checksum, text);
    }
    fprintf(exporter->file, "%s%s", before, text);
}

/* Marks and waypoints are left out, since they can be worked out again. */
static void put_earlier(struct exporter *exporter, const struct ended_chains *earlier)
{
    fputs(", \"history\": [", exporter->file);
    for (size_t i = 0; i < earlier->count; i++) {
        const struct ended_chain *chain = &earlier->chains[i];
        put_link(exporter, i == 0 ? "[" : ", [", &chain->anchor.link);
        if (chain->latest.link.width > 0)
            put_link(exporter, ", ", &chain->latest.link);
        fputs("]", exporter->file);
    }
    fputs("]}\n", exporter->file);
}

static cairn_status put_record(void *context, const char *const columns[RESULT_COLUMNS])
{
    struct exporter *exporter = context;
    struct record record;
    cairn_status status =
        cairn_parse_record(&record, columns[KEY_COLUMN], columns, columns[HISTORY_COLUMN]);
    if (status == CAIRN_OK)
        status = cairn_read_earlier(&record);
    if (status != CAIRN_OK)
        return status;
    put_text(exporter, "{\"name\": ", record.name);
    put_link(exporter, ", \"anchor\": ", &record.present.anchor);
    put_link(exporter, ", \"latest\": ", &record.present.latest);
    put_window(exporter, ", \"window\": ", record.present.window);
    put_link(exporter, ", \"next\": ", &record.successor.anchor);
    put_window(exporter, ", \"next_window\": ", record.successor.window);
    put_earlier(exporter, &record.earlier);
    free(record.earlier.chains);
    exporter->checksum.records++;
    return ferror(exporter->file) ? write_failure() : CAIRN_OK;
}

static cairn_status put_header(void *context, const char *const columns[RESULT_COLUMNS])
{
    struct exporter *exporter = context;
    char key[TOKEN_SIZE];
    snprintf(key, sizeof key, "%s", columns[KEY_COLUMN]);
    put_text(exporter,
             "{\"format\": \"" BACKUP_FORMAT "\", \"version\": " BACKUP_VERSION ", \"decoy_key\": ",
             key);
    fputs("}\n", exporter->file);
    return CAIRN_OK;
}

static cairn_status write_snapshot(cairn_verifier *verifier, FILE *file)
{
    struct exporter exporter = {.file = file};
    struct query header = {.statement = READ_DECOY, .context = &exporter};
    struct query records = {.statement = READ_ALL, .context = &exporter};
    cairn_status status = cairn_verifier_run(verifier, &header, 1, put_header);
    if (status == CAIRN_OK)
        status = cairn_verifier_run(verifier, &records, 1, put_record);
    char hex[2 * SHA256_SIZE + 1];
    if (status == CAIRN_OK)
        fprintf(file, "{\"records\": %" PRIu64 ", \"checksum\": \"%s\"}\n",
                exporter.checksum.records, cairn_checksum_hex(&exporter.checksum, hex));
    return status;
}

/* While a snapshot is open the database's log can only grow, and a pipe's reader may stall. So the
 * export waits in a file of our own, if there is room for one. */
static cairn_status write_through_copy(cairn_verifier *verifier, FILE *file)
{
    char bytes[BUFSIZ];
    FILE *copy = cairn_open_temporary();
    if (!copy)
        return write_snapshot(verifier, file);
    cairn_status status = write_snapshot(verifier, copy);
    if (ferror(copy) || fseek(copy, 0, SEEK_SET) != 0) {
        fclose(copy);
        return write_snapshot(verifier, file);
    }
    while (!feof(copy) && !ferror(copy) && !ferror(file))
        fwrite(bytes, 1, fread(bytes, 1, sizeof bytes, copy), file);
    status = ferror(copy) ? write_failure() : status;
    fclose(copy);
    return status;
}

cairn_status cairn_verifier_export(cairn_verifier *verifier, int descriptor)
{
    struct stat facts;
    FILE *file = cairn_open_stream(descriptor, "w");
    if (!file)
        return write_failure();
    bool may_stall = fstat(descriptor, &facts) != 0 || !S_ISREG(facts.st_mode);
    cairn_status status = (may_stall ? write_through_copy : write_snapshot)(verifier, file);
    bool written = !ferror(file);
    return (fclose(file) == 0 && written) || status != CAIRN_OK ? status : write_failure();
}
