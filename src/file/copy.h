/* One of a chain file's two copies. docs/formats.md specifies it. */
#ifndef CAIRN_FILE_COPY_H
#define CAIRN_FILE_COPY_H

#include <cairn/function.h>

enum {
    FILE_VERSION = 1,
    BLOCK_SIZE = 4096,
    ID_SIZE = 16,
    STATE_ROOM = CAIRN_STATE_SIZE(CAIRN_MAX_WIDTH, CAIRN_MAX_ORDER)
};

struct copy {
    uint64_t sequence; /* counts every write of either copy */
    uint64_t length;
    uint64_t anchor_position; /* the position of `anchor`: the length, once set-up is done */
    uint8_t id[ID_SIZE];
    char function[CAIRN_NAME_SIZE];
    uint8_t anchor[CAIRN_MAX_WIDTH];
    uint8_t state[STATE_ROOM]; /* the exported pebbler, then zeros */
};

static inline bool is_set_up(const struct copy *copy)
{
    return copy->anchor_position == copy->length;
}

enum condition {
    COPY_FOREIGN,
    COPY_DAMAGED,
    COPY_DAMAGED_NEWER, /* its version is higher, but that may be the damage */
    COPY_NEWER,
    COPY_BAD_PADDING, /* usable, with damage after its checksum */
    COPY_WHOLE
};

void cairn_copy_encode(const struct copy *copy, uint8_t block[BLOCK_SIZE]);

/* `size` is how much of the block the file has; the rest must be zero. */
enum condition cairn_copy_decode(struct copy *copy, const uint8_t block[BLOCK_SIZE], size_t size);

/* Names a chain by its seed, without giving the seed away. */
void cairn_copy_identify(struct copy *copy, const uint8_t *seed, size_t size);

bool cairn_copy_same_chain(const struct copy *a, const struct copy *b);

#endif
