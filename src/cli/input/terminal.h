/* The terminal: its echo, and the signals that end the program. */
#ifndef CAIRN_CLI_INPUT_TERMINAL_H
#define CAIRN_CLI_INPUT_TERMINAL_H

#include <stdbool.h>

/* The handler runs once, so raising the signal there ends the program. A signal that was ignored
 * when the program started, as in a background job or under nohup, stays ignored. */
void catch_signal_once(int number, void (*handler)(int));

/* Turns a terminal's echo off, until show_typing or the end of the program. Returns false, with
 * errno set, if it cannot. */
bool try_hide_typing(int descriptor);

/* Does nothing unless typing is hidden. Safe in a signal handler. */
void show_typing(void);

#endif
