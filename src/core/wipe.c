#include <cairn/core.h>

#include "core/bytes.h"

void cairn_wipe(void *memory, size_t size)
{
    /* The compiler cannot know what a volatile pointer calls, so it must make the call. */
    void *(*volatile fill)(void *, int, size_t) = memset;
    fill(memory, 0, size);
}
