#include "study/time.h"

#include <stdio.h>
#include <time.h>

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

char *format_duration(char text[DURATION_SIZE], double seconds)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"years", 31536000}, {"days", 86400}, {"h", 3600}, {"min", 60}, {"s", 1},
                 {"ms", 1e-3},        {"us", 1e-6},    {"ns", 1e-9}};
    size_t i = 0;
    while (i + 1 < sizeof units / sizeof *units && seconds < units[i].seconds)
        i++;
    double amount = seconds / units[i].seconds;
    snprintf(text, DURATION_SIZE, "%.*f %s", amount < 10, amount, units[i].name);
    return text;
}
