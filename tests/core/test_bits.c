/* What the proof assumes of the compiler's bit operations. */
#include "core/bits.h"
#include "support/support.h"

static void check_bits(uint64_t x)
{
    assert_true(x >> highest_bit(x) == 1);
    assert_true(x << (63 - lowest_bit(x)) == UINT64_C(1) << 63);
    assert_true(x >> 63 || bit_length(x) == highest_bit(x) + 1);
}

TEST(every_16_bit_pattern_is_measured_at_every_place)
{
    assert_int_equal(bit_length(0), 0);
    for (unsigned place = 0; place <= 48; place++)
        for (uint64_t pattern = 1; pattern < 1 << 16; pattern++)
            check_bits(pattern << place);
}

TEST(every_pair_of_ends_is_found_whatever_lies_between)
{
    for (unsigned high = 0; high < 64; high++) {
        for (unsigned low = 0; low <= high; low++) {
            uint64_t ends = UINT64_C(1) << high | UINT64_C(1) << low;
            uint64_t between = (UINT64_C(1) << high) - (UINT64_C(1) << low);
            check_bits(ends);
            check_bits(ends | between);
            check_bits(ends | (between & random_below(UINT64_MAX)));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_16_bit_pattern_is_measured_at_every_place),
        cmocka_unit_test(every_pair_of_ends_is_found_whatever_lies_between),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
