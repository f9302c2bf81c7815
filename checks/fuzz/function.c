/* A name that opens prints as one that opens to the same function. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = text_of(data, size);
    cairn_function *f;
    cairn_function *again;
    uint8_t values[2][CAIRN_MAX_WIDTH] = {0};
    if (cairn_function_open(&f, text) == CAIRN_OK) {
        require(cairn_function_open(&again, cairn_function_name(f)) == CAIRN_OK);
        require(strcmp(cairn_function_name(f), cairn_function_name(again)) == 0);
        require(cairn_advance(f, values[0], values[0], 0, 2) == CAIRN_OK);
        require(cairn_advance(again, values[1], values[1], 0, 2) == CAIRN_OK);
        require(memcmp(values[0], values[1], CAIRN_MAX_WIDTH) == 0);
        cairn_function_close(again);
        cairn_function_close(f);
    }
    free(text);
    return 0;
}
