#include "cli/verifier/names.h"

#include <cairn/function.h>

#include "base/json.h"
#include "base/printable.h"
#include "base/span.h"
#include "base/utf8.h"

enum {
    ESCAPED_NAME_SIZE = ESCAPE_SIZE * LONGEST_NAME + 1
};

static bool needs_escapes(const char *name)
{
    for (const char *at = name; *at && at - name < LONGEST_NAME; at++) {
        uint32_t point;
        if (read_printable(&point, at) > 0 && alters_layout(point))
            return true;
    }
    return false;
}

static char *skip_spaces(char *text)
{
    while (is_space(*text))
        text++;
    return text;
}

char *unquote(char *name)
{
    char *to = name;
    for (char *from = name + 1; *from; from++) {
        if (*from == '"' && *++from != '"') {
            *to = '\0';
            return from;
        }
        *to++ = *from;
    }
    *to = '\0';
    return NULL;
}

/* Turns the word u"..." into its name. Returns false if it is faulty, or had no need of escapes. */
static bool unescape(char *word)
{
    char name[LONGEST_NAME + 4];
    char *to = name;
    const char *from = word + 2;
    while (*from && *from != '"' && to - name < LONGEST_NAME) {
        uint8_t bytes[2];
        if (*from != '\\') {
            *to++ = *from++;
            continue;
        }
        if (strnlen(from, ESCAPE_SIZE) < ESCAPE_SIZE || from[1] != 'u' ||
            cairn_hex_decode(bytes, from + 2, sizeof bytes) != CAIRN_OK || !(bytes[0] | bytes[1]))
            return false;
        to = put_utf8(to, (uint32_t)bytes[0] << 8 | bytes[1]);
        from += ESCAPE_SIZE;
    }
    *to = '\0';
    if (strcmp(from, "\"") != 0 || !needs_escapes(name))
        return false;
    stpcpy(word, name);
    return true;
}

const char *split_named_line(char **name, char **rest, char *line)
{
    char *start = skip_spaces(line);
    *name = *start && *start != '#' ? start : NULL;
    if (!*name)
        return NULL;
    bool quoted = *start == '"';
    char *end = quoted ? unquote(start) : start + strcspn(start, " \t");
    if (!end)
        return "the name's closing quote is missing";
    if (*end && !is_space(*end))
        return "a space must follow the name's closing quote";
    *rest = skip_spaces(end);
    *end = '\0';
    if (!quoted && strncmp(start, "u\"", 2) == 0) {
        if (!unescape(start))
            return "a name in u\"...\" must be written as 'cairn list' shows it";
    } else if (!quoted && strpbrk(start, "\"#")) {
        return "a name with \" or # must stand in double quotes";
    }
    (*rest)[strcspn(*rest, "#")] = '\0';
    return **rest ? NULL : "the line needs a name, a space and a value";
}

void write_name(FILE *file, const char *name)
{
    if (needs_escapes(name)) {
        char shown[ESCAPED_NAME_SIZE];
        fprintf(file, "u\"%s\"", escape_text(shown, sizeof shown, name, " \"\\"));
        return;
    }
    const char *quote = strpbrk(name, " \"#") ? "\"" : "";
    fputs(*name ? quote : "?", file);
    for (const char *at = name; *at && at - name < LONGEST_NAME;) {
        size_t size = printable_size(at);
        if (*at == '"')
            fputc('"', file);
        fwrite(size ? at : "?", 1, size ? size : 1, file);
        at += size ? size : 1;
    }
    fputs(quote, file);
}

void write_json_string(FILE *file, const char *name)
{
    char json[JSON_STRING_SIZE(LONGEST_NAME)];
    char cut[LONGEST_NAME + 1];
    snprintf(cut, sizeof cut, "%s", name);
    cairn_json_string(json, cut);
    fputs(json, file);
}
