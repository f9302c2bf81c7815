#include "text/names.h"

#include "function/name.h"
#include "function/span.h"

static char *skip_spaces(char *text)
{
    while (is_space(*text))
        text++;
    return text;
}

/* Moves the name down over its opening quote. Returns what follows it, or NULL if it never ends. */
static char *unquote(char *name)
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
    if (!quoted && strpbrk(start, "\"#"))
        return "a name with \" or # must stand in double quotes";
    (*rest)[strcspn(*rest, "#")] = '\0';
    return **rest ? NULL : "the line needs a name, a space and a value";
}

void write_name(FILE *file, const char *name)
{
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

void write_json_string(FILE *file, const char *text)
{
    fputc('"', file);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fputc('\\', file);
        fputc(*text, file);
    }
    fputc('"', file);
}
