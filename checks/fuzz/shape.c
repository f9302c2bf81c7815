/* Whatever a shape says, a pebbler refuses it, fails, or gives right values within its hashes and
 * its memory. Under a certified shape it does not fail. It may gain or lose labels at an import. */
#include <cairn/shape.h>

#include "core/bytes.h"
#include "core/frame.h"
#include "fuzz.h"

enum {
    WIDTH = 8,
    MOST_NODES = 100
};

static const uint8_t *input;
static size_t input_left;
static uint64_t hashes;

/* The next bytes of the input as a number; zero once it has run out. */
static uint64_t take(size_t size)
{
    size = size < input_left ? size : input_left;
    input += size;
    input_left -= size;
    return get_number(input - size, size);
}

/* Each value is its own position. */
static int jump(void *context, uint8_t *out, const uint8_t *in, uint64_t position, uint64_t steps)
{
    (void)context;
    require(get_number(in, WIDTH) == position);
    put_number(out, WIDTH, position + steps);
    hashes += steps;
    return 0;
}

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    return jump(context, out, in, position, 1);
}

static int jump_lanes(void *context, const cairn_lane *lanes, size_t count, uint64_t steps)
{
    while (count-- > 0)
        jump(context, lanes[count].out, lanes[count].in, lanes[count].position, steps);
    return 0;
}

static const cairn_function f = {
    .width = WIDTH, .step = step, .run = jump, .run_lanes = jump_lanes};

struct holder {
    cairn_shaped pebbler;
    cairn_shape shape;
    uint8_t *slots;
    cairn_label *labels;
};

static cairn_status import(struct holder *holder, const uint8_t *state, size_t size)
{
    size_t pebbles = holder->shape.pebbles;
    bool labelled = take(1) % 2;
    return cairn_shaped_import(&holder->pebbler, holder->slots, pebbles * WIDTH,
                               labelled ? holder->labels : NULL, labelled ? pebbles : 0, &f,
                               &holder->shape, state, size);
}

/* State with a changed byte and right checksums may hold any values, but must stay in bounds. */
static void export_and_import(struct holder *holder)
{
    size_t size = CAIRN_SHAPED_STATE_SIZE(WIDTH, holder->shape.pebbles);
    uint8_t *state = malloc(size);
    require(cairn_shaped_export(&holder->pebbler, state, &size) == CAIRN_OK);
    uint8_t *changed = memcpy(malloc(size), state, size);
    size_t at = take(1) % size;
    changed[at] ^= (uint8_t)take(1);
    uint32_t crc = cairn_crc(0, changed, 24);
    put_number(changed + 24, 4, crc);
    put_number(changed + size - 4, 4, cairn_crc(crc, changed + 28, size - 32));
    require(import(holder, changed, size) != CAIRN_INVALID);
    require(import(holder, state, size) == CAIRN_OK);
    free(changed);
    free(state);
}

static cairn_status play(struct holder *holder)
{
    uint8_t value[WIDTH];
    uint64_t remaining = cairn_shaped_remaining(&holder->pebbler);
    uint64_t move = take(1);
    if (move == 1)
        export_and_import(holder);
    if (move == 2)
        return cairn_shaped_skip(&holder->pebbler, take(1 + take(1) % 6) % (remaining + 1));
    if (move == 3 && remaining > 0) {
        uint64_t position = take(6) % remaining;
        require(cairn_shaped_peek(&holder->pebbler, value, position) == CAIRN_OK);
        require(get_number(value, WIDTH) == position);
    }
    hashes = 0;
    cairn_status status = cairn_shaped_next(&holder->pebbler, value);
    require(hashes <= holder->shape.hashes);
    require(get_number(value, WIDTH) == (status == CAIRN_OK ? remaining - 1 : 0));
    return status;
}

static void follow(const cairn_shape *shape, bool certified)
{
    static const uint8_t seed[WIDTH];
    size_t pebbles = shape->pebbles;
    struct holder holder = {.shape = *shape,
                            .slots = malloc(pebbles * WIDTH),
                            .labels = malloc(pebbles * sizeof(cairn_label))};
    bool labelled = take(1) % 2;
    cairn_status status = cairn_shaped_init(&holder.pebbler, holder.slots, pebbles * WIDTH,
                                            labelled ? holder.labels : NULL, labelled ? pebbles : 0,
                                            &f, shape, seed, shape->length);
    if (status == CAIRN_OK)
        status = cairn_shaped_setup(&holder.pebbler, UINT64_MAX);
    for (int moves = 0; moves < 500 && status == CAIRN_OK; moves++)
        status = play(&holder);
    require(!certified || status == CAIRN_OK || status == CAIRN_EXHAUSTED);
    free(holder.labels);
    free(holder.slots);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input = data;
    input_left = size;
    size_t count = 1 + take(1) % MOST_NODES;
    uint32_t budget = (uint32_t)take(2);
    cairn_node *nodes = calloc(count, sizeof *nodes);
    for (size_t i = 1; i < count; i++) {
        nodes[i].left = (uint32_t)(i - 1 - take(1) % (i + 1));
        nodes[i].right = (uint32_t)(i - 1 - take(1) % (i + 1));
    }
    cairn_shape shape;
    if (cairn_shape_init(&shape, nodes, count, budget) != CAIRN_OK)
        shape = (cairn_shape){.nodes = nodes, .node_count = count, .length = 1, .hashes = budget};
    shape.length -= take(2) % shape.length;
    size_t at = take(2) % (count * sizeof *nodes);
    ((uint8_t *)nodes)[at] ^= (uint8_t)take(1);
    size_t room = CAIRN_CERTIFY_SIZE(count, MOST_NODES) >> take(1) % 8;
    uint64_t *work = malloc(room);
    bool certified = cairn_shape_certify(&shape, work, room, shape.length) == CAIRN_OK;
    uint32_t claimed = (uint32_t)take(1);
    if (claimed > 0) {
        certified = certified && claimed >= shape.pebbles;
        shape.pebbles = claimed;
    }
    follow(&shape, certified);
    free(work);
    free(nodes);
    return 0;
}
