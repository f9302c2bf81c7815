/* What the holder's commands share. */
#ifndef CAIRN_CLI_CHAIN_FILE_H
#define CAIRN_CLI_CHAIN_FILE_H

#include <cairn/chain.h>

#include "cli/usage/arguments.h"

/* Opens the first operand, a finished chain, and calls inspect_chain. */
cairn_chain *open_chain(const struct arguments *arguments, cairn_chain_info *info);

/* Fills `info`, and warns if the file was damaged or other users can get at it. */
void inspect_chain(cairn_chain *chain, cairn_chain_info *info, const char *path);

/* The first operand, which must not be "-". */
const char *chain_path(const struct arguments *arguments);

/* From now on, says on stderr when the command waits for the file's lock, or has long work. */
void report_waits(const char *path);

uint64_t percent_set_up(const cairn_chain_info *info);

/* Warns if under 1% of the values are left. */
void warn_if_low(cairn_chain *chain, const char *path);

#endif
