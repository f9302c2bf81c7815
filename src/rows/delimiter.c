/* Whether the input is a table, and what parts its cells. */
#include "core/bits.h"
#include "rows/csv.h"
#include "rows/words.h"

enum {
    MOST_TITLES_WITH_CODES = 8
};

static const char *const delimiters[] = {"\t", "\x1f", "|", "│", "┃", "║", ";", ",", " "};

/* What the cells of one row hold. */
struct trial_row {
    struct span line;
    size_t count; /* of cells */
    size_t codes;
    bool has_lone_code;
    bool has_number;
    bool cuts_code; /* as a comma does in a link with options */
};

static struct trial_row look_at_row(struct rows *rows, struct span line, size_t count)
{
    struct trial_row row = {.line = line, .count = count};
    for (const struct cell *cell = rows->cells; cell < rows->cells + count; cell++) {
        struct span text = span_strip(cell->text);
        struct span code = text;
        row.has_number |= cairn_starts_as_number(text);
        if (cairn_find_code(rows, &code) != WHOLE_CODE)
            continue;
        row.codes++;
        struct span inside = span_skip(text, "`\\");
        row.has_lone_code |=
            inside.text == code.text && span_skip(span_after(inside, code.size), "`").size == 0;
    }
    if (row.codes > 0 && cairn_find_code(rows, &line) == WHOLE_CODE)
        row.cuts_code = span_find(line, rows->dialect.delimiter) != NULL;
    return row;
}

static bool has_label_mark(struct span line)
{
    return span_has(line, ':') || span_has(line, '=');
}

/* Without a header, the marks of free text outweigh a delimiter. */
static bool is_free_text(const struct rows *rows, const struct trial_row *row)
{
    struct span line = row->line;
    return *rows->dialect.delimiter == ' ' || row->codes > MOST_CODES_IN_A_ROW ||
           span_starts(line, " ") || span_starts(line, "- ") || span_find(line, "),(") ||
           span_find(line, "),\n") || span_find(line, ");\n") || span_find(rows->cells->text, ": ");
}

static enum table_evidence weigh_row(struct rows *rows, const struct trial_row *row,
                                     bool has_header)
{
    if (row->count < 2 || row->cuts_code)
        return NO_TABLE;
    /* Any sentence has spaces, so they count only under a header and in numbered rows. */
    if (*rows->dialect.delimiter == ' ')
        has_header &= row->has_lone_code && span_skip(rows->cells->text, "0123456789").size == 0 &&
                      !has_label_mark(row->line);
    if (has_header && row->has_lone_code)
        return HEADER_AND_CODE;
    if (is_free_text(rows, row))
        return NO_TABLE;
    return row->has_lone_code ? CODE_ONLY : has_header ? HEADER_ONLY : NO_TABLE;
}

/* The first row with a code decides, unless a header and its row soon follow: a title may have a
 * code too. */
static enum table_evidence weigh_delimiter(struct rows *rows, struct input input, bool *bordered)
{
    enum table_evidence first = NO_TABLE;
    size_t code_rows = 0;
    size_t header_count = 0;
    size_t previous_count = 0;
    for (const char *start = input.at; code_rows <= MOST_TITLES_WITH_CODES; start = input.at) {
        size_t count = (size_t)smaller(cairn_split_row(rows, &input), MOST_CELLS);
        if (count == 0)
            break;
        struct trial_row row =
            look_at_row(rows, (struct span){start, (size_t)(input.at - start)}, count);
        if (row.codes == 0) {
            bool wordy = !row.has_number && !has_label_mark(row.line);
            bool first_table = code_rows == 0 && *rows->dialect.delimiter != ' ';
            header_count = count > 1 && wordy ? count : header_count;
            previous_count = count > 1 && first_table ? count : previous_count;
            continue;
        }
        bool has_header = count == header_count || (code_rows == 0 && count == previous_count);
        if (cairn_is_comment(rows, row.line) && !has_header)
            continue;
        enum table_evidence evidence = weigh_row(rows, &row, has_header);
        if (code_rows++ == 0 || evidence == HEADER_AND_CODE) {
            first = evidence;
            *bordered = span_strip(rows->cells->text).size == 0 &&
                        span_strip(rows->cells[count - 1].text).size == 0;
        }
        if (evidence == HEADER_AND_CODE)
            break;
        header_count = 0;
    }
    return first;
}

enum table_evidence cairn_choose_delimiter(struct rows *rows, struct span start)
{
    struct input input = {(char *)start.text, (char *)start.text + start.size, true};
    while (input.end > input.at && !is_one_of(input.end[-1], "\n\x1e"))
        input.end--;
    struct dialect best = {.format = rows->dialect.format, .delimiter = ","};
    enum table_evidence most = NO_TABLE;
    for (size_t i = 0; i < sizeof delimiters / sizeof *delimiters; i++) {
        bool bordered = false;
        rows->dialect.delimiter = delimiters[i];
        enum table_evidence evidence = weigh_delimiter(rows, input, &bordered);
        if (evidence > most) {
            most = evidence;
            best.delimiter = delimiters[i];
            best.bordered = bordered && (*delimiters[i] == '|' || delimiters[i][1]);
        }
    }
    rows->dialect = best;
    rows->line = 1;
    return most;
}
