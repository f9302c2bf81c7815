/* Progress and time left, on a terminal, once work has taken a second. */
#ifndef CAIRN_CLI_OUTPUT_PROGRESS_H
#define CAIRN_CLI_OUTPUT_PROGRESS_H

#include <cairn/function.h>

/* Starts a stage of `total` units, which add_progress counts. A NULL label shows nothing. */
void start_progress(const char *label, uint64_t total);
void add_progress(uint64_t units);

/* Starts a stage whose units are the hashes of `f`. */
void start_hash_progress(const char *label, uint64_t hashes, cairn_function *f);

/* For work that an earlier run began. Its `earlier` units count towards the percentage, but not
 * towards the speed, and are not part of the stage's total. */
void resume_progress(uint64_t earlier);

/* From now on, work of a minute or more gets a line each hour when stderr is not a terminal. */
void log_long_work(void);

/* Takes the line away, until the next update. */
void clear_progress(void);

#endif
