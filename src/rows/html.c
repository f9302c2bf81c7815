/* HTML. Its tables are tables, and the rest is the lines of text that a browser would show. */
#include <stdio.h>
#include <stdlib.h>

#include "base/hex.h"
#include "core/bytes.h"
#include "rows/markup.h"
#include "rows/spans.h"
#include "rows/table.h"
#include "rows/text.h"
#include "rows/words.h"

enum {
    BOXES_BETWEEN_LINES = 3,
    LONGEST_TAG = 8
};

enum tag {
    TABLE_CELL,
    ROW,
    INLINE,
    BOX,
    BLOCK,
    PREFORMATTED,
    TABLE,
    ROW_GROUP,
    SCRIPT,
    STYLE,
    WORD_BREAK,
    UNKNOWN /* which is inline */
};

/* The commonest come first. */
static const struct {
    char name[LONGEST_TAG];
    enum tag tag;
} known_tags[] = {{"td", TABLE_CELL},   {"tr", ROW},           {"span", INLINE},
                  {"div", BOX},         {"a", INLINE},         {"th", TABLE_CELL},
                  {"b", INLINE},        {"i", INLINE},         {"code", INLINE},
                  {"strong", INLINE},   {"input", INLINE},     {"colgroup", INLINE},
                  {"p", BLOCK},         {"li", BLOCK},         {"br", BLOCK},
                  {"html", BLOCK},      {"head", BLOCK},       {"body", BLOCK},
                  {"title", BLOCK},     {"meta", BLOCK},       {"ul", BLOCK},
                  {"ol", BLOCK},        {"dl", BLOCK},         {"dt", BLOCK},
                  {"dd", BLOCK},        {"hr", BLOCK},         {"h1", BLOCK},
                  {"h2", BLOCK},        {"h3", BLOCK},         {"h4", BLOCK},
                  {"h5", BLOCK},        {"h6", BLOCK},         {"section", BLOCK},
                  {"article", BLOCK},   {"main", BLOCK},       {"header", BLOCK},
                  {"footer", BLOCK},    {"form", BLOCK},       {"option", BLOCK},
                  {"caption", BLOCK},   {"pre", PREFORMATTED}, {"textarea", PREFORMATTED},
                  {"table", TABLE},     {"thead", ROW_GROUP},  {"tbody", ROW_GROUP},
                  {"tfoot", ROW_GROUP}, {"script", SCRIPT},    {"style", STYLE},
                  {"wbr", WORD_BREAK}};

/* A *joint* is where an inline tag, or a line feed inside one, stood after a hex digit. */
#define JOINT "\x1f"
#define JOINT_LINE "\r"

struct html {
    struct buffer text; /* of the line, or of the row's cells, end to end */
    uint64_t text_line;
    char first_attribute[FIELD_NAME_SIZE]; /* of the line, that had a code */
    bool has_joints;
    size_t boxes;  /* <div> tags since the last text */
    size_t pieces; /* of text since the last <div> tag */
    bool keeps_lines;
    const char *raw_end; /* the tag that ends a script or a style, while in one */

    bool in_row, in_cell;
    size_t column_count;
    struct cell columns[MOST_CELLS]; /* their text has only a size, until the row ends */
    struct spans spans;
    struct table table;
    struct lines_of_text lines;
};

static enum tag tag_called(struct span name)
{
    uint64_t letters = 0;
    for (size_t i = 0; i < LONGEST_TAG; i++)
        letters = letters << 8 | (uint8_t)(i < name.size ? lower_case(name.text[i]) : 0);
    for (size_t i = 0; i < sizeof known_tags / sizeof *known_tags && name.size <= LONGEST_TAG; i++)
        if (get_number((const uint8_t *)known_tags[i].name, LONGEST_TAG) == letters)
            return known_tags[i].tag;
    return UNKNOWN;
}

bool cairn_is_html(struct span start)
{
    if (span_starts(start, "<!doctype html"))
        return true;
    /* The first two tags decide, as XML may well start with <table>. */
    size_t tags = 0;
    for (span_cut(&start, '<'); start.size > 0 && tags < 2; span_cut(&start, '<')) {
        struct span name = {start.text, 0};
        while (name.size < start.size && !is_one_of(start.text[name.size], " \t\n/>"))
            name.size++;
        if (name.size == 0 || is_one_of(*name.text, "!?"))
            continue;
        if (span_is(name, "html"))
            return true;
        if (tag_called(name) == UNKNOWN)
            return false;
        tags++;
    }
    return tags > 0;
}

/* ---- Joints ---- */

static bool is_joint(char c)
{
    return c == *JOINT || c == *JOINT_LINE;
}

/* The size of the code that the pieces at the front of `rest` make, if several make one. */
static size_t joined_size(struct span rest, size_t code_size)
{
    size_t size = span_starts(rest, "0x") ? 2 : 0;
    size_t digits = 0;
    for (size_t pieces = 1;; pieces++) {
        size_t run = hex_run(span_after(rest, size));
        if (run == 0 || run != first_word_size(span_after(rest, size)))
            return 0;
        digits += run;
        size += run;
        if (digits >= code_size)
            return digits == code_size && pieces > 1 ? size : 0;
        size = rest.size - span_skip(span_after(rest, size), JOINT JOINT_LINE).size;
    }
}

/* Moves the joints to the end. */
static void join(char *code, size_t size)
{
    char *to = code;
    for (char *from = code; from < code + size; from++) {
        char moved = *from;
        if (is_joint(moved))
            continue;
        *from = *to;
        *to++ = moved;
    }
}

/* A style may show a gap at any tag, so pieces are joined only into a code, and only if they make
 * one in just one way. The other joints are spaces. */
static void close_joints(const struct rows *rows, struct span text)
{
    struct span code = NO_KEY;
    size_t ways = 0;
    for (struct span rest = text; rest.size > 0;) {
        size_t size = joined_size(rest, rows->sink.code_size);
        ways += size > 0;
        code = size > 0 ? (struct span){rest.text, size} : code;
        rest = span_after(rest, first_word_size(rest));
        struct span next = span_skip(rest, JOINT JOINT_LINE);
        bool ends_group = next.size == 0 || next.size == rest.size;
        if (ends_group && ways == 1)
            join((char *)code.text, code.size);
        ways = ends_group ? 0 : ways;
        rest = span_after(next, ends_group && next.size > 0);
    }
    for (char *at = (char *)text.text; at < text.text + text.size; at++)
        *at = (char)(*at == *JOINT ? ' ' : *at == *JOINT_LINE ? '\n' : *at);
}

/* ---- Text ---- */

static void add_text(struct rows *rows, struct html *html, struct span text)
{
    struct cell *cell = &html->columns[html->column_count - html->in_cell];
    if (html->in_cell ? cell->text.size == 0 : html->text.size == 0) {
        struct span shown = span_skip(text, " \t\n" JOINT JOINT_LINE);
        *(html->in_cell ? &cell->line : &html->text_line) =
            rows->line + span_count((struct span){text.text, text.size - shown.size}, '\n');
        text = shown;
    }
    cell->text.size += html->in_cell ? text.size : 0;
    cairn_buffer_add(&html->text, text);
    if (html->text.failed || html->text.size > LONGEST_HELD)
        cairn_refuse(rows, CAIRN_INVALID,
                     "the limit of 16 MiB for a row or a paragraph is reached");
}

static void add_gap(struct rows *rows, struct html *html, const char *gap, const char *joint)
{
    struct span text = buffer_text(&html->text);
    bool may_join = text.size > 0 && (!is_no_digit((uint8_t)text.text[text.size - 1]) ||
                                      is_joint(text.text[text.size - 1]));
    html->has_joints |= may_join;
    add_text(rows, html, span_of(may_join ? joint : gap));
}

static void give_table_row(struct rows *rows, struct html *html)
{
    const char *at = buffer_text(&html->text).text;
    for (size_t i = 0; i < html->column_count; at += html->columns[i++].text.size) {
        html->columns[i].text.text = at;
        if (html->has_joints)
            close_joints(rows, html->columns[i].text);
    }
    cairn_add_to_table(rows, &html->table, html->columns,
                       cairn_spread_cells(&html->spans, html->columns, html->column_count));
    /* The cells that wait are those of the row's attributes. */
    rows->record_begun |= rows->cell_count > 0;
}

/* Ends the table's row, or else the line. */
static void flush(struct rows *rows, struct html *html)
{
    uint64_t line = rows->line;
    rows->line = html->column_count > 0 ? html->columns->line : html->text_line;
    if (rows->status == CAIRN_OK && html->column_count > 0) {
        give_table_row(rows, html);
    } else if (rows->status == CAIRN_OK && html->text.size > 0) {
        if (html->has_joints)
            close_joints(rows, buffer_text(&html->text));
        cairn_read_line(rows, &html->lines, buffer_text(&html->text));
    }
    cairn_give_record_line(rows);
    rows->line = line;
    html->text.size = html->column_count = 0;
    html->first_attribute[0] = '\0';
    html->in_cell = html->has_joints = false;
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

/* ---- Tags ---- */

/* A rowspan of 0 lasts to the end of its group of rows. */
static void take_extent(struct html *html, const struct attribute *attribute)
{
    struct span digits = span_strip(attribute->value);
    uint64_t count;
    digits.size = digits_at(digits);
    if (html->column_count > MOST_SPANNED || !span_number(digits, &count, UINT32_MAX))
        return;
    struct extent *extent = &html->spans.of_cell[html->column_count - 1];
    if (span_is(attribute->name, "rowspan"))
        extent->rows = count > 0 ? count - 1 : UINT64_MAX;
    else if (span_is(attribute->name, "colspan"))
        extent->columns = count > 0 ? count - 1 : 0;
    html->spans.are_used |= extent->rows > 0 || extent->columns > 0;
}

/* An attribute counts only if it has a code, as a link or a tooltip may. */
static void take_attribute(struct rows *rows, struct html *html, const struct attribute *attribute)
{
    struct span name = attribute->name;
    struct span value = attribute->value;
    cairn_give_comment(rows, name.text != value.text ? name : NO_KEY);
    if (span_is(name, "value") && !html->in_row) {
        add_text(rows, html, span_of(" "));
        take_text(rows, html, value);
        add_text(rows, html, span_of(" "));
    } else if (!has_code(rows, value, PART_OF_CODE)) {
        return;
    } else if (html->in_row) {
        uint32_t field = cairn_child(rows, ROOT, name, MOST_CELLS + (int32_t)html->column_count);
        add_cell(rows, (struct cell){value, rows->line + attribute->line_feeds,
                                     cairn_keep_field(rows, field), .embedded = true});
    } else {
        /* A line ends when its first attribute comes again, as a row does with a field. */
        if (span_is(name, html->first_attribute))
            flush(rows, html);
        if (!html->first_attribute[0])
            snprintf(html->first_attribute, sizeof html->first_attribute, "%.*s", (int)name.size,
                     name.text);
        add_text(rows, html, span_of(" "));
        take_text(rows, html, name);
        add_text(rows, html, span_of("=\""));
        add_text(rows, html, value);
        add_text(rows, html, span_of("\" "));
    }
}

static void start_cell(struct rows *rows, struct html *html, bool is_heading)
{
    if (!html->in_cell)
        flush(rows, html);
    html->in_cell = html->in_row = true;
    if (html->column_count < MOST_SPANNED)
        html->spans.of_cell[html->column_count] = (struct extent){.is_heading = is_heading};
    if (html->column_count + 1 < MOST_CELLS)
        html->columns[html->column_count++] = (struct cell){.line = rows->line};
    else
        cairn_refuse_cells(rows);
}

static void end_line_or_row(struct rows *rows, struct html *html, enum tag tag, bool starts)
{
    flush(rows, html);
    html->in_row = starts && tag == ROW;
    if ((tag == TABLE || tag == ROW_GROUP) && html->spans.are_used)
        memset(&html->spans, 0, sizeof html->spans);
    if (tag == TABLE)
        cairn_end_table(&html->table);
}

static void take_tag(struct rows *rows, struct html *html, struct markup *item)
{
    bool starts = item->kind == START_TAG;
    enum tag tag = tag_called(without_prefix(item->text));
    bool is_block = tag == BLOCK || tag == PREFORMATTED;
    if (tag == TABLE || tag == ROW_GROUP || tag == ROW || (is_block && !html->in_cell)) {
        end_line_or_row(rows, html, tag, starts);
    } else if (tag == TABLE_CELL && starts) {
        start_cell(rows, html, span_is(item->text, "th"));
    } else if (tag == SCRIPT || tag == STYLE) {
        if (!html->in_cell)
            flush(rows, html);
        if (starts && !item->is_empty)
            html->raw_end = tag == SCRIPT ? "</script" : "</style";
    } else if (tag == BOX) {
        /* A box with several pieces of text is a line by itself. */
        html->boxes += html->pieces > 1 ? BOXES_BETWEEN_LINES : 1;
        html->pieces = 0;
        add_text(rows, html, span_of(" "));
    } else if (is_block) {
        add_text(rows, html, span_of(" "));
    } else if (tag == INLINE || tag == UNKNOWN) {
        add_gap(rows, html, " ", JOINT);
    }
    if (tag == PREFORMATTED || tag == SCRIPT)
        html->keeps_lines = starts;
    if (tag == UNKNOWN)
        cairn_give_comment(rows, item->text);
    if (!starts)
        cairn_give_comment(rows, item->attributes);
    for (struct attribute attribute; starts && cairn_take_attribute(&attribute, item);) {
        if (tag == TABLE_CELL)
            take_extent(html, &attribute);
        take_attribute(rows, html, &attribute);
    }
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
    html->lines.scopes->field = cairn_child(rows, ROOT, NO_KEY, PAGE_PLACE);
    html->lines.is_page = true;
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
            add_gap(rows, html, "\n", JOINT_LINE);
        rows->line += item.line_feeds;
    }
    if (input->ended)
        flush(rows, html);
}

static void free_html(void *state)
{
    struct html *html = state;
    free(html->text.text);
    cairn_free_table(&html->table);
    cairn_text_format.free_state(&html->lines);
}

const struct format cairn_html_format = {"markup", sizeof(struct html), read_html, free_html};
