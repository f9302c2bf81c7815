/* The job of auditing a history. */
#include <string.h>

#include "exports.h"
#include "history/audit.h"

enum {
    HASHES_A_CALL = 1024
};

static cairn_audit *audit;
static cairn_report report;

cairn_status EXPORT(audit_open)(const char *anchor, double window, const char *function,
                                const char *field, const char *rounds, const char *format,
                                const char *salt, const char *formula, const char *outcomes,
                                bool strict)
{
    cairn_audit_options options = {.function = function,
                                   .field = field,
                                   .rounds = rounds,
                                   .window = (uint64_t)window,
                                   .format = format,
                                   .salt = salt,
                                   .formula = formula,
                                   .outcomes = outcomes,
                                   .strict = strict};
    return cairn_audit_open(&audit, anchor, &options);
}

cairn_status EXPORT(audit_feed)(const uint8_t *bytes, size_t size)
{
    return cairn_audit_feed(audit, bytes, size);
}

/* Does a little more. Once there is a report, true or false, it gives the JSON and the text. */
cairn_status EXPORT(audit_finish)(void)
{
    cairn_status status = cairn_audit_finish(audit, &report, HASHES_A_CALL);
    if (!report.json)
        return status;
    host_give(report.json, strlen(report.json));
    host_give(report.text, strlen(report.text));
    return CAIRN_OK;
}

double EXPORT(audit_done)(void)
{
    return (double)report.work_done;
}

double EXPORT(audit_total)(void)
{
    return (double)report.work_total;
}

double EXPORT(audit_count)(void)
{
    return (double)report.entries;
}

unsigned EXPORT(audit_hints)(void)
{
    return audit->report.hints;
}

/* src/inspect.ts reads the struct where it lies. */
_Static_assert(offsetof(cairn_entry, round) == 8 && offsetof(cairn_entry, finding) == 16 &&
                   offsetof(cairn_entry, width) == 20 && offsetof(cairn_entry, value) == 24 &&
                   offsetof(cairn_entry, number) == 88 && offsetof(cairn_entry, outcome) == 96 &&
                   offsetof(cairn_entry, stated_outcome) == 104 &&
                   offsetof(cairn_entry, warned) == 112,
               "src/inspect.ts has these offsets");

const cairn_entry *EXPORT(audit_entry)(double index)
{
    static cairn_entry entry;
    return cairn_audit_entry(audit, &entry, (uint64_t)index) == CAIRN_OK ? &entry : NULL;
}
