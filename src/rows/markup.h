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
    struct span text;          /* as it is shown; or a tag's name */
    struct span attributes;    /* that are not yet taken */
    bool is_empty;             /* a start tag that is its own end */
    uint64_t line_feeds;       /* that it had in the input */
    uint64_t taken_line_feeds; /* those before `attributes` */
};

struct attribute {
    struct span name, value; /* without a value, both are the name */
    uint64_t line_feeds;     /* in the tag before it */
};

/* Takes the next item off `input`. Returns false, with nothing changed, if more must come. */
bool cairn_take_markup(struct markup *item, struct input *input);

/* Takes the tag's next attribute, and decodes its value in place. Returns false at the end. */
bool cairn_take_attribute(struct attribute *attribute, struct markup *tag);

/* Decodes entities in place. Any space becomes a plain one, and what is invisible is dropped. */
void cairn_show_text(struct span *text);

/* Whether a document that starts so is HTML, and not other XML. */
bool cairn_is_html(struct span start);

static inline struct span without_prefix(struct span name)
{
    size_t start = name.size;
    while (start > 0 && name.text[start - 1] != ':')
        start--;
    return span_after(name, start);
}

#endif
