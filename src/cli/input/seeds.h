/* Seed files. Any fault ends the program, with the line's number. */
#ifndef CAIRN_CLI_INPUT_SEEDS_H
#define CAIRN_CLI_INPUT_SEEDS_H

#include <cairn/function.h>

/* Gives `take` each seed in the file, which has at least one. The path "-" is stdin. */
typedef void seed_taker(void *context, const uint8_t *seed);
void read_seeds(const char *path, const cairn_function *f, seed_taker *take, void *context);

/* Reads a file that must hold exactly one seed. */
void read_only_seed(uint8_t *seed, const char *path, const cairn_function *f);

#endif
