/* Each format's reader gives the same rows however the input is cut into pieces. */
#include "fuzz.h"
#include "history/cell.h"

struct listing {
    struct value_form form;
    struct rows *rows;
    uint64_t digest;
};

static cairn_status take(void *context, const struct row *row)
{
    struct listing *listing = context;
    char name[FIELD_NAME_SIZE];
    listing->digest = 31 * listing->digest + row->line + row->kind + row->continues;
    for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        listing->digest = 31 * listing->digest + cell->line +
                          strlen(cairn_field_name(listing->rows, name, cell->field, true));
        for (size_t i = 0; i < cell->text.size; i++)
            listing->digest = 31 * listing->digest + (uint8_t)cell->text.text[i];
    }
    return CAIRN_OK;
}

/* The first byte chooses the format, and the form of the values. */
static uint64_t digest_of(const uint8_t *data, size_t size, size_t piece)
{
    static const char *const formats[] = {NULL, "csv", "json", "markup", "text"};
    struct listing listing = {0};
    cairn_set_form(&listing.form, data[0] % 2 ? "md5" : "otp-md5", data[0] % 2 ? 16 : 8, true);
    struct row_sink sink = sink_for(&listing.form, &listing, take);
    /* So that the reader starts early, and the pieces reach it. */
    sink.is_eager = true;
    cairn_status status = cairn_rows_open(&listing.rows, formats[data[0] / 2 % 5], &sink);
    for (size_t done = 1; done < size && status == CAIRN_OK; done += piece)
        status =
            cairn_rows_feed(listing.rows, data + done, size - done < piece ? size - done : piece);
    status = status == CAIRN_OK ? cairn_rows_finish(listing.rows) : status;
    cairn_rows_close(listing.rows);
    return is_too_long(status) ? 0 : 31 * listing.digest + status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    uint64_t whole = digest_of(data, size, size);
    uint64_t cut = digest_of(data, size, 1 + size % 3);
    require(whole == cut || whole == 0 || cut == 0);
    return 0;
}
