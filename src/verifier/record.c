#include "verifier/record.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/error.h"
#include "core/bits.h"

/* What the lines of an earlier chain start with. An anchor's has nothing. */
#define LATEST_LINE " "
#define MARK_LINE "\t"
#define WAYPOINT_LINE "\t\t"

#define FAIL_DAMAGED() FAIL(CAIRN_DAMAGED, "is damaged")

cairn_status cairn_check_name(const char *name)
{
    size_t size = name ? strnlen(name, LONGEST_NAME + 1) : 0;
    if (size == 0 || size > LONGEST_NAME)
        return FAIL(CAIRN_INVALID, "a name has 1 to %d bytes", LONGEST_NAME);
    for (size_t step; *name; name += step) {
        step = printable_size(name);
        if (step == 0)
            return FAIL(CAIRN_INVALID, "a name must be UTF-8, without control characters");
    }
    return CAIRN_OK;
}

cairn_status cairn_add_ended(struct ended_chains *list, const struct ended_chain *chain)
{
    if (list->count == list->room) {
        struct ended_chain *more = realloc(list->chains, (2 * list->room + 1) * sizeof *more);
        if (!more)
            return FAIL_MEMORY();
        list->chains = more;
        list->room = 2 * list->room + 1;
    }
    list->chains[list->count++] = *chain;
    return CAIRN_OK;
}

cairn_status cairn_end_chain(struct ended_chains *list, const struct chain *chain)
{
    struct ended_chain ended = {.anchor.link = chain->anchor};
    if (chain->latest.position != chain->anchor.position)
        ended.latest.link = chain->latest;
    return exists(chain) ? cairn_add_ended(list, &ended) : CAIRN_OK;
}

/* ---- Reading ---- */

/* A later release wrote the link if it has the printed form, and only its function is unknown. */
cairn_status cairn_parse_stored_link(cairn_link *link, const char *text)
{
    if (cairn_link_parse(link, text, NULL) == CAIRN_OK)
        return CAIRN_OK;
    char function[CAIRN_NAME_SIZE];
    int end = 0;
    sscanf(text,
           "%255[abcdefghijklmnopqrstuvwxyz0123456789,=_-]:%*[0123456789]:%*[0123456789abcdef]%n",
           function, &end);
    cairn_function *f = NULL;
    bool newer = end > 0 && !text[end] && cairn_function_open(&f, function) == CAIRN_INVALID;
    cairn_function_close(f);
    return newer ? FAIL(CAIRN_NEWER, "has the function %.60s, which is newer than Cairn %s",
                        function, CAIRN_VERSION)
                 : FAIL_DAMAGED();
}

cairn_status cairn_parse_chain(struct chain *chain, const char *anchor, const char *latest,
                               const char *window)
{
    memset(chain, 0, sizeof *chain);
    cairn_status status = anchor[0] ? cairn_parse_stored_link(&chain->anchor, anchor) : CAIRN_OK;
    if (exists(chain) &&
        (cairn_link_parse(&chain->latest, latest, NULL) ||
         strcmp(chain->anchor.function, chain->latest.function) != 0 ||
         chain->latest.position > chain->anchor.position ||
         !span_number(span_of(window), &chain->window, CAIRN_MAX_LENGTH) || chain->window == 0))
        return FAIL_DAMAGED();
    return status;
}

cairn_status cairn_parse_successor(struct chain *chain, const char *anchor, const char *window)
{
    cairn_status status = cairn_parse_stored_link(&chain->anchor, anchor);
    chain->latest = chain->anchor;
    return span_number(span_of(window), &chain->window, CAIRN_MAX_LENGTH) ? status : FAIL_DAMAGED();
}

/* Copies what stands before `separator`, and moves `*rest` past both. */
static char *take_until(char text[CAIRN_LINK_SIZE], const char **rest, const char *separator)
{
    size_t size = strcspn(*rest, separator);
    snprintf(text, CAIRN_LINK_SIZE, "%.*s", (int)smaller(size, CAIRN_LINK_SIZE), *rest);
    *rest += size + ((*rest)[size] != '\0');
    return text;
}

static bool take_prefix(const char **rest, const char *prefix)
{
    bool found = strncmp(*rest, prefix, strlen(prefix)) == 0;
    *rest += found ? strlen(prefix) : 0;
    return found;
}

cairn_status cairn_parse_record(struct record *record, const char *name,
                                const char *const columns[RESULT_COLUMNS], const char *history)
{
    *record = (struct record){.unread = history};
    if (cairn_check_name(name) != CAIRN_OK)
        return FAIL(CAIRN_DAMAGED, "the database has a record with a damaged name");
    stpcpy(record->name, name);
    cairn_status status = cairn_parse_chain(&record->present, columns[ANCHOR_COLUMN],
                                            columns[LATEST_COLUMN], columns[WINDOW_COLUMN]);
    if (status == CAIRN_OK && take_prefix(&record->unread, SUCCESSOR_LINE)) {
        char window[CAIRN_LINK_SIZE];
        char anchor[CAIRN_LINK_SIZE];
        take_until(window, &record->unread, " ");
        status = cairn_parse_successor(&record->successor,
                                       take_until(anchor, &record->unread, "\n"), window);
    }
    if (status != CAIRN_OK)
        return FAIL(status, "the database's record of %s %s", name, cairn_last_error());
    return CAIRN_OK;
}

/* A mark or a waypoint that cannot be read is left to be worked out again. */
static cairn_status take_ended(struct ended_chain *chain, const char **rest)
{
    char text[CAIRN_LINK_SIZE];
    memset(chain, 0, sizeof *chain);
    struct marked_link *last = &chain->anchor;
    cairn_status status = cairn_parse_stored_link(&last->link, take_until(text, rest, "\n"));
    while (status == CAIRN_OK) {
        cairn_link link;
        if (take_prefix(rest, LATEST_LINE)) {
            last = &chain->latest;
            last->has_mark = false;
            status = cairn_parse_stored_link(&last->link, take_until(text, rest, "\n"));
        } else if (take_prefix(rest, WAYPOINT_LINE)) {
            if (!cairn_link_parse(&link, take_until(text, rest, "\n"), NULL) &&
                link.position > chain->waypoint.position)
                chain->waypoint = link;
        } else if (take_prefix(rest, MARK_LINE)) {
            last->has_mark = !cairn_link_parse(&link, take_until(text, rest, "\n"), NULL);
            memcpy(last->mark, link.value, sizeof last->mark);
        } else {
            break;
        }
    }
    return status;
}

cairn_status cairn_read_earlier(struct record *record)
{
    struct ended_chains all = {0};
    cairn_status status = CAIRN_OK;
    for (const char *rest = record->unread; rest && *rest && status == CAIRN_OK;) {
        struct ended_chain chain;
        status = take_ended(&chain, &rest);
        status = status == CAIRN_OK ? cairn_add_ended(&all, &chain)
                                    : FAIL(status, "the database's history of %s %s", record->name,
                                           cairn_last_error());
    }
    for (size_t i = 0; i < record->earlier.count && status == CAIRN_OK; i++)
        status = cairn_add_ended(&all, &record->earlier.chains[i]);
    free(status == CAIRN_OK ? record->earlier.chains : all.chains);
    if (status == CAIRN_OK) {
        record->earlier = all;
        record->unread = NULL;
    }
    return status;
}

/* ---- Writing ---- */

static void put_line(struct buffer *history, const char *prefix, const cairn_link *link)
{
    char text[CAIRN_LINK_SIZE];
    if (link->width > 0)
        cairn_buffer_print(history, "%s%s\n", prefix, cairn_link_format(link, text));
}

static void put_marked(struct buffer *history, const char *prefix, const struct marked_link *marked)
{
    cairn_link mark = marked->link;
    mark.position = smaller(mark.position + MARK_DISTANCE, CAIRN_MAX_LENGTH);
    memcpy(mark.value, marked->mark, sizeof mark.value);
    put_line(history, prefix, &marked->link);
    if (marked->has_mark)
        put_line(history, MARK_LINE, &mark);
}

char *cairn_format_history(const struct record *record)
{
    struct buffer history = {0};
    if (exists(&record->successor))
        cairn_buffer_print(&history, SUCCESSOR_LINE "%" PRIu64, record->successor.window);
    put_line(&history, " ", &record->successor.anchor);
    cairn_buffer_add(&history, span_of(record->unread ? record->unread : ""));
    for (size_t i = 0; i < record->earlier.count; i++) {
        const struct ended_chain *chain = &record->earlier.chains[i];
        put_marked(&history, "", &chain->anchor);
        put_marked(&history, LATEST_LINE, &chain->latest);
        put_line(&history, WAYPOINT_LINE, &chain->waypoint);
    }
    if (!history.failed)
        return history.text;
    free(history.text);
    return NULL;
}
