/* Progress and time left, on a terminal, once work has taken a second. */
#ifndef CAIRN_CLI_PROGRESS_H
#define CAIRN_CLI_PROGRESS_H

#include <cairn/function.h>

/* Starts a stage of `total` units, which add_progress counts. A NULL label shows nothing. */
void start_progress(const char *label, uint64_t total);
void add_progress(uint64_t units);

/* Starts a stage whose units are the hashes of `f`. */
void watch_progress(const char *label, uint64_t hashes, cairn_function *f);

/* Takes the line away, until the next update. */
void clear_progress(void);

#endif
