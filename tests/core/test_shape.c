/* Shapes and their checker, against pebbles and hashes counted round by round. */
#include "support/shapes.h"

static struct tree tree;

struct peaks {
    unsigned pebbles;
    uint64_t hashes;
};

static void play(struct peaks *peaks, struct shaped_rig *rig, uint64_t rounds)
{
    for (; rounds > 0 && cairn_shaped_remaining(&rig->pebbler) > 0; rounds--) {
        unsigned pebbles = shaped_pebbles(rig);
        uint64_t hashes = shaped_next(rig);
        peaks->pebbles = pebbles > peaks->pebbles ? pebbles : peaks->pebbles;
        peaks->hashes = hashes > peaks->hashes ? hashes : peaks->hashes;
    }
}

/* Returns the most hashes in a release. */
static uint64_t assert_certificate_is_exact(const cairn_shape *shape)
{
    struct shaped_rig rig;
    struct peaks peaks = {0, 0};
    shaped_open(&rig, JUMPS, shape);
    shaped_ready(&rig, shape->length);
    play(&peaks, &rig, shape->length);
    assert_int_equal(peaks.pebbles, shape->pebbles);
    assert_int_equal(shaped_pebbles(&rig), 0);
    shaped_close(&rig);
    return peaks.hashes;
}

TEST(every_short_chain_meets_its_certificate)
{
    for (uint64_t length = 1; length <= 1100; length++) {
        tree_triangle(&tree, length);
        assert_int_equal(assert_certificate_is_exact(&tree.shape), length > 2);
        tree_halves(&tree, length, 5);
        assert_true(assert_certificate_is_exact(&tree.shape) == 5 || length < 20);
        tree_fibonacci(&tree, length, 7);
        assert_true(assert_certificate_is_exact(&tree.shape) == 7 || length < 30);
        tree_fibonacci(&tree, length, 40);
        assert_certificate_is_exact(&tree.shape);
    }
}

TEST(random_shapes_meet_their_certificates)
{
    for (int i = 0; i < 3000; i++) {
        tree_random(&tree, 2000);
        assert_certificate_is_exact(&tree.shape);
    }
}

TEST(a_real_function_gives_the_naive_chain)
{
    cairn_function *f = open_function("sha256,bytes=17,salt=02");
    for (int i = 0; i < 200; i++) {
        tree_random(&tree, 1100);
        uint64_t length = tree.shape.length;
        size_t pebbles = tree.shape.pebbles;
        uint8_t *chain = naive_chain(f, length);
        uint8_t *slots = allocate(pebbles * f->width);
        cairn_label *labels = with_labels ? allocate(pebbles * sizeof *labels) : NULL;
        uint8_t value[CAIRN_MAX_WIDTH];
        cairn_shaped pebbler;
        assert_ok(cairn_shaped_init(&pebbler, slots, pebbles * f->width, labels,
                                    labels ? pebbles : 0, f, &tree.shape, chain, length));
        assert_ok(cairn_shaped_setup(&pebbler, length));
        while (length-- > 0) {
            assert_ok(cairn_shaped_next(&pebbler, value));
            assert_memory_equal(value, chain + length * f->width, f->width);
        }
        free(labels);
        free(slots);
        free(chain);
    }
    cairn_function_close(f);
}

/* No shorter chain needs more pebbles, so the first counter that needs them all can be searched
 * for. */
static uint64_t fullest_counter(void)
{
    cairn_shape shape = tree.shape;
    uint64_t too_short = 0;
    for (uint64_t stride = CAIRN_MAX_LENGTH; stride > 0; stride /= 2)
        if (certify(&shape, too_short + stride) == CAIRN_OK && shape.pebbles < tree.shape.pebbles)
            too_short += stride;
    return too_short + 1;
}

/* Plays the rounds around that counter, around the end of each node, and others at random. */
static void assert_stretches_meet(unsigned pebbles)
{
    struct shaped_rig rig;
    struct peaks peaks = {0, 0};
    assert_int_equal(tree.shape.pebbles, pebbles);
    shaped_open(&rig, JUMPS, &tree.shape);
    uint64_t fullest = fullest_counter();
    for (uint32_t i = 0; i < 3 * tree.count; i++) {
        uint64_t start = i < tree.count ? tree.nodes[i].size : random_below(tree.shape.length);
        start = 200 + (i == 0 ? fullest : start);
        shaped_ready(&rig, start < tree.shape.length ? start : tree.shape.length);
        play(&peaks, &rig, 600);
        assert_as_if_new(&rig);
    }
    assert_int_equal(peaks.pebbles, pebbles);
    assert_int_equal(peaks.hashes, tree.shape.hashes);
    shaped_close(&rig);
}

TEST(stretches_of_long_chains_meet_their_certificates)
{
    tree_halves(&tree, UINT64_C(1) << 32, 16);
    assert_stretches_meet(33);
    tree_halves(&tree, CAIRN_MAX_LENGTH, 24);
    assert_stretches_meet(49);
    tree_fibonacci(&tree, UINT64_C(1) << 32, 20);
    assert_stretches_meet(25);
    tree_fibonacci(&tree, CAIRN_MAX_LENGTH, 31);
    assert_stretches_meet(37);
}

TEST(one_hash_a_release_takes_1448_pebbles_for_a_million_values)
{
    struct shaped_rig rig;
    tree_triangle(&tree, 1 << 20);
    assert_int_equal(tree.shape.pebbles, 1448);
    shaped_open(&rig, JUMPS, &tree.shape);
    shaped_ready(&rig, 1 << 20);
    while (cairn_shaped_remaining(&rig.pebbler) > 0) {
        shaped_next(&rig);
        /* This tree is over a thousand deep, so a million walks of it would be slow. */
        if (!with_labels)
            assert_ok(cairn_shaped_skip(&rig.pebbler, cairn_shaped_remaining(&rig.pebbler) / 100));
        toy_take(&rig.toy);
    }
    shaped_close(&rig);
}

static void assert_sample_holds(const char *path)
{
    static char text[32768];
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    /* The length, the hashes, the pebbles, and then the pairs. */
    uint32_t numbers[4096] = {0};
    size_t count = 0;
    for (char *at = text; (at = strpbrk(at, "0123456789")) && count < COUNT(numbers);)
        numbers[count++] = (uint32_t)strtoul(at, &at, 10);
    tree_begin(&tree);
    for (size_t i = 3; i + 1 < count; i += 2)
        tree_join(&tree, numbers[i], numbers[i + 1]);
    tree_finish(&tree, numbers[0], numbers[1]);
    assert_int_equal(tree.shape.pebbles, numbers[2]);
    assert_int_equal(assert_certificate_is_exact(&tree.shape), numbers[1]);
}

TEST(the_sample_shapes_have_their_stated_pebbles)
{
    assert_sample_holds("tests/data/shapes/shape-16.json");
    assert_sample_holds("tests/data/shapes/shape-20.json");
}

static void assert_refused(uint32_t hashes, cairn_status status)
{
    assert_int_equal(cairn_shape_init(&tree.shape, tree.nodes, tree.count, hashes), status);
    assert_true(all_zero(&tree.shape, sizeof tree.shape));
}

TEST(a_malformed_or_infeasible_tree_is_refused)
{
    tree_halves(&tree, 1 << 16, 8);
    assert_refused(6, CAIRN_REJECTED);
    assert_refused(0, CAIRN_INVALID);
    assert_refused(CAIRN_MAX_HASHES + 1, CAIRN_INVALID);
    tree.nodes[5].right = 5;
    assert_refused(8, CAIRN_DAMAGED);
    tree.nodes[5] = (cairn_node){.left = UINT32_MAX};
    assert_refused(8, CAIRN_DAMAGED);
    tree.count = 1;
    tree.nodes[0].left = 1;
    assert_refused(8, CAIRN_DAMAGED);
    tree.count = 0;
    assert_refused(8, CAIRN_INVALID);
    tree.count = CAIRN_MAX_NODES + 1;
    assert_refused(8, CAIRN_INVALID);
    assert_int_equal(cairn_shape_init(NULL, tree.nodes, 1, 1), CAIRN_INVALID);
    assert_int_equal(cairn_shape_init(&tree.shape, NULL, 1, 1), CAIRN_INVALID);
}

TEST(times_never_overflow)
{
    struct shaped_rig rig;
    tree_halves(&tree, CAIRN_MAX_LENGTH, CAIRN_MAX_HASHES);
    shaped_open(&rig, JUMPS, &tree.shape);
    shaped_ready(&rig, CAIRN_MAX_LENGTH);
    for (int i = 0; i < 1000; i++)
        shaped_next(&rig);
    shaped_close(&rig);
    tree_join(&tree, 48, 48);
    assert_ok(cairn_shape_init(&tree.shape, tree.nodes, tree.count, 32767));
    assert_int_equal(tree.shape.length, CAIRN_MAX_LENGTH);
    assert_refused(32768, CAIRN_DAMAGED);
}

TEST(the_checker_keeps_to_its_memory)
{
    tree_fibonacci(&tree, 80, 4);
    size_t enough = CAIRN_CERTIFY_SIZE(tree.count, tree.shape.pebbles);
    cairn_status status = CAIRN_EXHAUSTED;
    for (size_t size = 0; size <= enough; size += 8) {
        cairn_shape shape = {tree.nodes, tree.count, .hashes = 4};
        uint64_t *work = allocate(size + 8);
        work[size / 8] = 12345;
        status = cairn_shape_certify(&shape, work, size, 80);
        assert_int_equal(work[size / 8], 12345);
        assert_true(status == CAIRN_OK || status == CAIRN_EXHAUSTED);
        assert_int_equal(shape.pebbles, status == CAIRN_OK ? tree.shape.pebbles : 0);
        assert_int_equal(shape.length, status == CAIRN_OK ? 80 : 0);
        free(work);
    }
    assert_ok(status);
    assert_int_equal(certify(&tree.shape, 0), CAIRN_INVALID);
    assert_int_equal(certify(&tree.shape, 90), CAIRN_INVALID);
    assert_int_equal(certify(NULL, 1), CAIRN_INVALID);
    assert_int_equal(cairn_shape_certify(&tree.shape, NULL, enough, 1), CAIRN_INVALID);
}

TEST(any_wrong_bit_in_a_table_is_refused_by_checker_and_pebbler)
{
    struct shaped_rig rig;
    tree_fibonacci(&tree, 500, 6);
    shaped_open(&rig, JUMPS, &tree.shape);
    uint8_t *bytes = (uint8_t *)tree.nodes;
    for (size_t bit = 0; bit < 8 * sizeof(cairn_node) * tree.count; bit++) {
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_int_equal(certify(&tree.shape, 500), CAIRN_DAMAGED);
        assert_int_equal(shaped_init(&rig, 500), CAIRN_DAMAGED);
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    tree.shape.hashes = 5;
    assert_int_equal(shaped_init(&rig, 500), CAIRN_DAMAGED);
    tree.shape.hashes = 6;
    tree.shape.length = 611;
    assert_int_equal(shaped_init(&rig, 611), CAIRN_INVALID);
    shaped_close(&rig);
}

TEST(too_few_stated_pebbles_end_in_failure_and_never_in_a_wrong_value)
{
    for (int i = 0; i < 2000; i++) {
        struct shaped_rig rig;
        uint8_t value[8];
        tree_random(&tree, 300);
        if (tree.shape.pebbles == 1)
            continue;
        tree.shape.pebbles -= 1 + (uint32_t)random_below(i % 4 ? 1 : tree.shape.pebbles - 1);
        shaped_open(&rig, JUMPS, &tree.shape);
        cairn_status status = shaped_init(&rig, tree.shape.length);
        if (status == CAIRN_OK)
            status = cairn_shaped_setup(&rig.pebbler, UINT64_MAX);
        for (uint64_t left = tree.shape.length; status == CAIRN_OK; left--) {
            status =
                i % 3 ? cairn_shaped_next(&rig.pebbler, value) : cairn_shaped_skip(&rig.pebbler, 1);
            assert_true(i % 3 == 0 || status != CAIRN_OK || toy_position(value) == left - 1);
        }
        assert_int_equal(status, CAIRN_DAMAGED);
        assert_int_equal(cairn_shaped_next(&rig.pebbler, value), CAIRN_DAMAGED);
        assert_true(all_zero(rig.slots, 8 * (size_t)tree.shape.pebbles) && all_zero(value, 8));
        shaped_close(&rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_chain_meets_its_certificate),
        cmocka_unit_test(random_shapes_meet_their_certificates),
        cmocka_unit_test(a_real_function_gives_the_naive_chain),
        cmocka_unit_test(stretches_of_long_chains_meet_their_certificates),
        cmocka_unit_test(one_hash_a_release_takes_1448_pebbles_for_a_million_values),
        cmocka_unit_test(the_sample_shapes_have_their_stated_pebbles),
        cmocka_unit_test(a_malformed_or_infeasible_tree_is_refused),
        cmocka_unit_test(times_never_overflow),
        cmocka_unit_test(the_checker_keeps_to_its_memory),
        cmocka_unit_test(any_wrong_bit_in_a_table_is_refused_by_checker_and_pebbler),
        cmocka_unit_test(too_few_stated_pebbles_end_in_failure_and_never_in_a_wrong_value),
    };
    return run_on_both_pebblers(tests);
}
