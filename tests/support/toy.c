#include "support/toy.h"

static const uint64_t one = 1;
static const uint64_t guard = 0xa5a5a5a5a5a5a5a5;
const uint8_t *const toy_seed = (const uint8_t *)&one;

uint64_t toy_position(const uint8_t *value)
{
    uint64_t x;
    memcpy(&x, value, sizeof x);
    return x - 1;
}

static int run(void *context, uint8_t *out, const uint8_t *in, uint64_t position, uint64_t steps)
{
    struct toy *toy = context;
    /* Exported state is marked with f(0), which is on no chain of ours. */
    if (toy_position(in) != UINT64_MAX || position != 0)
        assert_int_equal(toy_position(in), position);
    assert_true(steps > 0);
    if (steps > toy->fail_after) {
        memset(out, 0xee, 8);
        return -1;
    }
    toy->fail_after -= steps;
    toy->hashes += steps;
    uint64_t x = toy_position(in) + 1 + steps;
    memcpy(out, &x, sizeof x);
    return 0;
}

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    return run(context, out, in, position, 1);
}

static int run_lanes(void *context, const cairn_lane *lanes, size_t count, uint64_t steps)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++)
            assert_true(lanes[i].out != lanes[j].out && lanes[i].out != lanes[j].in &&
                        lanes[i].in != lanes[j].out);
        if (run(context, lanes[i].out, lanes[i].in, lanes[i].position, steps) != 0)
            return -1;
    }
    return 0;
}

void toy_init(struct toy *toy, enum hooks hooks)
{
    *toy = (struct toy){.f = {.width = 8,
                              .context = toy,
                              .step = step,
                              .run = hooks >= JUMPS ? run : NULL,
                              .run_lanes = hooks == JUMPS_AND_LANES ? run_lanes : NULL,
                              .uses_position = true},
                        .fail_after = UINT64_MAX};
}

uint64_t toy_take(struct toy *toy)
{
    uint64_t hashes = toy->hashes;
    toy->hashes = 0;
    return hashes;
}

unsigned bits_in(uint64_t x)
{
    unsigned bits = 0;
    for (; x; x /= 2)
        bits++;
    return bits;
}

void rig_init(struct rig *rig, enum hooks hooks, cairn_schedule schedule, uint64_t length)
{
    toy_init(&rig->toy, hooks);
    rig->slot_count = bits_in(length);
    for (size_t i = 0; i < COUNT(rig->memory); i++)
        rig->memory[i] = guard;
    assert_ok(cairn_pebbler_init(&rig->pebbler, (uint8_t *)(rig->memory + 1),
                                 8 * (size_t)rig->slot_count, &rig->toy.f, schedule, toy_seed,
                                 length));
}

void rig_ready(struct rig *rig, enum hooks hooks, cairn_schedule schedule, uint64_t length)
{
    rig_init(rig, hooks, schedule, length);
    assert_ok(cairn_pebbler_setup(&rig->pebbler, UINT64_MAX));
    assert_int_equal(toy_take(&rig->toy), length - 1);
}

unsigned rig_pebbles(const struct rig *rig)
{
    uint64_t remaining = cairn_pebbler_remaining(&rig->pebbler);
    unsigned allowed = bits_in(remaining);
    unsigned pebbles = 0;
    assert_true(rig->memory[0] == guard && rig->memory[rig->slot_count + 1] == guard);
    for (unsigned slot = 0; slot < rig->slot_count; slot++) {
        uint64_t x = rig->memory[slot + 1];
        assert_true(x <= (slot < allowed ? remaining : 0));
        pebbles += x != 0;
    }
    return pebbles;
}

uint64_t rig_next(struct rig *rig)
{
    uint8_t value[8];
    uint64_t remaining = cairn_pebbler_remaining(&rig->pebbler);
    assert_ok(cairn_pebbler_next(&rig->pebbler, value));
    assert_int_equal(toy_position(value), remaining - 1);
    assert_int_equal(cairn_pebbler_remaining(&rig->pebbler), remaining - 1);
    rig_pebbles(rig);
    return toy_take(&rig->toy);
}
