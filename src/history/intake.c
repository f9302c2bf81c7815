#include "history/intake.h"

#include <stdlib.h>
#include <strings.h>

#include "base/error.h"
#include "core/bits.h"

struct sheet_start {
    size_t entry;
    const char *name;
};

struct comment {
    struct location location;
    uint8_t value[CAIRN_MAX_WIDTH];
};

struct location cairn_locate(const struct intake *intake, size_t index)
{
    const struct sheet_start *starts = (const struct sheet_start *)intake->sheets.text;
    size_t count = intake->sheets.size / sizeof *starts;
    while (count > 0 && starts[count - 1].entry > index)
        count--;
    return (struct location){intake->values.entries[index].line,
                             count > 0 ? starts[count - 1].name : NULL};
}

char *cairn_field_label(const struct intake *intake, char label[FIELD_NAME_SIZE], size_t field)
{
    size_t column = cairn_field_column(intake->rows, (uint32_t)field);
    if (!cairn_field_name(intake->rows, label, (uint32_t)field, false)[0])
        snprintf(label, FIELD_NAME_SIZE, column > 0 ? "column %zu" : "unnamed", column);
    return label;
}

/* A field is named by its column, or by the end of its path. */
static bool is_called(const struct intake *intake, uint32_t field, const char *wanted)
{
    char path[FIELD_NAME_SIZE];
    uint64_t column;
    if (span_number(span_of(wanted), &column, UINT32_MAX) && column > 0 &&
        column == cairn_field_column(intake->rows, field))
        return true;
    size_t size = strlen(cairn_field_name(intake->rows, path, field, true));
    size_t start = size - (size_t)smaller(strlen(wanted), size);
    return strcasecmp(path + start, wanted) == 0 &&
           (start == 0 || is_one_of(path[start - 1], ".:"));
}

static struct field_contents *first_sight_of(struct intake *intake, uint32_t field)
{
    struct field_contents *contents = cairn_buffer_item(&intake->fields, field, sizeof *contents);
    if (contents) {
        contents->seen = true;
        contents->wanted = !intake->wanted || is_called(intake, field, intake->wanted);
        for (size_t kind = 0; kind < NUMBER_KINDS; kind++)
            contents->numbers[kind].asked = !intake->columns[kind].parse;
    }
    return contents;
}

/* NULL if memory ran out. */
static inline struct field_contents *contents_for(struct intake *intake, uint32_t field)
{
    bool seen = field < field_count(intake) && contents_of(intake, field)->seen;
    return seen ? contents_of(intake, field) : first_sight_of(intake, field);
}

/* ---- Numbers ---- */

static bool has_code_beside(const struct intake *intake, uint32_t field)
{
    const struct row *row = intake->row;
    for (size_t i = 0; i < row->count && i < MOST_COLUMNS; i++)
        if (row->cells[i].may_be_code && cairn_field_parent(intake->rows, row->cells[i].field) ==
                                             cairn_field_parent(intake->rows, field))
            return true;
    return false;
}

/* A field gets its column with its first number. */
static void ask_for_column(struct intake *intake, struct field_contents *contents, size_t kind,
                           const struct cell *cell)
{
    char name[FIELD_NAME_SIZE];
    struct columns *columns = &intake->columns[kind];
    if (!columns->wanted && !columns->settled && !is_readable(columns->parse(cell->text)))
        return;
    contents->numbers[kind].asked = true;
    if (!columns->wanted || is_called(intake, cell->field, columns->wanted))
        contents->numbers[kind].column = cairn_column_for(
            columns, intake->rows, cell, cairn_field_label(intake, name, cell->field),
            has_code_beside(intake, cell->field));
}

/* Of a key that is repeated, parsers show the last. */
static inline void take_numbers(struct intake *intake, struct field_contents *contents,
                                const struct cell *cell)
{
    for (size_t kind = 0; kind < NUMBER_KINDS; kind++) {
        if (!contents->numbers[kind].asked)
            ask_for_column(intake, contents, kind, cell);
        struct column *column = contents->numbers[kind].column;
        if (kind == OUTCOMES && column && column->tally != cell->tally)
            column = cairn_column_like(&intake->columns[kind], column, cell->tally);
        if (column && !column->is_dropped) {
            column->in_this_row = intake->columns[kind].parse(cell->text);
            column->field_in_this_row = cell->field;
        }
    }
}

/* Once there are values, a round's number is in a field that has stood beside them, or that is new
 * and may yet do so. The new ones must not crowd the others out. */
static bool may_be_rounds(const struct intake *intake, const struct column *column)
{
    const struct field_contents *contents = contents_of(intake, column->field_in_this_row);
    return intake->rows_with_values == 0 || contents->is_beside_values ||
           (contents->filled == 1 && column->blank_count < MOST_BLANKS / 2);
}

static void take_blank(const struct intake *intake, struct column *column)
{
    uint32_t field = column->field_in_this_row;
    if (field != DOCUMENT && column->in_this_row != column->numbers[intake->values.count - 1] &&
        may_be_rounds(intake, column))
        cairn_add_blank(column, column->in_this_row, field, intake->row_size > 1, intake->location);
}

static inline cairn_status end_row_of_numbers(struct intake *intake, struct columns *columns)
{
    const struct values *values = &intake->values;
    if (columns->room < values->room && cairn_grow_columns(columns, values) != CAIRN_OK)
        return CAIRN_SYSTEM;
    for (size_t k = 0; k < columns->kept_count; k++) {
        struct column *column = columns->kept[k];
        if (intake->row_start < values->count)
            give_number(column, values, intake->row_start);
        else
            take_blank(intake, column);
        column->in_this_row = NO_NUMBER;
        column->field_in_this_row = DOCUMENT;
    }
    return CAIRN_OK;
}

/* ---- Cells ---- */

static bool is_placeholder(const struct intake *intake, const uint8_t *value)
{
    static const uint8_t zeros[CAIRN_MAX_WIDTH];
    size_t width = intake->values.width;
    return (value[0] == 0 && memcmp(value, zeros, width) == 0) ||
           (value[0] == intake->salt[0] && memcmp(value, intake->salt, width) == 0);
}

/* The value's bytes are in place already. Words between two values are damage. */
static inline cairn_status add_value(struct intake *intake, struct field_contents *contents,
                                     const struct cell *cell, uint64_t position)
{
    struct values *values = &intake->values;
    bool holds_place = is_placeholder(intake, value_of(values, values->count));
    if (contents->last_words.line > 0 && contents->damage.line == 0 && !holds_place)
        contents->damage = contents->last_words;
    contents->filled++;
    contents->values++;
    contents->placeholders += holds_place;
    if (!contents->wanted)
        return CAIRN_OK;
    if (position != CAIRN_NO_POSITION &&
        cairn_set_position(values, values->count, position) != CAIRN_OK)
        return CAIRN_SYSTEM;
    contents->last = (uint32_t)values->count;
    contents->first = contents->first ? contents->first : contents->last;
    struct entry *entry = &values->entries[values->count];
    *entry = (struct entry){.line = (uint32_t)smaller(cell->line, UINT32_MAX),
                            .field = (uint16_t)cell->field};
    entry->is_placeholder = holds_place;
    entry->placing = cell->placing & 3U;
    entry->starts_row = values->count == intake->row_start;
    return ++values->count < values->room ? CAIRN_OK : cairn_grow_values(values);
}

static void take_other(struct intake *intake, struct field_contents *contents,
                       struct content *content)
{
    content->flaw.sheet = intake->location.sheet;
    contents->empty += content->kind == NOTHING;
    contents->filled += content->kind != NOTHING;
    contents->damaged += content->kind == DAMAGED;
    contents->parts += content->kind == SOME_HEX;
    if (content->kind >= SOME_HEX && intake->likeliest.line == 0)
        intake->likeliest = content->flaw;
    if (content->kind > PLAIN_WORD && contents->damage.line == 0)
        contents->damage = content->flaw;
    if (content->kind == PLAIN_WORD && contents->values > contents->placeholders &&
        contents->last_words.line == 0) {
        contents->last_words = content->flaw;
        contents->entries_before_words = intake->values.count;
    }
}

static inline cairn_status take_cell(struct intake *intake, const struct cell *cell)
{
    struct values *values = &intake->values;
    struct field_contents *contents = contents_for(intake, cell->field);
    struct content content;
    if (!contents)
        return FAIL_MEMORY();
    if (!contents->is_beside_values && intake->newcomer_count < MOST_NEWCOMERS)
        intake->newcomers[intake->newcomer_count++] = cell->field;
    if (read_usual_value(&intake->form, value_of(values, values->count), &content.position,
                         cell->text))
        return add_value(intake, contents, cell, content.position);
    take_numbers(intake, contents, cell);
    /* In a field that has damage already, a cell that can hide no value has no more to tell. */
    if (contents->damage.line > 0 && !cell->may_be_code) {
        contents->filled++;
        return CAIRN_OK;
    }
    cairn_status status = cairn_read_cell(&intake->form, &content, cell);
    if (status != CAIRN_OK)
        return status;
    if (content.kind != VALUE) {
        /* Such as a footer's text. */
        if (content.kind == OTHER_TEXT && cell->placing == ASTRAY)
            content.kind = PLAIN_WORD;
        take_other(intake, contents, &content);
        return CAIRN_OK;
    }
    memcpy(value_of(values, values->count), content.value, values->width);
    return add_value(intake, contents, cell, content.position);
}

static inline void start_row(struct intake *intake, struct location location)
{
    struct sheet_start start = {intake->values.count, location.sheet};
    if (location.sheet != intake->location.sheet)
        cairn_buffer_add(&intake->sheets, (struct span){(const char *)&start, sizeof start});
    intake->location = location;
}

/* ---- Comments ---- */

/* One may quote a link of any function. */
static cairn_status take_comment(struct intake *intake, const struct cell *cell)
{
    struct field_contents *contents = contents_for(intake, COMMENTS);
    struct comment comment = {{cell->line, cairn_rows_sheet(intake->rows)}, {0}};
    if (!contents)
        return FAIL_MEMORY();
    if (cairn_read_quoted_value(&intake->form, comment.value, cell->text))
        cairn_buffer_add(&intake->comments, (struct span){(const char *)&comment, sizeof comment});
    else
        contents->damaged++;
    return intake->comments.failed ? FAIL_MEMORY() : CAIRN_OK;
}

static cairn_status add_comments(struct intake *intake)
{
    const struct comment *all = (const struct comment *)intake->comments.text;
    struct values *values = &intake->values;
    cairn_status status = CAIRN_OK;
    for (size_t i = 0; i < intake->comments.size / sizeof *all && status == CAIRN_OK; i++) {
        struct cell cell = {.line = all[i].location.line, .field = COMMENTS};
        start_row(intake, all[i].location);
        memcpy(value_of(values, values->count), all[i].value, values->width);
        status = add_value(intake, contents_of(intake, COMMENTS), &cell, CAIRN_NO_POSITION);
        status = status == CAIRN_OK ? cairn_end_row(intake) : status;
    }
    return status;
}

/* ---- Rows ---- */

cairn_status cairn_end_row(struct intake *intake)
{
    cairn_status status = intake->sheets.failed ? FAIL_MEMORY() : CAIRN_OK;
    for (size_t kind = 0; kind < NUMBER_KINDS && status == CAIRN_OK; kind++)
        status = end_row_of_numbers(intake, &intake->columns[kind]);
    if (intake->row_start < intake->values.count) {
        intake->rows_with_values++;
        for (size_t i = 0; i < intake->newcomer_count; i++)
            contents_of(intake, intake->newcomers[i])->is_beside_values = true;
    }
    intake->has_more_than_values |= intake->row_size != (intake->row_start < intake->values.count);
    intake->row_start = intake->values.count;
    intake->row_size = intake->newcomer_count = 0;
    return status;
}

cairn_status cairn_take_row(struct intake *intake, const struct row *row)
{
    intake->notes += row->kind == NOTE_ROW;
    if (row->kind != DATA_ROW)
        return row->kind == COMMENT_ROW ? take_comment(intake, row->cells) : CAIRN_OK;
    cairn_status status = row->continues ? CAIRN_OK : cairn_end_row(intake);
    if (!row->continues)
        start_row(intake, (struct location){row->line, cairn_rows_sheet(intake->rows)});
    intake->row = row;
    intake->row_size += row->count;
    for (size_t i = 0; i < row->count && status == CAIRN_OK; i++)
        status = take_cell(intake, &row->cells[i]);
    return status;
}

cairn_status cairn_start_intake(struct intake *intake, const cairn_link *anchor, const char *salt)
{
    struct values *values = &intake->values;
    *values = (struct values){.width = anchor->width, .limit = CAIRN_MAX_AUDITED};
    cairn_status status = cairn_grow_values(values);
    if (status != CAIRN_OK)
        return status;
    memcpy(values->bytes, anchor->value, anchor->width);
    values->entries[values->count++] = (struct entry){.starts_row = true};
    intake->row_start = values->count;
    struct span digits = span_hex_digits(span_of(salt ? salt : ""));
    if (digits.size != 2 * anchor->width || !decode_hex(intake->salt, digits.text, anchor->width))
        memset(intake->salt, 0, sizeof intake->salt);
    return CAIRN_OK;
}

static cairn_status explain_lack_of_values(const struct intake *intake)
{
    char label[FIELD_NAME_SIZE];
    size_t told = 0;
    for (size_t field = 0; field < field_count(intake); field++) {
        const struct field_contents *contents = contents_of(intake, field);
        if (intake->wanted && contents->wanted && contents->damaged + contents->parts > 0)
            return cairn_explain_flaw(&intake->form, &contents->damage);
        if (contents->values == 0)
            continue;
        if (told++ == 0)
            cairn_private_explain("no field called '%s' holds values; they are in ",
                                  intake->wanted);
        cairn_private_explain("%s%s%s", cairn_last_error(), told > 1 ? ", " : "",
                              cairn_field_label(intake, label, field));
    }
    if (told > 0)
        return CAIRN_INVALID;
    if (intake->comments.size > 0 && intake->likeliest.line == 0)
        return FAIL(CAIRN_INVALID, "there is no value, except in comments");
    return cairn_explain_emptiness(&intake->form, &intake->likeliest);
}

/* If a field has exactly the wanted name, those whose names only end so are not meant. */
static void narrow_wanted_fields(struct intake *intake)
{
    char label[FIELD_NAME_SIZE];
    bool found = false;
    for (int narrowing = 0; narrowing <= found; narrowing++) {
        for (size_t field = 0; field < field_count(intake); field++) {
            struct field_contents *contents = contents_of(intake, field);
            bool exact = strcasecmp(cairn_field_label(intake, label, field), intake->wanted) == 0;
            found |= exact && contents->first;
            contents->wanted &= exact || !narrowing;
        }
    }
}

cairn_status cairn_end_intake(struct intake *intake)
{
    static const char *const plurals[] = {"round numbers", "outcomes"};
    cairn_status status = cairn_end_row(intake);
    if (status == CAIRN_OK && intake->values.count == 1)
        return explain_lack_of_values(intake);
    if (status == CAIRN_OK)
        status = add_comments(intake);
    if (intake->wanted)
        narrow_wanted_fields(intake);
    for (size_t kind = 0; kind < NUMBER_KINDS && status == CAIRN_OK; kind++) {
        struct columns *columns = &intake->columns[kind];
        cairn_keep_named_column(columns);
        if (columns->wanted && columns->count == 0)
            status = FAIL(CAIRN_INVALID, "no field is called '%s', so there are no %s",
                          columns->wanted, plurals[kind]);
    }
    return status;
}

void cairn_free_intake(struct intake *intake)
{
    cairn_rows_close(intake->rows);
    cairn_free_values(&intake->values);
    for (size_t kind = 0; kind < NUMBER_KINDS; kind++)
        cairn_free_columns(&intake->columns[kind]);
    free(intake->fields.text);
    free(intake->sheets.text);
    free(intake->comments.text);
}
