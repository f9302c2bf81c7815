/* The lists of faults and warnings. */
#include <stdarg.h>

#include "base/printable.h"
#include "history/verdict.h"

static void add_finding(struct findings *findings, struct location location, const char *cause)
{
    uint64_t count = findings->count++;
    char sheet[FIELD_NAME_SIZE];
    if (count >= MOST_LISTED)
        return;
    if (location.sheet)
        snprintf(findings->causes[count], CAUSE_SIZE, "in sheet '%s', %s",
                 escape_text(sheet, sizeof sheet, location.sheet, ""), cause);
    else
        snprintf(findings->causes[count], CAUSE_SIZE, "%s", cause);
    findings->listed[count] = (cairn_fault){location.line, findings->causes[count]};
}

static __attribute__((format(printf, 4, 0))) void add_about(struct findings *findings,
                                                            const struct intake *intake,
                                                            size_t index, const char *format,
                                                            va_list arguments)
{
    char cause[CAUSE_SIZE - FIELD_NAME_SIZE - sizeof "in sheet '', "];
    if (findings->count >= MOST_LISTED) {
        findings->count++;
        return;
    }
    vsnprintf(cause, sizeof cause, format, arguments);
    add_finding(findings, cairn_locate(intake, index), cause);
}

void cairn_fault_in(struct verdict *verdict, size_t index, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_about(&verdict->faults, verdict->intake, index, format, arguments);
    va_end(arguments);
    verdict->intake->values.entries[index].faulty = true;
}

void cairn_warn_of(struct verdict *verdict, size_t index, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_about(&verdict->warnings, verdict->intake, index, format, arguments);
    va_end(arguments);
    verdict->intake->values.entries[index].warned = true;
}

void cairn_warn_at(struct verdict *verdict, struct location location, const char *cause)
{
    add_finding(&verdict->warnings, location, cause);
}

void cairn_harden_warnings(struct verdict *verdict)
{
    struct findings *warnings = &verdict->warnings;
    uint64_t count = verdict->faults.count + warnings->count;
    for (size_t i = 0; i < warnings->count && i < MOST_LISTED; i++)
        add_finding(&verdict->faults, (struct location){warnings->listed[i].line, NULL},
                    warnings->causes[i]);
    verdict->faults.count = count;
    verdict->hardened = warnings->count;
    warnings->count = 0;
}
