/* What the verifier needs of a database. All values cross as text. */
#ifndef CAIRN_VERIFIER_DATABASE_H
#define CAIRN_VERIFIER_DATABASE_H

#include <cairn/verifier.h>

/* A database has the first version until a row gets a successor, which older releases would
 * misread. */
#define FIRST_SCHEMA "1"
#define SCHEMA_WITH_SUCCESSORS "2"
#define SUCCESSOR_LINE "next "
#define PAGE_RECORDS 1000

enum statement {
    READ_RECORD,
    READ_BATCH,
    READ_PAGE,
    READ_ALL,
    READ_DECOY,
    ADOPT_DECOY_KEY,
    ALLOW_SUCCESSORS,
    ADVANCE_RECORD,
    REPLACE_RECORD,
    SWEEP_HOLD,
    TAKE_HOLD,
    EXTEND_HOLD,
    DROP_HOLD,
    BREAK_HOLD,
    READ_LAPSE,
    PROBE_LAPSE,
    READ_JSON,
    STATEMENT_COUNT
};

/* The same SQL serves every database. Each gives it cairn_now(), in milliseconds. */
extern const char *const cairn_statements[STATEMENT_COUNT];

/* Makes the tables, inside a transaction. `order` follows a name's type, to sort it by bytes. */
#define SCHEMA(order, storage)                                                                     \
    "CREATE TABLE cairn_meta (version INTEGER NOT NULL, decoy_key TEXT NOT NULL);"                 \
    "CREATE TABLE cairn_records (name TEXT " order " PRIMARY KEY,"                                 \
    " anchor TEXT NOT NULL DEFAULT '', latest TEXT NOT NULL DEFAULT '',"                           \
    " window_size BIGINT NOT NULL DEFAULT 0, holder TEXT NOT NULL DEFAULT '',"                     \
    " held_until BIGINT NOT NULL DEFAULT 0, history TEXT NOT NULL DEFAULT '') " storage ";"        \
    "CREATE INDEX cairn_strangers ON cairn_records (name) WHERE " IS_HOLD_ONLY ";"                 \
    "CREATE INDEX cairn_passwords ON cairn_records (name) WHERE " HAS_CHALLENGE ";"                \
    "INSERT INTO cairn_meta VALUES (" FIRST_SCHEMA ", '%s');"

/* A row that only ever stood for a login's hold. */
#define IS_HOLD_ONLY "anchor = '' AND history = ''"
#define HAS_CHALLENGE "substr(anchor, 1, 4) = 'otp-'"

enum {
    MOST_PARAMETERS = 9,
    RESULT_COLUMNS = 6,
    TOKEN_SIZE = 33,
    NUMBER_SIZE = 24,
    PATIENCE_SECONDS = 30, /* for a database that is busy or silent */
    BRIEF_SECONDS = 1      /* for a lock, in a query that is brief */
};

/* What a statement that reads records gives. */
enum column {
    ANCHOR_COLUMN,
    LATEST_COLUMN,
    WINDOW_COLUMN,
    HOLD_COLUMN,
    HISTORY_COLUMN,
    KEY_COLUMN /* the name, its index in a batch, or the decoy key */
};

struct query {
    enum statement statement;
    const char *parameters[MOST_PARAMETERS]; /* the rest are NULL */
    void *context;                           /* for its rows */
    bool changed;                            /* whether it changed a row */
    bool brief;                              /* nothing is lost if it gives up early */
};

typedef cairn_status row_reader(void *context, const char *const columns[RESULT_COLUMNS]);

#define OUTCOME_UNKNOWN "; the change may or may not have been made"

struct driver {
    cairn_status (*open)(void **connection, const char *database, unsigned flags);
    void (*close)(void *connection);
    /* Runs the queries in order as one durable transaction. READ_ALL streams from one snapshot. A
     * reader comes with one query, which only reads. A failure leaves the connection fit to be
     * used again, and its message ends in OUTCOME_UNKNOWN if the commit may have happened.
     * CAIRN_INVALID means that the database cannot hold one of the names. */
    cairn_status (*run)(void *connection, struct query *queries, size_t count, row_reader *reader);
};

extern const struct driver cairn_sqlite, cairn_postgresql;

/* A connection for cairn_sqlite that has no file and no tables, and so can only READ_JSON. */
cairn_status cairn_sqlite_open_bare(void **connection);

/* 128 random bits, in hex. */
cairn_status cairn_make_token(char token[TOKEN_SIZE]);

/* Judges cairn_meta's version, which is empty if there is none. */
cairn_status cairn_check_schema(const char *label, const char *version);

/* CAIRN_OK if nobody but root and this user can make, write or replace the file. */
cairn_status cairn_check_path(const char *path);

#endif
