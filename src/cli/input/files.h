/* Reading files and stdin. Any fault ends the program. */
#ifndef CAIRN_CLI_INPUT_FILES_H
#define CAIRN_CLI_INPUT_FILES_H

#include <cairn/history.h>

#include "platform/lines.h"

enum {
    LONGEST_LINE = 64 << 10
};

/* Turns a terminal's echo off until show_typing, or ends the program if it cannot. */
void hide_typing(int descriptor);

/* The name for messages. The path "-" is stdin. */
const char *input_name(const char *path);

int open_input(const char *path);

/* The same, and on a terminal it says what to type. */
int open_values(const char *path);

/* Takes what has come, and returns its size; 0 is the end. */
size_t read_input(int descriptor, const char *path, void *bytes, size_t size);

/* The caller closes them with cairn_close_lines. */
struct lines *open_lines(int descriptor);

/* Gives the audit the bytes of a file as they come, until it fails or they end. */
cairn_status feed_input(cairn_audit *audit, const char *path);

/* Gives the library's message, as one about the named input. */
void explain_input(const char *name);

#endif
