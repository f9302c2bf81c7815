/* Names on lines and in JSON. */
#ifndef CAIRN_CLI_VERIFIER_NAMES_H
#define CAIRN_CLI_VERIFIER_NAMES_H

#include <stdbool.h>
#include <stdio.h>

/* Moves a name down over its opening quote. Returns what follows it, or NULL if it never ends. */
char *unquote(char *name);

/* Splits `NAME REST` in place. A name with a space, " or # stands in double quotes, with " doubled.
 * Any name is also read as write_name writes it. Returns NULL or what is wrong. `*name` is NULL for
 * a line that is blank or a comment. */
const char *split_named_line(char **name, char **rest, char *line);

/* Writes a name so that split_named_line reads it back. A character that no name may hold is shown
 * as ?, and so is an empty name.
 *
 * A name that would alter the layout is written u"...", with \uXXXX for those characters and for
 * each space, " and \. That is one word, and no other name is written like it. */
void write_name(FILE *file, const char *name);

/* A name that is too long is cut. */
void write_json_string(FILE *file, const char *name);

#endif
