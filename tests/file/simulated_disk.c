#include "file/simulated_disk.h"

#include <errno.h>

#include "platform/disk.h"
#include "platform/secret.h"

enum {
    BLOCK = FILE_SIZE / 2
};

struct disk disk;

void cut_power(enum fault fault)
{
    for (size_t block = 0; block < 2; block++) {
        uint8_t *platter = disk.platter + block * BLOCK;
        if (disk.blocks[block] == CLEAN)
            continue;
        if (fault == POWER_CUT_KEEPING_WRITES)
            memcpy(platter, disk.cache + block * BLOCK, BLOCK);
        if (fault == POWER_CUT_TEARING_WRITES)
            memcpy(platter, disk.cache + block * BLOCK, (size_t)(1 + random_below(7)) * 512);
        if (fault == POWER_CUT_SCRAMBLING_WRITES)
            random_bytes(platter, BLOCK);
        disk.blocks[block] = CLEAN;
    }
    memcpy(disk.cache, disk.platter, FILE_SIZE);
}

/* 0, or the error of the fault that is due at this call. */
static int inject_fault(void)
{
    if (disk.dead)
        return EIO;
    if (disk.calls_to_fault-- != 0)
        return 0;
    if (disk.fault < PROCESS_KILLED)
        cut_power(disk.fault);
    disk.dead = disk.fault <= PROCESS_KILLED;
    return disk.fault == FAILS_WITH_ENOSPC ? ENOSPC : EIO;
}

int cairn_disk_open(struct disk_file *file, const char *path)
{
    (void)path;
    *file = (struct disk_file){.read_only = disk.read_only ? EROFS : 0};
    return disk.exists ? inject_fault() : ENOENT;
}

void cairn_disk_close(struct disk_file *file)
{
    (void)file;
}

int cairn_disk_read(struct disk_file *file, uint8_t *bytes, size_t *size)
{
    (void)file;
    memcpy(bytes, disk.cache, *size = FILE_SIZE);
    return inject_fault();
}

int cairn_disk_write(struct disk_file *file, const uint8_t *bytes, size_t size, size_t offset)
{
    (void)file;
    assert_false(disk.read_only);
    assert_true(size == BLOCK && (offset == 0 || offset == BLOCK));
    if (disk.dead)
        return EIO;
    disk.writes++;
    /* A write that fails may have been done in part. */
    memcpy(disk.cache + offset, bytes, disk.calls_to_fault == 0 ? 1024 : size);
    disk.blocks[offset / BLOCK] = DIRTY;
    return inject_fault();
}

int cairn_disk_sync(struct disk_file *file)
{
    (void)file;
    int error = inject_fault();
    for (size_t block = 0; block < 2 && !disk.dead; block++) {
        if (disk.blocks[block] != DIRTY)
            continue;
        if (!error)
            memcpy(disk.platter + block * BLOCK, disk.cache + block * BLOCK, BLOCK);
        disk.blocks[block] = error ? DROPPED : CLEAN;
    }
    return error;
}

int cairn_disk_create(const char *path, const uint8_t *bytes, size_t size)
{
    (void)path;
    int error = disk.exists ? EEXIST : inject_fault();
    if (!error) {
        memcpy(disk.cache, bytes, size);
        memcpy(disk.platter, bytes, size);
        disk.exists = true;
    }
    return error;
}

/* The real ones map and unmap pages, which would be half of these tests' time. */
void *cairn_secret_new(size_t size)
{
    return calloc(1, size);
}

void cairn_secret_free(void *memory, size_t size)
{
    (void)size;
    free(memory);
}

void cairn_secret_keep_from_children(void *memory, size_t size)
{
    (void)memory, (void)size;
}
