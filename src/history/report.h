/* The verdict as a struct, as JSON and as sentences. */
#ifndef CAIRN_HISTORY_REPORT_H
#define CAIRN_HISTORY_REPORT_H

#include "history/verdict.h"

enum {
    MOST_NAMED = 1000 /* of the unchecked fields */
};

struct report {
    cairn_report public;
    struct buffer json, text;
    char *unchecked[MOST_NAMED + 2];
};

cairn_status cairn_write_report(struct report *report, const struct verdict *verdict);
void cairn_free_report(struct report *report);

#endif
