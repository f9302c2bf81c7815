#include "rows/csv.h"

#include "rows/table.h"
#include "rows/words.h"

/* ASCII's own separator of cells goes with its separator of rows. */
static char row_end_for(char delimiter)
{
    return delimiter == '\x1f' ? '\x1e' : '\n';
}

static inline char *find_cell_end(const char *at, const char *delimiter)
{
    char *end = find_either(at, *delimiter, row_end_for(*delimiter));
    while (delimiter[1] && *end == *delimiter && memcmp(end, delimiter, strlen(delimiter)) != 0)
        end = find_either(end + 1, *delimiter, '\n');
    return end;
}

/* Returns the end of the quoted cell at `at`, or input->end if it cannot tell yet. A quote that no
 * other closes at a cell's end is an ordinary character, and gives NULL. */
static char *read_quoted(struct rows *rows, struct cell *cell, char *at, const struct input *input)
{
    bool doubled = false;
    for (char *quote = at + 1;; quote += 2, doubled = true) {
        quote = memchr(quote, '"', (size_t)(input->end - quote));
        if ((quote ? quote : input->end) - at > LONGEST_HELD / 2 || (!quote && input->ended))
            return NULL;
        if (!quote || quote + 1 == input->end)
            return input->end;
        if (quote[1] == '"')
            continue;
        char *end = find_cell_end(quote + 1, rows->dialect.delimiter);
        if (end < input->end && end != quote + 1 + strspn(quote + 1, " ") && end != quote + 1)
            return NULL;
        *cell = CELL(((struct span){at + 1, (size_t)(quote - at - 1)}), cell->line, doubled);
        return end;
    }
}

size_t cairn_split_row(struct rows *rows, struct input *input)
{
    const char *delimiter = rows->dialect.delimiter;
    uint64_t line = rows->line;
    size_t count = 0;
    for (char *at = input->at;;) {
        while (*delimiter == ' ' && *at == ' ')
            at++;
        struct cell cell = {.line = line};
        char *end = at < input->end && *at == '"' ? read_quoted(rows, &cell, at, input) : NULL;
        if (end) {
            line += span_count(cell.text, '\n');
        } else {
            end = find_cell_end(at, delimiter);
            cell.text = (struct span){at, (size_t)(end - at)};
        }
        if (end >= input->end)
            return 0;
        if (count++ < MOST_CELLS)
            rows->cells[count - 1] = cell;
        if (*end != *delimiter) {
            input->at = end + 1;
            rows->line = line + (*end == '\n');
            return count;
        }
        at = end + strlen(delimiter);
    }
}

/* Most rows have a plain delimiter, and quotes only around whole cells that hold none. */
static inline size_t split_row(struct rows *rows, struct input *input)
{
    const int8_t delimiter = (int8_t)*rows->dialect.delimiter;
    const uint64_t line = rows->line;
    struct cell *const cells = rows->cells;
    const char *start = input->at;
    size_t count = 0;
    size_t quotes = 0; /* in the present cell */
    for (const char *block = start;
         (delimiter > ' ' || delimiter == '\t') && count + 16 < MOST_CELLS; block += 16) {
        sixteen bytes = sixteen_at(block);
        uint32_t ends = bits_of((bytes == delimiter) | (bytes == '\n') | (bytes == '"'));
        for (; ends; ends &= ends - 1) {
            const char *end = block + __builtin_ctz(ends);
            if (*end == '"') {
                quotes++;
                continue;
            }
            bool quoted = *start == '"';
            if (end >= input->end || (quoted && (quotes != 2 || end[-1] != '"')))
                return cairn_split_row(rows, input);
            cells[count++] =
                CELL(((struct span){start + quoted, (size_t)(end - start) - 2 * (size_t)quoted}),
                     line, ROOT);
            start = end + 1;
            quotes = 0;
            if (*end == '\n') {
                rows->line++;
                input->at = (char *)start;
                return count;
            }
        }
    }
    return cairn_split_row(rows, input);
}

static void undouble_quotes(struct span *text)
{
    char *to = (char *)text->text;
    for (const char *from = to; from < text->text + text->size; from += *from == '"' ? 2 : 1)
        *to++ = *from;
    text->size = (size_t)(to - text->text);
}

/* A comment ends with its line, whatever quotes it has. Returns false if the row is none. */
static bool take_comment(struct rows *rows, const struct table *table, struct input *input,
                         char *start, const struct cell *cells, size_t count)
{
    struct span row = {start, (size_t)(input->at - start)};
    if (!cairn_is_comment(rows, row))
        return false;
    struct span line = span_cut(&row, '\n');
    if ((row.size == 0 || table->width > 1) && cairn_table_has_room_for(rows, table, cells, count))
        return false;
    input->at = (char *)row.text;
    rows->line = cells->line;
    cairn_give_comment(rows, line);
    rows->line++;
    return true;
}

/* One may follow a row's last column, if the row has its code. Returns the cells that are left. */
static size_t drop_trailing_comment(struct rows *rows, const struct table *table,
                                    const struct cell *cells, size_t count)
{
    const char *start = cells[table->width].text.text;
    struct span last = cells[count - 1].text;
    if (!span_starts(span_strip(cells[table->width].text), "#") ||
        !has_code(rows, (struct span){cells->text.text, (size_t)(start - cells->text.text)},
                  WHOLE_CODE))
        return count;
    uint64_t line = rows->line;
    rows->line = cells[table->width].line;
    cairn_give_comment(rows, (struct span){start, (size_t)(last.text + last.size - start)});
    rows->line = line;
    return table->width;
}

static void read_csv(struct rows *rows, void *state, struct input *input)
{
    struct table *table = state;
    while (rows->status == CAIRN_OK) {
        char *start = input->at;
        struct cell *cells = rows->cells;
        size_t count = split_row(rows, input);
        if (count > MOST_CELLS) {
            rows->line = cells->line;
            cairn_refuse_cells(rows);
        }
        if (count == 0 || count > MOST_CELLS)
            return;
        if (rows->dialect.bordered && count > 2 && span_strip(cells->text).size == 0) {
            count -= span_strip(cells[count - 1].text).size == 0 ? 2 : 1;
            cells++;
        }
        if ((*start == '#' || *start == ' ' || *start == '\xef') &&
            take_comment(rows, table, input, start, cells, count))
            continue;
        if (table->code_rows > 0 && count > table->width)
            count = drop_trailing_comment(rows, table, cells, count);
        for (size_t i = 0; i < count; i++)
            if (cells[i].field)
                undouble_quotes(&cells[i].text);
        for (size_t i = 0; *rows->dialect.delimiter == ' ' && i < count; i++)
            cells[i].placing = UNMARKED;
        cairn_add_to_table(rows, table, cells, count);
    }
}

const struct format cairn_csv_format = {"csv", sizeof(struct table), read_csv, cairn_free_table};
