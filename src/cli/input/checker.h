/* The list that verify checks, and its values from stdin. Any fault ends the program. */
#ifndef CAIRN_CLI_INPUT_CHECKER_H
#define CAIRN_CLI_INPUT_CHECKER_H

#include <cairn/bulk.h>

struct checker {
    cairn_list *list;
    const cairn_function *f;
    uint64_t added;
    uint64_t latest_line; /* of those values, or 0 if they are not text */
};

/* Takes the result of adding `count` values. `lines` is NULL, or has the line of each. */
void check_added(struct checker *checker, cairn_status status, const uint64_t *lines, size_t count);

void add_text(struct checker *checker);
void add_bytes(struct checker *checker);

#endif
