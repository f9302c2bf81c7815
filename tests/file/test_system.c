/* The system calls under a chain file: their order, their failures, and a kill before each. The
 * linker sends the library's calls through the functions below. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "file/fixture.h"

enum file_system {
    WITH_UNNAMED_FILES,
    WITH_LINKS,
    WITHOUT_LINKS,
    FILE_SYSTEMS
};

enum {
    KILLED = 9
};

static struct machine {
    enum file_system file_system;
    char calls[256];
    unsigned calls_to_kill; /* 0 for never */
    int folder_error;
    bool another_user;
    bool interrupting; /* a signal interrupts the first try of each write and sync */
    bool interrupted;
    bool tried_unnamed;
    bool inheritable; /* a descriptor would have outlived an exec */
    void (*at_folder_sync)(void);
} machine;

static void note(const char *call)
{
    if (machine.calls_to_kill > 0 && --machine.calls_to_kill == 0)
        _exit(KILLED);
    size_t used = strlen(machine.calls);
    snprintf(machine.calls + used, sizeof machine.calls - used, "%s ", call);
}

static int fail_with(int error)
{
    errno = error;
    return -1;
}

static bool is_interrupted(void)
{
    machine.interrupted = machine.interrupting && !machine.interrupted;
    return machine.interrupted;
}

WRAP(ssize_t, pwrite64, int file, const void *bytes, size_t size, off_t offset)
{
    if (is_interrupted())
        return fail_with(EINTR);
    note("write");
    machine.inheritable |= !(fcntl(file, F_GETFD) & FD_CLOEXEC);
    return real_pwrite64(file, bytes, size, offset);
}

WRAP(int, fdatasync, int file)
{
    if (is_interrupted())
        return fail_with(EINTR);
    note("sync");
    return real_fdatasync(file);
}

WRAP(int, fsync, int file)
{
    if (is_interrupted())
        return fail_with(EINTR);
    struct stat facts;
    bool folder = fstat(file, &facts) == 0 && S_ISDIR(facts.st_mode);
    note(folder ? "sync-folder" : "sync");
    if (folder && machine.at_folder_sync)
        machine.at_folder_sync();
    return folder && machine.folder_error ? fail_with(machine.folder_error) : real_fsync(file);
}

WRAP(int, linkat, int from_folder, const char *from, int folder, const char *name, int flags)
{
    bool unnamed = strncmp(from, "/proc/", 6) == 0;
    machine.tried_unnamed |= unnamed;
    if (machine.file_system >= (unnamed ? WITH_LINKS : WITHOUT_LINKS)) {
        /* What was done to an unnamed file is lost with it. */
        if (unnamed)
            machine.calls[0] = '\0';
        return fail_with(EPERM);
    }
    note("name");
    return real_linkat(from_folder, from, folder, name, flags);
}

WRAP(int, renameat, int from_folder, const char *from, int folder, const char *name)
{
    note("name");
    return real_renameat(from_folder, from, folder, name);
}

WRAP(uid_t, geteuid, void)
{
    return real_geteuid() + machine.another_user;
}

static cairn_status try_to_make(void)
{
    cairn_chain *chain;
    cairn_status status = cairn_chain_create(&chain, chain_path, &options);
    if (status == CAIRN_OK)
        status = cairn_chain_setup(chain, UINT64_MAX);
    cairn_chain_close(chain);
    return status;
}

static void assert_chain_is_new(void)
{
    cairn_chain *chain = open_chain();
    assert_int_equal(next_position(chain), LENGTH - 1);
    cairn_chain_close(chain);
}

TEST(each_copy_is_synced_before_a_value_leaves)
{
    machine = (struct machine){0};
    cairn_chain *chain = make_chain();
    machine.calls[0] = '\0';
    next_position(chain);
    assert_string_equal(machine.calls, "write sync write sync ");
    cairn_chain_close(chain);
}

TEST(a_new_file_is_synced_then_named_and_then_its_folder_is_synced)
{
    for (enum file_system kind = 0; kind < FILE_SYSTEMS; kind++, unlink(chain_path)) {
        machine = (struct machine){.file_system = kind};
        assert_ok(try_to_make());
        assert_string_equal(machine.calls, "write sync name sync-folder ");
    }
}

TEST(an_interrupted_call_is_made_again)
{
    machine = (struct machine){.interrupting = true};
    assert_ok(try_to_make());
    assert_chain_is_new();
    assert_string_equal(machine.calls, "write sync name sync-folder write sync write sync ");
}

TEST(a_new_file_needs_no_temporary_name)
{
    need_linux("unnamed files");
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", chain_path);
    int probe = open(dirname(folder), O_TMPFILE | O_WRONLY, 0600);
    if (probe < 0) {
        print_message("SKIPPED: this file system has no unnamed files.\n");
        skip();
    }
    close(probe);
    machine = (struct machine){0};
    assert_ok(try_to_make());
    assert_true(machine.tried_unnamed);
}

/* tear_down also sees that no temporary file is left. */
TEST(after_a_kill_at_any_call_the_chain_is_whole_or_can_be_made)
{
    for (enum file_system kind = 0; kind < FILE_SYSTEMS; kind++) {
        int status = 1;
        unsigned call = 0;
        while (status != 0) {
            machine = (struct machine){.file_system = kind, .calls_to_kill = ++call};
            pid_t child = fork();
            if (child == 0)
                _exit(try_to_make() != CAIRN_OK);
            machine.calls_to_kill = 0;
            assert_int_equal(waitpid(child, &status, 0), child);
            assert_true(status == 0 || WEXITSTATUS(status) == KILLED);
            if (access(chain_path, F_OK) != 0)
                assert_ok(try_to_make());
            assert_chain_is_new();
            unlink(chain_path);
        }
        assert_true(call > 4);
    }
}

TEST(of_processes_that_race_to_make_a_file_one_succeeds)
{
    for (int round = 0; round < 20 * FILE_SYSTEMS; round++, unlink(chain_path)) {
        machine = (struct machine){.file_system = (enum file_system)(round % FILE_SYSTEMS)};
        for (int i = 0; i < 4; i++)
            if (fork() == 0)
                _exit((int)try_to_make());
        int made = 0;
        for (int status; wait(&status) > 0; made += status == 0)
            assert_true(status == 0 || WEXITSTATUS(status) == CAIRN_EXISTS);
        assert_int_equal(made, 1);
        assert_chain_is_new();
    }
}

TEST(a_file_that_appears_during_setup_is_never_replaced)
{
    for (enum file_system kind = 0; kind < FILE_SYSTEMS; kind++, unlink(chain_path)) {
        machine = (struct machine){.file_system = kind};
        cairn_chain *chain;
        uint8_t bytes[FILE_SIZE];
        assert_ok(cairn_chain_create(&chain, chain_path, &options));
        write_file((const uint8_t *)"notes", 5);
        assert_fails(cairn_chain_setup(chain, UINT64_MAX), CAIRN_EXISTS, "already exists");
        assert_int_equal(read_file(chain_path, bytes), 5);
        cairn_chain_close(chain);
    }
}

static int waiter;

static void find_it_locked(void)
{
    waiter = open(chain_path, O_RDONLY);
    assert_int_equal(flock(waiter, LOCK_SH | LOCK_NB), -1);
    assert_int_equal(errno, EWOULDBLOCK);
}

TEST(a_folder_that_has_no_sync_is_usable_and_a_failed_sync_leaves_nothing)
{
    for (enum file_system kind = 0; kind < FILE_SYSTEMS; kind++, unlink(chain_path)) {
        machine = (struct machine){
            .file_system = kind, .folder_error = EIO, .at_folder_sync = find_it_locked};
        assert_fails(try_to_make(), CAIRN_SYSTEM, "cannot create");
        assert_int_equal(access(chain_path, F_OK), -1);
        assert_int_equal(lseek(waiter, 0, SEEK_END), 0);
        close(waiter);

        machine = (struct machine){.file_system = kind, .folder_error = EINVAL};
        assert_ok(try_to_make());
        assert_chain_is_new();
    }
}

TEST(another_users_file_is_exposed_and_never_resumed)
{
    machine = (struct machine){0};
    cairn_chain *chain;
    uint8_t before[FILE_SIZE];
    uint8_t after[FILE_SIZE];
    assert_ok(cairn_chain_create(&chain, chain_path, &options));
    assert_int_equal(cairn_chain_setup(chain, 10), CAIRN_UNFINISHED);
    cairn_chain_close(chain);
    /* Not even its damage is repaired. */
    read_file(chain_path, before);
    before[100] ^= 1;
    write_file(before, FILE_SIZE);

    machine.another_user = true;
    options.seed = NULL;
    assert_fails(try_to_make(), CAIRN_EXISTS, "another user");
    assert_memory_equal(before, after, read_file(chain_path, after));
    chain = open_chain();
    assert_true(describe(chain).exposed);
    cairn_chain_close(chain);
}

TEST(any_right_to_read_or_write_exposes_a_file)
{
    machine = (struct machine){0};
    assert_ok(try_to_make());
    const mode_t modes[] = {0600, 0640, 0620, 0604, 0602};
    for (size_t i = 0; i < COUNT(modes); i++) {
        assert_int_equal(chmod(chain_path, modes[i]), 0);
        cairn_chain *chain = open_chain();
        assert_int_equal(describe(chain).exposed, i > 0);
        cairn_chain_close(chain);
    }
}

TEST(no_descriptor_outlives_an_exec)
{
    for (enum file_system kind = 0; kind < FILE_SYSTEMS; kind++, unlink(chain_path)) {
        machine = (struct machine){.file_system = kind};
        assert_ok(try_to_make());
        assert_chain_is_new();
        assert_false(machine.inheritable);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(each_copy_is_synced_before_a_value_leaves, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(
            a_new_file_is_synced_then_named_and_then_its_folder_is_synced, set_up, tear_down),
        cmocka_unit_test_setup_teardown(an_interrupted_call_is_made_again, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_new_file_needs_no_temporary_name, set_up, tear_down),
        cmocka_unit_test_setup_teardown(after_a_kill_at_any_call_the_chain_is_whole_or_can_be_made,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(of_processes_that_race_to_make_a_file_one_succeeds, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_file_that_appears_during_setup_is_never_replaced, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(
            a_folder_that_has_no_sync_is_usable_and_a_failed_sync_leaves_nothing, set_up,
            tear_down),
        cmocka_unit_test_setup_teardown(another_users_file_is_exposed_and_never_resumed, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(any_right_to_read_or_write_exposes_a_file, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(no_descriptor_outlives_an_exec, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
