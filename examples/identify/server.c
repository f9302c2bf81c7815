/* A server on loopback that reads a name and a value from each caller, and accepts the value once.
 * It prints its port, and then serves one caller at a time. */
#include <arpa/inet.h>
#include <cairn/verifier.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

static int listen_on_any_port(void)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, size) != 0 ||
        listen(listener, 16) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0) {
        perror("server: cannot listen");
        exit(2);
    }
    printf("%u\n", ntohs(address.sin_port));
    fflush(stdout);
    return listener;
}

static bool read_line(FILE *caller, char line[CAIRN_LINK_SIZE])
{
    char *end = fgets(line, CAIRN_LINK_SIZE, caller) ? strchr(line, '\n') : NULL;
    if (end)
        *end = '\0';
    return end != NULL;
}

static bool identify(cairn_verifier *verifier, FILE *caller)
{
    char name[CAIRN_LINK_SIZE];
    char value[CAIRN_LINK_SIZE];
    if (!read_line(caller, name) || !read_line(caller, value))
        return false;
    cairn_request request = {.name = name, .text = value};
    if (cairn_verifier_accept(verifier, &request, 1, 0) == CAIRN_OK)
        return true;
    /* The cause goes to the log alone: it would tell a stranger which names exist. */
    fprintf(stderr, "server: %s\n", request.message);
    return false;
}

int main(int argc, char **argv)
{
    cairn_verifier *verifier;
    if (argc != 2 || cairn_verifier_open(&verifier, argv[1], 0) != CAIRN_OK) {
        fprintf(stderr, "%s\n", argc != 2 ? "Usage: server DATABASE" : cairn_last_error());
        return 2;
    }
    signal(SIGPIPE, SIG_IGN);
    int listener = listen_on_any_port();
    for (;;) {
        FILE *caller = fdopen(accept(listener, NULL, NULL), "r");
        if (!caller)
            continue;
        struct timeval patience = {.tv_sec = 5};
        setsockopt(fileno(caller), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
        dprintf(fileno(caller), "%s\n", identify(verifier, caller) ? "welcome" : "refused");
        fclose(caller);
    }
}
