/* Measuring time, and saying it. */
#ifndef CAIRN_STUDY_TIME_H
#define CAIRN_STUDY_TIME_H

enum {
    DURATION_SIZE = 32
};

/* From some fixed moment. */
double seconds_now(void);

/* Such as "35 ms" or "2.5 days". Returns `text`. */
char *format_duration(char text[DURATION_SIZE], double seconds);

#endif
