/* Logins: one at a time for each name, and the same to look at whether or not the name exists. */
#include <inttypes.h>
#include <stdio.h>

#include "base/error.h"
#include "base/otp_hash.h"
#include "core/bytes.h"
#include "verifier/handle.h"

struct decoy {
    const char *name;
    char *challenge;
    struct chain *model;
};

/* Makes up a challenge for a name that is not enrolled, with the algorithm of a real record. If no
 * real record has challenges, the decoy has none either. */
static cairn_status write_decoy(void *context, const char *const columns[RESULT_COLUMNS])
{
    const struct decoy *decoy = context;
    if (cairn_parse_chain(decoy->model, columns[ANCHOR_COLUMN], columns[LATEST_COLUMN],
                          columns[WINDOW_COLUMN]) ||
        !exists(decoy->model))
        *decoy->model =
            (struct chain){.anchor = {.function = "otp-md5", .position = 1}, .window = 1};
    if (!cairn_otp_applies(&decoy->model->anchor))
        return CAIRN_OK;
    const char *model = decoy->model->anchor.function;
    uint8_t bits[SHA256_SIZE];
    cairn_hmac_sha256(bits, (const uint8_t *)columns[KEY_COLUMN], strlen(columns[KEY_COLUMN]),
                      (const uint8_t *)decoy->name, strlen(decoy->name));
    cairn_link link = {.position = 20 + get_number(bits, 4) % 480};
    snprintf(link.function, sizeof link.function, "%.*s" OTP_SEED_OPTION "%c%c%04" PRIu64,
             (int)strcspn(model, ","), model, 'a' + bits[4] % 26, 'a' + bits[5] % 26,
             get_number(bits + 6, 4) % 10000);
    return cairn_otp_format_challenge(&link, decoy->challenge);
}

/* Every name costs the same queries. */
static cairn_status write_challenge(cairn_verifier *verifier, char *challenge, const char *name)
{
    struct decoy decoy = {name, challenge, &verifier->model};
    struct query query = {.statement = READ_DECOY, .context = &decoy};
    cairn_record record;
    cairn_status status = cairn_verifier_run(verifier, &query, 1, write_decoy);
    if (status == CAIRN_OK)
        status = cairn_verifier_find(verifier, &record, name);
    if (status != CAIRN_OK)
        return status == CAIRN_UNKNOWN_NAME ? CAIRN_OK : status;
    const cairn_link *latest =
        record.latest.position == 0 && record.next ? record.next : &record.latest;
    if (latest->position > 0 && cairn_otp_format_challenge(latest, challenge) != CAIRN_OK)
        challenge[0] = '\0';
    return CAIRN_OK;
}

cairn_status cairn_verifier_begin_login(cairn_verifier *verifier, char challenge[CAIRN_OTP_SIZE],
                                        const char *name, unsigned seconds)
{
    if (!verifier || !challenge)
        return FAIL_NULL();
    challenge[0] = '\0';
    cairn_verifier_end_login(verifier);
    cairn_status status = seconds > 0 ? cairn_check_name(name)
                                      : FAIL(CAIRN_INVALID, "a login needs at least a second");
    if (status == CAIRN_OK)
        status = cairn_take_hold(verifier, name, seconds);
    if (status == CAIRN_OK)
        status = write_challenge(verifier, challenge, name);
    if (status != CAIRN_OK)
        cairn_verifier_end_login(verifier);
    return status;
}

cairn_status cairn_verifier_unlock(cairn_verifier *verifier, const char *name)
{
    struct query query = {.statement = BREAK_HOLD, .parameters = {name}};
    cairn_status status = cairn_check_name(name);
    if (status == CAIRN_OK)
        status = cairn_verifier_run(verifier, &query, 1, NULL);
    if (status == CAIRN_OK && !query.changed)
        return FAIL_NOT_ENROLLED(name);
    return status;
}
