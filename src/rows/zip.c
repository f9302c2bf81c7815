/* Finding a workbook's parts in the index of its zip file (PKWARE's APPNOTE.TXT, 4.3). */
#include <stdlib.h>

#include "base/error.h"
#include "core/bits.h"
#include "rows/inflate.h"

enum {
    END_SIZE = 22, /* the fixed parts of the three records */
    ENTRY_SIZE = 46,
    HEADER_SIZE = 30,
    DEFLATE = 8,
    EXPANSION = 100, /* real workbooks stay under 30 */
    LEAST_ALLOWANCE = 16 << 20,
    MOST_ALLOWANCE = INT32_MAX
};

static uint32_t number_at(const char *at, size_t size)
{
    uint32_t number = 0;
    while (size-- > 0)
        number = number << 8 | (uint8_t)at[size];
    return number;
}

/* The record at `offset`, or NULL if there is no such one. */
static const char *record_at(struct span file, uint64_t offset, const char *signature, size_t size)
{
    bool found = offset + size <= file.size && memcmp(file.text + offset, signature, 4) == 0;
    return found ? file.text + offset : NULL;
}

static cairn_status damaged(void)
{
    return FAIL(CAIRN_INVALID, "this zip file is damaged or cut short, or is over 4 GiB");
}

static bool is_wanted(struct span name)
{
    return span_is(name, "xl/sharedstrings.xml") ||
           (span_starts(name, "xl/worksheets/") && span_count(name, '/') == 2 &&
            span_is(span_after(name, name.size - 4), ".xml"));
}

static cairn_status add_part(struct workbook_parts *list, struct span file, const char *entry,
                             struct span name)
{
    uint32_t method = number_at(entry + 10, 2);
    uint64_t offset = number_at(entry + 42, 4);
    const char *header = record_at(file, offset, "PK\x03\x04", HEADER_SIZE);
    if (!header)
        return damaged();
    offset += HEADER_SIZE + number_at(header + 26, 2) + number_at(header + 28, 2);
    uint32_t packed_size = number_at(entry + 20, 4);
    uint32_t size = number_at(entry + 24, 4);
    if (offset + packed_size > smaller(file.size, UINT32_MAX) ||
        (method == 0 && size != packed_size))
        return damaged();
    if ((method != 0 && method != DEFLATE) || entry[8] & 1)
        return FAIL(CAIRN_INVALID, "the workbook is encrypted or oddly packed; save it again");
    if (list->count == MOST_PARTS)
        return FAIL(CAIRN_INVALID, "the limit of %d sheets is reached", MOST_PARTS - 1);
    if (size > list->allowance)
        return FAIL(CAIRN_INVALID,
                    "the workbook would expand to over %d times its size, or over 2 GiB, which is "
                    "the limit; save it as CSV",
                    EXPANSION);
    list->allowance -= size;
    list->parts[list->count++] = (struct zip_part){
        name, {file.text + offset, packed_size}, size, number_at(entry + 16, 4), method == DEFLATE};
    return CAIRN_OK;
}

/* This puts the shared strings first, and sheet9 before sheet10. */
static int compare_parts(const void *a, const void *b)
{
    struct span first = ((const struct zip_part *)a)->name;
    struct span second = ((const struct zip_part *)b)->name;
    int order = (int)span_count(first, '/') - (int)span_count(second, '/');
    order = order ? order : (int)first.size - (int)second.size;
    return order ? order : memcmp(first.text, second.text, first.size);
}

cairn_status cairn_list_workbook(struct workbook_parts *list, struct span file)
{
    const char *end = NULL;
    for (size_t back = END_SIZE; !end && back <= smaller(file.size, END_SIZE + UINT16_MAX); back++)
        end = record_at(file, file.size - back, "PK\x05\x06", END_SIZE);
    if (!end)
        return damaged();
    list->count = 0;
    list->allowance = smaller(EXPANSION * (uint64_t)file.size + LEAST_ALLOWANCE, MOST_ALLOWANCE);
    uint64_t offset = number_at(end + 16, 4);
    for (uint32_t left = number_at(end + 10, 2); left > 0; left--) {
        const char *entry = record_at(file, offset, "PK\x01\x02", ENTRY_SIZE);
        if (!entry)
            return damaged();
        struct span name = {entry + ENTRY_SIZE, number_at(entry + 28, 2)};
        offset += ENTRY_SIZE + name.size + number_at(entry + 30, 2) + number_at(entry + 32, 2);
        cairn_status status = offset > file.size ? damaged()
                              : is_wanted(name)  ? add_part(list, file, entry, name)
                                                 : CAIRN_OK;
        if (status != CAIRN_OK)
            return status;
    }
    if (list->count == 0)
        return FAIL(CAIRN_INVALID, "this is a zip file, but no .xlsx workbook; unpack it, or save "
                                   "it as .xlsx or CSV");
    qsort(list->parts, list->count, sizeof *list->parts, compare_parts);
    return CAIRN_OK;
}
