/* The general framework on the toy, measured round by round. */
#ifndef CAIRN_TESTS_ROUNDS_H
#define CAIRN_TESTS_ROUNDS_H

#include "support/toy.h"

enum {
    ROUNDS_ORDER = 12
};

struct rounds {
    struct toy toy;
    cairn_framework framework;
    uint64_t slots[CAIRN_FRAMEWORK_SIZE(1, ROUNDS_ORDER)];
    /* Of the latest round: */
    unsigned stored; /* at its start */
    uint64_t hashes;
    uint8_t value[8];
};

static inline void rounds_init(struct rounds *rounds, cairn_schedule schedule, uint64_t length)
{
    memset(rounds, 0, sizeof *rounds);
    toy_init(&rounds->toy, JUMPS);
    assert_ok(cairn_framework_init(&rounds->framework, (uint8_t *)rounds->slots,
                                   sizeof rounds->slots, &rounds->toy.f, schedule, toy_seed,
                                   length));
}

static inline cairn_status rounds_play(struct rounds *rounds)
{
    rounds->stored = 0;
    for (size_t i = 0; i < COUNT(rounds->slots); i++)
        rounds->stored += rounds->slots[i] != 0;
    cairn_status status = cairn_framework_round(&rounds->framework, rounds->value);
    rounds->hashes = toy_take(&rounds->toy);
    return status;
}

#endif
