#include "cli/verifier/batch.h"

#include <cairn/otp.h>

#include "base/hex.h"
#include "cli/verifier/names.h"

#define SEPARATORS ",;\t"

/* Whether some chain could take its value. */
static bool is_sound(struct named_value request)
{
    if (!request.name || request.problem)
        return false;
    struct span digits = span_hex_digits(span_of(request.value));
    cairn_link link;
    cairn_otp_response response;
    return (digits.size > 0 && hex_run(digits) == digits.size) ||
           cairn_link_parse(&link, request.value, NULL) == CAIRN_OK ||
           cairn_otp_parse_response(&response, request.value) == CAIRN_OK;
}

/* The first of `wanted` that is outside quotes, or NUL. */
static char first_unquoted(const char *line, const char *wanted)
{
    for (bool quoted = false; *line; line++) {
        quoted ^= *line == '"';
        if (!quoted && strchr(wanted, *line))
            break;
    }
    return *line;
}

/* As in sha256,bytes=16:9:HEX, where the comma does not end the cell. */
static bool starts_option(const char *text)
{
    const char *end = text;
    while (is_letter(*end))
        end++;
    return end > text && *end == '=';
}

/* Cuts a cell off `*rest`, which is NULL after the last. Returns NULL if its quotes are faulty. */
static char *take_cell(char **rest, char separator, bool may_be_link)
{
    char *cell = *rest + strspn(*rest, " ");
    char *end = cell;
    bool quoted = *cell == '"';
    if (quoted) {
        end = unquote(cell);
        if (!end)
            return NULL;
        end += strspn(end, " ");
    } else {
        while (*end && *end != '"' &&
               (*end != separator || (may_be_link && *end == ',' && starts_option(end + 1))))
            end++;
    }
    if (*end && *end != separator)
        return NULL;
    *rest = *end ? end + 1 : NULL;
    while (!quoted && end > cell && end[-1] == ' ')
        end--;
    *end = '\0';
    return cell;
}

static struct named_value read_row(const struct columns *columns, char *copy, const char *line)
{
    struct named_value row = {.name = stpcpy(copy, line)};
    for (size_t i = 0; copy && !row.problem; i++) {
        char *cell = take_cell(&copy, columns->separator, i != columns->name);
        if (!cell)
            row.problem = "a cell with \" must stand in double quotes, with its own doubled";
        else if (i == columns->name)
            row.name = cell;
        else if (i == columns->value)
            row.value = cell;
        else if (i >= columns->count && *cell)
            row.problem = "the row has too many cells; a header on the first line must name "
                          "them, as in name,value,note";
    }
    if (!row.problem && !(*row.name && row.value && *row.value))
        row.problem = "the row needs a name and a value";
    return row;
}

static struct named_value read_plain(char *copy, const char *line)
{
    struct named_value plain = {0};
    stpcpy(copy, line);
    plain.problem = split_named_line(&plain.name, &plain.value, copy);
    return plain;
}

struct named_value read_request(const struct columns *columns, char *copy, const char *line)
{
    struct named_value plain = read_plain(copy, line);
    if (!plain.name)
        return plain;
    /* A row is never read in a second way, or its value could bring a name of its own. */
    if (columns->separator && (strchr(line, columns->separator) || !is_sound(plain))) {
        bool is_empty = !line[strspn(line, (char[]){columns->separator, ' ', '\0'})];
        return is_empty ? (struct named_value){0} : read_row(columns, copy, line);
    }
    /* NAME VALUE comes first, since a name may hold commas. A space ends the name, or else the
     * value "x,HEX" for bob would speak for the name "bob x". */
    line += strspn(line, " \t");
    struct columns pair = {first_unquoted(line, " " SEPARATORS), 2, 0, 1};
    if (!pair.separator || pair.separator == ' ' || is_sound(plain))
        return plain;
    struct named_value row = read_row(&pair, copy, line);
    return plain.problem || is_sound(row) ? row : read_plain(copy, line);
}

/* Each list has its best word first. */
static const char name_headings[] = "name username user account login holder device id";
static const char lesser_name_headings[] = "owner person customer client member email";
static const char *const value_headings[] = {
    [BATCH_OF_LINKS] = "link anchor value hash",
    [BATCH_OF_VALUES] = "value password otp response token link hash",
};

struct choice {
    size_t column;
    size_t score; /* 0 until a heading fits */
    bool is_ambiguous;
};

/* A heading fits by its last word, as "Device name" does, but less well than that word alone. */
static void consider(struct choice *choice, const char *words, const char *heading, size_t column)
{
    const char *last = heading + strlen(heading);
    while (last > heading && is_letter(last[-1]))
        last--;
    for (struct span rest = span_of(words); rest.size > 0;) {
        size_t score = rest.size + (last == heading ? strlen(words) : 0);
        struct span word = span_cut(&rest, ' ');
        if (span_equals_in_any_case(span_of(last), word) && score >= choice->score)
            *choice = (struct choice){column, score, score == choice->score};
    }
}

bool read_header(struct columns *columns, char *scratch, const char *line, enum batch_kind kind)
{
    char separator = first_unquoted(line, first_unquoted(line, "\t") ? "\t" : SEPARATORS);
    struct named_value request = read_request(&(struct columns){0}, scratch, line);
    if (!separator || !request.name || is_sound(request))
        return false;
    struct choice name = {0};
    struct choice lesser_name = {0};
    struct choice value = {0};
    size_t count = 0;
    for (char *rest = memcpy(scratch, line, strlen(line) + 1); rest; count++) {
        const char *heading = take_cell(&rest, separator, false);
        if (!heading)
            return false;
        consider(&name, name_headings, heading, count);
        consider(&lesser_name, lesser_name_headings, heading, count);
        consider(&value, value_headings[kind], heading, count);
    }
    /* Among values, two cells such as bob,otp are a request. */
    if (count == 2 && !name.score && (kind == BATCH_OF_LINKS || lesser_name.score))
        name = (struct choice){.column = 1 - value.column, .score = 1};
    if (!name.score || !value.score || name.is_ambiguous || value.is_ambiguous)
        return false;
    *columns = (struct columns){separator, count, name.column, value.column};
    return true;
}

/* A stranger picks the name and the value, but not the encoding, and neither may hold a tab. */
const char *why_a_request(const char *line, bool is_utf16)
{
    if (first_unquoted(line, " "))
        return "it has a space outside double quotes";
    if (span_count(span_of(line), '\t') == 1 && !is_utf16)
        return "a name, one tab and a value make a request; use commas in a table of two columns";
    return NULL;
}
