#include "history/numbering.h"

#include "base/error.h"
#include "core/bits.h"

#define MOST_NUMBER ((UINT64_C(1) << 60) - 1)

/* Takes digits, which may have their thousands marked, off the front of `rest`. */
static uint64_t take_number(struct span *rest)
{
    uint64_t number = 0;
    size_t at = 0;
    for (; at < rest->size && number <= MOST_NUMBER; at++) {
        if (is_digit(rest->text[at]))
            number = 10 * number + (uint64_t)(rest->text[at] - '0');
        else if (!strchr(",.' ", rest->text[at]) ||
                 rest->size - at - 1 - span_skip(span_after(*rest, at + 1), "0123456789").size != 3)
            break;
    }
    *rest = span_after(*rest, at);
    return at > 0 && number <= MOST_NUMBER ? number : NO_NUMBER;
}

uint64_t cairn_first_number(struct span text)
{
    while (text.size > 0 && !is_digit(*text.text))
        text = span_after(text, 1);
    return take_number(&text);
}

uint64_t cairn_whole_number(struct span text)
{
    uint64_t number;
    if (span_number(text, &number, MOST_NUMBER))
        return number;
    text = span_skip(span_strip(text), "#");
    number = text.size > 0 && is_digit(*text.text) ? take_number(&text) : NO_NUMBER;
    return text.size == 0 || span_is(text, ".0") ? number : NO_NUMBER;
}

void cairn_score_counters(struct columns *columns, const struct values *values)
{
    for (size_t k = 0; k < columns->kept_count; k++) {
        struct column *column = columns->kept[k];
        uint64_t previous = NO_NUMBER;
        size_t rows = 0;
        for (size_t i = 1; i < values->count; i++) {
            uint64_t number = column->numbers[i];
            rows += values->entries[i].starts_row;
            if (number == NO_NUMBER || number == previous)
                continue;
            column->score += number + 1 == previous || number - 1 == previous ? 2 : 1;
            previous = number;
        }
        column->score = 2 * column->score > rows ? column->score : 0;
    }
}

static const struct columns *columns_of(const struct numbering *numbering)
{
    return &numbering->fields->proof->intake->columns[ROUND_NUMBERS];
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
    const struct chain_fields *fields = numbering->fields;
    const struct values *values = &fields->proof->intake->values;
    for (size_t k = 0; k < columns_of(numbering)->kept_count; k++) {
        const struct column *column = columns_of(numbering)->kept[k];
        struct tally tally = numbering->tallies[k];
        for (size_t i = slice.first; i < slice.end; i++) {
            uint64_t number = is_confirmed(fields, i) ? row_number(fields, column, i) : NO_NUMBER;
            if (number == NO_NUMBER)
                continue;
            uint64_t round = steps_of(original_of(values, i));
            bool is_pair = tally.count++ > 0 && round != tally.latest_round;
            tally.pairs += is_pair;
            tally.latest_round = round;
            vote(&tally.ways[0], number - round, is_pair);
            vote(&tally.ways[1], number + round, is_pair);
        }
        numbering->tallies[k] = tally;
    }
}

static void count_in_step(struct numbering *numbering, size_t k, struct slice slice)
{
    const struct chain_fields *fields = numbering->fields;
    const struct column *column = columns_of(numbering)->kept[k];
    struct tally *tally = &numbering->tallies[k];
    /* A vote that nobody opposed needs no count. */
    if (tally->ways[0].votes == tally->count || tally->ways[1].votes == tally->count) {
        tally->ways[tally->ways[0].votes != tally->count].in_step = tally->count;
        return;
    }
    for (size_t i = slice.first; i < slice.end; i++) {
        uint64_t number = is_confirmed(fields, i) ? row_number(fields, column, i) : NO_NUMBER;
        uint64_t round = steps_of(original_of(&fields->proof->intake->values, i));
        tally->ways[0].in_step += number != NO_NUMBER && number - round == tally->ways[0].offset;
        tally->ways[1].in_step += number != NO_NUMBER && number + round == tally->ways[1].offset;
    }
}

cairn_status cairn_choose_numbering(struct numbering *numbering, struct slice slice)
{
    const struct columns *columns = columns_of(numbering);
    const struct proof *proof = numbering->fields->proof;
    for (size_t k = 0; k < columns->kept_count; k++)
        count_in_step(numbering, k, slice);
    if (slice.end < proof->intake->values.count)
        return CAIRN_OK;
    uint64_t best = 0;
    for (size_t n = 0; n < 2 * columns->kept_count; n++) {
        const struct tally *tally = &numbering->tallies[n / 2];
        const struct stepping *way = &tally->ways[n % 2];
        /* Skips can leave no offset with most of the values, but most still follow the last. */
        uint64_t score = larger(way->in_step, way->steady + (tally->count > 0));
        bool fits = tally->pairs > 0 &&
                    2 * score > numbering->fields->all[numbering->fields->main].proved && score > 1;
        if (score > best && (fits || columns->wanted)) {
            best = score;
            numbering->column = columns->kept[n / 2];
            numbering->down = n % 2;
            numbering->offset = way->offset;
        }
    }
    if (columns->wanted && !numbering->column && reaches_anchor(proof))
        return FAIL(CAIRN_INVALID, "'%s' gives no value a round number", columns->wanted);
    return CAIRN_OK;
}
