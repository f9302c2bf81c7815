/* The table of formats, and the choice among them. */
#include "rows/csv.h"
#include "rows/markup.h"
#include "rows/words.h"

/* HTML is also "markup". */
static const struct format *const formats[] = {&cairn_csv_format, &cairn_json_format,
                                               &cairn_xml_format, &cairn_xlsx_format,
                                               &cairn_text_format};

static const char *const unreadable[][2] = {
    {"\x1f\x8b", "this is compressed with gzip; unpack it first"},
    {"%pdf-", "this is a PDF; copy its text out first"},
    {"sqlite format", "this is a SQLite database; export its table as CSV"},
    {"\xd0\xcf\x11\xe0", "this is an old or encrypted workbook; save it as .xlsx or CSV"},
};

/* Their cells do not say which column they are in, so only a single column comes out right. */
static const char *const flat_spreadsheets[][2] = {
    {"<Workbook", "this looks like Excel 2003 XML, so save it as .xlsx or CSV"},
    {"<office:document", "this looks like a flat OpenDocument (.fods), so save it as .xlsx or CSV"},
};

cairn_status cairn_name_format(struct dialect *dialect, const char *name)
{
    for (size_t i = 0; i < sizeof formats / sizeof(struct format *); i++)
        if (span_is(span_of(name), formats[i]->name))
            dialect->format = formats[i];
    return dialect->format
               ? CAIRN_OK
               : FAIL(CAIRN_INVALID,
                      "unknown format '%.*s'; there are csv, json, markup, xlsx and text",
                      SHOWN(span_of(name)));
}

/* Whether the text starts as JSON does, and has its first code in a string. */
static bool is_json(struct rows *rows, struct span text)
{
    struct span rest = span_skip(text, "[ \t\n");
    if (span_starts(rest, "{")) {
        rest = span_skip(span_after(rest, 1), " \t\n");
        if (!(span_starts(rest, "\"") && span_has(rest, ':')) && !span_starts(rest, "}"))
            return false;
    } else {
        bool number = rest.size > 0 && is_digit(*rest.text);
        rest = span_skip(rest, "0123456789. ");
        if (*text.text != '[' || !(number ? span_starts(rest, ",")
                                          : span_starts(rest, "\"") || span_starts(rest, "null")))
            return false;
    }
    struct span code = text;
    if (cairn_find_code(rows, &code) != WHOLE_CODE)
        return true;
    bool quoted = false;
    for (const char *at = text.text; at < code.text; at += *at == '\\' ? 2 : 1)
        quoted = *at != '\n' && quoted != (*at == '"');
    return quoted;
}

/* Without a second line to go by, a line with one code is a row, unless that starts a list. */
static bool has_one_a_line(struct rows *rows, struct span text)
{
    struct span line = span_strip(span_cut(&text, '\n'));
    if (line.size < 2 || !is_one_of(line.text[line.size - 1], "]}"))
        return false;
    text = span_strip(text);
    if (text.size > 0)
        return is_one_of(*text.text, "[{");
    struct span code = line;
    if (cairn_find_code(rows, &code) != WHOLE_CODE || code.text == span_skip(line, "[\" ").text)
        return false;
    struct span rest = span_after(line, (size_t)(code.text - line.text) + code.size);
    return cairn_find_code(rows, &rest) != WHOLE_CODE;
}

/* Not so a chat's "<ann> hello". */
static bool is_markup(struct span text)
{
    struct span line = span_strip(span_cut(&text, '\n'));
    if (line.size < 2 || line.text[0] != '<')
        return false;
    return is_one_of(line.text[1], "?!") || span_starts(line, "<html") || !span_has(line, '>') ||
           line.text[line.size - 1] == '>' || span_find(line, "</") || span_find(text, "</");
}

void cairn_choose_dialect(struct rows *rows, struct span start)
{
    for (size_t i = 0; i < sizeof unreadable / sizeof *unreadable; i++)
        if (span_starts(start, unreadable[i][0]))
            cairn_refuse(rows, CAIRN_INVALID, unreadable[i][1]);
    struct dialect *dialect = &rows->dialect;
    struct span text = span_strip(start);
    bool json = dialect->format ? dialect->format == &cairn_json_format
                                : text.size > 0 && is_json(rows, text);
    bool may_be_csv = dialect->format ? dialect->format == &cairn_csv_format : !json;
    enum table_evidence table = may_be_csv ? cairn_choose_delimiter(rows, start) : NO_TABLE;
    if (!dialect->format)
        dialect->format = json                                         ? &cairn_json_format
                          : table < HEADER_AND_CODE && is_markup(text) ? &cairn_xml_format
                          : table > NO_TABLE                           ? &cairn_csv_format
                                                                       : &cairn_text_format;
    if (dialect->format == &cairn_xml_format && cairn_is_html(text))
        dialect->format = &cairn_html_format;
    for (size_t i = 0; i < sizeof flat_spreadsheets / sizeof *flat_spreadsheets; i++)
        if (dialect->format == &cairn_xml_format && span_find(text, flat_spreadsheets[i][0]))
            dialect->advice = flat_spreadsheets[i][1];
    dialect->one_a_line = json && has_one_a_line(rows, text);
}
