/* One OTP login through Cyrus SASL, for the user bob: sasl_peer client|server PHRASE.
 * The other side is on stdin and stdout. The server keeps its users in ./sasldb. */
#include <sasl/sasl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int get_option(void *context, const char *plugin, const char *option, const char **result,
                      unsigned *size)
{
    (void)context, (void)plugin;
    *result = strcmp(option, "sasldb_path") == 0 ? "./sasldb" : NULL;
    if (size)
        *size = *result ? (unsigned)strlen(*result) : 0;
    return *result ? SASL_OK : SASL_FAIL;
}

static int stay_quiet(void *context, int level, const char *message)
{
    (void)context, (void)level, (void)message;
    return SASL_OK;
}

#define CALLBACK(function) ((int (*)(void))(void (*)(void))(function))

static const sasl_callback_t callbacks[] = {
    {SASL_CB_GETOPT, CALLBACK(get_option), NULL},
    {SASL_CB_LOG, CALLBACK(stay_quiet), NULL},
    {SASL_CB_LIST_END, NULL, NULL},
};

static const sasl_callback_t asked_for[] = {
    {SASL_CB_AUTHNAME, NULL, NULL},
    {SASL_CB_USER, NULL, NULL},
    {SASL_CB_PASS, NULL, NULL},
    {SASL_CB_LIST_END, NULL, NULL},
};

static char line[512];

static unsigned hear(void)
{
    return fgets(line, sizeof line, stdin) ? (unsigned)strcspn(line, "\n") : 0;
}

static void say(const char *text, unsigned size)
{
    printf("%.*s\n", (int)size, text);
    fflush(stdout);
}

static int answered(int result, sasl_interact_t *questions, const char *phrase)
{
    for (; result == SASL_INTERACT && questions->id != SASL_CB_LIST_END; questions++) {
        questions->result = questions->id == SASL_CB_PASS ? phrase : "bob";
        questions->len = (unsigned)strlen(questions->result);
    }
    return result == SASL_INTERACT;
}

static int client(const char *phrase)
{
    sasl_conn_t *connection;
    sasl_interact_t *questions = NULL;
    const char *out;
    unsigned size;
    int result;
    if (sasl_client_init(callbacks) ||
        sasl_client_new("test", "localhost", NULL, NULL, asked_for, 0, &connection))
        return SASL_FAIL;
    do
        result = sasl_client_start(connection, "OTP", &questions, &out, &size, NULL);
    while (answered(result, questions, phrase));
    unsigned heard = hear();
    do
        result = sasl_client_step(connection, line, heard, &questions, &out, &size);
    while (answered(result, questions, phrase));
    if (result == SASL_OK)
        say(out, size);
    return result;
}

static int server(const char *phrase)
{
    sasl_conn_t *connection;
    const char *out;
    unsigned size;
    if (sasl_server_init(callbacks, "test") ||
        sasl_server_new("test", "localhost", NULL, NULL, NULL, NULL, 0, &connection) ||
        sasl_setpass(connection, "bob", phrase, (unsigned)strlen(phrase), NULL, 0,
                     SASL_SET_CREATE) ||
        sasl_server_start(connection, "OTP", "\0bob", 4, &out, &size) != SASL_CONTINUE)
        return SASL_NOMECH;
    say(out, size);
    unsigned heard = hear();
    return sasl_server_step(connection, line, heard, &out, &size);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    int result = strcmp(argv[1], "client") == 0 ? client(argv[2]) : server(argv[2]);
    if (result != SASL_OK)
        fprintf(stderr, "%s\n", sasl_errstring(result, NULL, NULL));
    return result == SASL_OK ? 0 : result == SASL_BADAUTH ? 1 : 2;
}
