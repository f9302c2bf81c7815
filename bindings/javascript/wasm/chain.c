/* The jobs on one chain: its anchor, reversing it, checking a list, and holding it. */
#include <cairn/bulk.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "core/bits.h"
#include "exports.h"
#include "platform/random.h"
#include <cairn/history.h>

enum {
    HASHES_A_PAUSE = 256,
    BATCH = 256, /* values */
    SPENT_STATE_SIZE = CAIRN_STATE_SIZE(0, 0)
};

static cairn_function *f;
static cairn_link link; /* the seed, the anchor or the trusted link */
static cairn_list *list;
static uint64_t listed;
static cairn_pebbler pebbler;
static uint8_t slots[CAIRN_SLOTS_SIZE(CAIRN_MAX_WIDTH, CAIRN_MAX_ORDER)];
static const uint8_t *last_value; /* of a spent chain */
static uint64_t hashes_done, hashes_told;

static void watch(void *context, uint64_t hashes)
{
    (void)context;
    hashes_done += hashes;
    if (hashes_done - hashes_told >= HASHES_A_PAUSE) {
        hashes_told = hashes_done;
        host_pause((double)hashes_done);
    }
}

static cairn_status open_function(const char *name)
{
    cairn_status status = cairn_function_open(&f, name ? name : cairn_function_list(0));
    cairn_function_watch(f, watch, NULL);
    return status;
}

/* With CAIRN_NO_POSITION the text is bare hex. */
static cairn_status give_link(cairn_status status, uint64_t position)
{
    char text[CAIRN_LINK_SIZE];
    link.position = position;
    if (status == CAIRN_OK)
        host_give(text, strlen(cairn_link_format(&link, text)));
    return status;
}

/* A number as the command reads it, from 1 to 2^48. Otherwise 0, with a message. */
double EXPORT(number)(const char *name, const char *text)
{
    uint64_t parsed = 0;
    const char *problem = cairn_parse_number(&parsed, text);
    if (!problem && parsed >= 1 && parsed <= CAIRN_MAX_LENGTH)
        return (double)parsed;
    cairn_private_explain("%s: '%.40s' %s", name, text,
                          problem ? problem : "is not from 1 to 2^48");
    return 0;
}

/* Without a seed, it draws one. */
cairn_status EXPORT(from_seed)(const char *function, const char *seed)
{
    cairn_status status = open_function(function);
    if (status != CAIRN_OK)
        return status;
    if (!seed) {
        stpcpy(link.function, cairn_function_name(f));
        link.width = f->width;
        return cairn_random(link.value, link.width);
    }
    /* An anchor is public: a chain grown from one by mistake would have no secret. */
    if (strchr(seed, ':'))
        return FAIL(CAIRN_INVALID, "the seed: this is a link, but a seed is bare hex");
    status = cairn_link_parse(&link, seed, cairn_function_name(f));
    return status == CAIRN_OK ? status : FAIL(status, "the seed: %s", cairn_last_error());
}

cairn_status EXPORT(from_link)(const char *text)
{
    if (cairn_link_parse(&link, text, NULL) != CAIRN_OK)
        return FAIL(CAIRN_INVALID, "the link: %s", cairn_last_error());
    return open_function(link.function);
}

/* Gives a function's name as links write it. */
cairn_status EXPORT(function_name)(const char *function)
{
    cairn_status status = open_function(function);
    if (status == CAIRN_OK)
        host_give(cairn_function_name(f), strlen(cairn_function_name(f)));
    return status;
}

double EXPORT(position)(void)
{
    return (double)link.position;
}

cairn_status EXPORT(anchor)(double length)
{
    return give_link(explained(cairn_advance(f, link.value, link.value, 0, (uint64_t)length)),
                     (uint64_t)length);
}

/* Gives lines of hex. */
static int give_values(void *context, const uint8_t *values, size_t count, uint64_t position)
{
    static char text[BATCH * (2 * CAIRN_MAX_WIDTH + 1)];
    (void)context;
    (void)position;
    size_t line = 2 * f->width + 1;
    for (size_t done = 0; done < count; done += BATCH) {
        size_t taken = (size_t)smaller(count - done, BATCH);
        for (size_t i = 0; i < taken; i++) {
            cairn_hex_encode(text + i * line, values + (done + i) * f->width, f->width);
            text[i * line + line - 1] = '\n';
        }
        host_give(text, taken * line - 1);
        host_pause((double)hashes_done);
    }
    return 0;
}

cairn_status EXPORT(reverse)(double length)
{
    return cairn_reverse(f, link.value, 0, (uint64_t)length, CAIRN_DEFAULT_MEMORY, give_values,
                         NULL);
}

/* ---- Checking a list ---- */

static cairn_status name_fault(cairn_status status)
{
    if (status == CAIRN_OK || status == CAIRN_INVALID)
        return status;
    return FAIL(status, "value %llu is rejected: %s", cairn_list_fault(list) + 1,
                cairn_last_error());
}

/* A window of 0 is the default. */
cairn_status EXPORT(list_open)(double window)
{
    return cairn_list_open(&list, f, link.value, link.position,
                           window > 0 ? (uint64_t)window : CAIRN_AUDIT_WINDOW);
}

/* Takes up to BATCH values as text, each with its NUL. A false value is reported before a later one
 * that cannot be read. */
cairn_status EXPORT(list_add)(const char *texts, size_t count)
{
    static uint8_t values[BATCH * CAIRN_MAX_WIDTH];
    static uint64_t positions[BATCH];
    cairn_link next;
    size_t read = 0;
    for (; read < count && !cairn_link_parse(&next, texts, link.function); read++) {
        memcpy(values + read * f->width, next.value, f->width);
        positions[read] = next.position;
        texts += strlen(texts) + 1;
    }
    listed += read;
    cairn_status status = name_fault(cairn_list_add(list, values, positions, read));
    if (status != CAIRN_OK || read == count)
        return status;
    status = cairn_link_parse(&next, texts, link.function);
    return FAIL(status, "value %llu: %s", listed + 1, cairn_last_error());
}

cairn_status EXPORT(list_finish)(void)
{
    cairn_status status = name_fault(cairn_list_finish(list, link.value, &link.position));
    return give_link(status, link.position);
}

/* ---- Holding ---- */

/* A pebbler with no values left keeps nothing. So a Holder then keeps the last value, which is the
 * seed, after the pebbler's state. */
static bool is_spent(void)
{
    return cairn_pebbler_remaining(&pebbler) == 0;
}

/* Gives the anchor. A pebbler's state depends only on the seed and on how many values are left. */
cairn_status EXPORT(holder_create)(double length, double remaining)
{
    cairn_status status = cairn_pebbler_init(&pebbler, slots, sizeof slots, f, CAIRN_OPTIMAL,
                                             link.value, larger((uint64_t)remaining, 1));
    if (status == CAIRN_OK)
        status = cairn_pebbler_setup(&pebbler, UINT64_MAX);
    if (status == CAIRN_OK)
        status = cairn_pebbler_peek(&pebbler, link.value, (uint64_t)length);
    status = give_link(explained(status), (uint64_t)length);
    if (status == CAIRN_OK && remaining == 0)
        status = explained(cairn_pebbler_next(&pebbler, link.value));
    return status;
}

cairn_status EXPORT(holder_import)(const uint8_t *state, size_t size)
{
    cairn_status status = cairn_pebbler_import(&pebbler, slots, sizeof slots, f, state, size);
    if (status == CAIRN_OK && is_spent() && size == SPENT_STATE_SIZE + f->width)
        last_value = state + SPENT_STATE_SIZE;
    return explained(status);
}

/* It follows the call that spent the last value, which is therefore still in `link`. */
cairn_status EXPORT(holder_export)(void)
{
    uint8_t state[CAIRN_STATE_SIZE(CAIRN_MAX_WIDTH, CAIRN_MAX_ORDER)];
    size_t size = sizeof state;
    cairn_status status = cairn_pebbler_export(&pebbler, state, &size);
    if (is_spent()) {
        memcpy(state + size, link.value, f->width);
        size += f->width;
    }
    host_give(state, size);
    return explained(status);
}

double EXPORT(holder_remaining)(void)
{
    return (double)cairn_pebbler_remaining(&pebbler);
}

cairn_status EXPORT(holder_next)(void)
{
    return give_link(explained(cairn_pebbler_next(&pebbler, link.value)), CAIRN_NO_POSITION);
}

cairn_status EXPORT(holder_peek)(double at)
{
    if (is_spent() && !last_value)
        return FAIL(CAIRN_EXHAUSTED, "an earlier release spent this chain, and kept no values; "
                                     "its last value is its seed, so use reverse");
    cairn_status status = last_value ? cairn_advance(f, link.value, last_value, 0, (uint64_t)at)
                                     : cairn_pebbler_peek(&pebbler, link.value, (uint64_t)at);
    return give_link(explained(status), CAIRN_NO_POSITION);
}
