/* Messages on stderr, a line each. */
#ifndef CAIRN_CLI_OUTPUT_MESSAGES_H
#define CAIRN_CLI_OUTPUT_MESSAGES_H

#include <stdarg.h>

#define PRINTS(at) __attribute__((format(printf, at, (at) + 1)))

/* The first starts with "cairn: ", and the second with "hint: ". */
PRINTS(1) void notice(const char *format, ...);
PRINTS(1) void hint(const char *format, ...);

__attribute__((format(printf, 1, 0))) void vnotice(const char *format, va_list values);

#endif
