#include "history/numbers.h"

#include <stdlib.h>
#include <strings.h>

#include "base/error.h"
#include "core/bits.h"

static bool may_share(const struct column *column, const struct rows *rows, uint32_t field,
                      const char *name, bool is_in_round)
{
    struct span last_name = cairn_field_last_name(rows, field);
    if (last_name.size == 0 || column->field_in_this_row != DOCUMENT)
        return false;
    return strcmp(column->name, name) == 0 ||
           (is_in_round && column->is_in_round &&
            span_equals(last_name, cairn_field_last_name(rows, column->field)));
}

static struct column *add_column(struct columns *columns, uint32_t field, uint8_t tally)
{
    if (columns->count == MOST_COLUMNS || columns->settled)
        return NULL;
    struct column *column = &columns->all[columns->count++];
    *column = (struct column){.field = field, .tally = tally, .in_this_row = NO_NUMBER};
    columns->kept[columns->kept_count++] = column;
    columns->room = 0;
    return column;
}

struct column *cairn_column_like(struct columns *columns, const struct column *other, uint8_t tally)
{
    for (struct column *column = columns->all; column < columns->all + columns->count; column++)
        if (column->field == other->field && column->tally == tally)
            return column;
    struct column *column = add_column(columns, other->field, tally);
    if (column)
        memcpy(column->name, other->name, sizeof column->name);
    return column;
}

struct column *cairn_column_for(struct columns *columns, const struct rows *rows,
                                const struct cell *cell, const char *name, bool is_in_round)
{
    struct column *column = columns->all;
    while (column < columns->all + columns->count &&
           !may_share(column, rows, cell->field, name, is_in_round))
        column++;
    if (column == columns->all + columns->count && !add_column(columns, cell->field, cell->tally))
        return NULL;
    column->is_in_round |= is_in_round;
    if (!column->name[0] || strlen(name) < strlen(column->name))
        snprintf(column->name, sizeof column->name, "%s", name);
    return column;
}

void cairn_add_blank(struct column *column, uint64_t number, uint32_t field, bool has_more,
                     struct location location)
{
    struct blank *last = &column->blanks[column->blank_count - (column->blank_count > 0)];
    bool follows = column->blank_count > 0 && last->field == field && number + 1 >= last->low &&
                   number <= last->high + 1;
    if (!is_readable(number))
        return;
    if (!follows && column->blank_count < MOST_BLANKS) {
        column->blanks[column->blank_count++] =
            (struct blank){number, number, field, has_more, location};
        return;
    }
    *last = (struct blank){smaller(last->low, number), larger(last->high, number), field,
                           last->has_more || has_more, last->location};
}

cairn_status cairn_grow_columns(struct columns *columns, const struct values *values)
{
    for (size_t k = 0; k < columns->kept_count; k++) {
        struct column *column = columns->kept[k];
        uint64_t *numbers = cairn_resize(column->numbers, values->room, sizeof *numbers);
        if (!numbers)
            return FAIL_MEMORY();
        if (!column->numbers)
            memset(numbers, 0xff, values->count * sizeof *numbers);
        column->numbers = numbers;
    }
    columns->room = values->room;
    return CAIRN_OK;
}

void cairn_keep_best_columns(struct columns *columns, size_t most)
{
    size_t count = 0;
    for (size_t k = 0; k < columns->count; k++) {
        struct column *column = &columns->all[k];
        size_t better = 0;
        for (size_t other = 0; other < columns->count; other++)
            better += columns->all[other].score + (other < k) > column->score;
        column->is_dropped |= !column->is_needed && (column->score == 0 || better >= most);
        if (!column->is_dropped) {
            columns->kept[count++] = column;
            continue;
        }
        free(column->numbers);
        column->numbers = NULL;
    }
    columns->kept_count = count;
    columns->settled = true;
}

void cairn_keep_named_column(struct columns *columns)
{
    uint64_t found = 0;
    for (size_t k = 0; k < columns->count && columns->wanted; k++)
        found += columns->all[k].score = strcasecmp(columns->all[k].name, columns->wanted) == 0;
    if (found > 0)
        cairn_keep_best_columns(columns, MOST_COLUMNS);
}

void cairn_free_columns(struct columns *columns)
{
    for (size_t k = 0; k < columns->count; k++)
        free(columns->all[k].numbers);
}
