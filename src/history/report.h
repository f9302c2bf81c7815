/* The verdict as a struct, as JSON and as sentences. */
#ifndef CAIRN_HISTORY_REPORT_H
#define CAIRN_HISTORY_REPORT_H

#include "history/verdict.h"

enum {
    MOST_NAMED = LIMIT(1000, 4) /* fields in each list */
};

struct names {
    size_t count;
    char *all[MOST_NAMED + 1];
};

/* What may explain the verdict, as bits. The checking page has its own words for them. */
enum hint {
    NO_OUTCOMES_STATED = 1,
    ANOTHER_CHAIN = 2,
    ANCHOR_SWAPPED = 4,
    ANOTHER_FUNCTION = 8,
    FORMULA_CHANGED = 16
};

struct report {
    cairn_report public;
    struct buffer json, text;
    struct names checked, unchecked, outcome_fields;
    unsigned hints;
};

cairn_status cairn_write_report(struct report *report, const struct verdict *verdict);
void cairn_free_report(struct report *report);

#endif
