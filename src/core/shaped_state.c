/* The shaped pebbler as portable bytes: a frame with no slots, and then the pebbles.
 * docs/formats.md specifies them. */
#include "core/bytes.h"
#include "core/frame.h"
#include "core/shaped.h"

enum {
    AT_SHAPE = AT_SLOTS + CRC_SIZE,
    AT_HELD = AT_SHAPE + CRC_SIZE,
    AT_PEBBLES = AT_HELD + 2
};

_Static_assert(CAIRN_SHAPED_STATE_SIZE(0, 0) == AT_PEBBLES + CRC_SIZE, "as the header states");

static uint32_t shape_crc(const cairn_shape *shape)
{
    uint8_t bytes[4];
    put_number(bytes, sizeof bytes, shape->hashes);
    uint32_t crc = cairn_crc(0, bytes, sizeof bytes);
    for (size_t i = 1; i < shape->node_count; i++) {
        put_number(bytes, sizeof bytes, shape->nodes[i].left << 16 | shape->nodes[i].right);
        crc = cairn_crc(crc, bytes, sizeof bytes);
    }
    return crc;
}

/* The frame's own CRC is left out, since it would cancel much of the frame. */
static uint32_t whole_crc(const uint8_t *state, size_t end)
{
    return cairn_crc(cairn_crc(0, state, AT_SLOTS), state + AT_SHAPE, end - AT_SHAPE);
}

cairn_status cairn_shaped_export(const cairn_shaped *pebbler, uint8_t *state, size_t *size)
{
    if (!size)
        return CAIRN_INVALID;
    size_t room = *size;
    *size = 0;
    cairn_status status = shaped_readiness(pebbler);
    if (status != CAIRN_OK && status != CAIRN_UNFINISHED)
        return status;
    size_t width = pebbler->f->width;
    size_t end = AT_PEBBLES + pebbler->held * width;
    if (!state || room < end + CRC_SIZE)
        return CAIRN_INVALID;
    if (!cairn_frame_write(pebbler->f, state, pebbler->remaining, pebbler->unreached))
        return CAIRN_FUNCTION_FAILED;
    state[AT_VERSION] = SHAPED_VERSION;
    state[AT_SCHEDULE] = BY_SHAPE;
    state[AT_SLOT_COUNT] = 0;
    put_number(state + AT_SLOTS, CRC_SIZE, cairn_crc(0, state, AT_SLOTS));
    put_number(state + AT_SHAPE, CRC_SIZE, shape_crc(pebbler->shape));
    put_number(state + AT_HELD, 2, pebbler->held);
    struct visit visit = {pebbler->top, pebbler->running};
    for (size_t rank = pebbler->held; rank-- > 0; visit = visit_next(pebbler->labels, visit))
        memcpy(state + AT_PEBBLES + rank * width, pebble_in(pebbler, visit.slot), width);
    put_number(state + end, CRC_SIZE, whole_crc(state, end));
    *size = end + CRC_SIZE;
    return CAIRN_OK;
}

/* The slots are touched only once the state has passed every check. */
static cairn_status restore_pebbles(cairn_shaped *pebbler, const uint8_t *state, size_t size)
{
    cairn_status status = cairn_frame_check(pebbler->f, state, size, true);
    if (status != CAIRN_OK)
        return status;
    if (size < AT_PEBBLES + CRC_SIZE)
        return CAIRN_DAMAGED;
    uint32_t held = (uint32_t)get_number(state + AT_HELD, 2);
    if (size - AT_PEBBLES - CRC_SIZE < held * state[AT_WIDTH])
        return CAIRN_DAMAGED;
    size_t bytes = (size_t)held * state[AT_WIDTH];
    if (!cairn_crc_matches(whole_crc(state, AT_PEBBLES + bytes), state + AT_PEBBLES + bytes))
        return CAIRN_DAMAGED;
    pebbler->remaining = get_number(state + AT_REMAINING, 8);
    pebbler->unreached = get_number(state + AT_SETUP_LEFT, 8);
    if (!cairn_crc_matches(shape_crc(pebbler->shape), state + AT_SHAPE) ||
        pebbler->remaining > pebbler->shape->length)
        return CAIRN_FOREIGN;
    if (!cairn_shaped_claim_slots(pebbler) || pebbler->held != held)
        return CAIRN_DAMAGED;
    memmove(pebbler->slots, state + AT_PEBBLES, bytes);
    memset(pebbler->slots + bytes, 0, (size_t)(pebbler->shape->pebbles - held) * pebbler->f->width);
    return CAIRN_OK;
}

/* All of cairn_shaped_import but writing the labels. The amalgamation's header may call it. */
cairn_status cairn_shaped_import_slots(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                                       cairn_label *labels, size_t label_count,
                                       const cairn_function *f, const cairn_shape *shape,
                                       const uint8_t *state, size_t state_size)
{
    if (!pebbler)
        return CAIRN_INVALID;
    memset(pebbler, 0, sizeof *pebbler);
    cairn_status status = cairn_shape_validate(shape);
    if (status == CAIRN_OK)
        status = cairn_shaped_attach(pebbler, slots, size, labels, label_count, f, shape);
    if (status == CAIRN_OK)
        status = state ? restore_pebbles(pebbler, state, state_size) : CAIRN_INVALID;
    if (status != CAIRN_OK)
        memset(pebbler, 0, sizeof *pebbler);
    return status;
}

cairn_status cairn_shaped_import(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                                 cairn_label *labels, size_t label_count, const cairn_function *f,
                                 const cairn_shape *shape, const uint8_t *state, size_t state_size)
{
    cairn_status status = cairn_shaped_import_slots(pebbler, slots, size, labels, label_count, f,
                                                    shape, state, state_size);
    if (status == CAIRN_OK)
        cairn_shaped_label(pebbler);
    return status;
}
