#include "cli/output/messages.h"

#include <stdio.h>

#include "base/printable.h"
#include "cli/output/progress.h"

/* Messages quote what people typed, which must not steer their terminal. */
static __attribute__((format(printf, 2, 0))) void say(const char *prefix, const char *format,
                                                      va_list values)
{
    char message[2048];
    char shown[2 * sizeof message];
    vsnprintf(message, sizeof message, format, values);
    clear_progress();
    fprintf(stderr, "%s: %s\n", prefix, escape_text(shown, sizeof shown, message, ""));
}

void vnotice(const char *format, va_list values)
{
    say("cairn", format, values);
}

void notice(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vnotice(format, values);
    va_end(values);
}

void hint(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    say("hint", format, values);
    va_end(values);
}
