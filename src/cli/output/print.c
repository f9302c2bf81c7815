#include "cli/output/print.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/output/buffers.h"
#include "cli/output/exit.h"
#include "cli/output/progress.h"

cairn_link make_link(const cairn_function *f, const uint8_t *value, uint64_t position)
{
    cairn_link link = {.position = position, .width = f->width};
    stpcpy(link.function, cairn_function_name(f));
    memcpy(link.value, value, f->width);
    return link;
}

void print_link(const cairn_link *link)
{
    char text[CAIRN_LINK_SIZE];
    clear_progress();
    puts(cairn_link_format(link, text));
    check_output(EXIT_DONE);
    cairn_wipe(text, sizeof text);
}

int print_values(void *context, const uint8_t *values, size_t count, uint64_t position)
{
    struct printer *printer = context;
    size_t width = printer->f->width;
    /* Values that scroll by on a terminal are their own sign of progress. */
    if (printer->done == 0)
        start_progress(isatty(STDOUT_FILENO) ? NULL : "releasing", printer->total);
    if (printer->form == AS_BYTES)
        fwrite(values, width, count, stdout);
    else if (printer->form == AS_HEX)
        write_hex_lines(values, count, width);
    for (size_t i = 0; printer->form == AS_LINKS && i < count; i++) {
        cairn_link link = make_link(printer->f, values + i * width, position - i);
        print_link(&link);
    }
    check_output(EXIT_DONE);
    printer->done += count;
    add_progress(count);
    return 0;
}
