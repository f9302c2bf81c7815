/* Following the punctuation around words: lines, comments, quotes, brackets and keys. */
#include "history/scanner.h"

#include <inttypes.h>

#include "base/error.h"

static const char delimiters[] = {[TAB] = '\t', [BAR] = '|', [SEMICOLON] = ';', [COMMA] = ','};

static struct frame *top_frame(struct scanner *scanner)
{
    return &scanner->frames[scanner->depth];
}

static bool in_row(struct scanner *scanner)
{
    return !scanner->in_tag && (scanner->depth == 0 || top_frame(scanner)->kind == TUPLE);
}

static void fail_here(struct scanner *scanner, cairn_status status, const char *cause)
{
    cairn_scanner_fail(scanner, FAIL(status, "line %" PRIu64 ": %s", scanner->line, cause));
}

/* The pending key turns out to hold nothing. */
static void drop_key(struct scanner *scanner)
{
    if (scanner->pending && scanner->pending->field && scanner->pending->direct)
        omit(scanner, UNREVEALED, scanner->line);
    scanner->pending = NULL;
}

/* ---- Keys ---- */

static const char *start_of_words(const char *at, const char *earliest, const char *joints)
{
    while (at > earliest && (in_word(at - 1) || strchr(joints, at[-1])))
        at--;
    return at;
}

static bool has_digit(const char *at, const char *end)
{
    while (at < end && !is_digit(*at))
        at++;
    return at < end;
}

/* A key has several words if it is quoted or starts its line, and so has "client seed". */
static struct span whole_key(struct span word, bool before_colon)
{
    const char *end = word.text + word.size;
    const char *earliest = word.size < FIELD_NAME_SIZE ? end - (FIELD_NAME_SIZE - 1) : word.text;
    const char *start = start_of_words(word.text, earliest, "-");
    const char *phrase = start_of_words(start, earliest, "- ");
    bool starts_line = phrase[-1] == '\n' || phrase[-1] == '\r';
    if ((is_quote(phrase[-1]) && !is_space(*end) && *end != ':' && *end != '=') ||
        (before_colon && starts_line && !has_digit(phrase, end)))
        start = phrase + strspn(phrase, "- ");
    else if (span_is(word, "seed") && start[-1] == ' ' && is_letter(start[-2]))
        start = start_of_words(start - 1, earliest, "-");
    return (struct span){start, (size_t)(end - start)};
}

/* Words that name the value after them, even without a colon. */
static bool is_label(struct span word)
{
    return word.size == 4 && word.text[4] == ' ' &&
           (span_is(word, "seed") || span_is(word, "salt"));
}

/* Returns false if the word is no key after all. */
static bool take_key(struct scanner *scanner, struct span word, const char *after)
{
    struct frame *frame = top_frame(scanner);
    struct span name = whole_key(word, after[-1] == ':');
    /* A number only tells records apart, so it stands for the key above it. */
    if (is_digit(name.text[0]) || is_digit(word.text[0])) {
        if (frame->kind != OBJECT || scanner->pending)
            return false;
        name = span_of(frame->parent ? frame->parent->name : "");
    }
    bool nested = scanner->pending && scanner->quoted && !scanner->in_tag;
    /* A page uses these attributes for all kinds of things. */
    bool common = scanner->in_tag && (span_is(name, "title") || span_is(name, "value"));
    scanner->pending = cairn_find_key(scanner, name, !common);
    if (!nested || !frame->current)
        frame->current = scanner->pending;
    scanner->block = NULL;
    return true;
}

/* The key of a word that is none itself, or NULL if it has only a column. */
static struct key *key_for(struct scanner *scanner, const struct word *word)
{
    struct frame *frame = top_frame(scanner);
    struct key *key = scanner->pending;
    /* As in "the salt is" or "seed (hashed)". */
    bool aside =
        word->likeness == PLAIN_WORD && (word->text.text[-1] == '(' || span_is(word->text, "is"));
    if (key && !key->direct && aside)
        return NULL;
    scanner->pending = NULL;
    if (key)
        return key;
    if (in_row(scanner)) {
        if (scanner->line_started)
            return word->likeness >= LONG_HEX ? cairn_row_label(scanner) : NULL;
        if (word->likeness < SOME_HEX && !scanner->dashed)
            scanner->block = NULL;
        return scanner->block;
    }
    bool item = frame->kind == LIST && !scanner->in_tag;
    /* A list of values may have numbers among them, but no other strings. */
    bool quoted = scanner->quoted || word->text.text[-1] == '\'';
    if (word->likeness < LONG_HEX && !(item && (quoted || word->likeness == NULL_WORD)))
        return NULL;
    bool direct = item && !word->embedded;
    key = frame->current ? frame->current : frame->parent;
    return cairn_find_key(scanner, span_of(key ? key->name : ""), direct);
}

/* ---- Words ---- */

/* Remembers what might explain a history without values. */
static void note_likeness(struct scanner *scanner, const struct word *word)
{
    if (word->flaw.kind != NOT_HEX && word->likeness >= SOME_HEX && word->likeness != VALUE &&
        scanner->likeliest.line == 0)
        scanner->likeliest = word->flaw;
    const char *at = word->text.text;
    if (!scanner->encoding && !strchr("+/-", at[-1])) {
        scanner->encoding = cairn_other_encoding_at(at, scanner->form.width);
        scanner->encoding_line = scanner->line;
    }
}

/* A quote that runs into a value, or to the end, was a stray one, and may have hidden rows. */
static void abandon_cell(struct scanner *scanner)
{
    uint64_t breaks = scanner->row.breaks;
    scanner->in_quoted_cell = false;
    if (breaks == 0)
        return;
    cairn_end_row(scanner);
    scanner->quoted = false;
    if (breaks > 1)
        omit(scanner, ROW_WITHOUT_VALUE, scanner->line - breaks + 1);
}

static const char *scan_word(struct scanner *scanner, const char *at)
{
    struct word word;
    cairn_status status = cairn_read_word(&scanner->form, &word, at);
    if (status != CAIRN_OK && !scanner->in_comment)
        fail_here(scanner, status, cairn_last_error());
    if (status != CAIRN_OK)
        return at + strcspn(at, ":") + 1;
    if (word.text.size > LONGEST_WORD)
        fail_here(scanner, CAIRN_INVALID, "a word is over 64 KiB long");
    const char *end = word.text.text + word.text.size;
    word.flaw.line = scanner->line;
    if (scanner->in_comment) {
        if (word.likeness >= DAMAGED)
            omit(scanner, COMMENTED_VALUE, scanner->line);
        return end;
    }
    if (scanner->values <= 1)
        note_likeness(scanner, &word);
    if (word.likeness >= LONG_HEX)
        abandon_cell(scanner);

    const char *after = word.likeness < LONG_HEX ? after_key(end) : NULL;
    bool is_key = after && take_key(scanner, word.text, after);
    struct key *key = is_key ? NULL : key_for(scanner, &word);
    if (key)
        cairn_give_to_key(scanner, key, &word);
    if (in_row(scanner))
        cairn_add_to_row(scanner, &word, key != NULL);
    if (!is_key && is_label(word.text))
        scanner->pending = cairn_find_key(scanner, whole_key(word.text, false), false);
    scanner->line_started = true;
    /* It may be a seed. */
    if (word.likeness == VALUE)
        cairn_wipe(word.value, scanner->form.width);
    return end;
}

/* ---- Brackets ---- */

static char character_before(const char *at)
{
    int back = 1;
    while (back < LOOK_BEHIND && (at[-back] == ' ' || at[-back] == '\t'))
        back++;
    return at[-back];
}

/* Such as [INFO], or a row written [106, "..."]: brackets that the line can do without. */
static bool wraps_cells(struct scanner *scanner, const char *at)
{
    const char *first = skip_blanks(at + 1);
    bool quoted = is_quote(*first);
    struct word word;
    if (!in_word(first + quoted) || (quoted && !is_digit(first[1])) ||
        cairn_read_word(&scanner->form, &word, first + quoted) != CAIRN_OK)
        return false;
    return word.likeness == PLAIN_WORD || word.likeness == NUMBER;
}

static void open_bracket(struct scanner *scanner, const char *at)
{
    bool list = *at != '{';
    /* Outside any other, a bracket may be only part of a name. */
    if (scanner->depth == 0 && !scanner->pending) {
        bool placed = strchr("\n\r(", character_before(at)) != NULL;
        if (list ? !placed || wraps_cells(scanner, at) : !placed && at[1] != '"')
            return;
    }
    if (scanner->depth == MOST_DEPTH - 1) {
        scanner->extra_depth++;
        return;
    }
    const struct frame *outer = top_frame(scanner);
    struct frame frame = {.kind = !list                 ? OBJECT
                                  : outer->kind == LIST ? TUPLE
                                                        : LIST,
                          .in_parentheses = *at == '(',
                          .parent = scanner->pending ? scanner->pending : outer->parent,
                          .first_value = scanner->kept,
                          .values_before = scanner->values,
                          .round = CAIRN_NO_POSITION};
    if (frame.kind == TUPLE)
        cairn_end_row(scanner);
    scanner->frames[++scanner->depth] = frame;
    scanner->pending = NULL;
}

static void close_bracket(struct scanner *scanner)
{
    drop_key(scanner);
    if (scanner->extra_depth > 0) {
        scanner->extra_depth--;
    } else if (scanner->depth > 0) {
        struct frame *frame = top_frame(scanner);
        if (frame->kind == TUPLE)
            cairn_end_row(scanner);
        scanner->row.has_keyed |= frame->kind != TUPLE && scanner->values > frame->values_before;
        cairn_end_record(scanner, frame);
        scanner->lesson.eventful |= --scanner->depth < scanner->lesson.depth;
    }
}

/* ---- Lines ---- */

/* Not so #12, #N/A or #DIV/0!, which are cells. */
static bool starts_comment(struct scanner *scanner, const char *at)
{
    if (scanner->depth > 0 || scanner->markup || scanner->quoted)
        return false;
    bool after_value = scanner->row.value_count > 0 || scanner->row.has_keyed;
    bool apart = at[-1] == ' ' || (at[-1] == '\t' && is_space(at[1]));
    if (scanner->line_started ? !after_value || !apart : scanner->row.end.columns[COMMA] > 0)
        return false;
    struct word word;
    if (!in_word(at + 1) || cairn_read_word(&scanner->form, &word, at + 1) != CAIRN_OK)
        return at[1] != ',' && at[1] != ';';
    if (word.likeness >= DAMAGED)
        return true;
    char after = at[1 + word.text.size];
    bool error_cell = at[1] != lower_case(at[1]) && strchr("/!?", after);
    return !is_digit(at[1]) && !is_other_hex(word.likeness) && !error_cell &&
           !strchr(",;\t|", after);
}

static void take_quote(struct scanner *scanner, const char *at)
{
    struct layout layout = cairn_known_layout(&scanner->table);
    scanner->quoted = !scanner->quoted && (!scanner->markup || scanner->in_tag || scanner->depth);
    scanner->in_quoted_cell = scanner->quoted && scanner->depth == 0 && layout.columns > 1 &&
                              layout.delimiter != SPACE &&
                              (at[-1] == delimiters[layout.delimiter] || strchr("\"\r\n", at[-1]));
    scanner->row.breaks = 0;
}

static void end_line(struct scanner *scanner)
{
    if (scanner->in_quoted_cell) {
        scanner->pending = NULL;
        scanner->row.breaks++;
    } else if (scanner->depth == 0 && !scanner->in_html_row && !scanner->in_tag) {
        if (scanner->pending && scanner->pending->direct)
            scanner->block = scanner->pending;
        scanner->pending = NULL;
        cairn_end_row(scanner);
        if (!scanner->line_started)
            cairn_end_record(scanner, scanner->frames);
    }
    scanner->row.after_gap = true;
    scanner->quoted = scanner->line_started = scanner->in_quoted_cell;
    scanner->in_comment = scanner->dashed = false;
    scanner->line++;
}

static void take_delimiter(struct scanner *scanner, enum delimiter delimiter)
{
    struct row *row = &scanner->row;
    row->after_gap = true;
    /* Outside a table, a tab after a line's first key only lines its value up. */
    bool in_table = (scanner->table.rows > 0 && scanner->table.layout.delimiter == TAB) ||
                    (row->word_count > 0 && row->words[row->word_count - 1].place.columns[TAB] >
                                                row->words->place.columns[TAB]);
    if (delimiter != TAB || in_table)
        drop_key(scanner);
    if (scanner->quoted)
        return;
    top_frame(scanner)->current = NULL;
    /* A bar at the start of a line is a table's border. */
    if (in_row(scanner) && !scanner->in_html_row && (delimiter != BAR || scanner->line_started))
        row->end.columns[delimiter]++;
}

/* The bytes of an escape whose letters or digits must not join the word after it. */
static size_t escape_size(const char *at)
{
    size_t hex = strspn(at + 1 + (at[0] == '\\'), "0123456789abcdefABCDEF");
    size_t letters = at[0] == '&' ? strspn(at + 1, "#0123456789abcdefghijklmnopqrstuvwxyz") : 0;
    if (at[0] == '&')
        return letters > 0 && letters < 8 && at[1 + letters] == ';' ? letters + 2 : 1;
    if (at[0] == '%')
        return hex >= 2 && hex % 8 != 0 ? 3 : 1;
    if (at[0] == '\\')
        return at[1] == 'u' && hex >= 4 ? 6 : at[1] && strchr("\"\\nrtx", at[1]) ? 2 : 1;
    size_t size = at[1] == '[' ? 2 + strspn(at + 2, "0123456789;") : 0;
    return size > 0 && size < 32 && is_letter(at[size]) ? size + 1 : 1;
}

/* A no-break space, a byte-order mark, or a mark from U+2000 to U+2FFF. */
static const char *take_unicode(struct scanner *scanner, const char *at)
{
    static const char *const bars[] = {"\xe2\x94\x82", "\xe2\x94\x83", "\xe2\x95\x91"};
    for (size_t i = 0; i < sizeof bars / sizeof *bars; i++)
        if (strncmp(at, bars[i], 3) == 0)
            take_delimiter(scanner, BAR);
    scanner->row.after_gap = true;
    scanner->lesson.start = NULL;
    const char *end = at + 1;
    while (end < at + (*at == '\xc2' ? 2 : 3) && (*end & 0xc0) == 0x80)
        end++;
    /* Whatever looks back must not take its last bytes for letters. */
    if (strncmp(at, "\xe2\x80\xa6", 3) != 0)
        memset(scanner->text + (at - scanner->text), *at == '\xef' ? '\n' : ' ',
               (size_t)(end - at));
    return end;
}

static const char *take_mark(struct scanner *scanner, const char *at)
{
    const char *delimiter = memchr(delimiters, *at, sizeof delimiters);
    if (delimiter)
        take_delimiter(scanner, (enum delimiter)(delimiter - delimiters));
    switch (*at) {
    case ' ':
    case ':':
        scanner->row.after_gap = true;
        break;
    case '"':
        take_quote(scanner, at);
        break;
    case '\x1f': /* ASCII's separators of cells and rows */
        take_delimiter(scanner, TAB);
        break;
    case '\x1e':
        cairn_end_row(scanner);
        break;
    case '#':
        scanner->in_comment = starts_comment(scanner, at);
        break;
    case '-':
        if (!scanner->line_started && at[1] == ' ' && scanner->depth == 0) {
            scanner->dashed = true;
            cairn_end_record(scanner, scanner->frames);
        }
        break;
    case '[':
    case '{':
        if (!scanner->quoted)
            open_bracket(scanner, at);
        break;
    case ']':
    case '}':
        if (!scanner->quoted)
            close_bracket(scanner);
        break;
    case '(':
        if (!scanner->quoted &&
            (top_frame(scanner)->kind == LIST || top_frame(scanner)->in_parentheses))
            open_bracket(scanner, at);
        break;
    case ')':
        if (!scanner->quoted && top_frame(scanner)->in_parentheses)
            close_bracket(scanner);
        break;
    case '<':
        return cairn_open_tag(scanner, at);
    case '>':
        return cairn_close_tag(scanner, at);
    case '&':
        if (escape_size(at) == 1 || strncmp(at, "&amp;", 5) == 0)
            drop_key(scanner);
        return at + escape_size(at);
    case '%':
    case '\\':
    case '\033':
        return at + escape_size(at);
    default:
        break;
    }
    return *at & 0x80 ? take_unicode(scanner, at) : at + 1;
}

/* Whether the character that was just taken ends a line, or an item of a list, that has a value. */
static bool ends_lesson(struct scanner *scanner, char last)
{
    if ((last != '\n' && last != ',') || scanner->in_tag || scanner->lesson.value_count == 0)
        return false;
    return last == ',' ? top_frame(scanner)->kind == LIST && !scanner->quoted
                       : scanner->depth == 0 && scanner->row.word_count == 0;
}

const char *cairn_scan(struct scanner *scanner, const char *at, const char *limit)
{
    if (scanner->lesson.start == at)
        at = cairn_take_repeats(scanner, at, limit);
    while (at < limit && scanner->status == CAIRN_OK) {
        char first = *at;
        if (in_word(at)) {
            at = scan_word(scanner, at);
        } else if (first == '\n' || first == '\r') {
            if (first == '\r' || at[-1] != '\r')
                end_line(scanner);
            at++;
        } else if (first == '\0') {
            fail_here(scanner, CAIRN_INVALID, "the line has a NUL byte, so this is not text");
        } else {
            at = scanner->in_comment ? at + 1 : take_mark(scanner, at);
        }
        if (ends_lesson(scanner, first)) {
            cairn_end_lesson(scanner, at);
            at = cairn_take_repeats(scanner, at, limit);
        }
    }
    return at;
}

void cairn_end_scan(struct scanner *scanner)
{
    abandon_cell(scanner);
    scanner->extra_depth = 0;
    while (scanner->depth > 0)
        close_bracket(scanner);
    cairn_end_row(scanner);
    cairn_end_record(scanner, scanner->frames);
}
