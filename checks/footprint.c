/* On the board: prints the stack and RAM that a 2^16 chain of 16-byte values takes. */
#include "board.h"
#include "cairn_core.h"

enum {
    PAINT = 0x5a17c0de,
    PAINTED_WORDS = 512
};

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    (void)context, (void)position;
    *out = *in + 1;
    return 0;
}

static const cairn_function f = {.width = 16, .step = step};
static cairn_pebbler pebbler;
static uint8_t slots[CAIRN_SLOTS_SIZE(16, 16)];
static uint8_t value[16];

int main(void)
{
    volatile uint32_t *top;
    __asm__("mov %0, sp" : "=r"(top));
    for (int i = 1; i <= PAINTED_WORDS; i++)
        top[-i] = PAINT;

    cairn_status status =
        cairn_pebbler_init(&pebbler, slots, sizeof slots, &f, CAIRN_OPTIMAL, value, 1 << 16);
    while (status == CAIRN_UNFINISHED || status == CAIRN_OK)
        if ((status = cairn_pebbler_setup(&pebbler, 1000)) == CAIRN_OK)
            status = cairn_pebbler_next(&pebbler, value);

    int depth = PAINTED_WORDS;
    while (top[-depth] == PAINT)
        depth--;
    print_number(4 * (uint32_t)depth);
    print(" ");
    print_number(sizeof pebbler + sizeof slots);
    print("\n");
    return status != CAIRN_EXHAUSTED;
}
