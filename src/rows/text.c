#include "rows/text.h"

#include <stdlib.h>

#include "core/bits.h"
#include "rows/words.h"

enum {
    LONGEST_HEADING = 4, /* words */
    REACH_OF_A_NAME = 3, /* from a word such as "seed" to its code, as in "the seed now is" */
    MOST_RANKS = 64
};

/* What a stretch of a line holds. */
struct census {
    size_t kinds[MARK + 1];
    size_t words; /* that can be cells */
    const struct token *first_word, *last_word;
};

static struct census count_tokens(const struct token *tokens, size_t count)
{
    struct census census = {0};
    for (const struct token *token = tokens; token < tokens + count; token++) {
        census.kinds[token->kind]++;
        if (token->kind > CODE)
            continue;
        census.first_word = census.words++ ? census.first_word : token;
        census.last_word = token;
    }
    return census;
}

/* ---- Scopes ---- */

static struct scope *top_scope(struct lines_of_text *text)
{
    return &text->scopes[text->depth];
}

/* Text may have any number of stray marks, so those past the limit are passed over. */
static void push_scope(struct lines_of_text *text, struct scope scope)
{
    scope.indent = text->indent;
    if (text->depth + 1 < MOST_DEPTH)
        text->scopes[++text->depth] = scope;
}

/* The lines that are indented under a colon are that label's affair. Labels before an equals sign
 * may be aligned on it, so such a one ends with the next line that has words. */
static void push_label(struct lines_of_text *text, struct span after)
{
    size_t depth = text->depth;
    push_scope(text, (struct scope){.field = text->label});
    if (span_starts(span_skip(after, " "), "=") && text->depth > depth)
        top_scope(text)->indent = SIZE_MAX;
}

static bool in_item(const struct lines_of_text *text)
{
    size_t depth = text->depth;
    while (depth > 0 && !text->scopes[depth].is_item)
        depth--;
    return depth > 0;
}

static bool is_in_short_list(const struct lines_of_text *text)
{
    const struct scope *scope = &text->scopes[text->depth];
    return scope->is_in_row && scope->items <= MOST_CODES_IN_A_ROW;
}

static bool in_quotes(const struct lines_of_text *text)
{
    return text->scopes[text->depth].closer == '"' || text->scopes[text->depth].closer == '\'';
}

/* Returns whether one had that closer. */
static bool close_scope(struct lines_of_text *text, char closer)
{
    size_t depth = text->depth;
    while (depth > 0 && text->scopes[depth].closer != closer)
        depth--;
    text->depth = depth > 0 ? depth - 1 : text->depth;
    return depth > 0;
}

/* ---- Cells ---- */

static void put_cell(struct rows *rows, struct lines_of_text *text, const struct token *token,
                     uint32_t field, uint8_t tally)
{
    struct cell cell = {token->text, token->line, field, token->is_embedded, .tally = tally};
    if (token->kind == CODE && cairn_field_last_name(rows, field).size == 0)
        cell.placing = UNMARKED;
    text->has_cells = true;
    if (token->kind == CODE && !text->first_field)
        text->first_field = field;
    if (!cairn_keep_cell(rows, &cell))
        return;
    if (text->in_cell)
        cairn_add_part(rows, cell);
    else if (token->kind != CODE && in_item(text) && rows->cell_count < MOST_CELLS)
        add_cell(rows, cell);
    else
        cairn_add_to_record(rows, cell);
    for (size_t depth = text->depth; token->kind == CODE && depth > 0 && !is_in_short_list(text);
         depth--) {
        field_at(rows, text->scopes[depth].field)->has_codes = true;
        if (text->scopes[depth].is_item)
            break;
    }
}

static void start_places(struct lines_of_text *text)
{
    text->usual = text->places.codes > 0 ? text->places : text->usual;
    text->places = (struct places){0};
}

static uint32_t place_field(struct rows *rows, struct lines_of_text *text, enum token_kind kind,
                            size_t rank)
{
    uint32_t scope = top_scope(text)->field;
    if (kind == CODE && top_scope(text)->is_in_row && rank == 0)
        return cairn_place_in_list(rows, scope, top_scope(text)->items += top_scope(text)->is_list);
    if (kind == CODE && (text->in_cell || (rank == 0 && scope != ROOT)))
        return cairn_place_in_cell(rows, scope, rank + 1);
    scope = kind == CODE && scope == ROOT ? text->sql_table : scope;
    size_t stretch = kind == CODE ? 0 : (size_t)smaller(text->places.codes, MOST_RANKS - 1);
    size_t place = MOST_CELLS + ((kind * MOST_RANKS + stretch) * MOST_RANKS) +
                   (size_t)smaller(rank, MOST_RANKS - 1);
    return cairn_column_of(rows, scope, NO_KEY, (int32_t)place + 1,
                           text->is_page || text->in_cell ? 0 : text->places.words);
}

/* The label of a code that follows words such as "client seed", or ROOT. */
static uint32_t name_before(struct rows *rows, struct lines_of_text *text, const struct token *code)
{
    const struct token *first = (const struct token *)text->tokens.text;
    size_t words = 0;
    for (const struct token *word = code; word-- > first && words < REACH_OF_A_NAME;) {
        if (word->kind != WORD && (word->kind != MARK || !is_one_of(*word->text.text, "()\"'")))
            break;
        words += word->kind == WORD;
        if (!cairn_names_a_code(word->text))
            continue;
        const char *start = word > first && cairn_may_qualify(first, word - 1) ? word[-1].text.text
                                                                               : word->text.text;
        struct span name = {start, (size_t)(word->text.text + word->text.size - start)};
        return cairn_child(rows, top_scope(text)->field, name, 0);
    }
    return ROOT;
}

static bool is_quoted(const struct lines_of_text *text, const struct token *word)
{
    return word > (const struct token *)text->tokens.text && word[-1].kind == MARK &&
           word[-1].text.text + 1 == word->text.text && is_one_of(*word[-1].text.text, "\"'");
}

/* A part of a code stands for one where the line would otherwise lack it. */
static bool stands_for_code(struct lines_of_text *text, const struct census *census)
{
    const struct places *usual = &text->usual;
    size_t codes = census->kinds[CODE];
    bool in_tuple = text->places.follows_tuple && text->places.codes < usual->codes &&
                    text->places.words >= usual->code_word;
    return census->words == census->kinds[PART] || text->is_list || top_scope(text)->is_list ||
           text->in_cell || in_tuple ||
           (codes < usual->codes && (codes > 0 || census->words == usual->words));
}

/* As between the tuples of SQL or Python. A long line is cut after the comma. */
static bool ends_tuple(const struct token *token, const struct token *end)
{
    return token->kind == MARK && is_one_of(*token->text.text, ")]}") && token + 1 < end &&
           *token[1].text.text == ',' && (token + 2 == end || is_one_of(*token[2].text.text, "(["));
}

/* For the next number without a label: how many there are between the codes on each side of it, and
 * how many of those are before it. */
static uint8_t tally_numbers(struct places *places, const struct token *number,
                             const struct token *end)
{
    size_t before = places->numbers[0] + places->numbers[1];
    if (places->all_numbers <= before) {
        places->all_numbers = before + 1;
        for (const struct token *token = number + 1;
             token < end && token->kind != CODE && !ends_tuple(token, end); token++)
            places->all_numbers +=
                (token->kind == WHOLE_NUMBER || token->kind == FRACTION) && token[-1].kind != LABEL;
    }
    return (uint8_t)(1 + before % 15 + 15 * (places->all_numbers % 15));
}

/* Whether it may be only the 5 of "5 661,57" or "5'661.57". */
static bool may_be_thousands(const struct token *token, const struct token *end)
{
    if (token->kind != WHOLE_NUMBER || token->text.size > 3)
        return false;
    const struct token *next = token + 1 + (token + 1 < end && *token[1].text.text == '\'');
    return next < end && digits_at(next->text) == 3;
}

static void take_unlabelled(struct rows *rows, struct lines_of_text *text,
                            const struct token *token, const struct token *end,
                            const struct census *census)
{
    struct places *places = &text->places;
    places->words++;
    places->whole_numbers += token->kind == WHOLE_NUMBER;
    bool listed = text->is_list || top_scope(text)->is_list;
    uint32_t field = token->kind >= PART ? name_before(rows, text, token) : ROOT;
    if (field != ROOT) {
        /* The word may be a player's name, so the codes after this one keep their places. */
        places->named++;
        put_cell(rows, text, token, field, 0);
    } else if (token->kind == CODE || (token->kind == PART && stands_for_code(text, census)) ||
               (token->kind == WORD && top_scope(text)->is_list && is_quoted(text, token))) {
        field = census->words == 1 && text->heading
                    ? text->heading
                    : place_field(rows, text, CODE, listed ? 0 : places->codes + places->named);
        if (places->codes++ == 0) {
            places->code_word = places->words;
            places->code_field = field;
        }
        places->numbers[0] = places->numbers[1] = places->all_numbers = 0;
        put_cell(rows, text, token, field, 0);
    } else if (token->kind != WORD) {
        uint8_t tally = token->kind == PART ? 0 : tally_numbers(places, token, end);
        size_t rank = token->kind == PART ? 0 : places->numbers[token->kind == FRACTION]++;
        put_cell(rows, text, token, place_field(rows, text, token->kind, rank), tally);
    } else if (census->kinds[CODE] > 0 && span_is_digits(span_after_prefix(token->text))) {
        put_cell(rows, text, token, place_field(rows, text, WORD, places->ids++), 0);
    }
}

/* Whether a code and a comma come next, with any quotes. */
static bool starts_list(const struct token *token, const struct token *end)
{
    size_t codes = 0;
    for (; token < end && (token->kind == CODE || is_one_of(*token->text.text, "\"'")); token++)
        codes += token->kind == CODE;
    return codes == 1 && token < end && *token->text.text == ',';
}

static void take_mark(struct rows *rows, struct lines_of_text *text, const struct token *token,
                      const struct token *end)
{
    static const char openers[] = "[{(\"'";
    static const char closers[] = "]})\"'";
    char mark = *token->text.text;
    const char *opener = strchr(openers, mark);
    bool quote = mark == '"' || mark == '\'';
    if ((!opener || (quote && top_scope(text)->closer == mark)) && mark != '#') {
        if (text->label)
            put_cell(rows, text, &(struct token){WORD, false, NO_KEY, token->line}, text->label, 0);
        text->label = ROOT;
        if (is_one_of(mark, closers) && close_scope(text, mark) && ends_tuple(token, end)) {
            start_places(text);
            text->places.follows_tuple = true;
        }
    } else if (opener && (!quote || text->label)) {
        /* What a quoted value says names no field of the row. */
        uint32_t field = !text->label ? top_scope(text)->field
                         : quote      ? cairn_item_of(rows, text->label)
                                      : text->label;
        bool is_list = mark == '[' && top_scope(text)->closer != ']' && starts_list(token + 1, end);
        push_scope(text, (struct scope){.field = field,
                                        .closer = closers[opener - openers],
                                        .is_list = is_list,
                                        .is_in_row = is_list && text->label});
        text->label = quote ? text->label : ROOT;
    }
}

/* After a value or a label, but not as in "game: #17". */
static bool starts_comment(const struct lines_of_text *text, const struct token *token,
                           const struct token *end, char before)
{
    if (token->kind != MARK || *token->text.text != '#' || text->is_page || in_quotes(text))
        return false;
    bool is_number_sign = !text->first_field && token + 1 < end && token[1].kind == WHOLE_NUMBER;
    return is_one_of(before, " \t,;") && (text->first_field || text->label || text->in_cell) &&
           !is_number_sign;
}

/* As in Decimal('2.10'). */
static bool names_a_type(const struct token *token, const struct token *end)
{
    const char *after = token->text.text + token->text.size;
    return token->kind == WORD && token + 1 < end && token[1].text.text == after && *after == '(';
}

static void take_tokens(struct rows *rows, struct lines_of_text *text, struct span stretch,
                        const struct census *census)
{
    struct token *first = (struct token *)text->tokens.text;
    const struct token *end = first + text->tokens.size / sizeof *first;
    text->is_list |= census->kinds[CODE] > MOST_CODES_IN_A_ROW &&
                     census->words == census->kinds[CODE] + census->kinds[PART];
    for (struct token *token = first; token < end; token++) {
        const char *start = token->text.text;
        char before = (char)(start > stretch.text ? start[-1] : ' ');
        token->is_embedded = text->in_comment || is_one_of(before, "=/:");
        if (starts_comment(text, token, end, before)) {
            text->in_comment = true;
            if (text->in_cell)
                continue;
            cairn_give_comment(rows, span_after(stretch, (size_t)(start - stretch.text)));
            return;
        }
        if (token->kind == MARK) {
            take_mark(rows, text, token, end);
        } else if (token->kind == LABEL) {
            text->label = cairn_child(rows, top_scope(text)->field, token->text, 0);
            /* The label that starts a line may lie before the stretch. */
            const char *after = start + token->text.size;
            if (token == first && !text->begun)
                push_label(text,
                           (struct span){after, (size_t)(stretch.text + stretch.size - after)});
        } else if (text->label && names_a_type(token, end)) {
            push_scope(text, (struct scope){.field = text->label, .closer = ')'});
            token++;
        } else if (text->label) {
            uint32_t field = text->label;
            text->label = ROOT;
            if (top_scope(text)->field == field && !top_scope(text)->closer) {
                top_scope(text)->field = cairn_item_of(rows, field);
                text->depth -= text->indent == 0 || (token->kind != WORD && !in_item(text));
            }
            put_cell(rows, text, token, field, may_be_thousands(token, end));
        } else {
            take_unlabelled(rows, text, token, end, census);
        }
    }
}

/* ---- The start of a line ---- */

/* The first colon that is followed by a space, and follows any key in quotes; or else the end. */
static const char *find_key_end(struct span line, bool quoted)
{
    const char *end = line.text + line.size;
    for (const char *at = line.text + quoted; (at = memchr(at, ':', (size_t)(end - at))); at++)
        if ((at + 1 == end || is_space(at[1])) &&
            (!quoted || (at[-1] == *line.text && at > line.text + 1)))
            return at;
    return end;
}

/* Takes "KEY: " off the front of the line, as a label. In a list's item a key may be any text. */
static void take_leading_key(struct rows *rows, struct lines_of_text *text, struct span *line,
                             bool dashed)
{
    bool any_text = in_item(text);
    const char *end = line->text + line->size;
    bool quoted = line->size > 0 && is_one_of(*line->text, "\"'");
    bool explicit = any_text && span_starts(*line, "? ");
    const char *colon = explicit ? end : find_key_end(*line, quoted);
    struct span key = {line->text + quoted, (size_t)(colon - line->text) - 2 * (size_t)quoted};
    if ((colon >= end && !explicit) || key.size == 0 || has_code(rows, key, WHOLE_CODE))
        return;
    /* On the line of its dash, as anywhere else, it may be a sentence such as "Game 17". */
    for (size_t i = 0; i < key.size && (dashed || !any_text) && !quoted && !explicit; i++)
        if ((!any_text && is_one_of(key.text[i], "[]{}=,:#")) ||
            (is_digit(key.text[i]) && (i == 0 || is_one_of(key.text[i - 1], " #"))))
            return;
    if ((!any_text && !cairn_can_be_label(key)) || (dashed && is_one_of(*line->text, "[{")))
        return;
    add_token(&text->tokens, LABEL, quoted ? key : span_strip(key), rows->line);
    *line = span_after(*line, (size_t)smaller((size_t)(colon + 1 - line->text), line->size));
}

static void leave_scopes(struct lines_of_text *text, size_t indent)
{
    while (text->depth > 0 && top_scope(text)->indent >= indent)
        text->depth--;
}

/* A dash starts a row, unless its list is inside a row and has had no codes. */
static void take_dash(struct rows *rows, struct lines_of_text *text)
{
    leave_scopes(text, ++text->indent);
    uint32_t item = cairn_item_of(rows, top_scope(text)->field);
    if (!in_item(text) || field_at(rows, item)->has_codes)
        cairn_start_record(rows);
    push_scope(text, (struct scope){.field = item,
                                    .is_item = true,
                                    .is_in_row = in_item(text),
                                    .items = ++top_scope(text)->items});
    text->indent++;
    text->lines_are_rows = false;
}

/* Takes the indentation, dashes and key off the line. Codes and numbers stay under the label above
 * them, even if they are not indented. */
static void start_line(struct rows *rows, struct lines_of_text *text, struct span *line)
{
    struct span rest = span_skip(span_without_mark(*line), " \t");
    text->indent = (size_t)(rest.text - span_without_mark(*line).text);
    uint32_t table = cairn_sql_table(rows, rest);
    text->sql_table = table != ROOT ? table : text->sql_table;
    bool dashed = false;
    for (; span_starts(rest, "- ") || span_is(rest, "-"); dashed = true) {
        take_dash(rows, text);
        rest = span_skip(span_after(rest, 1), " ");
    }
    /* The value of a key that began with a question mark. */
    if (span_starts(rest, ": ") && in_item(text)) {
        leave_scopes(text, ++text->indent);
        rest = span_after(rest, 2);
        text->indent++;
    }
    *line = rest;
    size_t depth = text->depth;
    leave_scopes(text, text->indent);
    take_leading_key(rows, text, line, dashed);
    if (text->depth == depth)
        return;
    struct span code = rest;
    bool has_words = text->tokens.size > 0 || cairn_find_code(rows, &code) == NO_CODE ||
                     span_skip(rest, "0123456789.:) \t\"'").text < code.text;
    has_words |= text->scopes[depth].closer != '\0';
    if (!has_words || span_starts(rest, "]") || span_starts(rest, "}") || rest.size == 0)
        text->depth = depth;
}

/* ---- Lines ---- */

/* Takes a line of a word or two that has a word where the lines above have their code. */
static bool take_word_for_code(struct rows *rows, struct lines_of_text *text,
                               const struct census *census)
{
    const struct places *usual = &text->usual;
    if (usual->codes != 1 || census->words != usual->words || census->kinds[WORD] != 1 ||
        census->kinds[LABEL] > 0 || census->words > 2 || text->is_page)
        return false;
    const struct token *word = usual->code_word == 1 ? census->first_word : census->last_word;
    bool in_list = text->lone_codes > (size_t)text->has_other_lines || top_scope(text)->is_item;
    bool numbered = census->kinds[WHOLE_NUMBER] > 0 && usual->whole_numbers > 0;
    if (!word || word->kind != WORD || !(census->words == 1 ? in_list : numbered))
        return false;
    put_cell(rows, text, word, usual->code_field, 0);
    return true;
}

/* A list that has no heading is not split by one. */
static void look_for_heading(struct rows *rows, struct lines_of_text *text,
                             const struct census *census)
{
    bool in_plain_list = !text->heading && text->lone_codes > (size_t)text->has_other_lines;
    if (census->words == 1 && census->kinds[CODE] + census->kinds[PART] == 1 &&
        census->kinds[LABEL] == 0) {
        text->lone_codes++;
        return;
    }
    text->heading = ROOT;
    if (in_plain_list)
        return;
    text->lone_codes = 0;
    text->has_other_lines = true;
    if (census->words == census->kinds[WORD] && census->words - 1 < LONGEST_HEADING &&
        census->kinds[LABEL] == 0) {
        const struct span *last = &census->last_word->text;
        const char *start = census->first_word->text.text;
        struct span words = {start, (size_t)(last->text + last->size - start)};
        if (cairn_can_be_label(words))
            text->heading = cairn_child(rows, top_scope(text)->field, words, 0);
    }
}

static void take_stretch(struct rows *rows, struct lines_of_text *text, struct span stretch)
{
    bool starts = !text->begun && !text->in_cell;
    if (!text->in_cell && !text->is_page &&
        (text->in_comment || (starts && cairn_is_comment(rows, stretch)))) {
        text->in_comment = text->begun = true;
        cairn_give_comment(rows, stretch);
        return;
    }
    text->tokens.size = 0;
    if (starts)
        start_line(rows, text, &stretch);
    cairn_find_tokens(rows, &text->tokens, stretch, &rows->line);
    struct census census = count_tokens((const struct token *)text->tokens.text,
                                        text->tokens.size / sizeof(struct token));
    if (census.words + census.kinds[LABEL] == 0 && census.kinds[MARK] == 0) {
        text->lines_are_rows &= !starts;
        return;
    }
    bool replaced = starts && take_word_for_code(rows, text, &census);
    if (starts && census.words + census.kinds[LABEL] > 0)
        look_for_heading(rows, text, &census);
    if (!replaced)
        take_tokens(rows, text, stretch, &census);
    if (starts && !text->has_cells && census.words + census.kinds[LABEL] > 0)
        give_line(rows, text->heading || text->label ? HEADER_ROW : NOTE_ROW, rows->line);
    text->begun = true;
}

static void end_line(struct rows *rows, struct lines_of_text *text)
{
    /* Once a field has had two lines in succession, no line is part of another's row. */
    if (text->first_field && !in_item(text)) {
        text->lines_are_rows |= text->first_field == text->latest_field && !text->has_other_cells;
        if (text->lines_are_rows)
            cairn_start_record(rows);
    }
    if (text->has_cells)
        text->has_other_cells = !text->first_field;
    text->latest_field = text->first_field ? text->first_field : text->latest_field;
    cairn_give_record_line(rows);
    while (in_quotes(text))
        text->depth--;
    start_places(text);
    text->label = text->first_field = ROOT;
    text->begun = text->has_cells = text->is_list = text->in_comment = false;
}

/* The size of a long line's next stretch: up to a tuple if it can be, or else a comma or a word. */
static size_t find_cut(const char *line)
{
    size_t size = 0;
    for (size_t at = LONGEST_WORD; at > LONGEST_WORD / 2; at--) {
        if (line[at - 1] != ',')
            continue;
        if (!is_one_of(line[at - 2], ")]}"))
            size = (size_t)larger(size, at);
        else if (is_one_of(line[at + (at < LONGEST_WORD && line[at] == ' ')], "(["))
            return at;
    }
    for (size = size > 0 ? size : LONGEST_WORD; size > 0 && is_letter_or_digit(line[size - 1]);)
        size--;
    return size;
}

static void take_front(struct rows *rows, struct lines_of_text *text, struct span *line)
{
    size_t size = find_cut(line->text);
    if (size == 0)
        cairn_refuse(rows, CAIRN_INVALID, "a word is over 64 KiB long");
    take_stretch(rows, text, (struct span){line->text, size});
    *line = span_after(*line, size);
}

void cairn_read_line(struct rows *rows, struct lines_of_text *text, struct span line)
{
    while (line.size > LONGEST_WORD && rows->status == CAIRN_OK)
        take_front(rows, text, &line);
    if (rows->status == CAIRN_OK)
        take_stretch(rows, text, line);
    if (!text->in_cell)
        end_line(rows, text);
}

/* In a list, a line like the one before needs no more reading. */
static void take_lone_codes(struct rows *rows, struct lines_of_text *text, struct input *input)
{
    struct cell cell =
        CELL(((struct span){input->at, text->lone_size}), rows->line, text->usual.code_field);
    cell.placing = UNMARKED;
    for (; rows->status == CAIRN_OK && input->end - input->at > (ptrdiff_t)cell.text.size &&
           input->at[cell.text.size] == '\n' && find_gap(input->at) == input->at + cell.text.size;
         input->at += cell.text.size + 1) {
        cell.text.text = input->at;
        cell.line = rows->line++;
        give_cells(rows, &cell, 1);
    }
}

static void read_text(struct rows *rows, void *state, struct input *input)
{
    struct lines_of_text *text = state;
    while (rows->status == CAIRN_OK) {
        if (text->lone_size > 0)
            take_lone_codes(rows, text, input);
        struct span line = {input->at, (size_t)(find_either(input->at, '\n', '\n') - input->at)};
        if (input->at + line.size == input->end) {
            while (line.size > LONGEST_WORD && rows->status == CAIRN_OK)
                take_front(rows, text, &line);
            input->at = (char *)line.text;
            text->lone_size = text->begun ? 0 : text->lone_size;
            return;
        }
        size_t lone_codes = text->lone_codes;
        cairn_read_line(rows, text, line);
        bool in_list = text->lone_codes > larger(lone_codes, 1) && text->usual.codes == 1 &&
                       !is_passing(field_at(rows, text->usual.code_field)) &&
                       find_gap(line.text) == line.text + line.size;
        text->lone_size = in_list ? line.size : 0;
        input->at += line.size + 1;
        rows->line++;
    }
}

static void free_text(void *state)
{
    free(((struct lines_of_text *)state)->tokens.text);
}

const struct format cairn_text_format = {"text", sizeof(struct lines_of_text), read_text,
                                         free_text};

void cairn_read_cell_as_line(struct rows *rows, struct lines_of_text *text, const struct cell *cell)
{
    text->scopes->field = cell->field;
    text->depth = 0;
    text->places = (struct places){0};
    text->label = text->first_field = ROOT;
    text->is_list = text->in_comment = false;
    text->begun = text->in_cell = true;
    uint64_t line = rows->line;
    rows->line = cell->line;
    cairn_read_line(rows, text, cell->text);
    rows->line = line;
}
