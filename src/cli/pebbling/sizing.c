#include "cli/pebbling/sizing.h"

#include <inttypes.h>
#include <math.h>

#include "base/duration.h"
#include "cli/pebbling/schedules.h"
#include "core/bits.h"
#include "platform/hash_time.h"

/* What each pebbler takes on a Cortex-M0. `make firmware` holds these to what it measures. */
enum {
    PAPER_STRUCT_BYTES = 48,
    SHAPED_STRUCT_BYTES = 56
};
static const char paper_code[] = "under 4 KiB of code";
static const char shaped_code[] = "under 5 KiB of code, or 6 KiB with labels";

struct plan make_plan(const cairn_function *f, uint64_t length, cairn_schedule schedule,
                      const cairn_shape *shape)
{
    double bits = 8 * (double)f->width - (f->uses_position ? 0 : log2((double)length));
    unsigned hashes =
        schedule == CAIRN_SPEED2 && length > 2 ? order_of(length) - 1 : hash_bound(length);
    return (struct plan){.f = f,
                         .length = length,
                         .shape = shape,
                         .pebbles = shape ? shape->pebbles : bit_length(length),
                         .max_hashes = shape ? shape->hashes : hashes,
                         .hash_seconds = seconds_a_hash(f, 8192),
                         .security_bits = floor(100 * bits) / 100};
}

struct bytes {
    size_t state;  /* the pebbles and the counter */
    size_t save;   /* the most that an export takes */
    size_t ram;    /* the slots and the pebbler, without labels */
    size_t labels; /* 0 for the paper's pebbler */
    size_t shape;  /* likewise */
};

static struct bytes bytes_for(size_t width, unsigned pebbles, const cairn_shape *shape)
{
    size_t slots = pebbles * width;
    if (!shape)
        return (struct bytes){.state = slots + sizeof(uint64_t),
                              .save = CAIRN_STATE_SIZE(width, pebbles - 1),
                              .ram = slots + PAPER_STRUCT_BYTES};
    return (struct bytes){.state = slots + sizeof(uint64_t),
                          .save = CAIRN_SHAPED_STATE_SIZE(width, pebbles),
                          .ram = slots + SHAPED_STRUCT_BYTES,
                          .labels = pebbles * sizeof(cairn_label),
                          .shape = sizeof *shape + shape->node_count * sizeof *shape->nodes};
}

void write_plan_json(FILE *file, const struct plan *plan)
{
    const cairn_shape *shape = plan->shape;
    struct bytes bytes = bytes_for(plan->f->width, plan->pebbles, shape);
    fprintf(file,
            "{\"length\": %" PRIu64 ", \"pebbles\": %u, \"state_bytes\": %zu"
            ", \"max_hashes\": %u, \"setup_seconds\": %.3g, \"security_bits\": %g",
            plan->length, plan->pebbles, bytes.state, plan->max_hashes,
            plan->hash_seconds * (double)plan->length, plan->security_bits);
    if (shape) {
        fprintf(file, ", \"label_bytes\": %zu, \"shape_bytes\": %zu, \"shape\": [", bytes.labels,
                bytes.shape);
        for (size_t i = 1; i < shape->node_count; i++)
            fprintf(file, "%s[%" PRIu32 ",%" PRIu32 "]", i > 1 ? "," : "", shape->nodes[i].left,
                    shape->nodes[i].right);
        fputc(']', file);
    }
    fprintf(file, ", \"save_bytes\": %zu, \"ram_bytes\": %zu}\n", bytes.save, bytes.ram);
}

static void write_device_costs(FILE *file, const struct plan *plan, struct bytes bytes)
{
    fprintf(file, "save      %zu bytes of exported state\n", bytes.save);
    fprintf(file, "RAM       %zu bytes on a Cortex-M0", bytes.ram);
    if (plan->shape)
        fprintf(file, ", or %zu with labels\nflash     %zu bytes of shape, and %s\n",
                bytes.ram + bytes.labels, bytes.shape, shaped_code);
    else
        fprintf(file, "\nflash     %s\n", paper_code);
}

static void write_way(FILE *file, const struct plan *plan, const char *stored, uint64_t bytes,
                      uint64_t hashes)
{
    char time[DURATION_SIZE];
    fprintf(file, "%-34s %17" PRIu64 " %15" PRIu64 "  %s\n", stored, bytes, hashes,
            hashes ? cairn_format_duration(time, plan->hash_seconds * (double)hashes) : "-");
}

/* The plan beside the simpler ways to keep a chain. */
static void write_ways(FILE *file, const struct plan *plan, struct bytes bytes)
{
    size_t width = plan->f->width;
    uint64_t spacing = (uint64_t)ceil(sqrt((double)plan->length));
    char checkpoints[64];
    snprintf(checkpoints, sizeof checkpoints, "a checkpoint every %" PRIu64, spacing);
    fprintf(file, "\n%-34s %17s %15s  %s\n", "what is stored", "bytes", "worst hashes",
            "their time");
    write_way(file, plan, plan->shape ? "pebbles, labels and shape" : "pebbles",
              bytes.state + bytes.labels + bytes.shape, plan->max_hashes);
    write_way(file, plan, "the whole chain", plan->length * width, 0);
    write_way(file, plan, "only the seed", width, plan->length - 1);
    write_way(file, plan, checkpoints, (plan->length + spacing - 1) / spacing * width, spacing - 1);
}

/* Halves the hashes from line to line, until there are too few for the length. */
static cairn_status write_other_budgets(FILE *file, const struct plan *plan)
{
    cairn_goal goal = {.hashes = power_of_two(highest_bit(bit_length(plan->length))),
                       .effort = CAIRN_EFFORT_QUICK};
    fputs("\nSome other budgets, from a quick search. With --hashes W, the search is longer.\n"
          "  hashes  pebbles  state bytes  label bytes  shape bytes       in all\n",
          file);
    while (goal.hashes > 0) {
        cairn_shape *shape;
        cairn_status status = cairn_plan_open(&shape, plan->length, &goal);
        if (status != CAIRN_OK)
            return status == CAIRN_INVALID ? CAIRN_OK : status;
        struct bytes bytes = bytes_for(plan->f->width, shape->pebbles, shape);
        if (!plan->shape || shape->hashes != plan->shape->hashes)
            fprintf(file, "%8" PRIu32 " %8" PRIu32 " %12zu %12zu %12zu %12zu\n", shape->hashes,
                    shape->pebbles, bytes.state, bytes.labels, bytes.shape,
                    bytes.state + bytes.labels + bytes.shape);
        goal.hashes = smaller(goal.hashes / 2, shape->hashes - 1);
        cairn_plan_close(shape);
    }
    return CAIRN_OK;
}

cairn_status write_plan(FILE *file, const struct plan *plan)
{
    char time[DURATION_SIZE];
    struct bytes bytes = bytes_for(plan->f->width, plan->pebbles, plan->shape);
    fprintf(file, "function  %s\nlength    %" PRIu64 " values\npebbles   %u\nstate     %zu bytes\n",
            cairn_function_name(plan->f), plan->length, plan->pebbles, bytes.state);
    if (plan->shape)
        fprintf(file,
                "labels    %zu bytes of working memory\n"
                "shape     %zu bytes of constants, which chains can share\n",
                bytes.labels, bytes.shape);
    fprintf(file, "release   at most %u hash%s\nset-up    %s on this machine\nsecurity  %g bits\n",
            plan->max_hashes, plan->max_hashes == 1 ? "" : "es",
            cairn_format_duration(time, plan->hash_seconds * (double)plan->length),
            plan->security_bits);
    write_device_costs(file, plan, bytes);
    write_ways(file, plan, bytes);
    return write_other_budgets(file, plan);
}
