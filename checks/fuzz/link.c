/* A link that is read prints as text that is read the same. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = text_of(data, size);
    for (int bare = 0; bare < 2; bare++) {
        const char *function = bare ? "otp-md5" : NULL;
        char printed[CAIRN_LINK_SIZE];
        cairn_link link;
        cairn_link again;
        if (cairn_link_parse(&link, text, function) != CAIRN_OK)
            continue;
        require(cairn_link_parse(&again, cairn_link_format(&link, printed), function) == CAIRN_OK);
        require(link.position == again.position && strcmp(link.function, again.function) == 0 &&
                memcmp(link.value, again.value, link.width) == 0);
    }
    free(text);
    return 0;
}
