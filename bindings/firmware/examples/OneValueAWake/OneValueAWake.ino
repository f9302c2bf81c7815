/* A device that keeps nothing in RAM: each wake restores the chain from EEPROM, saves it one value
 * further on, and only then sends that value. So a reset wastes at most one.
 *
 * An Uno has no source of randomness. Before the first start, write 16 random bytes to the start
 * of its EEPROM, as docs/firmware.md shows. The sketch makes a chain of them, prints its anchor,
 * and erases them. */
#include <EEPROM.h>
#include <avr/sleep.h>
#include <cairn_core.h>

#include "aes.h"

const uint8_t WIDTH = 16;
const uint8_t ORDER = 8;
const uint32_t LENGTH = 1UL << ORDER;
const uint8_t ERASED = 0xff;

typedef uint8_t Value[WIDTH];
typedef uint8_t Save[CAIRN_STATE_SIZE(WIDTH, ORDER)];

const int SEED_ADDRESS = 0;
const int SAVE_ADDRESSES[2] = {sizeof(Value), sizeof(Value) + sizeof(Save)};

/* An older avr-g++ lets no member be passed over, so `context` is named too. */
const cairn_function f = {.width = WIDTH, .context = NULL, .step = aes_step};
cairn_pebbler pebbler;
uint8_t slots[CAIRN_SLOTS_SIZE(WIDTH, ORDER)];
uint8_t goodCopy;

void stop(const __FlashStringHelper *reason)
{
    Serial.print(F("# "));
    Serial.println(reason);
    Serial.flush();
    noInterrupts();
    for (;;)
        sleep_mode();
}

void check(cairn_status status)
{
    if (status != CAIRN_OK)
        stop(status == CAIRN_EXHAUSTED ? F("the chain is spent") : F("a call failed"));
}

void send(const Value value)
{
    for (uint8_t i = 0; i < WIDTH; i++) {
        Serial.print(value[i] >> 4, HEX);
        Serial.print(value[i] & 15, HEX);
    }
    Serial.println();
}

/* The copy that is known to be good is overwritten only when the other one is good too. */
void save()
{
    Save state = {0};
    size_t size = sizeof state;
    check(cairn_pebbler_export(&pebbler, state, &size));
    EEPROM.put(SAVE_ADDRESSES[!goodCopy], state);
    EEPROM.put(SAVE_ADDRESSES[goodCopy], state);
    cairn_wipe(state, sizeof state);
}

bool restore()
{
    Save state;
    bool restored = false;
    for (uint8_t copy = 0; copy < 2 && !restored; copy++) {
        goodCopy = copy;
        EEPROM.get(SAVE_ADDRESSES[copy], state);
        restored = cairn_pebbler_import(&pebbler, slots, sizeof slots, &f, state, sizeof state) ==
                   CAIRN_OK;
    }
    cairn_wipe(state, sizeof state);
    return restored;
}

/* The seed is erased before the first save, so that no chain can ever be made of it twice. */
void beginChain()
{
    bool given = false;
    for (uint8_t i = 0; i < WIDTH; i++) {
        slots[i] = EEPROM.read(SEED_ADDRESS + i);
        given |= slots[i] != ERASED;
        EEPROM.update(SEED_ADDRESS + i, ERASED);
    }
    if (!given)
        stop(F("write a random seed to the EEPROM"));
    Value anchor;
    check(cairn_pebbler_init(&pebbler, slots, sizeof slots, &f, CAIRN_OPTIMAL, slots, LENGTH));
    check(cairn_pebbler_setup(&pebbler, LENGTH));
    check(cairn_pebbler_peek(&pebbler, anchor, LENGTH));
    Serial.print(F("aes128:"));
    Serial.print(LENGTH);
    Serial.print(':');
    send(anchor);
}

void setup()
{
    Serial.begin(115200);
    aes_prepare();
}

/* One wake. A real device would then power down. */
void loop()
{
    if (!restore())
        beginChain();
    Value value;
    check(cairn_pebbler_next(&pebbler, value));
    save();
    send(value);
    cairn_wipe(slots, sizeof slots);
}
