/* Histories: released values as someone exported them, in a table, a workbook, JSON, HTML, XML or
 * any text. docs/histories.md gives the rules.
 *
 * Nothing here does I/O. You feed the bytes, UTF-8 or UTF-16, in pieces of any size. After a
 * failure an object stays failed, and cairn_last_error names the line and the cause. */
#ifndef CAIRN_HISTORY_H
#define CAIRN_HISTORY_H

#include <cairn/function.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Auditing: any order, any number of fields ---- */

/* An audit keeps each value in memory, in at most 100 bytes, and refuses more than this many. A
 * third field of outcomes, and each further one, takes 8 more. */
#define CAIRN_MAX_AUDITED 200000000

/* The most steps from one value to the next, unless the options give another number. */
#define CAIRN_AUDIT_WINDOW 100000000

typedef struct cairn_audit cairn_audit;

/* Leave a member zero for its default. A field is a column, a key or a URL parameter. It is given
 * by its name, or by a column's number from 1. */
typedef struct cairn_audit_options {
    const char *function; /* if the anchor names none; by default, those of its width are tried */
    const char *field;    /* the one to check; by default, each that is on the chain */
    const char *rounds;   /* the field with the site's round numbers, to check those too */
    uint64_t window;      /* the most steps from one value to the next */
    const char *format;   /* csv, json, markup, xlsx or text; by default, as the start shows */
    const char *salt;     /* the site's, to check the outcomes too; see <cairn/outcome.h> */
    const char *formula;  /* by default, the known ones are tried */
    const char *outcomes; /* the field that states them; by default, each that fits */
    uint64_t strict;      /* if it is not 0, each warning is a fault */
    uint64_t reserved[3];
} cairn_audit_options;

/* `anchor` is a link, FUNCTION:HEX, POSITION:HEX or bare hex, alone or in a sentence. `options` may
 * be NULL. On failure `*audit` is NULL. */
CAIRN_CHECKED cairn_status cairn_audit_open(cairn_audit **audit, const char *anchor,
                                            const cairn_audit_options *options);

/* NULL is ignored. */
CAIRN_API void cairn_audit_close(cairn_audit *audit);

/* Reads the next piece of the history. Text that cannot be read is CAIRN_INVALID, here or from
 * cairn_audit_finish. */
CAIRN_CHECKED cairn_status cairn_audit_feed(cairn_audit *audit, const void *bytes, size_t size);

/* This struct will never grow. */
typedef struct cairn_fault {
    uint64_t line;
    const char *cause;
} cairn_fault;

/* A round is a value's distance below the anchor. The audit owns all that this points to. */
typedef struct cairn_report {
    /* While the audit is unfinished: how far its present stage has come, and can go at most. */
    uint64_t work_done, work_total;

    bool proved;          /* there is a value, and no fault */
    const char *function; /* as given or found; NULL if none was */
    uint64_t values;      /* how many different ones were proved */
    uint64_t first_round, last_round;
    uint64_t missing;             /* rounds between those two that the history lacks */
    uint64_t repeats;             /* values seen before, and the anchor itself */
    uint64_t entries;             /* all values that were read, for cairn_audit_entry */
    const char *const *unchecked; /* the names of fields whose values were not checked */
    size_t unchecked_count;
    const cairn_fault *faults; /* the first 100 */
    size_t fault_count;
    const char *json;            /* the same, as one JSON object */
    const char *text;            /* and in a few plain sentences, a line each */
    const cairn_fault *warnings; /* the first 100; show them, even if the history is proved */
    size_t warning_count;
    uint64_t undecided; /* values whose search was cut short: neither proved nor false */
    uint64_t outcomes;  /* how many were confirmed */
    uint64_t reserved[4];
} cairn_report;

/* Ends the input, and does about `budget` hashes of the checking. UINT64_MAX does them all.
 *
 *   CAIRN_UNFINISHED  Call again. The report has only the progress.
 *   CAIRN_OK          The history is proved.
 *   CAIRN_REJECTED    A value or an outcome is false, a value is out of step with `rounds`, or
 *                     `strict` has met a warning. The report has the faults.
 *   CAIRN_INVALID     The history is damaged, has no value or is no chain, or the salt or the
 *                     formula does not fit it. The report is zeroed.
 *
 * Besides a hash for each value and each step of the chain that they cover, false values cost at
 * most two windows in all, for each function that is tried. */
CAIRN_CHECKED cairn_status cairn_audit_finish(cairn_audit *audit, cairn_report *report,
                                              uint64_t budget);

typedef enum cairn_finding {
    CAIRN_ENTRY_PROVED = 0,
    CAIRN_ENTRY_REPEAT,
    CAIRN_ENTRY_FAULT,
    CAIRN_ENTRY_UNCHECKED,
    CAIRN_ENTRY_UNDECIDED
} cairn_finding;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): programs rely on this order */
typedef struct cairn_entry {
    uint64_t line;
    uint64_t round; /* 0 for the anchor, and for a value that is not on the chain */
    cairn_finding finding;
    size_t width;
    uint8_t value[CAIRN_MAX_WIDTH];
    uint64_t number; /* the site's own for the round, or UINT64_MAX if it has none */
    uint64_t outcome, stated_outcome; /* in cents, by the formula and by the history; 0 for none */
    bool warned;
} cairn_entry;

/* Once there is a report: writes one of the values that were read. `index` counts from 0. */
CAIRN_CHECKED cairn_status cairn_audit_entry(const cairn_audit *audit, cairn_entry *entry,
                                             uint64_t index);

/* ---- Reading: one field of values, in order and in constant memory ---- */

/* A reader finds values as an audit does, but checks none: give them to a cairn_list. It refuses
 * damage, a second field of values, and a row without a value in the middle of a table. */
typedef struct cairn_reader cairn_reader;

/* What a reader has found. It lasts until the callback returns. Members may be added at its end. */
typedef struct cairn_reading {
    const uint8_t *values;     /* end to end */
    const uint64_t *positions; /* as for cairn_list_add; NULL if no value was a link */
    const uint64_t *lines;     /* where each stood, counting from 1 */
    size_t count;
    const char *notice; /* NULL, or a sentence on text that was passed over */
} cairn_reading;

/* Any result but 0 stops the work with CAIRN_STOPPED. */
typedef int cairn_receiver(void *context, const cairn_reading *reading);

/* `function` is the chain's, by name. On failure `*reader` is NULL. */
CAIRN_CHECKED cairn_status cairn_reader_open(cairn_reader **reader, const char *function,
                                             cairn_receiver *receiver, void *context);

/* Wipes the reader. NULL is ignored. */
CAIRN_API void cairn_reader_close(cairn_reader *reader);

/* The receiver gets the values of each whole line before this returns, even if a later line fails.
 * A link of another function is CAIRN_REJECTED, and anything unreadable CAIRN_INVALID. */
CAIRN_CHECKED cairn_status cairn_reader_feed(cairn_reader *reader, const void *bytes, size_t size);

/* Ends the input. One without any value is CAIRN_INVALID. */
CAIRN_CHECKED cairn_status cairn_reader_finish(cairn_reader *reader);

#ifdef __cplusplus
}
#endif
#endif
