#include <inttypes.h>
#include <signal.h>
#include <unistd.h>

#include "cli/chain_file.h"
#include "cli/input/seeds.h"
#include "cli/input/terminal.h"
#include "cli/output/exit.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/usage/arguments.h"
#include "cli/usage/option_values.h"

/* Set-up is saved every tenth of a second to every second, depending on the function. The first
 * save comes sooner, so that the file appears at once. */
enum {
    HASHES_BEFORE_FIRST_SAVE = 1 << 18,
    HASHES_BETWEEN_SAVES = 1 << 22
};

static void on_interrupt(int number)
{
    static const char message[] =
        "\ncairn: set-up stopped; the same command goes on from where it was saved\n";
    if (write(STDERR_FILENO, message, sizeof message - 1) >= 0)
        raise(number);
    _exit(EXIT_TROUBLE);
}

static void check_creation(cairn_status status, const char *path)
{
    if (status != CAIRN_EXISTS) {
        check(status);
        return;
    }
    notice("%s", cairn_last_error());
    hint("init never overwrites; choose another name, or see 'cairn status %s'", path);
    leave(EXIT_TROUBLE);
}

static cairn_chain *create(const struct arguments *arguments, const char *path)
{
    uint64_t length = number_option(arguments, LENGTH, 1, 0);
    uint64_t position = number_option(arguments, POSITION, 0, length);
    if (position > length)
        die(EXIT_TROUBLE, "--position is %" PRIu64 ", but the chain has only %" PRIu64 " values",
            position, length);
    if (arguments->given[POSITION] && !arguments->given[SEED_FILE] && access(path, F_OK) != 0)
        usage_error(arguments, "--position rebuilds a lost file, and needs its --seed-file");
    uint8_t seed[CAIRN_MAX_WIDTH];
    cairn_function *f = function_option(arguments);
    cairn_chain_options chosen = {.length = length,
                                  .function = cairn_function_name(f),
                                  .seed = arguments->given[SEED_FILE] ? seed : NULL,
                                  .seed_size = f->width,
                                  .spent = length - position,
                                  .schedule = schedule_option(arguments)};
    if (chosen.seed)
        read_only_seed(seed, arguments->given[SEED_FILE], f);
    cairn_chain *chain;
    cairn_status status = cairn_chain_create(&chain, path, &chosen);
    cairn_wipe(seed, sizeof seed);
    cairn_function_close(f);
    check_creation(status, path);
    return chain;
}

int run_init(const struct arguments *arguments)
{
    const char *path = chain_path(arguments);
    report_waits(path);
    cairn_chain *chain = create(arguments, path);
    cairn_chain_info info;
    inspect_chain(chain, &info, path);
    if (info.setup_left < info.anchor.position)
        notice("resuming the set-up of %s from %" PRIu64 "%%", path, percent_set_up(&info));

    catch_signal_once(SIGINT, on_interrupt);
    start_hash_progress("setting up", info.setup_left, cairn_chain_function(chain));
    resume_progress(info.anchor.position - info.setup_left);
    cairn_status status = cairn_chain_setup(chain, HASHES_BEFORE_FIRST_SAVE);
    while (status == CAIRN_UNFINISHED)
        status = cairn_chain_setup(chain, HASHES_BETWEEN_SAVES);
    catch_signal_once(SIGINT, SIG_DFL);
    check_creation(status, path);
    check(cairn_chain_describe(chain, &info));
    print_link(&info.anchor);
    cairn_chain_close(chain);
    return EXIT_DONE;
}
