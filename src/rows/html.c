/* HTML. Its tables are tables, and the rest is the lines of text that a browser would show. */
#include <stdlib.h>

#include "rows/markup.h"
#include "rows/table.h"
#include "rows/text.h"
#include "rows/words.h"

/* Each name stands between spaces. */
static const char blocks[] =
    " html head body title meta p ul ol li dl dt dd br hr h1 h2 h3 h4 h5 h6 "
    "pre section article main header footer form option textarea caption ";
static const char others[] = " div span a b i code strong input table thead tbody tr td th script ";

enum {
    BOXES_BETWEEN_LINES = 3
};

struct html {
    struct buffer text; /* of the line, or of the row's cells, end to end */
    uint64_t text_line;
    size_t boxes;  /* <div> tags since the last text */
    size_t pieces; /* of text since the last <div> tag */
    bool keeps_lines;
    const char *raw_end; /* the tag that ends a script or a style, while in one */

    bool in_row, in_cell;
    size_t column_count;
    struct cell columns[MOST_CELLS]; /* their text has only a size, until the row ends */
    struct table table;
    struct lines_of_text lines;
};

static bool is_among(struct span name, const char *names)
{
    for (struct span rest = span_of(names); rest.size > 0 && name.size > 0;)
        if (span_equals_in_any_case(name, span_cut(&rest, ' ')))
            return true;
    return false;
}

bool cairn_is_html(struct span start)
{
    if (span_starts(start, "<!doctype html"))
        return true;
    /* The first two tags decide, as XML may well start with <table>. */
    size_t tags = 0;
    for (span_cut(&start, '<'); start.size > 0 && tags < 2; span_cut(&start, '<')) {
        struct span name = {start.text, 0};
        while (name.size < start.size && !strchr(" \t\n/>", start.text[name.size]))
            name.size++;
        if (name.size == 0 || strchr("!?", *name.text))
            continue;
        if (span_is(name, "html"))
            return true;
        if (!is_among(name, blocks) && !is_among(name, others) &&
            !is_among(name, " colgroup style "))
            return false;
        tags++;
    }
    return tags > 0;
}

static void add_text(struct rows *rows, struct html *html, struct span text)
{
    struct cell *cell = &html->columns[html->column_count - html->in_cell];
    bool is_first = html->in_cell ? cell->text.size == 0 : html->text.size == 0;
    struct span shown = is_first ? span_skip(text, " \t\n") : text;
    uint64_t line = rows->line + span_count((struct span){text.text, text.size - shown.size}, '\n');
    if (html->in_cell) {
        cell->line = is_first ? line : cell->line;
        cell->text.size += shown.size;
    } else {
        html->text_line = is_first ? line : html->text_line;
    }
    cairn_buffer_add(&html->text, shown);
    if (html->text.failed || html->text.size > LONGEST_HELD)
        cairn_refuse(rows, CAIRN_INVALID,
                     "the limit of 16 MiB for a row or a paragraph is reached");
}

/* Ends the table's row, or else the line. */
static void flush(struct rows *rows, struct html *html)
{
    uint64_t line = rows->line;
    const char *at = buffer_text(&html->text).text;
    for (size_t i = 0; i < html->column_count; at += html->columns[i++].text.size)
        html->columns[i].text.text = at;
    rows->line = html->text_line;
    if (rows->status == CAIRN_OK && html->column_count > 0)
        cairn_add_to_table(rows, &html->table, html->columns, html->column_count);
    else if (rows->status == CAIRN_OK && html->text.size > 0)
        cairn_read_line(rows, &html->lines, buffer_text(&html->text));
    /* What the row's attributes held. */
    rows->record_begun |= html->column_count > 0 && rows->cell_count > 0;
    cairn_give_record_line(rows);
    rows->line = line;
    html->text.size = html->column_count = 0;
    html->in_cell = false;
}

static void take_text(struct rows *rows, struct html *html, struct span text)
{
    uint64_t line = rows->line;
    if (span_strip(text).size > 0) {
        /* Boxes side by side are a line, and a box around them ends it. */
        if (html->boxes >= BOXES_BETWEEN_LINES && !html->in_cell)
            flush(rows, html);
        html->boxes = 0;
        html->pieces++;
    }
    for (; html->keeps_lines && !html->in_cell && span_has(text, '\n'); rows->line++) {
        add_text(rows, html, span_cut(&text, '\n'));
        flush(rows, html);
    }
    add_text(rows, html, text);
    rows->line = line;
}

/* An attribute counts only if it has a code, as a link or a tooltip may. */
static void take_attributes(struct rows *rows, struct html *html, struct span attributes)
{
    const char *start = attributes.text;
    for (struct span name, value; cairn_take_attribute(&attributes, &name, &value);) {
        cairn_give_comment(rows, name.text != value.text ? name : NO_KEY);
        bool is_content = span_is(name, "value") && !html->in_row;
        if (!is_content && !has_code(rows, value, PART_OF_CODE))
            continue;
        uint64_t line =
            rows->line + span_count((struct span){start, (size_t)(name.text - start)}, '\n');
        if (html->in_row) {
            uint32_t field =
                cairn_child(rows, ROOT, name, MOST_CELLS + (int32_t)html->column_count);
            add_cell(rows, (struct cell){value, line, field, true});
            continue;
        }
        take_text(rows, html, is_content ? value : name);
        if (!is_content) {
            add_text(rows, html, span_of("=\""));
            add_text(rows, html, value);
        }
        add_text(rows, html, span_of(is_content ? " " : "\" "));
    }
}

static void take_tag(struct rows *rows, struct html *html, const struct markup *tag)
{
    bool starts = tag->kind == START_TAG;
    if (is_among(tag->text, " table tr ") || (!html->in_cell && is_among(tag->text, blocks))) {
        flush(rows, html);
        html->in_row = starts && span_is(tag->text, "tr");
        if (span_is(tag->text, "table"))
            cairn_end_table(&html->table);
    } else if (starts && is_among(tag->text, " td th ")) {
        if (!html->in_cell)
            flush(rows, html);
        html->in_cell = html->in_row = true;
        if (html->column_count + 1 < MOST_CELLS)
            html->columns[html->column_count++] = (struct cell){.line = rows->line};
    } else if (is_among(tag->text, " script style ")) {
        if (!html->in_cell)
            flush(rows, html);
        if (starts && !tag->is_empty)
            html->raw_end = span_is(tag->text, "script") ? "</script" : "</style";
    } else if (span_is(tag->text, "div")) {
        /* A box with several pieces of text is a line by itself. */
        html->boxes += html->pieces > 1 ? BOXES_BETWEEN_LINES : 1;
        html->pieces = 0;
        add_text(rows, html, span_of(" "));
    } else if (!span_is(tag->text, "wbr")) {
        add_text(rows, html, span_of(" "));
    }
    if (is_among(tag->text, " pre textarea script "))
        html->keeps_lines = starts;
    if (starts)
        take_attributes(rows, html, tag->attributes);
    else
        cairn_give_comment(rows, tag->attributes);
}

/* A script has no tags. Returns false if more must come. */
static bool take_raw_text(struct rows *rows, struct html *html, struct input *input)
{
    struct span rest = {input->at, (size_t)(input->end - input->at)};
    struct span text = rest;
    while (rest.size > 0 && !span_starts(rest, html->raw_end))
        rest = span_after(rest, 1);
    if (rest.size == 0 && !input->ended)
        return false;
    text.size -= rest.size;
    if (html->keeps_lines)
        take_text(rows, html, text);
    else
        cairn_give_comment(rows, text);
    rows->line += span_count(text, '\n');
    input->at += text.size;
    html->raw_end = NULL;
    return true;
}

static void read_html(struct rows *rows, void *state, struct input *input)
{
    struct html *html = state;
    struct markup item;
    /* Beside its tables, a page's text belongs to the document. */
    html->lines.scopes->field = cairn_child(rows, ROOT, NO_KEY, PAGE_PLACE);
    field_at(rows, html->lines.scopes->field)->is_title = html->lines.is_page = true;
    while (rows->status == CAIRN_OK && (!html->raw_end || take_raw_text(rows, html, input)) &&
           cairn_take_markup(&item, input)) {
        if (item.kind == TEXT)
            take_text(rows, html, item.text);
        else if (item.kind == REMARK)
            cairn_give_comment(rows, item.text);
        else
            take_tag(rows, html, &item);
        /* A line of text keeps count of the input's lines. */
        for (uint64_t i = 0; item.kind != TEXT && i < item.line_feeds; i++)
            add_text(rows, html, span_of("\n"));
        rows->line += item.line_feeds;
    }
    if (input->ended)
        flush(rows, html);
}

static void free_html(void *state)
{
    struct html *html = state;
    free(html->text.text);
    cairn_text_format.free_state(&html->lines);
}

const struct format cairn_html_format = {"markup", sizeof(struct html), read_html, free_html};
