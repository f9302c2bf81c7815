/* The input is the XML of a workbook's parts, with a byte 1 between them. It is zipped here, since
 * a fuzzer cannot keep a zip file's sizes and CRCs right. */
#include <cairn/history.h>
#include <zlib.h>

#include "base/buffer.h"
#include "fuzz.h"

static const char *const paths[] = {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml",
                                    "_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"};

/* Each digit of `sizes` is the bytes of one of the numbers. */
static void add_numbers(struct buffer *file, const char *sizes, const uint64_t *numbers)
{
    for (; *sizes; sizes++, numbers++)
        for (int i = 0; i < *sizes - '0'; i++)
            cairn_buffer_add(file, (struct span){&(char){(char)(*numbers >> 8 * i)}, 1});
}

static struct buffer zip_of(struct span rest)
{
    struct buffer file = {0};
    struct buffer index = {0};
    size_t count = 0;
    for (; count < sizeof paths / sizeof *paths && rest.size > 0; count++) {
        struct span path = span_of(paths[count]);
        struct span xml = span_cut(&rest, '\1');
        uint64_t crc = crc32(0, (const Bytef *)xml.text, (uInt)xml.size);
        add_numbers(
            &index, "4844444824",
            (uint64_t[]){0x02014b50, 0, 0, crc, xml.size, xml.size, path.size, 0, 0, file.size});
        cairn_buffer_add(&index, path);
        add_numbers(&file, "4824444",
                    (uint64_t[]){0x04034b50, 0, 0, crc, xml.size, xml.size, path.size});
        cairn_buffer_add(&file, path);
        cairn_buffer_add(&file, xml);
    }
    size_t start = file.size;
    cairn_buffer_add(&file, buffer_text(&index));
    add_numbers(&file, "4422442", (uint64_t[]){0x06054b50, 0, count, count, index.size, start, 0});
    free(index.text);
    return file;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer file = zip_of((struct span){(const char *)data, size});
    cairn_audit *audit;
    cairn_report report = {0};
    require(cairn_audit_open(&audit, "md5:9:903dcaa04d95a2f200b0a20460e57f00", NULL) == CAIRN_OK);
    cairn_status status = cairn_audit_feed(audit, file.text, file.size);
    status = status == CAIRN_OK ? cairn_audit_finish(audit, &report, UINT64_MAX) : status;
    require(status != CAIRN_INVALID || !strstr(cairn_last_error(), "zip file is damaged"));
    for (uint64_t i = 0; i < report.entries; i++) {
        cairn_entry entry;
        require(cairn_audit_entry(audit, &entry, i) == CAIRN_OK && entry.line > 0);
    }
    cairn_audit_close(audit);
    free(file.text);
    return 0;
}
