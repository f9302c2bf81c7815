/* Numbers, sizes and times as people type them. Each returns NULL, or what is wrong. */
#ifndef CAIRN_TEXT_NUMBER_H
#define CAIRN_TEXT_NUMBER_H

#include <stdint.h>

/* 1048576, 2^20, 1e6, 1_000_000 or 1,000,000. */
const char *parse_number(uint64_t *number, const char *text);

/* A number of bytes, or of K, M or G, which are powers of 1024. */
const char *parse_size(uint64_t *bytes, const char *text);

/* Such as 30m, 3 years or 1h30m. */
const char *parse_time(uint64_t *seconds, const char *text);

#endif
