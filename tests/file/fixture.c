#include "file/fixture.h"

#include <fcntl.h>
#include <unistd.h>

char chain_path[64];
cairn_chain_options options;
static char folder[48];
static uint8_t *known;

void use_function(const char *name)
{
    cairn_function *f = open_function(name);
    free(known);
    known = naive_chain(f, LENGTH);
    options = (cairn_chain_options){
        .length = LENGTH, .function = name, .seed = known, .seed_size = WIDTH};
    cairn_function_close(f);
}

/* In memory if there is such a place: these tests sync tens of thousands of times. */
int set_up(void **state)
{
    (void)state;
    snprintf(folder, sizeof folder, "%s/cairn-XXXXXX",
             access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
    if (!mkdtemp(folder))
        return -1;
    snprintf(chain_path, sizeof chain_path, "%s/door.chain", folder);
    use_function("sha256");
    return 0;
}

/* Fails if anything but the chain file was left behind. */
int tear_down(void **state)
{
    (void)state;
    unlink(chain_path);
    return rmdir(folder);
}

const uint8_t *value_at(uint64_t position)
{
    assert_in_range(position, 0, LENGTH);
    return known + position * WIDTH;
}

cairn_link link_at(uint64_t position)
{
    cairn_link link = {.position = position, .width = WIDTH};
    snprintf(link.function, sizeof link.function, "%s", options.function);
    memcpy(link.value, value_at(position), WIDTH);
    return link;
}

cairn_chain *make_chain(void)
{
    cairn_chain *chain;
    assert_ok(cairn_chain_create(&chain, chain_path, &options));
    assert_ok(cairn_chain_setup(chain, UINT64_MAX));
    return chain;
}

cairn_chain *open_chain(void)
{
    cairn_chain *chain;
    assert_ok(cairn_chain_open(&chain, chain_path));
    return chain;
}

cairn_chain_info describe(cairn_chain *chain)
{
    cairn_chain_info info;
    assert_ok(cairn_chain_describe(chain, &info));
    return info;
}

uint64_t next_position(cairn_chain *chain)
{
    cairn_link link;
    assert_ok(cairn_chain_next(chain, &link));
    assert_memory_equal(link.value, value_at(link.position), WIDTH);
    return link.position;
}

size_t read_file(const char *name, uint8_t bytes[FILE_SIZE])
{
    int file = open(name, O_RDONLY);
    ssize_t size = read(file, bytes, FILE_SIZE);
    assert_in_range(size, 0, FILE_SIZE);
    close(file);
    return (size_t)size;
}

void write_file(const uint8_t *bytes, size_t size)
{
    int file = open(chain_path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    assert_int_equal(write(file, bytes, size), size);
    close(file);
}
