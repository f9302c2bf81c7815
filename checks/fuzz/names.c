/* A good name on a line is written so that it is read the same, and any line is safe as a row. */
#include "cli/verifier/names.h"
#include "cli/verifier/batch.h"
#include "fuzz.h"
#include "verifier/handle.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = text_of(data, size);
    char line[2048] = "";
    char *name;
    char *again;
    char *rest;
    char *copy = text_of(data, size);
    struct columns columns = {0};
    if (read_header(&columns, copy, text, BATCH_OF_LINKS))
        require(columns.name != columns.value);
    struct named_value request = read_request(&columns, copy, text);
    require(!request.name || request.problem || *request.value);
    free(copy);
    bool good = !split_named_line(&name, &rest, text) && name && cairn_check_name(name) == CAIRN_OK;
    FILE *file = fmemopen(line, sizeof line, "w");
    write_name(file, name ? name : "");
    fputs(" value", file);
    fclose(file);
    if (good)
        require(!split_named_line(&again, &rest, line) && again && strcmp(name, again) == 0);
    free(text);
    return 0;
}
