/* Watching the real pebbler, round by round, through a function that counts. */
#ifndef CAIRN_CLI_PEBBLING_TRACE_H
#define CAIRN_CLI_PEBBLING_TRACE_H

#include <cairn/plan.h>
#include <stdio.h>

enum {
    LONGEST_DRAWN = 64,
    PLOT_COLUMNS = 256
};

struct round {
    uint64_t number;
    uint64_t hashes;
    unsigned stored; /* at its start */
    uint64_t output; /* or CAIRN_NO_POSITION */
    /* On a chain that is drawn, bit i stands for position i. */
    uint64_t pebbles; /* at its start */
    uint64_t hashed;  /* from there to the next position */
};

/* The peaks of a stretch of rounds. */
struct column {
    uint64_t hashes;
    uint64_t stored;
};

struct trace {
    uint64_t length;
    const char *name;
    const cairn_shape *shape; /* or NULL, to follow the schedule */
    cairn_schedule schedule;
    /* What record_trace finds: */
    unsigned peak_stored;
    uint64_t worst_hashes;                  /* in an output round */
    uint64_t total_hashes;                  /* likewise */
    struct round rounds[2 * LONGEST_DRAWN]; /* if the chain is drawn */
    struct column columns[PLOT_COLUMNS];
};

/* The output rounds and, under a schedule at a power of two, the set-up rounds before them. */
uint64_t rounds_shown(const struct trace *trace);

size_t columns_shown(const struct trace *trace);

/* Runs the pebbler that the trace describes, and fills in the rest of the trace.
 * `observer` is called after every round that is shown. */
typedef void round_observer(const struct trace *trace, const struct round *round);
cairn_status record_trace(struct trace *trace, round_observer *observer);

/* Each takes finished traces of one length, and puts them side by side. */
void write_drawing(FILE *file, const struct trace *traces, size_t count);
void write_summary(FILE *file, const struct trace *traces, size_t count);
void write_svg(FILE *file, const struct trace *traces, size_t count);

#endif
