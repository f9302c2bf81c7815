#include "rows/table.h"

#include <stddef.h>
#include <stdlib.h>

#include "core/bits.h"
#include "rows/words.h"

/* What the cells of a row hold. */
struct survey {
    struct code_columns whole, any; /* `any` also has cells that are a part of one */
    size_t filled;                  /* cells that are not empty */
    size_t first_number;            /* from 1, the first column with a whole number */
    size_t numbers;                 /* cells that start as one */
    bool has_words;                 /* and not only lines and corners */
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

/* Such as CR-5000. */
static bool is_number_with_prefix(struct span text)
{
    return span_is_digits(span_after_prefix(span_strip(text)));
}

/* And not a name such as sha256. */
static bool is_id(struct span text)
{
    return is_number_with_prefix(text) && !cairn_can_be_label(text);
}

static bool is_count(const struct table *table, struct span text)
{
    return table->counter_has_prefix ? is_number_with_prefix(text) : is_whole_number(text);
}

static bool has_count(const struct table *table, const struct cell *cells, size_t count)
{
    return table->counter <= count && is_count(table, cells[table->counter - 1].text);
}

static struct survey survey_row(struct rows *rows, const struct cell *cells, size_t count)
{
    struct survey survey = {0};
    for (size_t i = 0; i < count; i++) {
        struct span text = span_strip(cells[i].text);
        survey.filled += text.size > 0;
        survey.has_words |= span_skip(text, "-+=: ").size > 0 && !span_starts(text, "\xe2\x94") &&
                            !span_starts(text, "\xe2\x95");
        survey.numbers += cairn_starts_as_number(text);
        if (!survey.first_number && is_whole_number(text))
            survey.first_number = i + 1;
        size_t size = text.size;
        enum match match = cairn_find_code(rows, &text);
        survey.has_words |= match != NO_CODE;
        if (match == WHOLE_CODE)
            add_column(&survey.whole, i);
        if (match == WHOLE_CODE || (match == PART_OF_CODE && text.size + 2 >= size))
            add_column(&survey.any, i);
    }
    return survey;
}

static uint32_t column_of(struct rows *rows, const struct table *table, struct span name,
                          int32_t place, size_t column)
{
    return cairn_keep_field(rows, cairn_column_of(rows, table->field, name, place, column + 1));
}

static uint32_t unnamed_column(struct rows *rows, const struct table *table, size_t column)
{
    return column_of(rows, table, NO_KEY, (int32_t)column + 1, column);
}

/* ---- Headers ---- */

void cairn_end_table(struct table *table)
{
    memset(table, 0, offsetof(struct table, fields));
}

void cairn_free_table(void *table)
{
    free(((struct table *)table)->header.text);
}

/* Tables share their columns if they have the same header, or none and the same width. Nothing that
 * was known of the old columns outlasts this. */
static void start_columns(struct rows *rows, struct table *table, size_t width, bool is_named)
{
    uint32_t hash = is_named ? 0 : (uint32_t)width;
    struct span names = is_named ? buffer_text(&table->header) : NO_KEY;
    while (names.size > 0 && names.text[names.size - 1] == '\0')
        names.size--;
    for (size_t i = 0; i < names.size; i++)
        hash = (hash + (uint8_t)names.text[i] + 1) * 0x9e3779b1;
    int32_t place = TABLE_PLACES - (int32_t)(hash % (INT32_MAX / 2));
    table->field = cairn_keep_field(rows, cairn_child(rows, ROOT, NO_KEY, place));
    table->width = width;
    table->is_named = is_named;
    table->has_fields = true;
    table->counter = table->codes.count = table->code_size = 0;
}

static void name_columns(struct rows *rows, struct table *table)
{
    struct span names = buffer_text(&table->header);
    start_columns(rows, table, table->header_width, table->header_width > 0);
    rows->record++;
    for (size_t i = 0; i < table->width; i++) {
        struct span name = span_cut(&names, '\0');
        uint32_t field = column_of(rows, table, name, 0, i);
        /* Two columns of one name are still two fields. */
        if (name.size == 0 || field_at(rows, field)->last_seen == rows->record)
            field = column_of(rows, table, name, (int32_t)i + 1, i);
        field_at(rows, field)->last_seen = rows->record;
        table->fields[i] = field;
    }
}

static void take_header(struct rows *rows, struct table *table, const struct cell *cells,
                        size_t count)
{
    bool may_be_pairs = table->header_width > 1
                            ? table->may_be_pairs
                            : count == 2 && !cairn_starts_as_number(cells->text) &&
                                  (cairn_starts_as_number(cells[1].text) || is_id(cells[1].text));
    cairn_end_table(table);
    table->may_be_pairs = may_be_pairs;
    table->width = table->header_width = count;
    table->is_named = true;
    table->header.size = 0;
    for (size_t i = 0; i < count; i++) {
        cairn_buffer_add(&table->header, span_trim(cells[i].text));
        cairn_buffer_add(&table->header, (struct span){"", 1});
    }
    if (table->header.failed)
        cairn_refuse(rows, CAIRN_SYSTEM, "out of memory");
}

static bool repeats_header(const struct table *table, const struct cell *cells, size_t count)
{
    struct span names = buffer_text(&table->header);
    bool same = count == table->header_width;
    for (size_t i = 0; i < count && same; i++)
        same = span_equals(span_trim(cells[i].text), span_cut(&names, '\0'));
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
    uint32_t stray = cairn_keep_field(rows, cairn_child(rows, table->field, NO_KEY, STRAY_PLACE));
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
        cells[i].field = i < table->width ? table->fields[i] : unnamed_column(rows, table, i);
}

/* The header may have been a title; a first column of numbers is its own anyway. */
static void leave_header(struct rows *rows, struct table *table, size_t count, bool keeps_first)
{
    start_columns(rows, table, count, false);
    for (size_t i = keeps_first; i < count; i++)
        table->fields[i] = unnamed_column(rows, table, i);
}

/* Whether the row has a number like those above, counting its cells from either end. */
static bool carries_on(const struct table *table, const struct cell *cells, size_t count)
{
    size_t columns[] = {table->counter - 1, table->counter - 1 + count - table->width};
    for (size_t i = 0; i < 2 && table->counter > 0; i++) {
        struct span text = columns[i] < count ? span_strip(cells[columns[i]].text) : NO_KEY;
        if (is_count(table, text) && text.size + 2 >= table->counter_size &&
            text.size <= table->counter_size + 2)
            return true;
    }
    return false;
}

/* A row of another width that does not carry on the numbers. Spreadsheets pad a short one,
 * which shows only if the numbered rows fill their last cell. */
static bool is_astray(const struct table *table, const struct cell *cells, size_t count)
{
    bool is_padded =
        table->counter > 0 && table->fills_last_cell && span_strip(cells[count - 1].text).size == 0;
    return (count != table->width || is_padded) && !carries_on(table, cells, count);
}

/* Without a header, the rows above were titles if there was just one, or none had a number. */
static bool ends_titles(const struct table *table, const struct cell *cells, size_t count,
                        const struct survey *survey)
{
    return !table->is_named && count != table->width && is_astray(table, cells, count) &&
           (table->code_rows == 1 || (!table->counter && survey->first_number));
}

/* Returns whether the row has started new columns. */
static bool choose_columns(struct rows *rows, struct table *table, const struct cell *cells,
                           size_t count, const struct survey *survey)
{
    bool is_first = table->code_rows == 0;
    if (count == table->header_width && (!table->has_fields || !table->is_named)) {
        name_columns(rows, table);
    } else if (is_first && count != table->width) {
        bool keeps_first = table->width > 1 && survey->whole.columns[0] > 0;
        if (keeps_first && !table->has_fields)
            name_columns(rows, table);
        leave_header(rows, table, count, keeps_first);
    } else if (!is_first && ends_titles(table, cells, count, survey)) {
        leave_header(rows, table, count, false);
    } else {
        return is_first;
    }
    return true;
}

static void take_code_row(struct rows *rows, struct table *table, struct cell *cells, size_t count,
                          const struct survey *survey)
{
    if (choose_columns(rows, table, cells, count, survey)) {
        table->counter_has_prefix = !survey->first_number && is_number_with_prefix(cells->text);
        table->counter = table->counter_has_prefix ? 1 : survey->first_number;
        table->fills_last_cell = span_strip(cells[count - 1].text).size > 0;
        table->starts_with_hash_sign = span_starts(cells->text, "#");
        for (size_t k = 0; k < survey->whole.count && table->sql_table != ROOT; k++) {
            size_t i = survey->whole.columns[k];
            table->fields[i] = cairn_keep_field(
                rows, cairn_column_of(rows, table->sql_table, NO_KEY, (int32_t)i + 1, i + 1));
        }
    }
    table->code_rows++;
    bool regular = count == table->width;
    if (regular && table->counter && has_count(table, cells, count))
        table->counter_size = span_strip(cells[table->counter - 1].text).size;
    else if (is_astray(table, cells, count))
        for (size_t i = 0; i < count; i++)
            cells[i].placing = ASTRAY;
    else if (regular)
        table->counter = 0;
    const struct code_columns *codes =
        survey->whole.count < table->codes.count ? &survey->any : &survey->whole;
    if (codes->count == table->codes.count && !(regular && table->is_named)) {
        align_by_codes(rows, table, cells, count, codes);
    } else {
        align_left(rows, table, cells, count);
        if (count <= table->width && survey->whole.count >= table->codes.count)
            table->codes = survey->whole;
    }
    bool usual =
        regular && table->codes.count > 0 && survey->whole.columns[0] == table->codes.columns[0];
    table->code_size = usual ? cells[table->codes.columns[0]].text.size : 0;
    give_cells(rows, cells, count);
}

/* ---- Rows without ---- */

/* Where the rows are numbered, one that has neither a number nor a code is not one of them. */
static bool lacks_count(const struct table *table, const struct cell *cells, size_t count,
                        const struct survey *survey)
{
    return table->counter > 0 && survey->any.count == 0 && !has_count(table, cells, count);
}

/* As a data frame's header does, from 0 or from 1. */
static bool numbers_columns(const struct cell *cells, size_t count)
{
    uint64_t last;
    uint64_t before = 0;
    if (!span_number(span_trim(cells[count - 1].text), &last, count))
        return false;
    return last == 0 ||
           (count > 1 && span_number(span_trim(cells[count - 2].text), &before, count) &&
            before + 1 == last);
}

/* Such as a round that is not revealed. */
static bool is_row_of_numbers(const struct cell *cells, size_t count, const struct survey *survey)
{
    for (size_t i = 0; i < count; i++)
        if (cairn_names_a_code(span_trim(cells[i].text)))
            return false;
    bool is_numbered =
        cairn_starts_as_number(cells->text) && survey->first_number && survey->numbers > 1;
    bool is_only_numbers = survey->numbers == survey->filled && survey->filled < count;
    return (is_numbered || is_only_numbers) && !numbers_columns(cells, count);
}

/* It starts a table without a header, but it may also be a title, which is no damage. */
static void take_early_row(struct rows *rows, struct table *table, struct cell *cells, size_t count)
{
    leave_header(rows, table, count, false);
    align_left(rows, table, cells, count);
    for (size_t i = 0; i < count; i++)
        cells[i].placing = ASTRAY;
    give_cells(rows, cells, count);
}

/* The header is the last row of words above the first code. A later one starts another table, if it
 * cannot be a row of this one, or if all that came before may have been a title. */
static bool is_header(const struct table *table, const struct survey *survey, bool is_uncounted)
{
    bool is_words = survey->numbers == 0 && survey->any.count == 0 && survey->filled > 1;
    if (table->code_rows == 0)
        return is_words || (table->header_width <= 1 && 4 * survey->any.count < survey->filled);
    bool follows_title = !table->is_named && (table->code_rows == 1 || table->width == 1);
    return is_words && (is_uncounted || follows_title);
}

static void take_other_row(struct rows *rows, struct table *table, struct cell *cells, size_t count,
                           const struct survey *survey)
{
    bool is_uncounted = lacks_count(table, cells, count, survey);
    uint32_t sql_table = count == 1 ? cairn_sql_table(rows, cells->text) : ROOT;
    bool fits_nothing = count != table->width && !survey->first_number && survey->any.count == 0;
    if (repeats_header(table, cells, count) || counts_rows(cells, count)) {
        give_line(rows, HEADER_ROW, cells->line);
    } else if (table->code_rows == 0 && table->header_width <= 1 && !rows->sink.is_eager &&
               is_row_of_numbers(cells, count, survey)) {
        take_early_row(rows, table, cells, count);
    } else if (sql_table != ROOT || is_header(table, survey, is_uncounted)) {
        take_header(rows, table, cells, count);
        table->sql_table = sql_table;
        give_line(rows, HEADER_ROW, cells->line);
    } else if (is_uncounted || fits_nothing ||
               (!table->has_fields && !cairn_has_room_for_keys(rows))) {
        give_line(rows, NOTE_ROW, cells->line);
    } else {
        if (!table->has_fields)
            name_columns(rows, table);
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
    if (!table->is_pairs && table->header_width == 2) {
        struct span names = buffer_text(&table->header);
        struct span first = span_cut(&names, '\0');
        take_pair(rows, first, CELL(span_cut(&names, '\0'), cell.line, ROOT));
    }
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
static bool is_usual_row(const struct table *table, const struct cell *cells, size_t count)
{
    if (count != table->width || table->code_size == 0)
        return false;
    struct span code = cells[table->codes.columns[0]].text;
    /* A header or a rule may be padded to the size of a code. */
    if (code.size != table->code_size || !is_letter_or_digit(code.text[code.size / 2]))
        return false;
    if (!table->counter)
        return true;
    struct span number = span_strip(cells[table->counter - 1].text);
    return number.size > 0 && number.size + 1 >= table->counter_size &&
           number.size <= table->counter_size + 1 && is_digit(number.text[number.size - 1]);
}

void cairn_add_to_table(struct rows *rows, struct table *table, struct cell *cells, size_t count)
{
    if (!is_usual_row(table, cells, count)) {
        take_unusual_row(rows, table, cells, count);
        return;
    }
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
        return table->starts_with_hash_sign && survey.first_number == 1;
    /* A column of text may hold anything, but a number or a code after # is commented out. */
    if (table->code_rows > 0)
        return (table->counter != 1 || table->counter_has_prefix) && table->codes.columns[0] > 0;
    return survey.whole.columns[0] > 0 && !is_whole_number(span_skip(cells->text, "#"));
}
