#include "history/intake.h"

#include <stdlib.h>
#include <strings.h>

#include "base/error.h"
#include "core/bits.h"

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
    return strcasecmp(path + start, wanted) == 0 && (start == 0 || path[start - 1] == '.');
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

/* A field gets its column with its first number. */
static void ask_for_column(struct intake *intake, struct field_contents *contents, size_t kind,
                           const struct cell *cell)
{
    char name[FIELD_NAME_SIZE];
    struct columns *columns = &intake->columns[kind];
    if (!columns->wanted && !columns->settled && columns->parse(cell->text) == NO_NUMBER)
        return;
    contents->numbers[kind].asked = true;
    if (!columns->wanted || is_called(intake, cell->field, columns->wanted))
        contents->numbers[kind].column =
            cairn_column_named(columns, cell->field, cairn_field_label(intake, name, cell->field),
                               cairn_field_last_name(intake->rows, cell->field).size > 0);
}

static inline void take_numbers(struct intake *intake, struct field_contents *contents,
                                const struct cell *cell)
{
    for (size_t kind = 0; kind < NUMBER_KINDS; kind++) {
        if (!contents->numbers[kind].asked)
            ask_for_column(intake, contents, kind, cell);
        struct column *column = contents->numbers[kind].column;
        if (column && !column->dropped && column->in_this_row == NO_NUMBER)
            column->in_this_row = intake->columns[kind].parse(cell->text);
    }
}

/* ---- Cells ---- */

/* A plain word is damage once its field goes on after it, unless it is the field's first cell. */
static inline void count_filled(struct field_contents *contents)
{
    if (contents->last_word.line > 0 && contents->damage.line == 0)
        contents->damage = contents->last_word;
    contents->filled++;
}

/* The value's bytes are in place already. */
static inline cairn_status add_value(struct intake *intake, struct field_contents *contents,
                                     const struct cell *cell, uint64_t position)
{
    struct values *values = &intake->values;
    count_filled(contents);
    contents->values++;
    if (!contents->wanted)
        return CAIRN_OK;
    if (position != CAIRN_NO_POSITION &&
        cairn_set_position(values, values->count, position) != CAIRN_OK)
        return CAIRN_SYSTEM;
    contents->last = (uint32_t)values->count;
    contents->first = contents->first ? contents->first : contents->last;
    values->entries[values->count] =
        (struct entry){.line = (uint32_t)smaller(cell->line, UINT32_MAX),
                       .field = (uint16_t)cell->field,
                       .starts_row = values->count == intake->row_start};
    return ++values->count < values->room ? CAIRN_OK : cairn_grow_values(values);
}

static cairn_status take_content(void *context, const struct cell *cell,
                                 const struct content *content)
{
    struct intake *intake = context;
    struct values *values = &intake->values;
    struct field_contents *contents = contents_for(intake, cell->field);
    if (!contents)
        return FAIL_MEMORY();
    if (content->kind == VALUE) {
        memcpy(value_of(values, values->count), content->value, values->width);
        return add_value(intake, contents, cell, content->position);
    }
    take_numbers(intake, contents, cell);
    if (content->kind == NOTHING) {
        contents->empty++;
        return CAIRN_OK;
    }
    count_filled(contents);
    contents->damaged += content->kind == DAMAGED;
    contents->parts += content->kind == SOME_HEX;
    if (content->kind >= SOME_HEX && intake->likeliest.line == 0)
        intake->likeliest = content->flaw;
    if (content->kind == PLAIN_WORD && contents->filled == 1)
        contents->starts_with_word = true;
    else if (content->kind == PLAIN_WORD)
        contents->last_word = content->flaw;
    else if (contents->damage.line == 0)
        contents->damage = content->flaw;
    return CAIRN_OK;
}

static inline cairn_status take_cell(struct intake *intake, const struct cell *cell)
{
    struct values *values = &intake->values;
    struct field_contents *contents = contents_for(intake, cell->field);
    if (!contents)
        return FAIL_MEMORY();
    uint64_t position;
    if (read_usual_value(&intake->form, value_of(values, values->count), &position, cell->text))
        return add_value(intake, contents, cell, position);
    take_numbers(intake, contents, cell);
    /* In a field that has damage already, a cell that can hide no value has no more to tell. */
    if (contents->damage.line == 0 || cell->text.size >= LONG_HEX_RUN)
        return cairn_read_cell(intake->rows, &intake->form, cell, take_content, intake);
    contents->filled++;
    return CAIRN_OK;
}

/* ---- Rows ---- */

cairn_status cairn_end_row(struct intake *intake)
{
    size_t first = intake->row_start;
    intake->row_start = intake->values.count;
    intake->rows_with_values += first < intake->row_start;
    cairn_status status = CAIRN_OK;
    for (size_t kind = 0; kind < NUMBER_KINDS && status == CAIRN_OK; kind++)
        status = end_row_of_numbers(&intake->columns[kind], &intake->values, first);
    return status;
}

cairn_status cairn_take_row(struct intake *intake, const struct row *row)
{
    intake->comments += row->kind == COMMENT_ROW;
    intake->notes += row->kind == NOTE_ROW;
    cairn_status status = row->count > 0 && !row->continues ? cairn_end_row(intake) : CAIRN_OK;
    for (size_t i = 0; i < row->count && status == CAIRN_OK; i++)
        status = take_cell(intake, &row->cells[i]);
    return status;
}

cairn_status cairn_start_intake(struct intake *intake, const cairn_link *anchor)
{
    struct values *values = &intake->values;
    *values = (struct values){.width = anchor->width, .limit = CAIRN_MAX_AUDITED};
    cairn_status status = cairn_grow_values(values);
    if (status != CAIRN_OK)
        return status;
    memcpy(values->bytes, anchor->value, anchor->width);
    values->entries[values->count++] = (struct entry){.starts_row = true};
    intake->row_start = values->count;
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
    if (intake->comments > 0 && intake->likeliest.line == 0)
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
}
