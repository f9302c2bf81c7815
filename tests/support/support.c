#include "support/support.h"

void assert_contains(const char *text, const char *words)
{
    if (!strstr(text, words))
        fail_msg("'%s' lacks '%s'", text, words);
}

void need_linux(const char *feature)
{
#if defined(__linux__) && !defined(CAIRN_POSIX)
    (void)feature;
#else
    print_message("SKIPPED: plain POSIX has no %s.\n", feature);
    skip();
#endif
}

bool all_zero(const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (((const uint8_t *)bytes)[i])
            return false;
    return true;
}

uint64_t random_below(uint64_t limit)
{
    static uint64_t state = 2017;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (state ^ state >> 32) % limit;
}

void random_bytes(uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)random_below(256);
}

void *allocate(size_t size)
{
    void *memory = calloc(size ? size : 1, 1);
    if (!memory)
        abort();
    return memory;
}

cairn_function *open_function(const char *name)
{
    cairn_function *f;
    assert_ok(cairn_function_open(&f, name));
    return f;
}

uint8_t *naive_chain(const cairn_function *f, uint64_t length)
{
    uint8_t *chain = allocate((size_t)(length + 1) * f->width);
    random_bytes(chain, f->width);
    for (size_t i = 0; i < length; i++)
        assert_int_equal(f->step(f->context, chain + (i + 1) * f->width, chain + i * f->width, i),
                         0);
    return chain;
}

FILE *open_vectors(const char *name)
{
    char path[256];
    snprintf(path, sizeof path, "../shared/vectors/%s", name);
    FILE *table = fopen(path, "r");
    if (!table) {
        print_message("SKIPPED: %s is absent\n", path);
        skip();
    }
    char *heading;
    assert_true(next_row(table, &heading, 1));
    return table;
}

bool next_row(FILE *table, char **fields, size_t count)
{
    static char line[1024];
    do {
        if (!fgets(line, sizeof line, table))
            return false;
    } while (line[0] == '#');
    char *rest = line;
    for (size_t i = 0; i < count; i++) {
        fields[i] = strsep(&rest, "\t\n");
        assert_non_null(fields[i]);
    }
    return true;
}

uint64_t number_in(const char *field)
{
    return strtoull(field, NULL, 10);
}
