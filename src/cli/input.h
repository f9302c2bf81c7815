/* Reading histories and operands. Any fault ends the program, with the line's number. */
#ifndef CAIRN_CLI_INPUT_H
#define CAIRN_CLI_INPUT_H

#include <cairn/history.h>

/* Turns a terminal's echo off until show_typing, or ends the program if it cannot. */
void hide_typing(int descriptor);

/* The name for messages. The path "-" is stdin. */
const char *input_name(const char *path);

int open_input(const char *path);

/* Gives `feed` the bytes of a file as they come, until it fails or they end. */
typedef cairn_status feeder(void *context, const void *bytes, size_t size);
cairn_status feed_input(const char *path, feeder *feed, void *context);

/* Gives the library's message, as one about the named input. */
void explain_input(const char *name);

/* Gives `take` the values of a file in batches. For a long list of
 * values, the later calls come from a second thread. */
typedef void value_taker(void *context, const cairn_reading *reading);
void read_values(const char *path, const cairn_function *f, value_taker *take, void *context);

/* The operand itself, or for "-" the one line of stdin that is not blank or a comment. */
const char *operand_text(const char *operand);

/* For an operand that was refused: if it names a file, says so. It never suggests pasting the
 * file into the command line, as it may hold secrets. */
void hint_if_file(const char *operand);

#endif
