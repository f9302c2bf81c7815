/* pam_cairn.so: one-time logins against the verifier's database. It fails closed, and never logs a
 * response, nor a message that might quote one. */
#include <cairn/verifier.h>
#include <inttypes.h>
#include <security/pam_ext.h>
#include <security/pam_modules.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>

enum {
    DEFAULT_TIMEOUT = 120,
    LONGEST_TIMEOUT = 86400,
    LONGEST_RESPONSE = 512,
    FEW_LEFT = 10
};

struct login {
    pam_handle_t *pam;
    bool silent;
    const char *database;
    unsigned timeout;
    bool nullok, echo, debug, renew;
    const char *user;
    cairn_verifier *verifier;
    char challenge[CAIRN_OTP_SIZE];
};

/* Stands in for the library's own, so that CAIRN_KERNEL is not read. */
const char *cairn_forced_kernel(void)
{
    return NULL;
}

static bool parse_option(struct login *login, const char *option)
{
    const struct {
        const char *name;
        bool *flag;
    } flags[] = {{"nullok", &login->nullok},
                 {"echo", &login->echo},
                 {"debug", &login->debug},
                 {"renew", &login->renew}};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        if (strcmp(option, flags[i].name) == 0)
            return *flags[i].flag = true;
    if (strncmp(option, "db=", 3) == 0) {
        login->database = option + 3;
        return true;
    }
    if (strncmp(option, "timeout=", 8) != 0)
        return false;
    char *end;
    long seconds = strtol(option + 8, &end, 10);
    login->timeout = (unsigned)seconds;
    return !*end && seconds >= 1 && seconds <= LONGEST_TIMEOUT;
}

static bool parse_options(struct login *login, int argc, const char **argv)
{
    for (int i = 0; i < argc; i++) {
        if (!parse_option(login, argv[i])) {
            /* Only its name: the rest may be a URL with a password. */
            pam_syslog(login->pam, LOG_ERR, "option %d, '%.*s', is unknown or has a bad value",
                       i + 1, (int)strcspn(argv[i], "=:"), argv[i]);
            return false;
        }
    }
    if (!login->database)
        pam_syslog(login->pam, LOG_ERR, "the option db= is required");
    return login->database != NULL;
}

static int unavailable(const struct login *login)
{
    pam_syslog(login->pam, LOG_ERR, "%s", cairn_last_error());
    return PAM_AUTHINFO_UNAVAIL;
}

static int refuse(const struct login *login, cairn_status status)
{
    /* An unknown name is often a password typed at the wrong prompt. */
    if (status == CAIRN_UNKNOWN_NAME && !login->debug)
        pam_syslog(login->pam, LOG_NOTICE, "refused a user who is not enrolled");
    else
        pam_syslog(login->pam, LOG_NOTICE, "refused %s: %s", login->user,
                   cairn_status_text(status));
    return PAM_AUTH_ERR;
}

static void tell(const struct login *login, const char *message)
{
    if (!login->silent)
        pam_info(login->pam, "%s", message);
}

static int welcome(const struct login *login, const cairn_request *request)
{
    if (login->debug)
        pam_syslog(login->pam, LOG_DEBUG, "accepted %s, who has %" PRIu64 " values left",
                   login->user, request->remaining);
    if (request->message[0]) {
        pam_syslog(login->pam, LOG_NOTICE, "a renewal by %s was not carried out", login->user);
        tell(login, request->message);
    }
    if (request->remaining < FEW_LEFT && !login->silent)
        pam_info(login->pam,
                 "Warning: only %" PRIu64 " one-time password%s left. Enroll a new chain soon.",
                 request->remaining, request->remaining == 1 ? " is" : "s are");
    return PAM_SUCCESS;
}

static int judge(const struct login *login, const char *response)
{
    if (strnlen(response, LONGEST_RESPONSE + 1) > LONGEST_RESPONSE) {
        pam_syslog(login->pam, LOG_NOTICE, "refused a response of over %d bytes", LONGEST_RESPONSE);
        return PAM_AUTH_ERR;
    }
    /* A slip is explained from the text alone, so a decoy's prompt answers in the same way. */
    cairn_otp_response parsed;
    if (login->challenge[0] && !strchr(response, ',') &&
        cairn_otp_parse_response(&parsed, response) != CAIRN_OK)
        tell(login, cairn_last_error());
    cairn_wipe(&parsed, sizeof parsed);

    cairn_request request = {.name = login->user, .text = response};
    cairn_status status =
        cairn_verifier_accept(login->verifier, &request, 1, login->renew ? CAIRN_RENEW : 0);
    if (status == CAIRN_SYSTEM || status == CAIRN_DAMAGED)
        return unavailable(login);
    return status == CAIRN_OK ? welcome(login, &request) : refuse(login, status);
}

static int converse(const struct login *login)
{
    char *response = NULL;
    int result = pam_prompt(login->pam, login->echo ? PAM_PROMPT_ECHO_ON : PAM_PROMPT_ECHO_OFF,
                            &response, "%s%s", login->challenge,
                            login->challenge[0] ? "\nResponse: " : "One-time value: ");
    if (result == PAM_SUCCESS)
        result = response ? judge(login, response) : PAM_CONV_ERR;
    if (response)
        cairn_wipe(response, strlen(response));
    free(response);
    return result;
}

static int authenticate(struct login *login)
{
    if (cairn_verifier_open(&login->verifier, login->database, CAIRN_GUARDED) != CAIRN_OK)
        return unavailable(login);
    cairn_record record;
    if (login->nullok &&
        cairn_verifier_find(login->verifier, &record, login->user) == CAIRN_UNKNOWN_NAME)
        return PAM_IGNORE;
    cairn_status status =
        cairn_verifier_begin_login(login->verifier, login->challenge, login->user, login->timeout);
    if (status == CAIRN_OK)
        return converse(login);
    if (status != CAIRN_HELD && status != CAIRN_INVALID)
        return unavailable(login);
    pam_syslog(login->pam, LOG_NOTICE, "refused a login: %s", cairn_last_error());
    if (status == CAIRN_HELD)
        tell(login, "Another login for this name is in progress. Try again later.");
    return PAM_AUTH_ERR;
}

CAIRN_API int pam_sm_authenticate(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    struct login login = {
        .pam = pamh, .silent = ((unsigned)flags & PAM_SILENT) != 0, .timeout = DEFAULT_TIMEOUT};
    if (!parse_options(&login, argc, argv))
        return PAM_SERVICE_ERR;
    if (pam_get_user(pamh, &login.user, NULL) != PAM_SUCCESS || !login.user)
        return PAM_USER_UNKNOWN;
    int result = authenticate(&login);
    cairn_verifier_close(login.verifier);
    return result;
}

CAIRN_API int pam_sm_setcred(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    (void)pamh, (void)flags, (void)argc, (void)argv;
    return PAM_SUCCESS;
}
