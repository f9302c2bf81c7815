#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "cli/output/buffers.h"
#include "cli/output/exit.h"
#include "cli/usage/arguments.h"
#include "platform/process.h"

/* If stdout were closed, a chain file or database could take its number and be printed into. The
 * stand-ins are opened the wrong way round, so that using one still fails. */
static void occupy_standard_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            _exit(EXIT_TROUBLE);
}

int main(int argc, char **argv)
{
    occupy_standard_streams();
    cairn_forbid_dumps();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    start_output();

    struct arguments arguments;
    parse_arguments(&arguments, argc, argv);
    return finish_output(arguments.command->run(&arguments));
}
