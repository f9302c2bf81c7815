#include "cli/allocate.h"

#include <stdlib.h>

#include "cli/exit.h"

void *check_memory(void *memory)
{
    if (!memory)
        die(EXIT_TROUBLE, "out of memory");
    return memory;
}

void *allocate(size_t size)
{
    return check_memory(calloc(size, 1));
}
