/* What a chain will cost, before it is made, in each form that `cairn plan` writes. */
#ifndef CAIRN_CLI_PEBBLING_SIZING_H
#define CAIRN_CLI_PEBBLING_SIZING_H

#include <cairn/plan.h>
#include <stdio.h>

struct plan {
    const cairn_function *f;
    uint64_t length;
    const cairn_shape *shape; /* NULL for the paper's pebbler */
    unsigned pebbles;
    unsigned max_hashes;
    double hash_seconds; /* as measured now */
    double security_bits;
};

/* For the shape, or if that is NULL for the schedule, which must work in place. */
struct plan make_plan(const cairn_function *f, uint64_t length, cairn_schedule schedule,
                      const cairn_shape *shape);

/* Also searches for some other budgets, and shows them. */
cairn_status write_plan(FILE *file, const struct plan *plan);
void write_plan_json(FILE *file, const struct plan *plan);

/* Writes C that defines the constant `planned_shape`, and macros for its length and budget. */
void write_shape_source(FILE *file, const cairn_shape *shape);

#endif
