/* What only SQLite needs: syncs and checkpoints of its own, and care over forks. */
#include <fcntl.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "verifier/fixture.h"
#include "verifier/handle.h"
#include "verifier/sqlite.h"

static unsigned syncs;
static bool skips_syncs, fails_syncs;

/* These stand in for the C library's, in SQLite too. */
CAIRN_API int fsync(int fd)
{
    syncs++;
    return skips_syncs ? 0 : (int)syscall(SYS_fsync, fails_syncs ? -1 : fd);
}

CAIRN_API int fdatasync(int fildes)
{
    return fsync(fildes);
}

TEST(every_acceptance_is_synced_before_it_is_answered)
{
    assert_ok(enroll("synced", link_as(20, 20), 0));
    for (uint64_t position = 19; position > 15; position--) {
        syncs = 0;
        assert_ok(present(verifier, "synced", hex_at(position)));
        assert_in_range(syncs, 1, 10);
    }
}

static void pass(const int pipe_ends[2])
{
    assert_int_equal(write(pipe_ends[1], "", 1), 1);
}

static void await(const int pipe_ends[2])
{
    char byte;
    assert_int_equal(read(pipe_ends[0], &byte, 1), 1);
}

TEST(what_a_child_accepts_stays_spent_when_its_parent_closes)
{
    int to_child[2] = {-1, -1};
    int to_parent[2] = {-1, -1};
    assert_int_equal(pipe(to_child) || pipe(to_parent), 0);
    assert_ok(enroll("worker", link_as(20, 20), 0));
    for (uint64_t closes = 0; closes < 2; closes++) {
        if (fork() == 0) {
            cairn_verifier_close(closes ? verifier : NULL);
            cairn_status status = cairn_verifier_open(&verifier, database, 0);
            pass(to_parent);
            await(to_child);
            _exit(status || present(verifier, "worker", hex_at(19 - closes)));
        }
        await(to_parent);
        cairn_verifier_close(verifier);
        pass(to_child);
        assert_child_succeeds();
        assert_ok(cairn_verifier_open(&verifier, database, 0));
        assert_int_equal(present(verifier, "worker", hex_at(19 - closes)), CAIRN_REPLAYED);
    }
}

TEST(a_commit_that_was_not_synced_is_said_to_be_in_doubt)
{
    assert_ok(enroll("doubtful", link_as(20, 20), 0));
    fails_syncs = true;
    cairn_status status = cairn_verifier_remove(verifier, "doubtful");
    fails_syncs = false;
    assert_fails(status, CAIRN_SYSTEM, "may or may not");
}

static int to_locker[2], from_locker[2];

static void *stay_inside_sqlite(void *unused)
{
    sqlite3_mutex *allocator = sqlite3_mutex_alloc(SQLITE_MUTEX_STATIC_MEM);
    sqlite3_mutex_enter(allocator);
    pass(from_locker);
    await(to_locker);
    sqlite3_mutex_leave(allocator);
    return unused;
}

TEST(a_fork_returns_while_another_thread_is_inside_sqlite)
{
    pthread_t thread;
    assert_int_equal(pipe(to_locker) || pipe(from_locker), 0);
    assert_int_equal(pthread_create(&thread, NULL, stay_inside_sqlite, NULL), 0);
    await(from_locker);
    if (fork() == 0) {
        cairn_verifier_close(verifier);
        _exit(0);
    }
    pass(to_locker);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_child_succeeds();
}

/* As a daemon does, it has put files of its own where the parent's descriptors were. */
static bool daemon_keeps_its_files(void)
{
    enum {
        LAST = 63
    };
    struct stat own;
    struct stat found;
    int file = fileno(tmpfile());
    bool kept = fstat(file, &own) == 0;
    for (int i = STDERR_FILENO + 1; i <= LAST; i++)
        kept &= dup2(file, i) == i;
    struct flock lock = {.l_type = F_WRLCK};
    kept &= fcntl(file, F_SETLK, &lock) == 0 && !cairn_verifier_open(&verifier, database, 0) &&
            !present(verifier, "daemon", hex_at(19));
    for (int i = STDERR_FILENO + 1; i <= LAST; i++)
        kept &= fstat(i, &found) == 0 && found.st_ino == own.st_ino;
    return kept && fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type == F_WRLCK;
}

TEST(a_child_that_has_reused_its_descriptors_keeps_them_and_their_locks)
{
    assert_ok(enroll("daemon", link_as(20, 20), 0));
    if (fork() == 0)
        _exit(!daemon_keeps_its_files());
    assert_child_succeeds();
    assert_int_equal(present(verifier, "daemon", hex_at(19)), CAIRN_REPLAYED);
}

static int fork_once(void *context, const cairn_record *record)
{
    (void)context, (void)record;
    if (fork() == 0)
        _exit(0);
    assert_child_succeeds();
    return 1;
}

TEST(a_visitor_may_fork)
{
    assert_ok(enroll("listed", link_as(20, 20), 0));
    assert_int_equal(cairn_verifier_list(verifier, fork_once, NULL), CAIRN_STOPPED);
}

static int first_number(void *number, int count, char **columns, char **names)
{
    (void)count, (void)names;
    *(uint64_t *)number = number_in(columns[0]);
    return 0;
}

static uint64_t query(const char *sql)
{
    sqlite3 *db;
    uint64_t number = 0;
    assert_int_equal(sqlite3_open(database, &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db, sql, first_number, &number, NULL), SQLITE_OK);
    sqlite3_close(db);
    return number;
}

/* The WAL-reset bug needs two commits by another connection, at two moments of one checkpoint. */
static struct {
    const sqlite3_io_methods *methods; /* the file's own */
    cairn_verifier *other;
    sqlite3 *writer; /* which never waits */
    unsigned accepted, checkpoints;
    bool checkpointing;
    bool writer_comes_first; /* to the write lock, whenever that is free */
} race;

enum {
    RACE_NAMES = 3500,
    WRITE_LOCK = 0,
    CHECKPOINT_LOCK = 1
};

static char *race_name(char name[16], unsigned number)
{
    snprintf(name, 16, "race%04u", number);
    return name;
}

static void accept_next_name(cairn_verifier *by)
{
    char name[16];
    cairn_request own = {.name = race_name(name, race.accepted++), .text = hex_at(19)};
    assert_ok(cairn_verifier_accept(by, &own, 1, 0));
}

static void take_write_lock_first(void)
{
    if (race.writer_comes_first)
        sqlite3_exec(race.writer, "BEGIN IMMEDIATE", NULL, NULL, NULL);
}

static void commit_if_unlocked(void)
{
    sqlite3_exec(race.writer, "ROLLBACK", NULL, NULL, NULL);
    if (sqlite3_exec(race.writer, "BEGIN IMMEDIATE; ROLLBACK", NULL, NULL, NULL) == SQLITE_OK)
        accept_next_name(race.other);
}

static int lock_and_interfere(sqlite3_file *file, int offset, int count, int flags)
{
    if (offset == CHECKPOINT_LOCK) {
        race.checkpointing = flags & SQLITE_SHM_LOCK;
        race.checkpoints += race.checkpointing;
        if (race.checkpointing) {
            commit_if_unlocked();
            take_write_lock_first();
        }
    }
    int code = race.methods->xShmLock(file, offset, count, flags);
    if (offset == WRITE_LOCK && flags & SQLITE_SHM_UNLOCK)
        take_write_lock_first();
    return code;
}

/* A checkpoint calls this once it has read the log's header, if that has changed. */
static int unfetch_and_interfere(sqlite3_file *file, sqlite3_int64 offset, void *page)
{
    if (race.checkpointing)
        commit_if_unlocked();
    return race.methods->xUnfetch(file, offset, page);
}

static void race_with_checkpoints(void)
{
    static sqlite3_io_methods interfering;
    sqlite3_file *file;
    sqlite3_file_control(((struct connection *)verifier->connection)->db, "main",
                         SQLITE_FCNTL_FILE_POINTER, (void *)&file);
    race.methods = file->pMethods;
    interfering = *race.methods;
    interfering.xShmLock = lock_and_interfere;
    interfering.xUnfetch = unfetch_and_interfere;
    file->pMethods = &interfering;
    while (race.accepted < RACE_NAMES - 2) {
        race.writer_comes_first = race.accepted < RACE_NAMES / 2;
        accept_next_name(verifier);
        sqlite3_exec(race.writer, "ROLLBACK", NULL, NULL, NULL);
    }
    file->pMethods = race.methods;
}

TEST(a_commit_during_a_checkpoint_is_not_lost)
{
    char name[16];
    skips_syncs = true;
    for (unsigned i = 0; i < RACE_NAMES; i++)
        assert_ok(enroll(race_name(name, i), link_as(20, 20), 0));
    assert_ok(cairn_verifier_open(&race.other, database, 0));
    assert_int_equal(sqlite3_open(database, &race.writer), SQLITE_OK);
    race_with_checkpoints();
    sqlite3_close(race.writer);
    cairn_verifier_close(race.other);
    cairn_verifier_close(verifier);
    skips_syncs = false;
    assert_ok(cairn_verifier_open(&verifier, database, 0));
    assert_true(race.checkpoints > 0);
    assert_int_equal(
        query("SELECT count(*) FROM cairn_records WHERE name LIKE 'race%' AND latest <> anchor"),
        race.accepted);
}

static int close_after_a_call(sqlite3_file *file)
{
    cairn_record record;
    assert_fails(cairn_verifier_find(verifier, &record, "ann"), CAIRN_INVALID, "not open");
    file->pMethods = race.methods;
    return race.methods->xClose(file);
}

TEST(a_call_from_inside_closing_is_refused)
{
    sqlite3_file *file;
    sqlite3_file_control(((struct connection *)verifier->connection)->db, "main",
                         SQLITE_FCNTL_FILE_POINTER, (void *)&file);
    race.methods = file->pMethods;
    sqlite3_io_methods calling = *race.methods;
    calling.xClose = close_after_a_call;
    file->pMethods = &calling;
    cairn_verifier_close(verifier);
    assert_ok(cairn_verifier_open(&verifier, database, 0));
}

TEST(a_login_ends_without_waiting_long_for_a_locked_database)
{
    char challenge[CAIRN_OTP_SIZE];
    sqlite3 *locker;
    assert_ok(enroll("locked", link_as(20, 20), 0));
    assert_ok(cairn_verifier_begin_login(verifier, challenge, "locked", 600));
    assert_int_equal(sqlite3_open(database, &locker) || sqlite3_busy_timeout(locker, 30000) ||
                         sqlite3_exec(locker, "BEGIN IMMEDIATE", NULL, NULL, NULL),
                     0);
    time_t start = time(NULL);
    cairn_verifier_end_login(verifier);
    sqlite3_close(locker);
    assert_true(time(NULL) - start < PATIENCE_SECONDS / 2);
}

TEST(logins_for_unknown_names_do_not_fill_the_database)
{
    char challenge[CAIRN_OTP_SIZE];
    for (char name[] = "a"; name[0] <= 'z'; name[0]++)
        assert_ok(cairn_verifier_begin_login(verifier, challenge, name, 600));
    assert_int_equal(query("SELECT count(*) FROM cairn_records WHERE anchor = ''"), 1);
}

TEST(a_made_up_challenge_cannot_be_worked_out_without_the_databases_key)
{
    char challenges[2][CAIRN_OTP_SIZE];
    assert_ok(enroll("otp", "otp-md5,seed=test:1:7965e05436f5029f", 0));
    assert_ok(cairn_verifier_begin_login(verifier, challenges[0], "eve", 600));
    query("UPDATE cairn_meta SET decoy_key = hex(randomblob(16))");
    assert_ok(cairn_verifier_begin_login(verifier, challenges[1], "eve", 600));
    assert_string_not_equal(challenges[0], challenges[1]);
}

TEST(a_guarded_file_of_another_user_is_refused)
{
    if (geteuid() != 0) {
        puts("SKIPPED: only root can give a file away");
        skip();
    }
    char folder[] = "/tmp/cairn-owner-XXXXXX";
    char path[64];
    cairn_verifier *other;
    assert_true(mkdtemp(folder) && chown(folder, 65534, 65534) == 0);
    snprintf(path, sizeof path, "%s/db", folder);
    assert_fails(cairn_verifier_open(&other, path, CAIRN_CREATE | CAIRN_GUARDED), CAIRN_SYSTEM,
                 "another user");
    assert_int_equal(rmdir(folder), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_acceptance_is_synced_before_it_is_answered),
        cmocka_unit_test(what_a_child_accepts_stays_spent_when_its_parent_closes),
        cmocka_unit_test(a_commit_during_a_checkpoint_is_not_lost),
        cmocka_unit_test(a_call_from_inside_closing_is_refused),
        cmocka_unit_test(a_fork_returns_while_another_thread_is_inside_sqlite),
        cmocka_unit_test(a_child_that_has_reused_its_descriptors_keeps_them_and_their_locks),
        cmocka_unit_test(a_commit_that_was_not_synced_is_said_to_be_in_doubt),
        cmocka_unit_test(a_visitor_may_fork),
        cmocka_unit_test(a_login_ends_without_waiting_long_for_a_locked_database),
        cmocka_unit_test(logins_for_unknown_names_do_not_fill_the_database),
        cmocka_unit_test(a_made_up_challenge_cannot_be_worked_out_without_the_databases_key),
        cmocka_unit_test(a_guarded_file_of_another_user_is_refused),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
