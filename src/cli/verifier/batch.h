/* The lines of a batch: NAME VALUE, or the rows of a table whose cells are separated by commas,
 * semicolons or tabs. Each line is read by itself, so that a stranger's open quote cannot reach the
 * next request. The readers of rows/ let a cell run on, which is why they are not used. */
#ifndef CAIRN_CLI_VERIFIER_BATCH_H
#define CAIRN_CLI_VERIFIER_BATCH_H

#include <stdbool.h>
#include <stddef.h>

/* Where a table has its names and values. All zeros for a batch without a header. */
struct columns {
    char separator;
    size_t count, name, value;
};

enum batch_kind {
    BATCH_OF_LINKS,
    BATCH_OF_VALUES
};

/* Sets `columns` if the line has headings. `scratch` has room for a copy of the line. */
bool read_header(struct columns *columns, char *scratch, const char *line, enum batch_kind kind);

/* Why a line with headings could also be a service's NAME VALUE, or NULL if it could not. */
const char *why_a_request(const char *line, bool is_utf16);

struct named_value {
    char *name; /* NULL for a line that is blank or a comment */
    char *value;
    const char *problem; /* or NULL */
};

/* The result points into `copy`, which has room for the line. */
struct named_value read_request(const struct columns *columns, char *copy, const char *line);

#endif
