#include "file/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static int error_of(long result)
{
    return result < 0 ? errno : 0;
}

static int inspect_and_lock(struct disk_file *file)
{
    struct stat facts;
    if (fstat(file->descriptor, &facts) != 0)
        return errno;
    if (!S_ISREG(facts.st_mode))
        return S_ISDIR(facts.st_mode) ? EISDIR : ESPIPE;
    file->exposed = (facts.st_mode & (S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH)) != 0;
    return error_of(
        TEMP_FAILURE_RETRY(flock(file->descriptor, file->read_only ? LOCK_SH : LOCK_EX)));
}

int cairn_disk_open(struct disk_file *file, const char *path)
{
    /* O_NONBLOCK keeps a named pipe from hanging us; files ignore it. */
    const int flags = O_CLOEXEC | O_NONBLOCK | O_NOCTTY;
    file->descriptor = open(path, O_RDWR | flags);
    file->read_only = error_of(file->descriptor);
    if (file->read_only)
        file->descriptor = open(path, O_RDONLY | flags);
    if (file->descriptor < 0)
        return errno;
    int error = inspect_and_lock(file);
    if (error)
        close(file->descriptor);
    return error;
}

void cairn_disk_close(struct disk_file *file)
{
    /* A child that another thread has just forked would otherwise keep the lock. */
    flock(file->descriptor, LOCK_UN);
    close(file->descriptor);
}

int cairn_disk_read(struct disk_file *file, uint8_t *bytes, size_t *size)
{
    size_t room = *size;
    for (*size = 0; *size < room;) {
        ssize_t got =
            TEMP_FAILURE_RETRY(pread(file->descriptor, bytes + *size, room - *size, (off_t)*size));
        if (got <= 0)
            return error_of(got);
        *size += (size_t)got;
    }
    return 0;
}

int cairn_disk_write(struct disk_file *file, const uint8_t *bytes, size_t size, size_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t put = TEMP_FAILURE_RETRY(
            pwrite(file->descriptor, bytes + done, size - done, (off_t)(offset + done)));
        if (put <= 0)
            return put < 0 ? errno : EIO;
        done += (size_t)put;
    }
    return 0;
}

int cairn_disk_sync(struct disk_file *file)
{
    return error_of(TEMP_FAILURE_RETRY(fdatasync(file->descriptor)));
}

static int fill_new(int descriptor, const uint8_t *bytes, size_t size)
{
    struct disk_file file = {.descriptor = descriptor};
    /* Whatever the umask. File systems without modes may refuse. */
    fchmod(descriptor, 0600);
    int error = cairn_disk_write(&file, bytes, size, 0);
    return error ? error : error_of(fsync(descriptor));
}

/* The file gets its name only once it is whole, so a crash leaves nothing behind. */
static int create_unnamed(int folder, const char *name, const uint8_t *bytes, size_t size)
{
    int descriptor = openat(folder, ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
    if (descriptor < 0)
        return errno;
    char self[32];
    snprintf(self, sizeof self, "/proc/self/fd/%d", descriptor);
    int error = fill_new(descriptor, bytes, size);
    if (!error)
        error = error_of(linkat(AT_FDCWD, self, folder, name, AT_SYMLINK_FOLLOW));
    close(descriptor);
    return error;
}

static int create_named(int folder, const char *name, const uint8_t *bytes, size_t size)
{
    int descriptor = openat(folder, name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
    if (descriptor < 0)
        return errno;
    flock(descriptor, LOCK_EX);
    int error = fill_new(descriptor, bytes, size);
    if (error)
        unlinkat(folder, name, 0);
    close(descriptor);
    return error;
}

int cairn_disk_create(const char *path, const uint8_t *bytes, size_t size)
{
    const char *name = strrchr(path, '/') + 1;
    char above[PATH_MAX];
    snprintf(above, sizeof above, "%.*s", (int)(name - path), path);
    int folder = open(above, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return errno;
    int error = create_unnamed(folder, name, bytes, size);
    /* Not every system has unnamed files, or /proc to name them by. */
    if (error && error != EEXIST)
        error = create_named(folder, name, bytes, size);
    if (!error)
        error = error_of(fsync(folder));
    close(folder);
    return error;
}
