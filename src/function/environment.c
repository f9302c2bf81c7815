/* Alone in its file, so that a static link can replace it. */
#include <stdlib.h>

#include "function/kernel.h"

const char *cairn_forced_kernel(void)
{
    return secure_getenv("CAIRN_KERNEL");
}
