/* For Valgrind: chain bytes are marked undefined, so any branch or address that depends on one is
 * reported. With the argument `branch` or `address`, a leak is added, which must be caught. */
#include <cairn/bulk.h>
#include <cairn/shape.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <valgrind/memcheck.h>

enum {
    LENGTH = 100,
    ORDER = 7,
    LANES = 17
};

static uint8_t seed[CAIRN_MAX_WIDTH];
static uint8_t slots[CAIRN_FRAMEWORK_SIZE(CAIRN_MAX_WIDTH, ORDER)];
static uint8_t value[CAIRN_MAX_WIDTH];

static void expect(cairn_status status, cairn_status expected)
{
    if (status != expected) {
        fprintf(stderr, "unexpected: %s\n", cairn_status_text(status));
        exit(2);
    }
}

static void use_pebbler(const cairn_function *f, cairn_schedule schedule)
{
    cairn_pebbler pebbler;
    uint8_t state[CAIRN_STATE_SIZE(CAIRN_MAX_WIDTH, ORDER)];
    size_t size = sizeof state;
    expect(cairn_pebbler_init(&pebbler, slots, sizeof slots, f, schedule, seed, LENGTH), CAIRN_OK);
    expect(cairn_pebbler_setup(&pebbler, 30), CAIRN_UNFINISHED);
    expect(cairn_pebbler_export(&pebbler, state, &size), CAIRN_OK);
    expect(cairn_pebbler_import(&pebbler, slots, sizeof slots, f, state, size), CAIRN_OK);
    expect(cairn_pebbler_setup(&pebbler, LENGTH), CAIRN_OK);
    expect(cairn_pebbler_peek(&pebbler, value, 41), CAIRN_OK);
    expect(cairn_pebbler_skip(&pebbler, 9), CAIRN_OK);
    while (cairn_pebbler_remaining(&pebbler) > 0)
        expect(cairn_pebbler_next(&pebbler, value), CAIRN_OK);
}

static void use_shape(const cairn_function *f, size_t label_count)
{
    cairn_node nodes[ORDER + 1] = {{0}};
    for (uint32_t i = 1; i <= ORDER; i++)
        nodes[i].left = nodes[i].right = i - 1;
    uint64_t work[CAIRN_CERTIFY_SIZE(ORDER + 1, ORDER + 1) / sizeof(uint64_t)];
    cairn_shape shape;
    expect(cairn_shape_init(&shape, nodes, ORDER + 1, 4), CAIRN_OK);
    expect(cairn_shape_certify(&shape, work, sizeof work, LENGTH), CAIRN_OK);

    cairn_shaped pebbler;
    cairn_label room[ORDER + 1];
    cairn_label *labels = label_count > 0 ? room : NULL;
    uint8_t state[CAIRN_SHAPED_STATE_SIZE(CAIRN_MAX_WIDTH, ORDER + 1)];
    size_t size = sizeof state;
    expect(cairn_shaped_init(&pebbler, slots, sizeof slots, labels, label_count, f, &shape, seed,
                             LENGTH),
           CAIRN_OK);
    expect(cairn_shaped_setup(&pebbler, 30), CAIRN_UNFINISHED);
    expect(cairn_shaped_export(&pebbler, state, &size), CAIRN_OK);
    expect(cairn_shaped_import(&pebbler, slots, sizeof slots, labels, label_count, f, &shape, state,
                               size),
           CAIRN_OK);
    expect(cairn_shaped_setup(&pebbler, LENGTH), CAIRN_OK);
    expect(cairn_shaped_peek(&pebbler, value, 41), CAIRN_OK);
    while (cairn_shaped_remaining(&pebbler) > 0) {
        expect(cairn_shaped_next(&pebbler, value), CAIRN_OK);
        if (cairn_shaped_remaining(&pebbler) % 30 == 20)
            expect(cairn_shaped_skip(&pebbler, 9), CAIRN_OK);
    }
}

static void use_framework(const cairn_function *f, cairn_schedule schedule)
{
    cairn_framework framework;
    cairn_status status =
        cairn_framework_init(&framework, slots, sizeof slots, f, schedule, seed, LENGTH);
    while (status == CAIRN_OK || status == CAIRN_UNFINISHED)
        status = cairn_framework_round(&framework, value);
    expect(status, CAIRN_EXHAUSTED);
}

static void use_checks_and_lanes(const cairn_function *f)
{
    uint64_t distance;
    expect(cairn_advance(f, value, seed, 0, 5), CAIRN_OK);
    expect(cairn_check(f, &distance, seed, 0, value, 5, 9), CAIRN_OK);
    expect(cairn_check(f, &distance, seed, CAIRN_NO_POSITION, value, 5, 3), CAIRN_REJECTED);

    uint8_t values[LANES * CAIRN_MAX_WIDTH] = {0};
    char hex[2 * CAIRN_MAX_WIDTH];
    VALGRIND_MAKE_MEM_UNDEFINED(values, sizeof values);
    for (size_t count = 1; count <= LANES; count++)
        expect(cairn_advance_many(f, values, count, 0, 2), CAIRN_OK);
    cairn_hex_encode(hex, values, f->width);
    expect(cairn_hex_decode(value, hex, f->width), CAIRN_OK);
}

static void use_function(const char *name, const char *kernel)
{
    cairn_function *f;
    expect(cairn_function_open(&f, name), CAIRN_OK);
    if (strcmp(name, "aes128") == 0 && strcmp(kernel, "portable") == 0) {
        printf(" (SKIPPED: aes128, as Nettle's AES uses tables)");
    } else if (strcmp(cairn_function_kernels(f), kernel) == 0) {
        printf(" %s", name);
        /* Without the hooks, the core takes its other paths. */
        cairn_function bare = *f;
        bare.run = NULL;
        bare.run_lanes = NULL;
        for (cairn_schedule schedule = CAIRN_OPTIMAL; schedule <= CAIRN_RUSHING; schedule++)
            use_framework(f, schedule);
        use_pebbler(f, CAIRN_OPTIMAL);
        use_pebbler(&bare, CAIRN_SPEED2);
        use_shape(f, ORDER + 1);
        use_shape(&bare, ORDER + 1);
        use_shape(f, 0);
        use_checks_and_lanes(f);
    }
    cairn_function_close(f);
}

int main(int argc, char **argv)
{
    VALGRIND_MAKE_MEM_UNDEFINED(seed, sizeof seed);
    if (argc > 1 && strcmp(argv[1], "branch") == 0 && seed[0] == 1)
        puts("leaked");
    if (argc > 1 && strcmp(argv[1], "address") == 0)
        return putchar(((volatile uint8_t *)slots)[seed[0]] + ' ') == EOF;

    const char *kernel = getenv("CAIRN_KERNEL");
    cairn_function *f;
    if (!kernel || cairn_function_open(&f, "sha256") != CAIRN_OK) {
        printf(" SKIPPED: Valgrind or this CPU cannot run it\n");
        return 0;
    }
    cairn_function_close(f);
    for (size_t i = 0; cairn_function_list(i); i++)
        use_function(cairn_function_list(i), kernel);
    use_function("sha256,bytes=17,prefix=01,salt=02", kernel);
    use_function("sha512,bytes=17,prefix=01,salt=02", kernel);
    use_function("keccak256,bytes=17,prefix=01,salt=02", kernel);
    use_function("sha3-256,bytes=17,prefix=01,salt=02", kernel);
    putchar('\n');
    return 0;
}
