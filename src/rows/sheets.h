/* Finding a workbook's sheets, through its relationships (ECMA-376, part 2). */
#ifndef CAIRN_ROWS_SHEETS_H
#define CAIRN_ROWS_SHEETS_H

#include "rows/markup.h"
#include "rows/zip.h"

enum {
    MOST_SHEETS = LIMIT(256, 3),
    PATH_SIZE = LIMIT(256, 32)
};

/* Starts as zeros. */
struct sheets {
    char strings[PATH_SIZE]; /* the part with the shared ones, if there is one */
    size_t count;
    struct sheet {
        char name[FIELD_NAME_SIZE];
        char path[PATH_SIZE];
        struct span id; /* only while they are listed */
    } all[MOST_SHEETS];
};

cairn_status cairn_list_sheets(struct sheets *sheets, struct zip *zip);

static inline struct input input_of(struct span part)
{
    return (struct input){(char *)part.text, (char *)part.text + part.size, true};
}

#endif
