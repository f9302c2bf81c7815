/* Trees for the tests of shapes, and a shaped pebbler on the toy. */
#ifndef CAIRN_TESTS_SHAPES_H
#define CAIRN_TESTS_SHAPES_H

#include <cairn/shape.h>

#include "support/toy.h"

struct tree {
    cairn_shape shape;
    cairn_node nodes[3000];
    uint32_t count;
};

/* Each makes a tree of at least `length` positions, and certifies it for that length. */
void tree_halves(struct tree *tree, uint64_t length, uint32_t hashes);
void tree_fibonacci(struct tree *tree, uint64_t length, uint32_t hashes);
void tree_triangle(struct tree *tree, uint64_t length); /* for one hash a release */

/* A random tree of at most `limit` positions, certified for a random length. */
void tree_random(struct tree *tree, uint64_t limit);

/* Starts a tree with its leaf alone, and adds a node to it, which is returned. */
void tree_begin(struct tree *tree);
uint32_t tree_join(struct tree *tree, uint32_t left, uint32_t right);

/* Fills in the tree's shape, and certifies it. */
void tree_finish(struct tree *tree, uint64_t length, uint32_t hashes);

/* Certifies with ample working memory. */
cairn_status certify(cairn_shape *shape, uint64_t length);

/* The slots and labels are allocated at exactly the size that the shape states. */
struct shaped_rig {
    struct toy toy;
    cairn_shaped pebbler;
    const cairn_shape *shape;
    uint64_t *slots;
    cairn_label *labels; /* or NULL */
    size_t label_count;
};

/* Whether the rigs that are opened from now on have labels. */
extern bool with_labels;

/* Runs the tests twice: with labels, and without. */
#define run_on_both_pebblers(tests)                                                                \
    (cmocka_run_group_tests_name("with labels", tests, NULL, NULL)                                 \
         ? 1                                                                                       \
         : (with_labels = false,                                                                   \
            cmocka_run_group_tests_name("without labels", tests, NULL, NULL)))

void shaped_open(struct shaped_rig *rig, enum hooks hooks, const cairn_shape *shape);
void shaped_close(struct shaped_rig *rig);
cairn_status shaped_init(struct shaped_rig *rig, uint64_t length);
cairn_status shaped_import(struct shaped_rig *rig, const uint8_t *state, size_t size);

/* Init and set-up, with the hashes taken. */
void shaped_ready(struct shaped_rig *rig, uint64_t length);

/* Counts the pebbles, and asserts that each is unspent and where its label says, or else in order.
 */
unsigned shaped_pebbles(const struct shaped_rig *rig);

/* Releases a value, asserts that it is the right one and within budget, and returns its hashes. */
uint64_t shaped_next(struct shaped_rig *rig);

/* Asserts that the pebbles are those that a new set-up would give for the same counter. */
void assert_as_if_new(const struct shaped_rig *rig);

#endif
