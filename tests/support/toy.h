/* f(x) = x + 1 from the seed 1, so a value tells its position and an empty slot is 0. It counts its
 * hashes, insists on being told the right position, and fails when asked to. */
#ifndef CAIRN_TESTS_TOY_H
#define CAIRN_TESTS_TOY_H

#include "support/support.h"

enum hooks {
    STEP_ONLY,
    JUMPS,
    JUMPS_AND_LANES
};

struct toy {
    cairn_function f;
    uint64_t hashes;
    uint64_t fail_after; /* this many hashes */
};

extern const uint8_t *const toy_seed;

void toy_init(struct toy *toy, enum hooks hooks);
uint64_t toy_position(const uint8_t *value);

/* The hashes since this was last asked. */
uint64_t toy_take(struct toy *toy);

/* An in-place pebbler on the toy. Guard words stand on both sides of exactly the slots it needs. */
struct rig {
    struct toy toy;
    cairn_pebbler pebbler;
    uint64_t memory[CAIRN_MAX_ORDER + 3];
    unsigned slot_count;
};

void rig_init(struct rig *rig, enum hooks hooks, cairn_schedule schedule, uint64_t length);

/* The same, with set-up done and its hashes taken. */
void rig_ready(struct rig *rig, enum hooks hooks, cairn_schedule schedule, uint64_t length);

/* Counts the pebbles, and asserts that they are unspent and within len(remaining) slots. */
unsigned rig_pebbles(const struct rig *rig);

/* Releases a value, asserts that it is the right one, and returns the hashes taken. */
uint64_t rig_next(struct rig *rig);

unsigned bits_in(uint64_t x);

#endif
