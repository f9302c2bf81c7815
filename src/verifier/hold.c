/* A login's hold on its name. It is a short lease that a thread renews, so it ends soon after its
 * process does, on any host and behind any pooler.
 *
 * A lease also lapses while the database takes no writes, and that must not end the hold. So
 * whoever wants the name first gives the login time to renew, and shows all along that it can. */
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "platform/clock.h"
#include "platform/process.h"
#include "platform/threads.h"
#include "verifier/handle.h"

enum {
    LEASE_SECONDS = 4,
    RENEWAL_MILLISECONDS = 1000,
    PAUSE_MILLISECONDS = 100, /* between two probes, and at least between two renewals */
    PROBES = 20
};

/* The milliseconds in `seconds`, or those that the login has left if they are fewer. */
static char *lease(char text[NUMBER_SIZE], const struct hold *hold, double seconds)
{
    double left = hold->end - seconds_now();
    snprintf(text, NUMBER_SIZE, "%lld", (long long)(1000 * (left < seconds ? left : seconds)));
    return text;
}

static cairn_status extend(cairn_verifier *verifier, double seconds)
{
    const struct hold *hold = &verifier->hold;
    char text[NUMBER_SIZE];
    struct query query = {.statement = EXTEND_HOLD,
                          .parameters = {lease(text, hold, seconds), hold->name, hold->token},
                          .brief = true};
    return cairn_verifier_run(verifier, &query, 1, NULL);
}

static void release(cairn_verifier *verifier)
{
    const struct hold *hold = &verifier->hold;
    struct query query = {
        .statement = DROP_HOLD, .parameters = {hold->name, hold->token}, .brief = true};
    cairn_verifier_run(verifier, &query, 1, NULL);
}

/* A renewal that fails is tried again at the next turn, and the sooner if it had to wait. */
static void *keep_renewing(void *context)
{
    cairn_verifier *verifier = context;
    struct pollfd stop = {verifier->hold.stop_pipe[0], POLLIN, 0};
    int pause = RENEWAL_MILLISECONDS;
    while (poll(&stop, 1, pause > PAUSE_MILLISECONDS ? pause : PAUSE_MILLISECONDS) <= 0) {
        double start = seconds_now();
        if (start >= verifier->hold.end) {
            release(verifier);
            break;
        }
        extend(verifier, LEASE_SECONDS);
        pause = RENEWAL_MILLISECONDS - (int)(1000 * (seconds_now() - start));
    }
    return NULL;
}

static void close_pipe(const struct hold *hold)
{
    close(hold->stop_pipe[0]);
    close(hold->stop_pipe[1]);
}

static bool start_renewing(cairn_verifier *verifier)
{
    struct hold *hold = &verifier->hold;
    if (!cairn_open_pipe(hold->stop_pipe))
        return false;
    hold->renewing = cairn_start_thread(&hold->thread, keep_renewing, verifier);
    if (!hold->renewing)
        close_pipe(hold);
    return hold->renewing;
}

static cairn_status keep_lapse(void *lapse, const char *const columns[RESULT_COLUMNS])
{
    snprintf(lapse, NUMBER_SIZE, "%s", columns[0]);
    return CAIRN_OK;
}

/* Each probe is a write that changes nothing, and applies only until the lease is renewed. */
cairn_status cairn_end_abandoned_hold(cairn_verifier *verifier, const char *name)
{
    char lapse[NUMBER_SIZE] = "";
    struct query read = {.statement = READ_LAPSE, .parameters = {name}, .context = lapse};
    cairn_status status = cairn_verifier_run(verifier, &read, 1, keep_lapse);
    bool lapsed = lapse[0] != '\0';
    for (int left = PROBES; left > 0 && lapsed && status == CAIRN_OK; left--) {
        struct query probe = {.statement = PROBE_LAPSE,
                              .parameters = {left > 1 ? "" : "end", name, lapse}};
        poll(NULL, 0, PAUSE_MILLISECONDS);
        status = cairn_verifier_run(verifier, &probe, 1, NULL);
        lapsed = probe.changed;
    }
    return status;
}

cairn_status cairn_take_hold(cairn_verifier *verifier, const char *name, unsigned seconds)
{
    struct hold *hold = &verifier->hold;
    struct query sweep = {.statement = SWEEP_HOLD};
    cairn_status status = cairn_verifier_run(verifier, &sweep, 1, NULL);
    if (status == CAIRN_OK)
        status = cairn_end_abandoned_hold(verifier, name);
    if (status == CAIRN_OK)
        status = cairn_make_token(hold->token);
    if (status != CAIRN_OK)
        return status;
    char text[NUMBER_SIZE];
    hold->end = seconds_now() + seconds;
    struct query take = {.statement = TAKE_HOLD,
                         .parameters = {name, hold->token, lease(text, hold, LEASE_SECONDS)}};
    status = cairn_verifier_run(verifier, &take, 1, NULL);
    if (status != CAIRN_OK)
        return status;
    if (!take.changed)
        return FAIL(CAIRN_HELD, "another login holds the name");
    snprintf(hold->name, sizeof hold->name, "%s", name);
    /* Where no thread can be had, one lease covers the whole login. */
    return start_renewing(verifier) ? CAIRN_OK : extend(verifier, seconds);
}

void cairn_verifier_end_login(cairn_verifier *verifier)
{
    if (!verifier)
        return;
    struct hold *hold = &verifier->hold;
    /* A child has neither the thread nor the hold. */
    if (!hold->name[0] || verifier->owner != getpid())
        return;
    if (hold->renewing && write(hold->stop_pipe[1], "", 1) == 1) {
        pthread_join(hold->thread, NULL);
        close_pipe(hold);
    }
    hold->renewing = false;
    release(verifier);
    hold->name[0] = '\0';
}
