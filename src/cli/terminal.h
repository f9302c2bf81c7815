/* Keeping a typed secret off the screen. */
#ifndef CAIRN_CLI_TERMINAL_H
#define CAIRN_CLI_TERMINAL_H

/* Turns a terminal's echo off, until show_typing or the end of the program. */
void hide_typing(int descriptor);

/* Does nothing unless typing is hidden. */
void show_typing(void);

#endif
