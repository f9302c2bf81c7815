/* State that is imported exports as the same bytes, and works within its own slots. */
#include "fuzz.h"
#include "seal.h"

static int jump(void *context, uint8_t *out, const uint8_t *in, uint64_t position, uint64_t steps)
{
    (void)context, (void)position, (void)steps;
    *out = *in;
    return 0;
}

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    return jump(context, out, in, position, 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const cairn_function f = {.width = 1, .step = step, .run = jump};
    if (size < 4)
        return 0;
    uint8_t *state = memcpy(malloc(size), data, size);
    uint8_t *slots = malloc(data[3]);
    uint8_t again[CAIRN_STATE_SIZE(1, CAIRN_MAX_ORDER)];
    size_t used = sizeof again;
    cairn_pebbler pebbler;
    seal_state(state, size);
    if (cairn_pebbler_import(&pebbler, slots, data[3], &f, state, size) == CAIRN_OK) {
        require(cairn_pebbler_export(&pebbler, again, &used) == CAIRN_OK);
        require(used <= size && memcmp(state, again, used) == 0);
        require(cairn_pebbler_setup(&pebbler, UINT64_MAX) == CAIRN_OK);
        require(cairn_pebbler_skip(&pebbler, cairn_pebbler_remaining(&pebbler) / 3) == CAIRN_OK);
        bool some = cairn_pebbler_remaining(&pebbler) > 0;
        require(cairn_pebbler_next(&pebbler, again) == (some ? CAIRN_OK : CAIRN_EXHAUSTED));
    }
    free(slots);
    free(state);
    return 0;
}
