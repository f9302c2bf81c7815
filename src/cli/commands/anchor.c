#include <cairn/bulk.h>
#include <stdlib.h>
#include <string.h>

#include "cli/input/seeds.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

enum {
    SEEDS_AT_ONCE = 4096
};

struct chains {
    cairn_function *f;
    uint64_t length;
    uint8_t *values;
    size_t count;
};

static void print_anchors(struct chains *chains)
{
    cairn_function *f = chains->f;
    start_hash_progress("hashing", chains->count * chains->length, f);
    check(cairn_advance_many(f, chains->values, chains->count, 0, chains->length));
    for (size_t i = 0; i < chains->count; i++) {
        cairn_link anchor = make_link(f, chains->values + i * f->width, chains->length);
        print_link(&anchor);
    }
    chains->count = 0;
}

static void take_seed(void *context, const uint8_t *seed)
{
    struct chains *chains = context;
    memcpy(chains->values + chains->count * chains->f->width, seed, chains->f->width);
    if (++chains->count == SEEDS_AT_ONCE)
        print_anchors(chains);
}

int run_anchor(const struct arguments *arguments)
{
    struct chains chains = {.length = number_option(arguments, LENGTH, 1, 0)};
    chains.f = function_option(arguments);
    chains.values = allocate(SEEDS_AT_ONCE * chains.f->width);
    read_seeds(arguments->given[SEED_FILE], chains.f, take_seed, &chains);
    print_anchors(&chains);
    free(chains.values);
    cairn_function_close(chains.f);
    return EXIT_DONE;
}
