/* A known chain, and a fresh path for its file. */
#ifndef CAIRN_TESTS_FIXTURE_H
#define CAIRN_TESTS_FIXTURE_H

#include <cairn/chain.h>

#include "support/support.h"

enum {
    LENGTH = 1000,
    WIDTH = 32,
    FILE_SIZE = 8192
};

extern char chain_path[];
extern cairn_chain_options options;

int set_up(void **state);
int tear_down(void **state);

/* Changes the known chain to one of another function of the same width. */
void use_function(const char *name);

const uint8_t *value_at(uint64_t position);
cairn_link link_at(uint64_t position);

cairn_chain *make_chain(void);
cairn_chain *open_chain(void);
cairn_chain_info describe(cairn_chain *chain);

/* Releases a value, asserts that it is on the chain, and returns its position. */
uint64_t next_position(cairn_chain *chain);

size_t read_file(const char *name, uint8_t bytes[FILE_SIZE]);
void write_file(const uint8_t *bytes, size_t size);

#endif
