#include "cli/output/buffers.h"

#include <cairn/function.h>
#include <stdio.h>
#include <unistd.h>

static char stdout_buffer[1 << 16];
static char hex_lines[1 << 17];
static size_t hex_lines_used; /* the most so far, which is all that needs wiping */

void start_output(void)
{
    setvbuf(stdout, stdout_buffer, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, sizeof stdout_buffer);
}

void write_hex_lines(const uint8_t *values, size_t count, size_t width)
{
    size_t line = 2 * width + 1;
    while (count > 0 && !ferror(stdout)) {
        size_t used = 0;
        for (; count > 0 && used + line <= sizeof hex_lines;
             count--, values += width, used += line) {
            cairn_hex_encode(hex_lines + used, values, width);
            hex_lines[used + line - 1] = '\n';
        }
        hex_lines_used = used > hex_lines_used ? used : hex_lines_used;
        fwrite(hex_lines, 1, used, stdout);
    }
}

void wipe_output(void)
{
    cairn_wipe(stdout_buffer, sizeof stdout_buffer);
    cairn_wipe(hex_lines, hex_lines_used);
}
