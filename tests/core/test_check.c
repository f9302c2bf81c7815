/* Checking one value against another. */
#include "support/toy.h"

static uint64_t hashes;

static int add_one(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    (void)position;
    memmove(out, in, *(size_t *)context);
    out[0]++;
    hashes++;
    return 0;
}

static cairn_status expected(int distance, int trusted_position, int window, bool stated)
{
    if (trusted_position == 0)
        return CAIRN_EXHAUSTED;
    if (distance == 0 || (stated && distance < 0))
        return CAIRN_REPLAYED;
    if (stated && distance > window)
        return CAIRN_BEYOND_WINDOW;
    return distance < 0 || distance > window || distance > trusted_position ? CAIRN_REJECTED
                                                                            : CAIRN_OK;
}

TEST(every_small_case_gets_its_verdict_within_the_window)
{
    size_t width = 1;
    cairn_function f = {.width = width, .context = &width, .step = add_one};
    for (int top = 0; top < 12; top++) {
        for (int position = -3; position < 15; position++) {
            for (int i = 2; i < 28; i++) {
                int window = i / 2;
                bool stated = i % 2 && position >= 0;
                uint8_t value = (uint8_t)position;
                uint8_t trusted = (uint8_t)top;
                uint64_t distance = 99;
                hashes = 0;
                cairn_status status =
                    cairn_check(&f, &distance, &value, stated ? value : CAIRN_NO_POSITION, &trusted,
                                trusted, (uint64_t)window);
                assert_int_equal(status, expected(top - position, top, window, stated));
                assert_int_equal(distance, status == CAIRN_OK ? top - position : 0);
                assert_in_range(hashes, 0, window);
            }
        }
    }
}

TEST(a_wrong_byte_anywhere_or_a_wrong_position_is_rejected)
{
    uint64_t distance;
    for (size_t width = 1; width <= CAIRN_MAX_WIDTH; width++) {
        cairn_function f = {.width = width, .context = &width, .step = add_one};
        uint8_t trusted[CAIRN_MAX_WIDTH] = {5};
        uint8_t value[CAIRN_MAX_WIDTH] = {3};
        assert_ok(cairn_check(&f, &distance, value, 3, trusted, 5, 9));
        assert_int_equal(cairn_check(&f, &distance, value, 2, trusted, 5, 9), CAIRN_REJECTED);
        for (size_t i = 0; i < width; i++) {
            value[i] ^= 0x80;
            assert_int_equal(cairn_check(&f, &distance, value, 3, trusted, 5, 9), CAIRN_REJECTED);
            value[i] ^= 0x80;
        }
    }
}

TEST(a_function_that_uses_positions_tries_only_the_next_one)
{
    struct toy toy;
    uint8_t x[3][8];
    uint64_t distance;
    toy_init(&toy, STEP_ONLY);
    for (size_t i = 0; i < 3; i++)
        assert_ok(cairn_advance(&toy.f, x[i], toy_seed, 0, 7 + i));
    toy_take(&toy);
    assert_ok(cairn_check(&toy.f, &distance, x[1], CAIRN_NO_POSITION, x[2], 9, 100));
    assert_int_equal(cairn_check(&toy.f, &distance, x[1], CAIRN_NO_POSITION, x[0], 9, 100),
                     CAIRN_REJECTED);
    assert_int_equal(toy_take(&toy), 2);
    for (uint64_t good = 0; good <= 2; good++) {
        toy.fail_after = good;
        assert_int_equal(cairn_check(&toy.f, &distance, x[0], 7, x[2], 9, 100),
                         good < 2 ? CAIRN_FUNCTION_FAILED : CAIRN_OK);
    }
}

TEST(bad_arguments_are_refused)
{
    struct toy toy;
    uint8_t value[8];
    uint64_t distance;
    toy_init(&toy, JUMPS);
    assert_ok(cairn_advance(&toy.f, value, toy_seed, 0, CAIRN_MAX_LENGTH));
    assert_int_equal(cairn_advance(&toy.f, value, toy_seed, 1, CAIRN_MAX_LENGTH), CAIRN_INVALID);
    assert_int_equal(cairn_advance(&toy.f, value, toy_seed, UINT64_MAX, 2), CAIRN_INVALID);
    assert_int_equal(cairn_check(&toy.f, &distance, toy_seed, 0, value, 5, 0), CAIRN_INVALID);
    assert_int_equal(cairn_check(&toy.f, &distance, toy_seed, 0, value, CAIRN_NO_POSITION, 1),
                     CAIRN_INVALID);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_case_gets_its_verdict_within_the_window),
        cmocka_unit_test(a_wrong_byte_anywhere_or_a_wrong_position_is_rejected),
        cmocka_unit_test(a_function_that_uses_positions_tries_only_the_next_one),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
