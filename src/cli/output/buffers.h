/* The buffers behind stdout. They may hold secrets, so they are ours to wipe. */
#ifndef CAIRN_CLI_OUTPUT_BUFFERS_H
#define CAIRN_CLI_OUTPUT_BUFFERS_H

#include <stddef.h>
#include <stdint.h>

void start_output(void);

/* Writes each value as a line of hex. It stops early if stdout fails. */
void write_hex_lines(const uint8_t *values, size_t count, size_t width);

/* Whatever has not been flushed is lost. */
void wipe_output(void);

#endif
