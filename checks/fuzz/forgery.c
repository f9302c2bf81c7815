/* The input gives the keys and the other cells of a history, which is written out properly.
 * Whatever they hold, the honest one is proved whole, and one with a changed value is rejected. */
#include <cairn/history.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/hex.h"
#include "fuzz.h"

enum {
    ROWS = 4,
    COLUMNS = 4, /* text, the value, text, and a salt */
    WIDTH = 32,
    MOST_BYTES = 100 /* so that no limit of a fuzzer's build is reached */
};

/* What stands before a row, before a key, between a key and its cell, after a cell and a row. */
static const struct layout {
    const char *start, *row_start, *key_start, *key_end, *cell_start, *cell_end, *row_end;
    const char *escape; /* the format of a character that is not a letter or a digit */
} layouts[] = {
    {"", "", NULL, NULL, "\"", "\",", "\n", NULL},
    {"[", "{", "\"", "\":", "\"", "\",", "\"\":0},", "\\u%04x"},
    {"", "{", "\"", "\": ", "\"", "\", ", "\"\":0}\n", "\\u%04x"},
    {"<table>", "<tr>", NULL, NULL, "<td>", "</td>", "</tr>\n", "&#%d;"},
};

static void write_text(struct buffer *file, const struct layout *layout, const char *start,
                       struct span text, const char *end)
{
    cairn_buffer_add(file, span_of(start));
    for (const char *at = text.text; at < text.text + text.size; at++) {
        if (layout->escape && !is_letter_or_digit(*at) && *at > 0)
            cairn_buffer_print(file, layout->escape, *at);
        else
            cairn_buffer_print(file, *at == '"' ? "\"\"" : "%c", *at);
    }
    cairn_buffer_add(file, span_of(end));
}

static cairn_status audit_history(const struct layout *layout, struct span rest, size_t forged)
{
    cairn_function *f;
    uint8_t value[WIDTH] = {1};
    char hex[2 * WIDTH + 1] = "";
    char keys[COLUMNS][32];
    struct buffer file = {0};
    require(cairn_function_open(&f, "sha256") == CAIRN_OK);
    cairn_buffer_add(&file, span_of(layout->start));
    for (size_t column = 0; column < COLUMNS; column++) {
        struct span key = span_cut(&rest, '\0');
        snprintf(keys[column], sizeof *keys, "%.*s_%zu", (int)(key.size % 9), key.text, column);
        if (!layout->key_start)
            write_text(&file, layout, layout->cell_start, span_of(keys[column]), layout->cell_end);
    }
    cairn_buffer_add(&file, span_of(layout->key_start ? "" : layout->row_end));
    for (size_t row = 0; row < ROWS; row++) {
        cairn_buffer_add(&file, span_of(layout->row_start));
        for (size_t column = 0; column < COLUMNS; column++) {
            cairn_hex_encode(hex, value, WIDTH);
            if (column == 3 || row == forged)
                hex[9] = "01"[hex[9] == '0'];
            if (layout->key_start)
                write_text(&file, layout, layout->key_start, span_of(keys[column]),
                           layout->key_end);
            write_text(&file, layout, layout->cell_start,
                       column % 2 ? span_of(hex) : span_cut(&rest, '\0'), layout->cell_end);
        }
        cairn_buffer_add(&file, span_of(layout->row_end));
        f->step(f->context, value, value, 0);
    }
    cairn_hex_encode(hex, value, WIDTH);
    cairn_audit *audit;
    cairn_report report = {0};
    require(
        cairn_audit_open(&audit, hex, &(cairn_audit_options){.function = "sha256", .window = 99}) ==
        CAIRN_OK);
    cairn_status status = cairn_audit_feed(audit, file.text, file.size);
    status = status == CAIRN_OK ? cairn_audit_finish(audit, &report, UINT64_MAX) : status;
    require(report.values == ROWS - (forged < ROWS));
    cairn_audit_close(audit);
    cairn_function_close(f);
    free(file.text);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const struct layout *layout = &layouts[data[0] % 4];
    struct span cells = {(const char *)data + 1, size - 1 < MOST_BYTES ? size - 1 : MOST_BYTES};
    require(audit_history(layout, cells, ROWS) == CAIRN_OK);
    require(audit_history(layout, cells, data[0] / 4 % ROWS) == CAIRN_REJECTED);
    return 0;
}
