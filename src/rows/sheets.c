#include "rows/sheets.h"

#include <stdlib.h>

/* Takes the next tag of that name, and the values of the named attributes. Those that it lacks are
 * empty. */
static bool take_element(struct span values[3], struct input *input, const char *tag,
                         const char *const names[3])
{
    for (struct markup item; cairn_take_markup(&item, input);) {
        if (item.kind != START_TAG || !span_is(without_prefix(item.text), tag))
            continue;
        values[0] = values[1] = values[2] = NO_KEY;
        for (struct attribute attribute; cairn_take_attribute(&attribute, &item);)
            for (size_t i = 0; i < 3 && names[i]; i++)
                if (span_is(without_prefix(attribute.name), names[i]))
                    values[i] = attribute.value;
        return true;
    }
    return false;
}

/* The size of the path up to its last slash, with that. */
static int folder_size(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Where a target leads, from the part at `from`. A path that is too long leads nowhere. */
static void follow(char path[PATH_SIZE], const char *from, struct span target)
{
    snprintf(path, PATH_SIZE, "%.*s", span_starts(target, "/") ? 0 : folder_size(from), from);
    while (target.size > 0) {
        struct span step = span_cut(&target, '/');
        size_t size = strlen(path);
        if (span_is(step, "..") && size > 0) {
            path[size - 1] = '\0';
            path[folder_size(path)] = '\0';
        } else if (span_skip(step, ".").size > 0) {
            snprintf(path + size, PATH_SIZE - size, "%.*s%s", (int)step.size, step.text,
                     target.size > 0 ? "/" : "");
        }
    }
}

/* Gives each sheet its path, and writes that of the part whose type ends so. If the part at `from`
 * has no relationships, that leaves no sheets. */
static cairn_status relate(struct sheets *sheets, struct zip *zip, char path[PATH_SIZE],
                           const char *from, const char *type)
{
    static const char *const names[] = {"id", "type", "target"};
    char name[PATH_SIZE + sizeof "_rels/.rels"];
    struct span xml;
    snprintf(name, sizeof name, "%.*s_rels/%s.rels", folder_size(from), from,
             from + folder_size(from));
    cairn_status status = cairn_unzip(zip, &xml, name);
    if (!xml.text) {
        sheets->count = 0;
        return status;
    }
    struct input input = input_of(xml);
    for (struct span values[3]; take_element(values, &input, "relationship", names);) {
        if (values[1].size >= strlen(type) &&
            span_is(span_after(values[1], values[1].size - strlen(type)), type))
            follow(path, from, values[2]);
        for (struct sheet *sheet = sheets->all; sheet < sheets->all + sheets->count; sheet++)
            if (span_equals(sheet->id, values[0]))
                follow(sheet->path, from, values[2]);
    }
    free((char *)xml.text);
    return CAIRN_OK;
}

/* A module of macros is listed too, without an id. */
static cairn_status read_names(struct sheets *sheets, struct input input)
{
    static const char *const names[] = {"id", "name", NULL};
    for (struct span values[3]; take_element(values, &input, "sheet", names);) {
        if (sheets->count == MOST_SHEETS)
            return FAIL(CAIRN_INVALID, "the limit of %d sheets is reached", MOST_SHEETS);
        struct sheet *sheet = &sheets->all[sheets->count];
        snprintf(sheet->name, sizeof sheet->name, "%.*s", (int)values[1].size, values[1].text);
        sheet->id = values[0];
        sheets->count += sheet->id.size > 0;
    }
    return CAIRN_OK;
}

/* Some writers leave the relationships out. */
static cairn_status list_usual_parts(struct sheets *sheets, const struct zip *zip)
{
    cairn_status status = CAIRN_OK;
    for (int number = 1; number <= MOST_SHEETS && status == CAIRN_OK; number++) {
        struct sheet *sheet = &sheets->all[sheets->count];
        const char *entry;
        snprintf(sheet->name, sizeof sheet->name, "sheet%d", number);
        snprintf(sheet->path, sizeof sheet->path, "xl/worksheets/sheet%d.xml", number);
        status = cairn_find_in_zip(zip, &entry, sheet->path);
        sheets->count += entry != NULL;
    }
    if (status == CAIRN_OK && sheets->count == 0)
        return FAIL(CAIRN_INVALID, "this is a zip file, but no .xlsx workbook; unpack it, or save "
                                   "it as .xlsx or CSV");
    return status;
}

cairn_status cairn_list_sheets(struct sheets *sheets, struct zip *zip)
{
    char book[PATH_SIZE] = "xl/workbook.xml";
    struct span xml = {NULL, 0};
    snprintf(sheets->strings, sizeof sheets->strings, "xl/sharedStrings.xml");
    cairn_status status = relate(sheets, zip, book, "", "/officedocument");
    if (status == CAIRN_OK)
        status = cairn_unzip(zip, &xml, book);
    if (xml.text && (status = read_names(sheets, input_of(xml))) == CAIRN_OK)
        status = relate(sheets, zip, sheets->strings, book, "/sharedstrings");
    free((char *)xml.text);
    return status == CAIRN_OK && sheets->count == 0 ? list_usual_parts(sheets, zip) : status;
}
