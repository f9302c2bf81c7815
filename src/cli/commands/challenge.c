#include <stdio.h>

#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "cli/verifier/database.h"

int run_challenge(const struct arguments *arguments)
{
    cairn_verifier *verifier = open_database(arguments);
    cairn_record record;
    char challenge[CAIRN_OTP_SIZE];
    check(cairn_verifier_find(verifier, &record, arguments->operands[0]));
    cairn_status status = cairn_otp_format_challenge(
        record.latest.position == 0 && record.next ? record.next : &record.latest, challenge);
    cairn_verifier_close(verifier);
    if (status != CAIRN_OK)
        notice("%s: %s", record.name, cairn_last_error());
    if (status == CAIRN_EXHAUSTED)
        hint(
            "make a chain with a new seed with 'cairn otp --anchor', and enroll it with --replace");
    if (status != CAIRN_OK)
        return status == CAIRN_EXHAUSTED ? EXIT_TOO_FEW : EXIT_TROUBLE;
    puts(challenge);
    return EXIT_DONE;
}
