#include "rows/zip.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/limit.h"
#include "core/bits.h"

enum {
    END_SIZE = 22, /* the fixed parts of the records */
    LOCATOR_SIZE = 20,
    END_64_SIZE = 56,
    ENTRY_SIZE = 46,
    HEADER_SIZE = 30,
    ZIP64_EXTRA = 1,
    STORED = 0,
    DEFLATED = 8,
    EXPANSION = 100, /* real workbooks stay under 30 */
    LEAST_ALLOWANCE = LIMIT(16 << 20, 256),
    MOST_ALLOWANCE = INT32_MAX
};

static uint64_t number_at(const char *at, size_t size)
{
    uint64_t number = 0;
    while (size-- > 0)
        number = number << 8 | (uint8_t)at[size];
    return number;
}

/* Every offset and size that the file states goes through here. NULL if they are outside it. */
static const char *bytes_at(struct span file, uint64_t offset, uint64_t size)
{
    return offset <= file.size && size <= file.size - offset ? file.text + offset : NULL;
}

static const char *record_at(struct span file, uint64_t offset, const char *signature, size_t size)
{
    const char *record = bytes_at(file, offset, size);
    return record && memcmp(record, signature, 4) == 0 ? record : NULL;
}

static cairn_status damaged(void)
{
    return FAIL(CAIRN_INVALID, "this zip file is damaged or cut short");
}

cairn_status cairn_open_zip(struct zip *zip, struct span file)
{
    const char *end = NULL;
    for (size_t back = END_SIZE; !end && back <= smaller(file.size, END_SIZE + UINT16_MAX); back++)
        end = record_at(file, file.size - back, "PK\x05\x06", END_SIZE);
    if (!end)
        return damaged();
    *zip = (struct zip){file, number_at(end + 16, 4), number_at(end + 10, 2),
                        smaller(EXPANSION * (uint64_t)file.size + LEAST_ALLOWANCE, MOST_ALLOWANCE)};
    const char *locator =
        record_at(file, (uint64_t)(end - file.text) - LOCATOR_SIZE, "PK\x06\x07", LOCATOR_SIZE);
    if (!locator)
        return CAIRN_OK;
    if (!(end = record_at(file, number_at(locator + 8, 8), "PK\x06\x06", END_64_SIZE)))
        return damaged();
    zip->count = number_at(end + 32, 8);
    zip->index = number_at(end + 48, 8);
    return CAIRN_OK;
}

cairn_status cairn_spend_allowance(struct zip *zip, uint64_t bytes)
{
    if (bytes > zip->allowance)
        return FAIL(CAIRN_INVALID,
                    "the workbook would expand to over %d times its size, or over 2 GiB, which is "
                    "the limit; save it as CSV",
                    EXPANSION);
    zip->allowance -= bytes;
    return CAIRN_OK;
}

cairn_status cairn_find_in_zip(const struct zip *zip, const char **found, const char *name)
{
    *found = NULL;
    for (uint64_t left = zip->count, offset = zip->index; left > 0; left--) {
        const char *entry = record_at(zip->file, offset, "PK\x01\x02", ENTRY_SIZE);
        if (!entry)
            return damaged();
        struct span own = {entry + ENTRY_SIZE, (size_t)number_at(entry + 28, 2)};
        uint64_t size = ENTRY_SIZE + own.size + number_at(entry + 30, 2) + number_at(entry + 32, 2);
        if (!bytes_at(zip->file, offset, size))
            return damaged();
        offset += size;
        if (!span_equals_in_any_case(own, span_of(name)))
            continue;
        if (*found)
            return FAIL(CAIRN_INVALID, "the workbook has one part twice; save it again");
        *found = entry;
    }
    return CAIRN_OK;
}

/* The numbers that Zip64 adds to an entry, or nothing. */
static struct span wide_numbers(const char *entry)
{
    struct span rest = {entry + ENTRY_SIZE + number_at(entry + 28, 2),
                        (size_t)number_at(entry + 30, 2)};
    while (rest.size >= 4 && bytes_at(rest, 4, number_at(rest.text + 2, 2))) {
        struct span data = {rest.text + 4, (size_t)number_at(rest.text + 2, 2)};
        if (number_at(rest.text, 2) == ZIP64_EXTRA)
            return data;
        rest = span_after(rest, 4 + data.size);
    }
    return (struct span){rest.text, 0};
}

/* A number of all ones stands for the next wide one. */
static uint64_t take_number(const char *at, struct span *wide)
{
    if (number_at(at, 4) != UINT32_MAX || wide->size < 8)
        return number_at(at, 4);
    *wide = span_after(*wide, 8);
    return number_at(wide->text - 8, 8);
}

static cairn_status find_part(struct zip *zip, struct zip_part *part, const char *entry)
{
    struct span wide = wide_numbers(entry);
    uint64_t size = take_number(entry + 24, &wide);
    uint64_t packed_size = take_number(entry + 20, &wide);
    uint64_t offset = take_number(entry + 42, &wide);
    const char *header = record_at(zip->file, offset, "PK\x03\x04", HEADER_SIZE);
    if (!header)
        return damaged();
    offset += HEADER_SIZE + number_at(header + 26, 2) + number_at(header + 28, 2);
    *part = (struct zip_part){{bytes_at(zip->file, offset, packed_size), (size_t)packed_size},
                              (uint32_t)size,
                              (uint32_t)number_at(entry + 16, 4)};
    return part->packed.text ? cairn_spend_allowance(zip, larger(size, packed_size)) : damaged();
}

static cairn_status unpack(char *text, const struct zip_part *part, const char *entry)
{
    uint64_t method = number_at(entry + 10, 2);
    if ((method != STORED && method != DEFLATED) || entry[8] & 1)
        return FAIL(CAIRN_INVALID, "the workbook is encrypted or oddly packed; save it again");
    if (method == DEFLATED
            ? !cairn_inflate(text, part)
            : part->size != part->packed.size || cairn_zip_crc(part->packed) != part->crc)
        return FAIL(CAIRN_INVALID, "the workbook is damaged: a part does not unpack");
    if (method == STORED)
        memcpy(text, part->packed.text, part->size);
    if (memchr(text, '\0', part->size))
        return FAIL(CAIRN_INVALID, "a part of the workbook has a NUL byte, so it is not XML in "
                                   "UTF-8; save it as .xlsx or CSV");
    return CAIRN_OK;
}

cairn_status cairn_unzip(struct zip *zip, struct span *text, const char *name)
{
    const char *entry;
    struct zip_part part;
    *text = (struct span){NULL, 0};
    cairn_status status = cairn_find_in_zip(zip, &entry, name);
    if (status != CAIRN_OK || !entry || (status = find_part(zip, &part, entry)) != CAIRN_OK)
        return status;
    char *bytes = calloc((size_t)part.size + 1, 1);
    status = bytes ? unpack(bytes, &part, entry) : FAIL_MEMORY();
    if (status == CAIRN_OK)
        *text = (struct span){bytes, part.size};
    else
        free(bytes);
    return status;
}
