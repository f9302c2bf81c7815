/* A device that spends a 2^16 chain, spares its flash, and is reset now and then.
 * docs/firmware.md explains it. */
#include "aes.h"
#include "board.h"
#include "cairn_core.h"

enum {
    WIDTH = 16,
    ORDER = 16,
    LENGTH = 1 << ORDER,
    PIECE = 8192, /* hashes of set-up between saves */
    AHEAD = 512,  /* releases between saves */
    /* These stand in for power cuts. */
    PIECES_A_BOOT = 5,
    VALUES_A_BOOT = 20000
};

static const cairn_function f = {.width = WIDTH, .context = NULL, .step = aes_step};
static cairn_pebbler pebbler;
static uint8_t slots[CAIRN_SLOTS_SIZE(WIDTH, ORDER)];
static unsigned good_page;

static void check(cairn_status status)
{
    if (status == CAIRN_OK)
        return;
    print(cairn_status_text(status));
    halt(1);
}

/* The page that is known to be good is erased only when the other one is good too. */
static void save(void)
{
    uint8_t state[CAIRN_STATE_SIZE(WIDTH, ORDER)];
    size_t size = sizeof state;
    check(cairn_pebbler_export(&pebbler, state, &size));
    flash_rewrite(!good_page, state, size);
    flash_rewrite(good_page, state, size);
    cairn_wipe(state, sizeof state);
}

static bool restore(void)
{
    for (unsigned page = 0; page < 2; page++) {
        good_page = page;
        if (cairn_pebbler_import(&pebbler, slots, sizeof slots, &f, flash_page(page),
                                 FLASH_PAGE_SIZE) == CAIRN_OK)
            return true;
    }
    return false;
}

/* A new chain always has a new seed, so losing both pages cannot bring old values back. */
static void begin_chain(void)
{
    random_fill(slots, WIDTH);
    check(cairn_pebbler_init(&pebbler, slots, sizeof slots, &f, CAIRN_OPTIMAL, slots, LENGTH));
}

static void finish_setup(void)
{
    for (int piece = 1; cairn_pebbler_setup(&pebbler, PIECE) == CAIRN_UNFINISHED; piece++) {
        save();
        if (piece == PIECES_A_BOOT)
            reset();
    }
    uint8_t anchor[WIDTH];
    check(cairn_pebbler_peek(&pebbler, anchor, LENGTH));
    print("aes128:");
    print_number(LENGTH);
    print(":");
    print_value(anchor);
}

/* Up to AHEAD values may have left since the last save. */
static void skip_what_may_be_spent(void)
{
    uint64_t remaining = cairn_pebbler_remaining(&pebbler);
    if (remaining > 0)
        check(cairn_pebbler_skip(&pebbler, remaining < AHEAD ? remaining : AHEAD));
}

int main(void)
{
    aes_prepare();
    if (restore())
        print("# restored from flash\n");
    else
        begin_chain();
    if (cairn_pebbler_setup(&pebbler, 0) == CAIRN_UNFINISHED)
        finish_setup();
    else
        skip_what_may_be_spent();

    for (int released = 0; cairn_pebbler_remaining(&pebbler) > 0; released++) {
        if (released == VALUES_A_BOOT)
            reset();
        if (released % AHEAD == 0)
            save();
        uint8_t value[WIDTH];
        check(cairn_pebbler_next(&pebbler, value));
        print_value(value);
    }
    save();
    return 0;
}
