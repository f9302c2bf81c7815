/* JSON, or one document a line. Commas and colons are not checked, and a document may be cut short:
 * every string and word is a key or a cell, so no slip can hide one. */
#include "base/hex.h"
#include "base/utf8.h"
#include "rows/words.h"

enum {
    ALIKE_OBJECTS = 3, /* the members that show an object to be a map of rows */
    ALIKE_CODES = MOST_CODES_IN_A_ROW + 1,
    LONG_MAP = LIMIT(256, 5),   /* members */
    LARGE_MAP = MOST_CELLS / 16 /* cells */
};

/* A list or an object that is open. The document itself is the first. */
struct container {
    char closer;
    bool in_row;   /* it is a row, or part of one */
    bool by_place; /* a list that is a row, so that its strings and numbers are its cells */
    uint32_t field;
    size_t first_cell;

    /* The value that is being read: */
    bool has_key;
    bool value_is_row;
    uint32_t value_field;
    size_t value_first_cell;

    size_t count;        /* of values so far */
    size_t numbered;     /* how many have a number for their key */
    size_t alike;        /* how many of them have a code in the same place */
    uint32_t first_code; /* the field of the first such code */
    char row_start;      /* in a map, how the members that are rows start; otherwise NUL */
};

struct json {
    size_t depth;
    struct container open[MOST_DEPTH];
};

/* ---- Maps and lists that show themselves late ---- */

/* The member that the field is in, of the outermost map in its row; or ROOT. */
static uint32_t member_with(const struct rows *rows, uint32_t field)
{
    uint32_t member = ROOT;
    for (; !field_at(rows, field)->is_row; field = field_at(rows, field)->parent)
        member = field_at(rows, field_at(rows, field)->parent)->map_code ? field : member;
    return member;
}

static bool is_like(const struct rows *rows, uint32_t map, uint32_t field, uint32_t other)
{
    bool direct = field_at(rows, field)->parent == map;
    return direct == (field_at(rows, other)->parent == map) &&
           (direct || span_equals(field_at(rows, field)->key, field_at(rows, other)->key));
}

static bool is_code_or_blank(struct rows *rows, struct span text)
{
    return text.size == 0 || span_is(text, "null") || has_code(rows, text, PART_OF_CODE);
}

/* If the member is like the others, its cells get the fields of the map's rows. */
static void give_member(struct rows *rows, uint32_t member, struct cell *cells, size_t count)
{
    uint32_t map = field_at(rows, member)->parent;
    struct cell key = CELL(field_at(rows, member)->key, cells->line, ROOT);
    bool alike = span_is_digits(key.text);
    for (size_t i = 0; i < count && !alike; i++)
        alike = is_like(rows, map, cells[i].field, field_at(rows, map)->map_code) &&
                (cells[i].field != member || is_code_or_blank(rows, cells[i].text));
    for (size_t i = 0; i < count && alike; i++)
        cells[i].field = cairn_move_field(rows, cells[i].field, member, cairn_item_of(rows, map));
    give_cells(rows, cells, count);
    if (alike && key.text.size > 0) {
        key.field =
            cairn_keep_field(rows, cairn_child(rows, cairn_item_of(rows, map), NO_KEY, KEY_PLACE));
        give_data(rows, &key, 1, true);
    }
}

/* Gives each member of a map as a row, and then all other cells from `first` on as one. */
static void give_maps(struct rows *rows, size_t first)
{
    struct cell *cells = rows->cells;
    size_t others = first;
    cairn_copy_cells(rows);
    for (size_t i = first, end; i < rows->cell_count && rows->status == CAIRN_OK; i = end) {
        uint32_t member = member_with(rows, cells[i].field);
        for (end = i + 1;
             member && end < rows->cell_count && member_with(rows, cells[end].field) == member;)
            end++;
        if (member) {
            give_member(rows, member, cells + i, end - i);
        } else {
            struct cell other = cells[i];
            cells[i] = cells[others];
            cells[others++] = other;
        }
    }
    give_cells(rows, cells + first, others - first);
    cairn_free_cells(rows, first);
}

/* Counts the value that has just ended, if it is like the others. A short map is given with the
 * document, since it may turn out to be only a member of another. */
static void compare_value(struct rows *rows, struct container *top)
{
    const struct cell *cell = rows->cells + top->value_first_cell;
    const struct cell *end = rows->cells + rows->cell_count;
    while (cell < end && !has_code(rows, cell->text, WHOLE_CODE))
        cell++;
    if (cell < end && top->alike > 0 && is_like(rows, top->field, cell->field, top->first_code)) {
        top->alike++;
    } else if (cell < end && top->alike <= 1) {
        top->first_code = cell->field;
        top->alike = 1;
    }
    bool direct = field_at(rows, top->first_code)->parent == top->field;
    bool is_map =
        (top->alike >= (direct ? ALIKE_CODES : ALIKE_OBJECTS) && 2 * top->alike > top->count) ||
        (top->alike > 0 && 2 * top->numbered > top->count);
    field_at(rows, top->field)->map_code = is_map ? top->first_code : ROOT;
    bool is_long = top->count >= LONG_MAP || rows->cell_count - top->first_cell >= LARGE_MAP;
    if (is_map && (top->by_place || is_long)) {
        give_maps(rows, top->first_cell);
        top->row_start = direct ? '"' : '{';
        top->by_place = false;
    }
}

/* ---- Values ---- */

/* A number, or a code, tells rows apart and names no field. A number over a string or an object is
 * only counted, as it may be one field's key among others. */
static bool is_id(struct rows *rows, struct container *top, struct span key, char start)
{
    bool is_number = !top->in_row && span_is_digits(key);
    top->numbered += is_number;
    if (is_number)
        return start == '[';
    size_t size = key.size;
    return size >= LONG_HEX_RUN && cairn_find_code(rows, &key) == WHOLE_CODE && key.size == size;
}

/* `start` is the first character of the key's value. */
static void take_key(struct rows *rows, struct container *top, struct span key, char start)
{
    top->has_key = true;
    top->value_first_cell = rows->cell_count;
    uint32_t previous = top->count > 0 && !top->value_is_row ? top->value_field : ROOT;
    top->value_is_row = start == top->row_start || is_id(rows, top, key, start);
    if (top->value_is_row) {
        top->value_field = cairn_item_of(rows, top->field);
        uint32_t field = cairn_child(rows, top->value_field, NO_KEY, KEY_PLACE);
        add_cell(rows, CELL(key, rows->line, field));
        return;
    }
    top->value_field = cairn_child(rows, top->field, key, 0);
    /* A key that needs escapes is not spelled as it is. */
    if (span_has(key, '"') || span_has(key, '\\') || span_has(key, '\n') ||
        is_passing(field_at(rows, top->value_field)))
        return;
    if (previous != ROOT)
        field_at(rows, previous)->next_sibling = top->value_field;
    else
        field_at(rows, top->field)->first_child = top->value_field;
}

/* The strings of a short list in a row are cells of that row. Those of a longer one are rows. */
static void start_string_in_row(struct rows *rows, struct container *top)
{
    uint32_t item = cairn_item_of(rows, top->field);
    top->value_field = cairn_place_in_list(rows, item, top->count + 1);
    top->value_is_row = top->count >= MOST_CODES_IN_A_ROW || rows->sink.is_eager;
    if (!top->value_is_row || rows->cell_count == top->first_cell)
        return;
    for (struct cell *cell = rows->cells + top->first_cell; cell < rows->cells + rows->cell_count;
         cell++) {
        cell->field = item;
        give_cells(rows, cell, 1);
    }
    cairn_free_cells(rows, top->value_first_cell = top->first_cell);
}

/* In a list, or at the top. Numbers among the strings of a list are a field of their own. */
static void start_item(struct rows *rows, struct container *top, char start)
{
    top->value_first_cell = rows->cell_count;
    top->value_is_row = !top->by_place || start == '{' || start == '[';
    if (!top->closer)
        top->value_field = ROOT;
    else if (!top->value_is_row)
        top->value_field =
            cairn_column_of(rows, top->field, NO_KEY, (int32_t)top->count + 1, top->count + 1);
    else if (is_digit(start) || start == '-')
        top->value_field = cairn_child(rows, top->field, NO_KEY, STRAY_PLACE);
    else if (top->in_row && start != '{' && start != '[')
        start_string_in_row(rows, top);
    else
        top->value_field = cairn_item_of(rows, top->field);
}

static inline void end_value(struct rows *rows, struct container *top)
{
    top->has_key = false;
    top->count++;
    if (!top->closer && !rows->dialect.one_a_line)
        give_maps(rows, top->value_first_cell);
    else if (top->value_is_row)
        end_row(rows, top->value_first_cell);
    else if (top->by_place ? top->alike + 2 >= top->count : !top->in_row && !top->row_start)
        compare_value(rows, top);
}

static void open_container(struct rows *rows, struct json *json, char opener)
{
    struct container *top = &json->open[json->depth];
    if (top->closer != '}')
        start_item(rows, top, opener);
    if (json->depth + 1 == MOST_DEPTH || (top->closer == '}' && !top->has_key)) {
        cairn_refuse(rows, CAIRN_INVALID,
                     json->depth + 1 == MOST_DEPTH
                         ? "the limit of 255 brackets inside each other is reached"
                         : "this JSON lacks a key; the format 'text' reads it loosely");
        return;
    }
    bool is_row = top->value_is_row && (top->closer || rows->dialect.one_a_line);
    json->open[++json->depth] = (struct container){.closer = opener == '{' ? '}' : ']',
                                                   .in_row = is_row || top->in_row,
                                                   .by_place = is_row && opener == '[',
                                                   .field = top->value_field,
                                                   .first_cell = rows->cell_count};
}

static void close_container(struct rows *rows, struct json *json)
{
    const struct container *top = &json->open[json->depth];
    if (top->has_key && top->value_is_row)
        end_row(rows, top->value_first_cell);
    end_value(rows, &json->open[--json->depth]);
}

/* ---- Strings ---- */

static uint32_t unit_at(struct span text)
{
    uint8_t bytes[2];
    bool sound = text.size >= 6 && span_starts(text, "\\u") && decode_hex(bytes, text.text + 2, 2);
    return sound ? (uint32_t)bytes[0] << 8 | bytes[1] : UINT32_MAX;
}

static void unescape(struct span *text)
{
    static const char letters[] = "bfnrt";
    static const char meanings[] = "\b\f\n\r\t";
    char *to = (char *)text->text;
    for (struct span rest = *text; rest.size > 0;) {
        uint32_t point = unit_at(rest);
        if (point != UINT32_MAX) {
            rest = span_after(rest, 6);
            if (point >> 10 == 0x36 && unit_at(rest) >> 10 == 0x37) {
                point = 0x10000 + ((point & 0x3ff) << 10 | (unit_at(rest) & 0x3ff));
                rest = span_after(rest, 6);
            }
            to = put_utf8(to, point);
            continue;
        }
        bool escaped = *rest.text == '\\' && rest.size > 1;
        const char *letter = escaped ? strchr(letters, rest.text[1]) : NULL;
        *to++ = *(letter ? &meanings[letter - letters] : &rest.text[escaped]);
        rest = span_after(rest, 1 + (size_t)escaped);
    }
    text->size = (size_t)(to - text->text);
}

static inline bool ends_word(char c)
{
    return c == ',' || c == '}' || c == ']' || c == ':' || c == '"' || c == '{' || c == '[' ||
           (uint8_t)c <= ' ';
}

/* Takes the string or word at `at`, and returns its end; NULL if more must come. */
static inline char *take_text(struct rows *rows, struct container *top, char *at,
                              const struct input *input)
{
    bool quoted = *at == '"';
    bool escaped = false;
    char *end = at + 1;
    if (quoted)
        while (*(end = find_either(end, '"', '\\')) == '\\')
            end += end[1] == '\n' ? 1 : 2, escaped = true;
    else
        while (!ends_word(*end))
            end++;
    struct span text = {at + quoted, (size_t)(end - at - quoted)};
    end += quoted && *end == '"';
    bool is_key = top->closer == '}' && !top->has_key;
    const char *next = end + (is_key && *end == ':');
    while (is_key && next < input->end && (*next == ':' || is_space(*next)))
        next++;
    if (next >= input->end && !input->ended)
        return NULL;
    if (escaped)
        unescape(&text);
    if (is_key) {
        take_key(rows, top, text, *next);
        return end + (*end == ':');
    }
    if (top->closer != '}')
        start_item(rows, top, *at);
    add_cell(rows, CELL(text, rows->line, top->value_field));
    end_value(rows, top);
    return end + (*end == ',');
}

/* Keys are short, so this is quicker than a call of memcmp. */
static inline bool starts_with_key(const char *at, struct span key)
{
    size_t same = 0;
    while (same < key.size && at[1 + same] == key.text[same])
        same++;
    return *at == '"' && same == key.size && memcmp(at + 1 + same, "\":", 2) == 0;
}

/* In a row, a key is nearly always the one that came there last time, and its value a plain string
 * or number. Takes such members, and returns their end. */
static inline char *take_usual_members(struct rows *rows, struct container *top, char *at,
                                       const char *end)
{
    const struct field *fields = rows->fields.all;
    struct cell *cell = rows->cells + rows->cell_count;
    uint32_t field =
        top->count > 0 ? fields[top->value_field].next_sibling : fields[top->field].first_child;
    for (; field != ROOT && cell < rows->cells + MOST_CELLS; field = fields[field].next_sibling) {
        struct span key = fields[field].key;
        if (end - at < (ptrdiff_t)key.size + 4 || !starts_with_key(at, key))
            break;
        char *value = at + key.size + 3;
        value += *value == ' ';
        bool quoted = *value == '"';
        char *after = quoted ? find_either(++value, '"', '\\') : value;
        while (!quoted && (uint8_t)(*after - '-') <= '9' - '-')
            after++;
        if (quoted ? *after != '"' : !is_digit(*value) || (*after != ',' && *after != '}'))
            break;
        *cell++ = CELL(((struct span){value, (size_t)(after - value)}), rows->line, field);
        top->value_field = field;
        at = after + quoted;
        at += *at == ',';
        at += *at == ' ';
    }
    top->count += (size_t)(cell - rows->cells) - rows->cell_count;
    rows->cell_count = (size_t)(cell - rows->cells);
    return at;
}

/* Goes on through whole rows of such members, while one object follows another. */
static char *take_usual_rows(struct rows *rows, struct json *json, char *at, const char *end)
{
    struct container *top = &json->open[json->depth];
    bool in_list = top[-1].value_is_row && top[-1].closer != '}';
    for (at = take_usual_members(rows, top, at, end);
         in_list && *at == '}' && rows->status == CAIRN_OK;) {
        char *next = at + 1 + (at[1] == ',');
        bool ends_line = *next == '\n';
        next += ends_line || *next == ' ';
        if (next >= end || *next != '{')
            break;
        end_row(rows, top->first_cell);
        rows->line += ends_line;
        top[-1].count++;
        top->count = 0;
        at = take_usual_members(rows, top, next + 1, end);
    }
    return at;
}

static char *take_comment(struct rows *rows, char *at, const struct input *input)
{
    char *end = find_either(at, '\n', '\n');
    if (end == input->end)
        return NULL;
    cairn_give_comment(rows, (struct span){at, (size_t)(end - at)});
    return end;
}

static void read_json(struct rows *rows, void *state, struct input *input)
{
    struct json *json = state;
    for (char *at = input->at; at && rows->status == CAIRN_OK && (input->at = at) < input->end;) {
        struct container *top = &json->open[json->depth];
        if (*at == '"') {
            bool usual = top->closer == '}' && top->in_row && !top->has_key && !top->value_is_row;
            at = usual ? take_usual_rows(rows, json, at, input->end) : at;
            at = at == input->at ? take_text(rows, top, at, input) : at;
        } else if (*at == '{' || *at == '[') {
            open_container(rows, json, *at++);
        } else if (*at == top->closer) {
            close_container(rows, json);
            at++;
        } else if (ends_word(*at)) {
            rows->line += *at++ == '\n';
        } else {
            at = *at == '#' || *at == '/' ? take_comment(rows, at, input)
                                          : take_text(rows, top, at, input);
        }
    }
    while (input->ended && json->depth > 0)
        close_container(rows, json);
}

const struct format cairn_json_format = {"json", sizeof(struct json), read_json, NULL};
