/* The tags and text of HTML and XML. */
#ifndef CAIRN_ROWS_MARKUP_H
#define CAIRN_ROWS_MARKUP_H

#include "rows/reader.h"

struct markup {
    enum {
        TEXT,
        START_TAG,
        END_TAG,
        REMARK /* a comment or a declaration */
    } kind;
    struct span text;       /* with its entities decoded; or a tag's name, without a prefix */
    struct span attributes; /* for cairn_take_attribute */
    bool is_empty;          /* a start tag that is its own end */
    uint64_t line_feeds;    /* that it had in the input */
};

/* Takes the next item off `input`. Returns false, with nothing changed, if more must come. */
bool cairn_take_markup(struct markup *item, struct input *input);

/* Takes the next attribute off `attributes`, and decodes its value in place. Returns false at the
 * end. */
bool cairn_take_attribute(struct span *attributes, struct span *name, struct span *value);

/* Whether a document that starts so is HTML, and not other XML. */
bool cairn_is_html(struct span start);

#endif
