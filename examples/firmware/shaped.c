/* A device that spends a chain in place, under a shape that lies in flash. Write that with
 *
 *     cairn plan --length 2^16 --function aes128 --hashes 4 --c >planned.h
 *
 * main.c shows how to survive resets, and each of its calls has a cairn_shaped twin. */
#include "aes.h"
#include "board.h"
#include "cairn_core.h"
#include "planned.h"

enum {
    WIDTH = 16
};

static const cairn_function f = {.width = WIDTH, .context = NULL, .step = aes_step};
static cairn_shaped pebbler;
static uint8_t slots[PLANNED_PEBBLES * WIDTH];

static void check(cairn_status status)
{
    if (status == CAIRN_OK)
        return;
    print(cairn_status_text(status));
    halt(1);
}

int main(void)
{
    uint8_t value[WIDTH];
    aes_prepare();
    random_fill(slots, WIDTH);
    check(cairn_shaped_init(&pebbler, slots, sizeof slots, NULL, 0, &f, &planned_shape, slots,
                            PLANNED_LENGTH));
    check(cairn_shaped_setup(&pebbler, PLANNED_LENGTH));
    check(cairn_shaped_peek(&pebbler, value, PLANNED_LENGTH));
    print("aes128:");
    print_number((uint32_t)PLANNED_LENGTH);
    print(":");
    print_value(value);

    while (cairn_shaped_remaining(&pebbler) > 0) {
        check(cairn_shaped_next(&pebbler, value));
        print_value(value);
    }
    return 0;
}
