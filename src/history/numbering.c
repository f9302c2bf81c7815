#include "history/numbering.h"

#include "base/error.h"
#include "core/bits.h"

enum {
    FEWEST_IN_STEP = 4
};

/* One player's rounds have gaps, but smaller ones than times or the ids of bets. */
void cairn_score_counters(struct columns *columns, const struct values *values)
{
    for (size_t k = 0; k < columns->kept_count; k++) {
        struct column *column = columns->kept[k];
        uint64_t previous = NO_NUMBER;
        uint64_t ways[2] = {0};
        size_t rows = 0;
        size_t changes = 0;
        for (size_t i = 1; i < values->count; i++) {
            uint64_t number = column->numbers[i];
            rows += values->entries[i].starts_row;
            if (number == NO_NUMBER || number == previous)
                continue;
            changes++;
            ways[number > previous] +=
                65 - bit_length(larger(number, previous) - smaller(number, previous));
            previous = number;
        }
        column->score = 2 * changes > rows ? larger(ways[0], ways[1]) : 0;
    }
}

static const struct columns *columns_of(const struct numbering *numbering)
{
    return &numbering->intake->columns[ROUND_NUMBERS];
}

/* Boyer and Moore's vote: a difference that most values have is the last one standing. */
static inline void vote(struct stepping *way, uint64_t difference, bool is_pair)
{
    way->offset = way->votes == 0 ? difference : way->offset;
    way->votes = way->offset == difference ? way->votes + 1 : way->votes - 1;
    way->steady += is_pair && way->latest == difference;
    way->latest = difference;
}

void cairn_vote_on_offsets(struct numbering *numbering, struct slice slice)
{
    const struct columns *columns = columns_of(numbering);
    for (size_t i = slice.first; i < slice.end && columns->kept_count > 0; i++) {
        if (!is_rows_own(numbering->fields, i))
            continue;
        uint64_t round = round_of(&numbering->intake->values, i);
        numbering->has_breaks |= round > 0 && take_step(&numbering->sequence, round) != NEXT_ROUND;
        for (size_t k = 0; k < columns->kept_count; k++) {
            struct tally *tally = &numbering->tallies[k];
            uint64_t number = columns->kept[k]->numbers[i];
            if (number == NO_NUMBER)
                continue;
            bool is_pair = tally->count++ > 0 && round != tally->latest_round;
            tally->pairs += is_pair;
            tally->latest_round = round;
            vote(&tally->ways[0], number - round, is_pair);
            vote(&tally->ways[1], number + round, is_pair);
        }
    }
}

static void count_in_step(struct numbering *numbering, size_t k, struct slice slice)
{
    const struct column *column = columns_of(numbering)->kept[k];
    struct tally *tally = &numbering->tallies[k];
    /* A vote that nobody opposed needs no count. */
    if (tally->ways[0].votes == tally->count || tally->ways[1].votes == tally->count) {
        tally->ways[tally->ways[0].votes != tally->count].in_step = tally->count;
        return;
    }
    for (size_t i = slice.first; i < slice.end; i++) {
        uint64_t number = is_rows_own(numbering->fields, i) ? column->numbers[i] : NO_NUMBER;
        uint64_t round = round_of(&numbering->intake->values, i);
        tally->ways[0].in_step += number != NO_NUMBER && number - round == tally->ways[0].offset;
        tally->ways[1].in_step += number != NO_NUMBER && number + round == tally->ways[1].offset;
    }
}

/* `score` is how many of its rows are in step. Rule 9: without a break, a few in succession may be
 * so by chance. */
static bool is_numbering(const struct numbering *numbering, const struct tally *tally,
                         const struct stepping *way, uint64_t score)
{
    const struct chain_fields *fields = numbering->fields;
    bool is_chance =
        !numbering->has_breaks && score < tally->count && way->steady + 1 < FEWEST_IN_STEP;
    return tally->pairs > 0 && score > 1 && 2 * score > fields->all[fields->main].proved &&
           !is_chance;
}

cairn_status cairn_choose_numbering(struct numbering *numbering, struct slice slice)
{
    const struct columns *columns = columns_of(numbering);
    for (size_t k = 0; k < columns->kept_count; k++)
        count_in_step(numbering, k, slice);
    if (slice.end < numbering->intake->values.count)
        return CAIRN_OK;
    uint64_t best = 0;
    for (size_t n = 0; n < 2 * columns->kept_count; n++) {
        const struct tally *tally = &numbering->tallies[n / 2];
        const struct stepping *way = &tally->ways[n % 2];
        /* Skips can leave no offset with most of the values, but most still follow the last. */
        uint64_t score = larger(way->in_step, way->steady + (tally->count > 0));
        if (score > best && (columns->wanted || is_numbering(numbering, tally, way, score))) {
            best = score;
            numbering->column = columns->kept[n / 2];
            numbering->down = n % 2;
            numbering->offset = way->offset;
        }
    }
    if (columns->wanted && !numbering->column &&
        numbering->fields->all[numbering->fields->main].rounds > 0)
        return FAIL(CAIRN_INVALID, "'%s' gives no value a round number", columns->wanted);
    return CAIRN_OK;
}
