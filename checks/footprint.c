/* On the board: measures a pebbler for a 2^16 chain of 16-byte values. With LABELS, which is how
 * many, it follows planned.h, and otherwise the paper. firmware.sh names the figures. */
#include "aes.h"
#include "board.h"
#include "cairn_core.h"

enum {
    LENGTH = 1 << 16,
    PAINT = 0x5a17c0de,
    PAINTED_WORDS = 512,
    TICKS = 1 << 24
};

extern volatile uint32_t systick_control, systick_reload, systick_value;

static uint32_t hashes;

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    (void)context, (void)position;
    *out = *in + 1;
    hashes++;
    return 0;
}

static cairn_function f;
static uint8_t value[16];

/* These are macros, as a function of ours would add to the stack. */
#ifdef LABELS
#include "planned.h"
static cairn_shaped pebbler;
static uint8_t slots[16 * PLANNED_PEBBLES];
static uint8_t state[CAIRN_SHAPED_STATE_SIZE(16, PLANNED_PEBBLES)];
static cairn_label labels[PLANNED_PEBBLES];
#define RAM (sizeof pebbler + sizeof slots + LABELS * sizeof *labels)
#define TABLE (sizeof planned_shape + sizeof planned_nodes)
#define MEMORY &pebbler, slots, sizeof slots, LABELS ? labels : NULL, LABELS, &f, &planned_shape
#define CALL(name, ...) cairn_shaped_##name(__VA_ARGS__)
#define INIT() CALL(init, MEMORY, value, LENGTH)
#else
static cairn_pebbler pebbler;
static uint8_t slots[CAIRN_SLOTS_SIZE(16, 16)];
static uint8_t state[CAIRN_STATE_SIZE(16, 16)];
#define RAM (sizeof pebbler + sizeof slots)
#define TABLE 0
#define MEMORY &pebbler, slots, sizeof slots, &f
#define CALL(name, ...) cairn_pebbler_##name(__VA_ARGS__)
#define INIT() CALL(init, MEMORY, CAIRN_OPTIMAL, value, LENGTH)
#endif

/* The emulator is set to take 256 ns for an instruction, and the timer counts down every 62.5. */
static uint32_t instructions_since(uint32_t start)
{
    return ((start - systick_value) % TICKS * 125 + 256) / 512;
}

static uint32_t instructions_of_f(void)
{
    uint32_t start = systick_value;
    f.step(NULL, value, value, 0);
    return instructions_since(start);
}

static uint32_t bytes_unpainted(const volatile uint32_t *top)
{
    uint32_t depth = PAINTED_WORDS;
    while (*(top - depth) == PAINT)
        depth--;
    return 4 * depth;
}

static void print_figure(uint32_t figure)
{
    print_number(figure);
    print(" ");
}

int main(void)
{
    systick_reload = TICKS - 1;
    systick_value = 0;
    systick_control = 5; /* on, at the processor's clock */
    /* The AES takes the same instructions for every key, so it need not run at each release. */
    f = (cairn_function){.width = 16, .step = aes_step};
    aes_prepare();
    uint32_t aes = instructions_of_f();
    f.step = step;
    uint32_t more_for_aes = aes - instructions_of_f();

    volatile uint32_t *top;
    /* With the clobber, this comes after main has made its own frame. */
    __asm__ volatile("mov %0, sp" : "=r"(top) : : "memory");
    for (int i = 1; i <= PAINTED_WORDS; i++)
        top[-i] = PAINT;

    uint32_t most_hashes = 0;
    uint32_t most_instructions = 0;
    bool failed = INIT() || CALL(setup, &pebbler, LENGTH);
    for (int i = 0; i < LENGTH && !failed; i++) {
        hashes = 0;
        uint32_t start = systick_value;
        failed = CALL(next, &pebbler, value);
        uint32_t instructions = instructions_since(start) + hashes * more_for_aes;
        most_hashes = hashes > most_hashes ? hashes : most_hashes;
        most_instructions = instructions > most_instructions ? instructions : most_instructions;
    }
    uint32_t stack = bytes_unpainted(top);

    failed = failed || INIT() || CALL(setup, &pebbler, LENGTH);
    while (!failed && CALL(remaining, &pebbler) > 4097) {
        size_t size = sizeof state;
        failed = CALL(export, &pebbler, state, &size) || CALL(import, MEMORY, state, size) ||
                 CALL(skip, &pebbler, 4097) || CALL(peek, &pebbler, value, 9);
    }
    uint32_t whole_stack = bytes_unpainted(top);

    const uint32_t figures[] = {RAM,         sizeof state,      TABLE, stack, whole_stack,
                                most_hashes, most_instructions, aes};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        print_figure(figures[i]);
    return failed;
}
