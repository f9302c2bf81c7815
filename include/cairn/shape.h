/* A pebbler for any budget of memory or time. Like <cairn/core.h>, whose conventions it follows, it
 * is freestanding. docs/shapes.md explains the idea, and <cairn/plan.h> finds good shapes.
 *
 * A shape says where the pebbles go. It is a binary tree with a leaf for each position, in which
 * equal subtrees are stored once. It is constant, and any number of chains may share it. */
#ifndef CAIRN_SHAPE_H
#define CAIRN_SHAPE_H

#include <cairn/core.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CAIRN_MAX_NODES 65535
#define CAIRN_MAX_HASHES 65535
#define CAIRN_MAX_PEBBLES 65535 /* a pebbler refuses a shape that needs more */

/* ---- Shapes ---- */

/* A subtree. Node 0 is the leaf, every other joins two earlier nodes, and the last is the root.
 * cairn_shape_init works out the last three members. This struct will never grow. */
typedef struct cairn_node {
    uint32_t left;  /* the child nearer the seed; 0 in the leaf */
    uint32_t right; /* the child that is released first; 0 in the leaf */
    uint64_t size;  /* its positions */
    uint64_t slack; /* hashes that its releases leave unused, or 0 if they have too few */
    uint64_t lead;  /* how many hashes before `right` ends the set-up of `left` starts */
} cairn_node;

/* Get one from the two calls below, or as a constant from `cairn plan --c`. It takes
 * sizeof(cairn_shape) + node_count * sizeof(cairn_node) bytes. */
typedef struct cairn_shape {
    const cairn_node *nodes;
    size_t node_count; /* with the leaf: 1 to CAIRN_MAX_NODES */
    uint64_t length;   /* the longest chain that it serves */
    uint32_t hashes;   /* the most in one release: 1 to CAIRN_MAX_HASHES */
    uint32_t pebbles;  /* the most held at once, with the value about to be released */
    void *reserved[2];
} cairn_shape;

/* Makes a shape from a tree. Its length is the root's size, or CAIRN_MAX_LENGTH if that is less.
 * Call cairn_shape_certify next: until then `pebbles` is 0, and no pebbler takes the shape.
 * On failure `shape` is zeroed.
 *
 *   nodes   `count` nodes with `left` and `right` set. The rest is filled in, and `shape` points to
 *           them from then on.
 *   hashes  the most that a release may take
 *
 * Returns CAIRN_DAMAGED    if a child is not an earlier node, or a size times `hashes` reaches 2^64
 *         CAIRN_REJECTED   if the tree needs more hashes a release */
CAIRN_CHECKED cairn_status cairn_shape_init(cairn_shape *shape, cairn_node *nodes, size_t count,
                                            uint32_t hashes);

/* Bytes of working memory that are enough to certify a shape with no node that needs more than
 * `pebbles`. Only as much as the shape needs is touched. */
#define CAIRN_CERTIFY_SIZE(node_count, pebbles)                                                    \
    (sizeof(uint64_t) * ((size_t)(node_count) + 1) * ((size_t)(pebbles) + 2))

/* Checks every node, and finds the exact most pebbles that a chain of `length` ever holds. No
 * shorter chain holds more. It sets `shape->length` and `shape->pebbles`, or on failure changes
 * nothing. To check a constant shape, certify a copy. The time grows as nodes times pebbles.
 *
 *   work    `size` bytes, used only during the call; see CAIRN_CERTIFY_SIZE
 *   length  from 1 to the root's size, and at most CAIRN_MAX_LENGTH
 *
 * Returns CAIRN_DAMAGED     as cairn_shape_init does, or if a node is not as that would fill it in
 *         CAIRN_REJECTED    if the tree needs more hashes a release
 *         CAIRN_EXHAUSTED   if `work` is too small */
CAIRN_CHECKED cairn_status cairn_shape_certify(cairn_shape *shape, uint64_t *work, size_t size,
                                               uint64_t length);

/* ---- The shaped pebbler ---- */

/* What a pebbler notes about one slot. It is not secret. The members are private, and this struct
 * will never grow. */
typedef struct cairn_label {
    uint64_t position;
    uint64_t due;
    uint16_t node;
    uint16_t below;
    uint16_t next;
    uint16_t outer;
} cairn_label;

/* The members are private. Never copy a pebbler: both copies would release the same values. */
typedef struct cairn_shaped {
    uint64_t remaining;
    uint64_t unreached;
    const cairn_function *f;
    const cairn_shape *shape;
    uint8_t *slots;
    cairn_label *labels;
    uint16_t held;
    uint16_t top;
    uint16_t running;
    uint16_t waiting;
    uint16_t unused;
    uint8_t failure;
    cairn_status (*spend)(struct cairn_shaped *pebbler, uint64_t remaining);
    uint64_t reserved[1];
} cairn_shaped;

/* Starts a chain that follows a shape, without hashing. Call cairn_shaped_setup next.
 *
 *   slots   `size` bytes, at least shape->pebbles * f->width
 *   labels  NULL with a count of 0, to work in place: each release then walks down the tree. Or
 *           `label_count` labels, at least shape->pebbles, which spare it that walk. The values,
 *           the hashes and the exported state are the same either way.
 *   shape   like f, the slots and the labels, it must outlive the pebbler, and be left alone
 *   seed    the secret value x(0), which is copied
 *   length  how many values can be released, from 1 to shape->length
 *
 * It checks every node, and returns CAIRN_DAMAGED or CAIRN_REJECTED as cairn_shape_certify does.
 * Only `shape->pebbles` is taken on trust. If that is too low, the call that runs out of slots
 * returns CAIRN_DAMAGED. Then, as when f fails, the slots are wiped and the pebbler stays failed.
 */
CAIRN_CHECKED cairn_status cairn_shaped_init(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                                             cairn_label *labels, size_t label_count,
                                             const cairn_function *f, const cairn_shape *shape,
                                             const uint8_t *seed, uint64_t length);

/* These five have the arguments and results of cairn_pebbler_setup, _next, _skip, _peek and
 * _remaining. A release takes at most shape->hashes hashes. */
CAIRN_CHECKED cairn_status cairn_shaped_setup(cairn_shaped *pebbler, uint64_t budget);
CAIRN_CHECKED cairn_status cairn_shaped_next(cairn_shaped *pebbler, uint8_t *value);
CAIRN_CHECKED cairn_status cairn_shaped_skip(cairn_shaped *pebbler, uint64_t count);
CAIRN_CHECKED cairn_status cairn_shaped_peek(const cairn_shaped *pebbler, uint8_t *value,
                                             uint64_t position);
CAIRN_API uint64_t cairn_shaped_remaining(const cairn_shaped *pebbler);

/* Bytes of exported state under a shape with that many pebbles. */
#define CAIRN_SHAPED_STATE_SIZE(width, pebbles) ((size_t)(width) * (size_t)(pebbles) + 38)

/* Like cairn_pebbler_export; CAIRN_SHAPED_STATE_SIZE is enough room. The state holds the counter
 * and the pebbles, but not the shape, so keep that too. */
CAIRN_CHECKED cairn_status cairn_shaped_export(const cairn_shaped *pebbler, uint8_t *state,
                                               size_t *size);

/* Like cairn_shaped_init, from exported state; bytes after its end are ignored. Values released
 * since the export will come again, unless you skip them. Either side may have labels or not.
 *
 * Returns CAIRN_DAMAGED   if the state is cut short, or it or the shape fails its checks
 *         CAIRN_NEWER     if it is in a later release's format
 *         CAIRN_FOREIGN   if it was exported with another function, tree or number of hashes, or
 *                         by a cairn_pebbler, or has more values left than shape->length */
CAIRN_CHECKED cairn_status cairn_shaped_import(cairn_shaped *pebbler, uint8_t *slots, size_t size,
                                               cairn_label *labels, size_t label_count,
                                               const cairn_function *f, const cairn_shape *shape,
                                               const uint8_t *state, size_t state_size);

#ifdef __cplusplus
}
#endif
#endif
