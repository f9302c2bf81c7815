/* The verifier's records, in SQLite or PostgreSQL. Link with libcairn-verifier.
 *
 * A value is accepted only once its record is durably committed. Of any number of processes that
 * present one value, exactly one gets CAIRN_OK. A handle serves one thread at a time, in the
 * process that opened it: after a fork, the child opens its own. No call waits over 30 seconds for
 * one answer from the database.
 *
 * A name is 1 to 255 bytes of UTF-8 without control characters. */
#ifndef CAIRN_VERIFIER_H
#define CAIRN_VERIFIER_H

#include <cairn/otp.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cairn_verifier cairn_verifier;

enum {
    /* For opening: make the database if there is none. */
    CAIRN_CREATE = 1,
    /* For opening, by a privileged program: refuse a file that other users could write or replace,
     * and a connection that the environment would steer. */
    CAIRN_GUARDED = 2,
    /* For enrolling: the name may have a chain already. */
    CAIRN_REPLACE = 4,
    /* For accepting: honour an OTP renewal. Whoever steals one password can then keep the name. */
    CAIRN_RENEW = 8,
    /* For enrolling and accepting: commit and return after about a second of hashing. At least one
     * request is decided. The rest are CAIRN_UNFINISHED: give them again, in the same order. */
    CAIRN_PARTIAL = 16,
    /* For enrolling: the anchor is of the name's next chain, in place of any earlier successor. The
     * present chain goes on until a value of the successor is accepted. */
    CAIRN_SUCCESSOR = 32,
    /* For enrolling: a name that has this very anchor is left as it is, with CAIRN_OK. */
    CAIRN_IF_NEW = 64
};

/* Connects to `database`: a SQLite file's path, or a postgresql:// URL. `flags` may have
 * CAIRN_CREATE and CAIRN_GUARDED. On failure `*verifier` is NULL.
 *
 * CAIRN_FOREIGN means that the database is not Cairn's, and CAIRN_NEWER that a later release wrote
 * it. Both leave it as it is. */
CAIRN_CHECKED cairn_status cairn_verifier_open(cairn_verifier **verifier, const char *database,
                                               unsigned flags);

/* Ends any login. NULL is ignored. */
CAIRN_API void cairn_verifier_close(cairn_verifier *verifier);

/* ---- Enrolling and accepting ---- */

/* These calls take `count` requests. They decide them in order, and commit the results together.
 * Each returns CAIRN_OK if every request succeeded, or else the status of the first that failed. */
typedef struct cairn_request {
    /* Given: */
    const char *name;
    const char *text; /* the anchor to enroll, or the value to accept */
    /* Written: */
    cairn_status status;
    uint64_t steps;     /* how far an accepted value moved the record: the units paid */
    uint64_t remaining; /* the values left after it */
    char message[384];  /* the cause of a failure; with CAIRN_OK, a notice or nothing */
    uint64_t reserved[4];
} cairn_request;

/* Gives each name the chain whose anchor is the link in `text`. `window` is the most steps that one
 * value may lie below the last; 0 means 1,000, or 1 for one-time passwords. For a successor it
 * means the present chain's. `flags` may have CAIRN_REPLACE or CAIRN_SUCCESSOR, CAIRN_IF_NEW and
 * CAIRN_PARTIAL.
 *
 *   CAIRN_EXISTS   The name already has a chain.
 *   CAIRN_REUSED   The name has had this chain. That is noticed within 65,536 steps of the chain's
 *                  anchor or latest link, and within 2^26 steps if the position is the true one.
 *   CAIRN_INVALID  The link is malformed, or is of an OTP chain whose pass phrase is its seed.
 *
 * A successor for a name without a chain is CAIRN_UNKNOWN_NAME.
 *
 * After success, the message may warn of an earlier chain that was too far off to test, or of a
 * window that makes a wrong value cost over a second. */
CAIRN_CHECKED cairn_status cairn_verifier_enroll(cairn_verifier *verifier, cairn_request *requests,
                                                 size_t count, uint64_t window, unsigned flags);

/* Accepts each `text` once. It is hex, a link, or an OTP response, and a wrong one costs at most
 * the window in hashes, and a successor's window too. `flags` may have CAIRN_RENEW and
 * CAIRN_PARTIAL.
 *
 * CAIRN_REJECTED, CAIRN_REPLAYED, CAIRN_BEYOND_WINDOW, CAIRN_EXHAUSTED, CAIRN_UNKNOWN_NAME and
 * CAIRN_HELD turn the value down, and CAIRN_INVALID says that it could not be read. After
 * CAIRN_SYSTEM it is not accepted, but may have been spent; the next call connects again. */
CAIRN_CHECKED cairn_status cairn_verifier_accept(cairn_verifier *verifier, cairn_request *requests,
                                                 size_t count, unsigned flags);

/* Changes each name's window, and its successor's. `text` is not used. The message may warn that a
 * wrong value now costs over a second. */
CAIRN_CHECKED cairn_status cairn_verifier_set_window(cairn_verifier *verifier,
                                                     cairn_request *requests, size_t count,
                                                     uint64_t window);

/* Ends a name's chain, and any successor. The database remembers it, to refuse it later. A name
 * without one is CAIRN_UNKNOWN_NAME. */
CAIRN_CHECKED cairn_status cairn_verifier_remove(cairn_verifier *verifier, const char *name);

/* ---- Reading ---- */

typedef struct cairn_record {
    char name[256];
    cairn_link anchor;
    cairn_link latest; /* its position is the number of values left */
    uint64_t window;
    union {
        /* The successor's anchor, or NULL. It lasts until the handle's next call, or until the
         * visitor returns. */
        const cairn_link *next;
        uint64_t reserved_for_next;
    };
    uint64_t held; /* 1 while a login holds the name, and otherwise 0 */
    uint64_t reserved[6];
} cairn_record;

/* Writes the name's record. A name without a chain is CAIRN_UNKNOWN_NAME. */
CAIRN_CHECKED cairn_status cairn_verifier_find(cairn_verifier *verifier, cairn_record *record,
                                               const char *name);

/* Gives `visitor` your `context` and each record, in the byte order of names. It must not use the
 * handle. Any result but 0 stops the work with CAIRN_STOPPED.
 *
 * A record that is damaged, or has a function that this release lacks, is left out. The rest are
 * visited, and the result is then CAIRN_DAMAGED or CAIRN_NEWER. */
typedef int cairn_visitor(void *context, const cairn_record *record);
CAIRN_CHECKED cairn_status cairn_verifier_list(cairn_verifier *verifier, cairn_visitor *visitor,
                                               void *context);

/* ---- Backing up and moving ---- */

/* Writes every record to an open file, as JSON Lines, from one snapshot of the database. After a
 * failure the output lacks its last line, and so cannot be imported. */
CAIRN_CHECKED cairn_status cairn_verifier_export(cairn_verifier *verifier, int descriptor);

/* How many names an import has dealt with. */
typedef struct cairn_import_counts {
    uint64_t changed, unchanged, refused;
    uint64_t reserved[5];
} cairn_import_counts;

/* Reads an export from an open file, and merges it. No record moves backwards and no ended chain
 * comes back, so an old export is harmless, and an import that was cut off can be run again. A
 * chain that has ended in the export is ended here too. The export waits in $TMPDIR, or /tmp.
 *
 *   CAIRN_DAMAGED, CAIRN_FOREIGN, CAIRN_NEWER  The export is refused, and nothing has changed.
 *   CAIRN_EXISTS  Some names have another chain here, and were left alone. The rest are merged. */
CAIRN_CHECKED cairn_status cairn_verifier_import(cairn_verifier *verifier,
                                                 cairn_import_counts *counts, int descriptor);

/* ---- Logins ---- */

/* Holds a name for `seconds`, so that only this handle can accept for it, and only until then.
 * A thread keeps the hold alive. If the process dies, it lapses within 4 seconds, and the next call
 * that wants the name waits 2 more to make sure of that.
 * Writes its RFC 2289 challenge, or nothing for another function.
 *
 * An unknown or exhausted name is held all the same, and gets a stable, plausible challenge, so
 * that a prompt does not show which names exist. For the same reason, every answer that is refused
 * during a login costs a whole window of hashing. A name that is held already is CAIRN_HELD. */
CAIRN_CHECKED cairn_status cairn_verifier_begin_login(cairn_verifier *verifier,
                                                      char challenge[CAIRN_OTP_SIZE],
                                                      const char *name, unsigned seconds);

/* Lets the name go. If the database cannot be reached, the hold runs out by itself. */
CAIRN_API void cairn_verifier_end_login(cairn_verifier *verifier);

/* Ends the hold of whichever login has the name, if any does. That login then fails. A name that
 * the database does not know is CAIRN_UNKNOWN_NAME. */
CAIRN_CHECKED cairn_status cairn_verifier_unlock(cairn_verifier *verifier, const char *name);

#ifdef __cplusplus
}
#endif
#endif
