/* The paper's general pebbler, without its recursion.
 *
 * At most one sub-pebbler of each order is in its initial rounds at a time, so each order gets its
 * own order + 1 slots and its own count of hashes owed. */
#include "core/bytes.h"
#include "core/hash.h"
#include "core/schedule.h"

static uint8_t *slot_of(const cairn_framework *framework, unsigned order, unsigned slot)
{
    return framework->slots + (order * (order + 1) / 2 + slot) * framework->f->width;
}

static void start(cairn_framework *framework, unsigned order)
{
    framework->starting = (uint8_t)order;
    framework->owed[order] = framework->rounds_left = power_of_two(order) - 1;
    framework->scouted = 0;
}

cairn_status cairn_framework_init(cairn_framework *framework, uint8_t *slots, size_t size,
                                  const cairn_function *f, cairn_schedule schedule,
                                  const uint8_t *seed, uint64_t length)
{
    if (!framework)
        return CAIRN_INVALID;
    memset(framework, 0, sizeof *framework);
    if (!slots || !seed || !cairn_function_usable(f) || !cairn_named_work(schedule) ||
        length == 0 || length > CAIRN_MAX_LENGTH)
        return CAIRN_INVALID;
    unsigned order = highest_bit(length);
    size_t needed = CAIRN_FRAMEWORK_SIZE(f->width, order);
    if (size < needed)
        return CAIRN_INVALID;
    framework->remaining = length;
    framework->f = f;
    framework->slots = slots;
    framework->work = cairn_named_work(schedule);
    memmove(slot_of(framework, order, order), seed, f->width);
    memset(slots, 0, needed - f->width);
    start(framework, order);
    return CAIRN_OK;
}

void cairn_framework_follow(cairn_framework *framework, cairn_work *work, void *context)
{
    if (!framework)
        return;
    framework->work = work;
    framework->context = context;
}

/* Plays the initial round of one sub-pebbler that has `rounds_left`, this one included. */
static cairn_status play_initial_round(cairn_framework *framework, unsigned order,
                                       uint64_t rounds_left)
{
    uint64_t owed = framework->owed[order];
    uint64_t hashes = framework->work(framework->context, order, power_of_two(order) - rounds_left);
    if (hashes > owed || (rounds_left == 1 && hashes < owed))
        return CAIRN_INVALID;
    framework->owed[order] -= hashes;
    bool hashed =
        cairn_hash_pebbles(framework->f, slot_of(framework, order, 0),
                           top_position(framework->remaining, order), owed, owed - hashes);
    return hashed ? CAIRN_OK : CAIRN_FUNCTION_FAILED;
}

/* Takes one step from the starting sub-pebbler's newest value towards the seed of the next.
 * `scouted` counts the steps taken so far. */
static cairn_status hash_towards_next_seed(cairn_framework *framework)
{
    unsigned order = framework->starting;
    unsigned next = highest_bit(low_bits(framework->remaining, order));
    uint64_t owed = framework->owed[order];
    uint64_t position = top_position(framework->remaining, order) - owed + framework->scouted;
    uint8_t *seed = slot_of(framework, next, next);
    const uint8_t *newest = slot_of(framework, order, highest_bit(owed + 1));
    if (!cairn_hash(framework->f, seed, framework->scouted ? seed : newest, position, 1))
        return CAIRN_FUNCTION_FAILED;
    if (framework->scouted++ == owed)
        start(framework, next);
    return CAIRN_OK;
}

/* Each set bit of the length is a sub-pebbler, and they start in turn from the highest. Each plays
 * until its rounds left equal the number in the bits below it, and then the next one's seed is
 * computed. A power of two has one set bit, so it plays just the paper's initial rounds. */
static cairn_status initial_round(cairn_framework *framework)
{
    unsigned order = framework->starting;
    cairn_status status = framework->rounds_left > low_bits(framework->remaining, order)
                              ? play_initial_round(framework, order, framework->rounds_left--)
                              : hash_towards_next_seed(framework);
    return status == CAIRN_OK ? CAIRN_UNFINISHED : status;
}

static cairn_status output_round(cairn_framework *framework, uint8_t *value)
{
    size_t width = framework->f->width;
    uint64_t remaining = framework->remaining;
    unsigned spent = lowest_bit(remaining);
    memcpy(value, slot_of(framework, spent, 0), width);
    for (unsigned child = 0; child < spent; child++) {
        memcpy(slot_of(framework, child, child), slot_of(framework, spent, child + 1), width);
        framework->owed[child] = power_of_two(child) - 1;
    }
    memset(slot_of(framework, spent, 0), 0, (spent + 1) * width);
    for (uint64_t others = remaining & (remaining - 1); others; others &= others - 1) {
        unsigned order = lowest_bit(others);
        cairn_status status = play_initial_round(framework, order, low_bits(remaining, order));
        if (status != CAIRN_OK)
            return status;
    }
    framework->remaining--;
    return CAIRN_OK;
}

cairn_status cairn_framework_round(cairn_framework *framework, uint8_t *value)
{
    if (!framework || !framework->f || !framework->work || !value)
        return CAIRN_INVALID;
    size_t width = framework->f->width;
    memset(value, 0, width);
    if (framework->failure)
        return (cairn_status)framework->failure;
    if (framework->remaining == 0)
        return CAIRN_EXHAUSTED;
    cairn_status status =
        framework->rounds_left > 0 ? initial_round(framework) : output_round(framework, value);
    if (status != CAIRN_OK && status != CAIRN_UNFINISHED) {
        cairn_wipe(value, width);
        cairn_wipe(framework->slots,
                   CAIRN_FRAMEWORK_SIZE(width, highest_bit(framework->remaining)));
        framework->failure = (uint8_t)status;
    }
    return status;
}
