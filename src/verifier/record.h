/* All that is known of one name, and its stored text. docs/formats.md specifies that. */
#ifndef CAIRN_VERIFIER_RECORD_H
#define CAIRN_VERIFIER_RECORD_H

#include <string.h>

#include "base/printable.h"
#include "verifier/database.h"

enum {
    MARK_DISTANCE = 65536 /* from a link of an ended chain up to its mark */
};

/* Zeros if there is none. */
struct chain {
    cairn_link anchor, latest;
    uint64_t window; /* a successor's is 0 unless one was given for it */
};

struct marked_link {
    cairn_link link;
    bool has_mark;
    uint8_t mark[CAIRN_MAX_WIDTH];
};

/* Marks and the waypoint only save reuse.c some hashing. An absent link has a width of 0. */
struct ended_chain {
    struct marked_link anchor;
    struct marked_link latest; /* if any value was accepted */
    cairn_link waypoint;       /* the highest link that has been worked out */
};

struct ended_chains {
    struct ended_chain *chains; /* from malloc */
    size_t count, room;
};

struct record {
    char name[LONGEST_NAME + 1];
    struct chain present, successor;
    /* Most work needs no earlier chain, and must not fail over one. So their lines stay in the text
     * that was read, which must outlast the record, until cairn_read_earlier is called. */
    const char *unread;
    struct ended_chains earlier; /* those that follow any unread ones */
};

cairn_status cairn_check_name(const char *name);

/* These fail with CAIRN_DAMAGED, or CAIRN_NEWER for a function that this build lacks. The message
 * has no subject, as in "is damaged". An empty `anchor` gives no chain. */
cairn_status cairn_parse_stored_link(cairn_link *link, const char *text);
cairn_status cairn_parse_chain(struct chain *chain, const char *anchor, const char *latest,
                               const char *window);
cairn_status cairn_parse_successor(struct chain *chain, const char *anchor, const char *window);

/* These fail in the same ways, with a whole message. `history` is that column, or a copy. */
cairn_status cairn_parse_record(struct record *record, const char *name,
                                const char *const columns[RESULT_COLUMNS], const char *history);
cairn_status cairn_read_earlier(struct record *record);

/* Returns the history column for the caller to free, or NULL. */
char *cairn_format_history(const struct record *record);

cairn_status cairn_add_ended(struct ended_chains *list, const struct ended_chain *chain);

/* Adds the chain to the list, if there is one. */
cairn_status cairn_end_chain(struct ended_chains *list, const struct chain *chain);

static inline bool exists(const struct chain *chain)
{
    return chain->anchor.width > 0;
}

static inline bool same_link(const cairn_link *a, const cairn_link *b)
{
    return a->position == b->position && strcmp(a->function, b->function) == 0 &&
           a->width == b->width && memcmp(a->value, b->value, a->width) == 0;
}

#endif
