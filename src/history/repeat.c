/* Keeping patterns while they hold, and taking the records that fit them. */
#include "core/bits.h"
#include "history/scanner.h"

enum {
    POSITION_DIGITS = 14 /* so many are always below 2^48 */
};

void cairn_add_to_lesson(struct lesson *lesson, struct field *field, const struct word *word)
{
    if (word->likeness != VALUE || lesson->value_count == MOST_PATTERN_VALUES)
        lesson->eventful = true;
    else
        lesson->values[lesson->value_count++] = (struct taught_value){
            field, word->text, word->flaw.line, word->position != CAIRN_NO_POSITION};
}

/* Writes all that steers the scanner and can change without an event. */
static void describe(uint64_t state[STATE_WORDS], const struct scanner *scanner)
{
    const struct frame *frame = &scanner->frames[scanner->depth];
    const struct row *row = &scanner->row;
    const struct table *table = &scanner->table;
    const bool flags[] = {scanner->quoted,      scanner->line_started, scanner->dashed,
                          scanner->in_comment,  scanner->markup,       scanner->in_quoted_cell,
                          scanner->in_html_row, scanner->values > 1,   scanner->form.function_known,
                          row->after_gap,       row->has_keyed,        table->counted};
    uint64_t bits = 0;
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        bits = 2 * bits + flags[i];
    const uint64_t now[STATE_WORDS] = {bits,
                                       scanner->depth + scanner->extra_depth,
                                       scanner->key_count,
                                       scanner->field_count,
                                       (uintptr_t)scanner->pending,
                                       (uintptr_t)scanner->block,
                                       (uintptr_t)frame->current,
                                       row->word_count,
                                       row->end.columns[TAB] + row->end.columns[BAR] +
                                           row->end.columns[SEMICOLON] + row->end.columns[COMMA],
                                       smaller(table->rows, 2),
                                       table->field_count,
                                       table->layout.columns * DELIMITERS +
                                           table->layout.delimiter};
    memcpy(state, now, sizeof now);
}

void cairn_end_lesson(struct scanner *scanner, const char *at)
{
    struct lesson *lesson = &scanner->lesson;
    struct patterns *known = &scanner->patterns;
    uint64_t state[STATE_WORDS];
    describe(state, scanner);
    struct pattern learnt;
    if (lesson->eventful || memcmp(state, lesson->state, sizeof state) != 0) {
        known->count = known->latest = 0;
    } else if (lesson->value_count <= scanner->listener->most_repeated && !scanner->rounds[0] &&
               cairn_learn_pattern(&learnt, scanner, at)) {
        known->latest = known->count++ % MOST_PATTERNS;
        known->each[known->latest] = learnt;
    }
    *lesson = (struct lesson){.start = at, .line = scanner->line, .depth = scanner->depth};
    memcpy(lesson->state, state, sizeof state);
}

/* Returns the end of the word at `at` if it fits the hole, and otherwise NULL. */
static const char *fill_word(const struct value_form *form, enum hole hole, const char *at)
{
    const char *digits_end = at;
    while (is_digit(*digits_end))
        digits_end++;
    const char *end = word_end(digits_end);
    enum hole kind = end == digits_end ? NUMBER_HOLE : digits_end > at ? DIGIT_HOLE : LETTER_HOLE;
    bool fits = end > at && (hole == ANY_HOLE || hole == kind);
    return fits && cairn_is_idle(form, (struct span){at, (size_t)(end - at)}) ? end : NULL;
}

/* Returns the end of up to `most` digits at `at`, or NULL if there is none. */
static inline const char *fill_number(uint64_t *number, const char *at, size_t most)
{
    const char *end = at;
    for (*number = 0; is_digit(*end); end++)
        *number = 10 * *number + (uint8_t)(*end - '0');
    return end > at && (size_t)(end - at) <= most ? end : NULL;
}

/* Returns the record's end, or NULL if it does not fit. What follows a hole is never part of a
 * word, so the next piece also tests that the hole's word has ended. */
static inline const char *fit(const struct value_form *form, const struct pattern *pattern,
                              struct word *words, const char *at, const char *limit)
{
    const struct piece *piece = pattern->pieces;
    const struct piece *end = piece + pattern->piece_count;
    do {
        uint64_t text;
        memcpy(&text, at, sizeof text);
        if ((text & piece->mask) != piece->text)
            return NULL;
        at += piece->size;
        if (piece->hole == VALUE_HOLE) {
            bool whole = at + 2 * form->width < limit &&
                         decode_hex(words[piece->detail].value, at, form->width);
            at = whole ? at + 2 * form->width : NULL;
        } else if (piece->hole == NUMBER_HOLE) {
            at = fill_number(&text, at, longest_idle(form));
        } else if (piece->hole == POSITION_HOLE) {
            at = fill_number(&words[piece->detail].position, at, POSITION_DIGITS);
        } else if (piece->hole == HEX_HOLE) {
            at = hex_run_at(at) == piece->detail ? at + piece->detail : NULL;
        } else if (piece->hole != NO_HOLE) {
            at = fill_word(form, piece->hole, at);
        }
        if (!at)
            return NULL;
    } while (++piece < end);
    return at <= limit ? at : NULL;
}

const char *cairn_take_repeats(struct scanner *scanner, const char *at, const char *limit)
{
    struct patterns *known = &scanner->patterns;
    size_t count = (size_t)smaller(known->count, MOST_PATTERNS);
    struct word *words = known->words;
    for (size_t misses = 0; misses < count && at < limit && scanner->status == CAIRN_OK;) {
        const struct pattern *pattern = &known->each[known->latest];
        for (size_t i = 0; i < pattern->value_count; i++)
            words[i].position = CAIRN_NO_POSITION;
        const char *end = fit(&scanner->form, pattern, words, at, limit);
        if (!end) {
            known->latest = known->latest + 1 < count ? known->latest + 1 : 0;
            misses++;
            continue;
        }
        for (size_t i = 0; i < pattern->value_count && scanner->status == CAIRN_OK; i++) {
            words[i].flaw.line = scanner->line + pattern->lines_before[i];
            scanner->listener->repeated(scanner->context, pattern->fields[i], &words[i]);
            pattern->fields[i]->values++;
        }
        scanner->values += pattern->value_count;
        scanner->line += pattern->lines;
        misses = 0;
        at = end;
    }
    scanner->lesson.line = scanner->line;
    return scanner->lesson.start = at;
}
