/* The SQL. docs/formats.md describes the tables.
 *
 * All that is known of a name is in one row, so every change is a compare-and-swap of that row. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "verifier/database.h"

#define QUOTED(text) #text
#define DIGITS_OF(number) QUOTED(number)

/* A hold that has lapsed still counts for ten minutes, unless hold.c finds its login gone. */
#define LONG_AGO "cairn_now() - 600000"
#define HOLDER_AT(time)                                                                            \
    "CASE WHEN cairn_records.held_until > " time " THEN cairn_records.holder ELSE '' END"
#define HOLDER HOLDER_AT(LONG_AGO)

#define HAS_SUCCESSOR "substr(history, 1, 5) = '" SUCCESSOR_LINE "'"
#define SUCCESSOR "CASE WHEN " HAS_SUCCESSOR " THEN substr(history, 1, 500) END"
#define SELECT_CHAIN "SELECT anchor, latest, window_size, "
#define SHOWN_RECORDS                                                                              \
    SELECT_CHAIN HOLDER_AT("cairn_now()") ", " SUCCESSOR ", name FROM cairn_records"
#define ONE_PAGE " ORDER BY name LIMIT " DIGITS_OF(PAGE_RECORDS)
#define NEEDED_HISTORY "CASE WHEN $1 = 'history' OR " HAS_SUCCESSOR " THEN history END"
#define IS_LEFT_OVER IS_HOLD_ONLY " AND held_until <= " LONG_AGO

const char *const cairn_statements[STATEMENT_COUNT] = {
    [READ_RECORD] = SHOWN_RECORDS " WHERE name = $1",
    /* $2 is a JSON object from each name to its index: a list that both databases can read. */
    [READ_BATCH] = SELECT_CHAIN HOLDER ", " NEEDED_HISTORY ", value FROM json_each($2)"
                                       " CROSS JOIN cairn_records WHERE name = key",
    [READ_PAGE] = SHOWN_RECORDS " WHERE name > $1 AND anchor <> ''" ONE_PAGE,
    [READ_ALL] = SELECT_CHAIN "'', history, name FROM cairn_records"
                              " WHERE NOT (" IS_HOLD_ONLY ") ORDER BY name",
    [READ_DECOY] = SELECT_CHAIN
    "'', '', decoy_key FROM cairn_meta LEFT JOIN cairn_records ON name = COALESCE("
    "(SELECT name FROM cairn_records WHERE " HAS_CHALLENGE " ORDER BY name LIMIT 1),"
    "(SELECT name FROM cairn_records WHERE anchor <> '' ORDER BY name LIMIT 1))",
    /* Made-up challenges must not change when the records move to a new database. */
    [ADOPT_DECOY_KEY] = "UPDATE cairn_meta SET decoy_key = $1 WHERE NOT EXISTS"
                        " (SELECT 1 FROM cairn_records WHERE NOT (" IS_HOLD_ONLY "))",
    [ALLOW_SUCCESSORS] =
        "UPDATE cairn_meta SET version = " SCHEMA_WITH_SUCCESSORS " WHERE version = " FIRST_SCHEMA,
    [ADVANCE_RECORD] = "UPDATE cairn_records SET latest = $1"
                       " WHERE name = $2 AND latest = $3 AND " HOLDER " = $4",
    [REPLACE_RECORD] = "INSERT INTO cairn_records (name, anchor, latest, window_size, history)"
                       " VALUES ($1, $2, $3, $4, $5) ON CONFLICT (name) DO UPDATE"
                       " SET anchor = $2, latest = $3, window_size = $4, history = $5"
                       " WHERE cairn_records.latest = $6 AND cairn_records.history = $7"
                       " AND ($8 = '*' OR " HOLDER " = $8) AND cairn_records.window_size = $9",
    /* A login leaves at most one such row. Taking just one lock, this cannot deadlock. */
    [SWEEP_HOLD] = "DELETE FROM cairn_records WHERE " IS_LEFT_OVER " AND name ="
                   " (SELECT name FROM cairn_records WHERE " IS_LEFT_OVER " LIMIT 1)",
    [TAKE_HOLD] = "INSERT INTO cairn_records (name, holder, held_until)"
                  " VALUES ($1, $2, cairn_now() + $3) ON CONFLICT (name) DO UPDATE"
                  " SET holder = $2, held_until = cairn_now() + $3 WHERE " HOLDER " = ''",
    [EXTEND_HOLD] =
        "UPDATE cairn_records SET held_until = cairn_now() + $1 WHERE name = $2 AND holder = $3",
    [DROP_HOLD] =
        "UPDATE cairn_records SET holder = '', held_until = 0 WHERE name = $1 AND holder = $2",
    [BREAK_HOLD] = "UPDATE cairn_records SET holder = '', held_until = 0 WHERE name = $1",
    [READ_LAPSE] = "SELECT held_until FROM cairn_records"
                   " WHERE name = $1 AND held_until <= cairn_now() AND " HOLDER " <> ''",
    [PROBE_LAPSE] = "UPDATE cairn_records SET holder = CASE WHEN $1 = 'end' THEN '' ELSE holder END"
                    " WHERE name = $2 AND held_until = $3 AND holder <> ''",
    /* For SQLite alone: each member of a line of an export, and each link of its history. */
    [READ_JSON] =
        "SELECT member.key, CASE WHEN member.key <> 'history' THEN member.value END, link.key, "
        "link.atom"
        " FROM json_each($1) AS member"
        " LEFT JOIN json_each(CASE WHEN member.key = 'history' THEN member.value END) AS chain"
        " LEFT JOIN json_each(chain.value) AS link",
};

cairn_status cairn_check_schema(const char *label, const char *version)
{
    if (strcmp(version, FIRST_SCHEMA) == 0 || strcmp(version, SCHEMA_WITH_SUCCESSORS) == 0)
        return CAIRN_OK;
    if (strtol(version, NULL, 10) > strtol(SCHEMA_WITH_SUCCESSORS, NULL, 10))
        return FAIL(CAIRN_NEWER, "%s has schema version %.20s, which is newer than Cairn %s reads",
                    label, version, CAIRN_VERSION);
    return FAIL(CAIRN_FOREIGN, "%s is not a Cairn database", label);
}
