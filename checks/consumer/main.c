/* A stranger's program: it spends a chain of its own function, with the core alone. Given more of
 * Cairn, it also calls that. */
#include <cairn/core.h>
#ifdef WITH_VERIFIER
#include <cairn/verifier.h>
#endif

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    (void)context, (void)position;
    *out = *in + 1;
    return 0;
}

int main(void)
{
    const cairn_function f = {.width = 1, .step = step};
    uint8_t slots[CAIRN_SLOTS_SIZE(1, 7)];
    uint8_t value = 0;
    cairn_pebbler pebbler;
    if (cairn_pebbler_init(&pebbler, slots, sizeof slots, &f, CAIRN_OPTIMAL, &value, 100) ||
        cairn_pebbler_setup(&pebbler, 100) || cairn_pebbler_next(&pebbler, &value))
        return 1;
#ifdef WITH_VERIFIER
    cairn_verifier *verifier;
    if (cairn_verifier_open(&verifier, "consumer.db", CAIRN_CREATE))
        return 1;
    cairn_verifier_close(verifier);
#endif
    return value != 99;
}
