/* Each format's reader gives the same rows however the input is cut into pieces. */
#include "fuzz.h"
#include "history/cell.h"

struct listing {
    struct value_form form;
    struct rows *rows;
    uint64_t digest;
};

static enum match match(void *listing, struct span *word, const char *end)
{
    return cairn_match_value(&((struct listing *)listing)->form, word, end);
}

static void add_cell(void *context, const struct cell *cell)
{
    struct listing *listing = context;
    char name[FIELD_NAME_SIZE];
    listing->digest = 31 * listing->digest + cell->line +
                      strlen(cairn_field_name(listing->rows, name, cell->field, true));
    for (size_t i = 0; i < cell->text.size; i++)
        listing->digest = 31 * listing->digest + (uint8_t)cell->text.text[i];
}

static cairn_status take(void *context, const struct row *row)
{
    struct listing *listing = context;
    cairn_status status = CAIRN_OK;
    listing->digest = 31 * listing->digest + row->line + row->kind + row->continues;
    for (size_t i = 0; i < row->count && status == CAIRN_OK; i++) {
        add_cell(listing, &row->cells[i]);
        status = cairn_split_cell(listing->rows, &row->cells[i], add_cell, listing);
    }
    return status;
}

/* A prompt sink's reader starts early, so that the pieces reach it. */
static uint64_t digest_of(const char *format, const uint8_t *data, size_t size, size_t piece)
{
    struct listing listing = {0};
    cairn_set_form(&listing.form, "otp-md5", 8, true);
    cairn_status status =
        cairn_rows_open(&listing.rows, format, &(struct row_sink){&listing, match, take, true});
    for (size_t done = 0; done < size && status == CAIRN_OK; done += piece)
        status =
            cairn_rows_feed(listing.rows, data + done, size - done < piece ? size - done : piece);
    status = status == CAIRN_OK ? cairn_rows_finish(listing.rows) : status;
    cairn_rows_close(listing.rows);
    return 31 * listing.digest + status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const formats[] = {NULL, "csv", "json", "markup", "text"};
    const char *format = size > 0 && data[0] == 'P' ? NULL : formats[size % 5];
    require(digest_of(format, data, size, size) == digest_of(format, data, size, 1 + size % 3));
    return 0;
}
