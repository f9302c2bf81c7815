/* A device that identifies itself to server.c with the next value of its chain file. */
#include <arpa/inet.h>
#include <cairn/chain.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int connect_to(const char *port)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)strtoul(port, NULL, 10)),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int server = socket(AF_INET, SOCK_STREAM, 0);
    if (server < 0 || connect(server, (struct sockaddr *)&address, sizeof address) != 0) {
        perror("device: cannot reach the server");
        exit(2);
    }
    return server;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("Usage: device CHAIN-FILE NAME PORT\n", stderr);
        return 2;
    }
    /* Connecting first spends nothing while the server is down. */
    int server = connect_to(argv[3]);

    cairn_chain *chain;
    cairn_link link;
    cairn_status status = cairn_chain_open(&chain, argv[1]);
    if (status == CAIRN_OK)
        status = cairn_chain_next(chain, &link);
    cairn_chain_close(chain);
    if (status != CAIRN_OK) {
        fprintf(stderr, "device: %s\n", cairn_last_error());
        return 2;
    }

    /* If this is lost, the next value serves as well: the server's window covers the gap. */
    char text[CAIRN_LINK_SIZE];
    char answer[16] = "";
    dprintf(server, "%s\n%s\n", argv[2], cairn_link_format(&link, text));
    recv(server, answer, sizeof answer - 1, MSG_WAITALL);
    close(server);
    fputs(answer, stdout);
    return strcmp(answer, "welcome\n") != 0;
}
