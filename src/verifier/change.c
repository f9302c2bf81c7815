#include "verifier/change.h"

#include <stdio.h>

#include "base/error.h"
#include "base/otp_hash.h"
#include "verifier/reuse.h"

enum {
    USUAL_WINDOW = 1000,
    LONGEST_TRIED = 65536 /* of the chains whose pass phrase is tested */
};

static uint64_t usual_window(const cairn_link *anchor)
{
    return cairn_otp_applies(anchor) ? 1 : USUAL_WINDOW;
}

/* Every challenge shows the seed, so it is no pass phrase (RFC 2243, section 4.3). A seed's case is
 * lost, so it is tried with no capital, with one in front, and with all. */
static cairn_status check_phrase(const cairn_link *anchor)
{
    const char *seed = otp_seed_of(anchor->function);
    if (!seed || anchor->position > LONGEST_TRIED)
        return CAIRN_OK;
    digest_function *fold = cairn_otp_hash_of(span_of(anchor->function))->fold;
    size_t size = strlen(seed);
    const size_t capitals[] = {0, 1, size};
    for (size_t form = 0; form < sizeof capitals / sizeof *capitals; form++) {
        char message[2 * MAX_OTP_SEED + 1];
        uint8_t value[FOLDED_SIZE];
        snprintf(message, sizeof message, "%s%s", seed, seed);
        for (char *at = message + size; at < message + size + capitals[form]; at++)
            *at = (char)(is_letter(*at) ? *at - 'a' + 'A' : *at);
        fold(value, (const uint8_t *)message, 2 * size);
        for (uint64_t step = 0; step < anchor->position; step++)
            fold(value, value, sizeof value);
        if (memcmp(value, anchor->value, sizeof value) == 0)
            return FAIL(CAIRN_INVALID, "the chain's pass phrase is its seed, which every challenge "
                                       "shows; choose a secret one");
    }
    return CAIRN_OK;
}

cairn_status cairn_adopt_chain(cairn_verifier *verifier, struct draft *draft,
                               cairn_request *request, const cairn_link *anchor, uint64_t window,
                               unsigned flags)
{
    struct record *record = &draft->record;
    struct ended_chains *earlier = &record->earlier;
    bool follows = flags & CAIRN_SUCCESSOR;
    cairn_status status = check_phrase(anchor);
    if (status == CAIRN_OK)
        status = cairn_read_earlier(record);
    size_t count = earlier->count;
    if (status == CAIRN_OK && !follows)
        status = cairn_end_chain(earlier, &record->present);
    /* A successor that is put in the chain's place by hand does not end. */
    if (status == CAIRN_OK && !same_link(anchor, &record->successor.anchor))
        status = cairn_end_chain(earlier, &record->successor);
    size_t ended = earlier->count;
    /* A chain that goes on is among the ended ones only for the check. */
    if (status == CAIRN_OK && follows)
        status = cairn_end_chain(earlier, &record->present);
    bool too_far = false;
    if (status == CAIRN_OK)
        status = cairn_check_reuse(verifier, &too_far, earlier, anchor);
    earlier->count = status == CAIRN_OK ? ended : count;
    if (status != CAIRN_OK)
        return status;
    record->successor = (struct chain){0};
    *(follows ? &record->successor : &record->present) =
        (struct chain){*anchor, *anchor, window > 0 || follows ? window : usual_window(anchor)};
    draft->replaced = true;
    if (too_far)
        cairn_add_notice(request,
                         "warning: an earlier chain of the name lies over 2^26 positions "
                         "from this anchor, too far to test; make sure that the seed is new");
    return CAIRN_OK;
}

struct chain cairn_successor_of(const struct record *record)
{
    struct chain successor = record->successor;
    bool alike = cairn_otp_applies(&successor.anchor) == cairn_otp_applies(&record->present.anchor);
    if (successor.window == 0)
        successor.window = alike ? record->present.window : usual_window(&successor.anchor);
    return successor;
}

cairn_status cairn_hand_over(struct draft *draft, const struct chain *successor)
{
    struct record *record = &draft->record;
    size_t count = record->earlier.count;
    cairn_status status = cairn_end_chain(&record->earlier, &record->present);
    if (status == CAIRN_OK && !exists(successor))
        status = cairn_end_chain(&record->earlier, &record->successor);
    if (status != CAIRN_OK) {
        record->earlier.count = count;
        return status;
    }
    record->present = *successor;
    record->successor = (struct chain){0};
    draft->replaced = true;
    return CAIRN_OK;
}
