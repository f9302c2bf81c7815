/* Whether the input is a table, and what parts its cells. */
#include "rows/csv.h"
#include "rows/words.h"

enum {
    MOST_TITLES_WITH_CODES = 8
};

static const char *const delimiters[] = {"\t", "\x1f", "|", "│", "┃", "║", ";", ",", " "};

/* What the cells of one row hold. */
struct survey {
    size_t codes;
    bool has_lone_code;
    bool has_number;
    bool cuts_code; /* as a comma does in a link with options */
};

static struct survey survey_row(struct rows *rows, struct span line)
{
    struct survey survey = {0};
    for (const struct cell *cell = rows->cells; cell < rows->cells + rows->cell_count; cell++) {
        struct span text = span_strip(cell->text);
        struct span code = text;
        survey.has_number |= cairn_starts_as_number(text);
        if (cairn_find_code(rows, &code) != WHOLE_CODE)
            continue;
        survey.codes++;
        struct span inside = span_skip(text, "`\\");
        survey.has_lone_code |=
            inside.text == code.text && span_skip(span_after(inside, code.size), "`").size == 0;
    }
    if (survey.codes > 0 && cairn_find_code(rows, &line) == WHOLE_CODE)
        survey.cuts_code = span_find(line, rows->dialect.delimiter) != NULL;
    return survey;
}

/* Without a header, the marks of free text outweigh a delimiter. */
static bool is_free_text(const struct rows *rows, struct span line, const struct survey *survey)
{
    return *rows->dialect.delimiter == ' ' || survey->codes > MOST_CODES_IN_A_ROW ||
           span_starts(line, " ") || span_starts(line, "- ") || span_find(line, "),(") ||
           span_find(line, ");\n") || span_find(rows->cells->text, ": ");
}

static enum table_evidence weigh_row(struct rows *rows, struct span line,
                                     const struct survey *survey, bool has_header)
{
    if (rows->cell_count < 2 || survey->cuts_code)
        return NO_TABLE;
    /* Any sentence has spaces, so they count only under a header and in numbered rows. */
    if (*rows->dialect.delimiter == ' ')
        has_header &= survey->has_lone_code &&
                      span_skip(rows->cells->text, "0123456789").size == 0 &&
                      !span_has(line, ':') && !span_has(line, '=');
    if (has_header && survey->has_lone_code)
        return HEADER_AND_CODE;
    if (is_free_text(rows, line, survey))
        return NO_TABLE;
    return survey->has_lone_code ? CODE_ONLY : has_header ? HEADER_ONLY : NO_TABLE;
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
        rows->cell_count = 0;
        if (!cairn_split_row(rows, &input))
            break;
        struct span line = {start, (size_t)(input.at - start)};
        struct survey survey = survey_row(rows, line);
        size_t count = rows->cell_count;
        if (survey.codes == 0) {
            bool wordy = !survey.has_number && !span_has(line, ':') && !span_has(line, '=');
            bool first_table = code_rows == 0 && *rows->dialect.delimiter != ' ';
            header_count = count > 1 && wordy ? count : header_count;
            previous_count = count > 1 && first_table ? count : previous_count;
            continue;
        }
        bool has_header = count == header_count || (code_rows == 0 && count == previous_count);
        if (cairn_is_comment(rows, line) && !has_header)
            continue;
        enum table_evidence evidence = weigh_row(rows, line, &survey, has_header);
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
    while (input.end > input.at && input.end[-1] != '\n')
        input.end--;
    struct dialect best = {rows->dialect.format, ",", false, false};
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
    rows->cell_count = 0;
    rows->line = 1;
    return most;
}
