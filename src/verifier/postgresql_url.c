/* Checking a PostgreSQL URL, and the environment that would fill in its gaps. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/span.h"
#include "verifier/postgresql.h"

static cairn_status refuse_if_set(const char *variable)
{
    if (variable && getenv(variable))
        return FAIL(CAIRN_INVALID,
                    "refusing the database: %s is set, and would steer the connection", variable);
    return CAIRN_OK;
}

static cairn_status check_guarded(const PQconninfoOption *option)
{
    if (option->val && strcmp(option->keyword, "service") == 0)
        return FAIL(CAIRN_INVALID, "refusing the database: the environment says where service= is "
                                   "looked up; put the host in the URL");
    if (option->val)
        return CAIRN_OK;
    /* libpq still reads this older variable, but does not list it. */
    if (strcmp(option->keyword, "sslmode") == 0 && refuse_if_set("PGREQUIRESSL") != CAIRN_OK)
        return CAIRN_INVALID;
    return refuse_if_set(option->envvar);
}

cairn_status cairn_postgresql_check_url(struct server *server)
{
    bool guarded = server->flags & CAIRN_GUARDED;
    /* libpq loads its messages' formats from there, as early as in parsing the URL. */
    if (guarded && refuse_if_set("PGLOCALEDIR") != CAIRN_OK)
        return CAIRN_INVALID;
    /* libpq would take part of such a password for a host, port or database, and quote it. */
    const char *authority = strstr(server->url, "://") + 3;
    const char *at = strrchr(authority, '@');
    PQconninfoOption *options = !at || authority + strcspn(authority, "@/?") == at
                                    ? cairn_pq.conninfoParse(server->url, NULL)
                                    : NULL;
    if (!options)
        return FAIL(CAIRN_INVALID,
                    "the PostgreSQL URL is malformed, or has an unknown parameter; "
                    "in a password, write @ as %%40, / as %%2F, ? as %%3F and %% as %%25");
    cairn_status status = CAIRN_OK;
    server->usual_patience = PATIENCE_SECONDS;
    for (const PQconninfoOption *option = options; option->keyword && !status; option++) {
        uint64_t seconds;
        if (option->val && strcmp(option->keyword, "connect_timeout") == 0 &&
            span_number(span_of(option->val), &seconds, 86400) && seconds > 0)
            server->usual_patience = (int)seconds;
        status = guarded ? check_guarded(option) : CAIRN_OK;
    }
    cairn_pq.conninfoFree(options);
    return status;
}
