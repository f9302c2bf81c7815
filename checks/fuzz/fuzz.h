/* What the libFuzzer targets share. Each states a promise beyond not crashing. */
#ifndef CAIRN_CHECKS_FUZZ_H
#define CAIRN_CHECKS_FUZZ_H

#include <cairn/function.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool promise)
{
    if (!promise)
        abort();
}

/* Whether a row or a string a little over its limit is refused depends on how it was cut. */
static inline bool is_too_long(cairn_status status)
{
    return status == CAIRN_INVALID && strstr(cairn_last_error(), "the limit of 16 MiB for");
}

/* Exactly as long as the text, so that ASan sees any read past its end. */
static inline char *text_of(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    require(text != NULL);
    return text;
}

#endif
