#include "rows/table.h"

#include <stddef.h>

#include "core/bits.h"
#include "rows/words.h"

/* What the cells of a row hold. */
struct survey {
    struct code_columns whole, any; /* `any` also has cells that are a part of one */
    size_t filled;                  /* cells that are not empty */
    size_t first_number;            /* from 1, the first column with a whole number */
    bool has_number;
    bool has_words; /* and not only lines and corners */
};

static void add_column(struct code_columns *codes, size_t column)
{
    if (codes->count < MOST_CODE_COLUMNS)
        codes->columns[codes->count++] = column;
}

static bool is_whole_number(struct span text)
{
    return span_is_digits(span_skip(span_strip(text), "#"));
}

static struct survey survey_row(struct rows *rows, const struct cell *cells, size_t count)
{
    struct survey survey = {0};
    for (size_t i = 0; i < count; i++) {
        struct span text = span_strip(cells[i].text);
        survey.filled += text.size > 0;
        survey.has_words |= span_skip(text, "-+=: ").size > 0 && !span_starts(text, "\xe2\x94") &&
                            !span_starts(text, "\xe2\x95");
        survey.has_number |= cairn_starts_as_number(text);
        if (!survey.first_number && is_whole_number(text))
            survey.first_number = i + 1;
        size_t size = text.size;
        enum match match = cairn_find_code(rows, &text);
        if (match == WHOLE_CODE)
            add_column(&survey.whole, i);
        if (match == WHOLE_CODE || (match == PART_OF_CODE && text.size + 2 >= size))
            add_column(&survey.any, i);
    }
    return survey;
}

static uint32_t unnamed_column(struct rows *rows, size_t column)
{
    return cairn_column_of(rows, ROOT, NO_KEY, (int32_t)column + 1, column + 1);
}

/* ---- Headers ---- */

void cairn_end_table(struct table *table)
{
    memset(table, 0, offsetof(struct table, fields));
}

static void use_header(struct table *table)
{
    table->is_named = true;
    table->width = table->header_width;
    table->codes.count = 0;
    memcpy(table->fields, table->header, table->width * sizeof *table->fields);
}

static void take_header(struct rows *rows, struct table *table, const struct cell *cells,
                        size_t count)
{
    for (size_t i = 0; i < table->width && table->code_rows > 0 && !table->is_named; i++)
        field_at(rows, table->fields[i])->is_title = true;
    bool may_be_pairs = table->header_width > 1
                            ? table->may_be_pairs
                            : count == 2 && !cairn_starts_as_number(cells->text) &&
                                  cairn_starts_as_number(cells[1].text);
    cairn_end_table(table);
    table->may_be_pairs = may_be_pairs;
    table->header_width = count;
    rows->record++;
    for (size_t i = 0; i < count; i++) {
        struct span name = span_trim(cells[i].text);
        uint32_t field = cairn_column_of(rows, ROOT, name, 0, i + 1);
        /* Two columns of one name are still two fields. */
        if (name.size == 0 || field_at(rows, field)->last_seen == rows->record)
            field = cairn_column_of(rows, ROOT, name, (int32_t)i + 1, i + 1);
        field_at(rows, field)->last_seen = rows->record;
        table->header[i] = field;
    }
    use_header(table);
}

static bool repeats_header(struct rows *rows, const struct table *table, const struct cell *cells,
                           size_t count)
{
    bool same = count == table->header_width;
    for (size_t i = 0; i < count && same; i++)
        same = span_equals(span_trim(cells[i].text), field_at(rows, table->header[i])->key);
    return same;
}

/* Such as psql's "(9 rows)". */
static bool counts_rows(const struct cell *cells, size_t count)
{
    struct span text = span_strip(cells->text);
    return count == 1 && span_starts(text, "(") && cairn_starts_as_number(span_after(text, 1));
}

/* ---- Rows with codes ---- */

/* An unquoted delimiter shifts a row's cells, but not the order of its codes. Between two codes,
 * the other cells keep their columns if their number is right. */
static void align_by_codes(struct rows *rows, const struct table *table, struct cell *cells,
                           size_t count, const struct code_columns *codes)
{
    uint32_t stray = cairn_child(rows, ROOT, NO_KEY, STRAY_PLACE);
    for (size_t k = 0, i = 0, column = 0; k <= codes->count; k++) {
        bool last = k == codes->count;
        size_t end = last ? count : codes->columns[k];
        size_t end_column = last ? table->width : table->codes.columns[k];
        bool fits = last ? end - i <= end_column - column : end - i == end_column - column;
        for (; i < end; i++, column++)
            cells[i].field =
                fits || (i == 0 && table->counter == 1) ? table->fields[column] : stray;
        if (!last)
            cells[i++].field = table->fields[end_column];
        column = end_column + 1;
    }
}

static void align_left(struct rows *rows, const struct table *table, struct cell *cells,
                       size_t count)
{
    for (size_t i = 0; i < count; i++)
        cells[i].field = i < table->width ? table->fields[i] : unnamed_column(rows, i);
}

static void take_code_row(struct rows *rows, struct table *table, struct cell *cells, size_t count,
                          const struct survey *survey)
{
    if (count == table->header_width && !table->is_named)
        use_header(table);
    if (table->code_rows++ == 0) {
        table->counter = survey->first_number;
        table->is_signed = span_starts(cells->text, "#");
        /* The header may have been a title; a first column of numbers is its own anyway. */
        if (count != table->width) {
            for (size_t i = table->width > 1 && survey->whole.columns[0] > 0; i < count; i++)
                table->fields[i] = unnamed_column(rows, i);
            table->is_named = false;
            table->width = count;
        }
    }
    bool regular = count == table->width;
    const struct code_columns *codes =
        survey->whole.count < table->codes.count ? &survey->any : &survey->whole;
    if (codes->count == table->codes.count && !(regular && table->is_named)) {
        align_by_codes(rows, table, cells, count, codes);
    } else {
        align_left(rows, table, cells, count);
        if (count <= table->width && survey->whole.count >= table->codes.count)
            table->codes = survey->whole;
    }
    if (regular && table->counter && !is_whole_number(cells[table->counter - 1].text))
        table->counter = 0;
    bool usual = regular && survey->whole.count > 0 && table->codes.count > 0 &&
                 survey->whole.columns[0] == table->codes.columns[0];
    table->code_size = usual ? cells[table->codes.columns[0]].text.size : 0;
    give_cells(rows, cells, count);
}

/* ---- Rows without ---- */

static void take_other_row(struct rows *rows, struct table *table, struct cell *cells, size_t count,
                           const struct survey *survey)
{
    bool wordy = !survey->has_number && survey->any.count == 0 && survey->filled > 1;
    bool uncounted = table->counter > 0 && survey->any.count == 0 &&
                     (table->counter > count || !is_whole_number(cells[table->counter - 1].text));
    bool after_titles = !table->is_named && (table->code_rows == 1 || table->width == 1);
    bool is_first = table->header_width <= 1 && 4 * survey->any.count < survey->filled;
    if (repeats_header(rows, table, cells, count) || counts_rows(cells, count)) {
        give_line(rows, HEADER_ROW, cells->line);
    } else if (table->code_rows == 0 ? wordy || is_first : wordy && (uncounted || after_titles)) {
        take_header(rows, table, cells, count);
        give_line(rows, HEADER_ROW, cells->line);
    } else if (uncounted ||
               (count != table->width && !survey->first_number && !survey->any.count)) {
        give_line(rows, NOTE_ROW, cells->line);
    } else {
        if (count != table->width && survey->any.count == table->codes.count)
            align_by_codes(rows, table, cells, count, &survey->any);
        else
            align_left(rows, table, cells, count);
        give_cells(rows, cells, count);
    }
}

/* ---- Pairs ---- */

static void take_pair(struct rows *rows, struct span label, struct cell cell)
{
    label = span_strip(label);
    label.size -= label.size > 0 && label.text[label.size - 1] == ':';
    cell.field = cairn_child(rows, ROOT, label, KEY_PLACE);
    cairn_add_to_record(rows, cell);
}

/* The first row with a code decides. */
static bool starts_pairs(const struct table *table, struct span label, const struct survey *survey)
{
    label = span_strip(label);
    return table->code_rows == 0 && survey->whole.count == 1 && survey->whole.columns[0] == 1 &&
           label.size > 0 && !cairn_starts_as_number(label) &&
           (table->may_be_pairs || cairn_names_a_code(label) ||
            (label.text[label.size - 1] == ':' && table->header_width < 2));
}

/* What was taken for the header is a pair too. */
static void take_pair_row(struct rows *rows, struct table *table, struct span label,
                          struct cell cell)
{
    if (!table->is_pairs)
        cairn_start_record(rows);
    if (!table->is_pairs && table->header_width == 2)
        take_pair(rows, field_at(rows, table->header[0])->key,
                  (struct cell){field_at(rows, table->header[1])->key, cell.line, ROOT, false});
    table->is_pairs = true;
    take_pair(rows, label, cell);
    cairn_give_record_line(rows);
}

static void take_unusual_row(struct rows *rows, struct table *table, struct cell *cells,
                             size_t count)
{
    while (count > larger(table->width, 1) && table->width > 0 &&
           span_strip(cells[count - 1].text).size == 0)
        count--;
    struct survey survey = survey_row(rows, cells, count);
    if (!survey.has_words)
        return;
    if (count == 2 && (table->is_pairs || starts_pairs(table, cells->text, &survey)))
        take_pair_row(rows, table, cells->text, cells[1]);
    else if (table->is_pairs && count == 1 && survey.any.count == 0)
        give_line(rows, HEADER_ROW, cells->line);
    else if (survey.whole.count > 0)
        take_code_row(rows, table, cells, count, &survey);
    else
        take_other_row(rows, table, cells, count, &survey);
}

/* Most rows are like the one before, and need no survey. */
void cairn_add_to_table(struct rows *rows, struct table *table, struct cell *cells, size_t count)
{
    if (count != table->width || table->code_size == 0 ||
        cells[table->codes.columns[0]].text.size != table->code_size) {
        take_unusual_row(rows, table, cells, count);
        return;
    }
    struct span number = table->counter ? cells[table->counter - 1].text : NO_KEY;
    char last = (char)(number.size > 0 ? number.text[number.size - 1] : '\0');
    struct span code = cells[table->codes.columns[0]].text;
    /* A header or a rule may be padded to the size of a code. */
    if (!is_letter_or_digit(code.text[code.size / 2])) {
        take_unusual_row(rows, table, cells, count);
        return;
    }
    if (table->counter && !is_digit(last) && !is_whole_number(number))
        table->counter = 0;
    for (size_t i = 0; i < count; i++)
        cells[i].field = table->fields[i];
    give_cells(rows, cells, count);
}

bool cairn_table_has_room_for(struct rows *rows, const struct table *table,
                              const struct cell *cells, size_t count)
{
    struct survey survey = survey_row(rows, cells, count);
    if (table->width <= 1)
        return count > 1 && survey.any.count == 0 && table->code_rows == 0;
    if (count != table->width)
        return false;
    if (survey.whole.count == 0)
        return table->is_signed && survey.first_number == 1;
    /* A column of text may hold anything, but a number or a code after # is commented out. */
    if (table->code_rows > 0)
        return table->counter != 1 && table->codes.columns[0] > 0;
    return survey.whole.columns[0] > 0 && !is_whole_number(span_skip(cells->text, "#"));
}
