/* Broadcast keys of Galileo's OSNMA, through a caller's own function of the position. */
#include <openssl/evp.h>

#include "core/bytes.h"
#include "support/support.h"

enum {
    WEEK = 604800
};

struct galileo {
    uint8_t alpha[6];
    uint64_t seed_time; /* in seconds; each step is 30 earlier */
};

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    const struct galileo *galileo = context;
    uint64_t time = galileo->seed_time - 30 * (position + 1);
    uint8_t message[26];
    uint8_t digest[32];
    memcpy(message, in, 16);
    put_number(message + 16, 4, time / WEEK << 20 | time % WEEK);
    memcpy(message + 20, galileo->alpha, 6);
    int done = EVP_Digest(message, sizeof message, digest, NULL, EVP_sha256(), NULL);
    memcpy(out, digest, 16);
    return !done;
}

TEST(broadcast_keys_check_and_reverse)
{
    FILE *table = open_vectors("galileo-osnma.tsv");
    size_t rows = 0;
    for (char *row[6]; next_row(table, row, 6); rows++) {
        struct galileo galileo = {.seed_time = number_in(row[3]) * WEEK + number_in(row[4])};
        cairn_function f = {.width = 16, .context = &galileo, .step = step, .uses_position = true};
        uint64_t length = number_in(row[1]);
        uint64_t distance;
        uint8_t seed[16];
        uint8_t trusted[16];
        assert_ok(cairn_hex_decode(galileo.alpha, row[0], 6));
        assert_ok(cairn_hex_decode(seed, row[2], 16));
        assert_ok(cairn_hex_decode(trusted, row[5], 16));
        assert_ok(cairn_check(&f, &distance, seed, 0, trusted, length, length));
        assert_int_equal(distance, length);

        cairn_pebbler pebbler;
        uint8_t slots[CAIRN_SLOTS_SIZE(16, 16)];
        uint8_t key[16];
        assert_ok(
            cairn_pebbler_init(&pebbler, slots, sizeof slots, &f, CAIRN_OPTIMAL, seed, length));
        assert_ok(cairn_pebbler_setup(&pebbler, length));
        for (uint64_t position = length; position > 0; position--) {
            assert_ok(cairn_pebbler_next(&pebbler, key));
            assert_ok(cairn_check(&f, &distance, key, CAIRN_NO_POSITION, trusted, position, 1));
            memcpy(trusted, key, 16);
        }
        assert_memory_equal(trusted, seed, 16);
    }
    fclose(table);
    assert_int_equal(rows, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(broadcast_keys_check_and_reverse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
