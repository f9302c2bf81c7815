#include "history/numbers.h"

#include <stdlib.h>
#include <strings.h>

#include "base/error.h"

struct column *cairn_column_named(struct columns *columns, uint32_t field, const char *name,
                                  bool shared)
{
    for (size_t k = 0; k < columns->count && shared; k++)
        if (strcmp(columns->all[k].name, name) == 0)
            return &columns->all[k];
    if (columns->count == MOST_COLUMNS || columns->settled)
        return NULL;
    struct column *column = &columns->all[columns->count++];
    snprintf(column->name, sizeof column->name, "%s", name);
    column->field = field;
    column->in_this_row = NO_NUMBER;
    columns->kept[columns->kept_count++] = column;
    columns->room = 0;
    return column;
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
        column->dropped |= column->score == 0 || better >= most;
        if (!column->dropped) {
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
