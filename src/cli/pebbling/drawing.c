/* Traces as text. */
#include <inttypes.h>
#include <string.h>

#include "cli/pebbling/schedules.h"
#include "cli/pebbling/trace.h"
#include "core/bits.h"

static char mark_at(const struct round *round, unsigned position)
{
    if (position == round->output)
        return '*';
    if (round->pebbles >> position & 1)
        return 'o';
    if (position > 0 && round->hashed >> (position - 1) & 1)
        return '>';
    return position > round->output ? ' ' : '.';
}

void write_drawing(FILE *file, const struct trace *traces, size_t count)
{
    unsigned length = (unsigned)traces->length;
    int width = (int)larger(length, larger(strlen(traces->name), 7));
    fputs("round", file);
    for (size_t i = 0; i < count; i++)
        fprintf(file, "  %-*s hashes stored", width, traces[i].name);
    fputs("  output\n", file);
    for (size_t index = 0; index < rounds_shown(traces); index++) {
        fprintf(file, "%5zu", index + 1);
        for (size_t i = 0; i < count; i++) {
            const struct round *round = &traces[i].rounds[index];
            char chain[LONGEST_DRAWN + 1] = "";
            for (unsigned position = 0; position < length; position++)
                chain[position] = mark_at(round, position);
            fprintf(file, "  %-*s %6" PRIu64 " %6u", width, chain, round->hashes, round->stored);
        }
        if (traces->rounds[index].output != CAIRN_NO_POSITION)
            fprintf(file, "  %6" PRIu64, traces->rounds[index].output);
        fputc('\n', file);
    }
    fputs("\nThe seed is on the left.  o pebble  > hashed in this round  * output\n\n", file);
}

void write_summary(FILE *file, const struct trace *traces, size_t count)
{
    unsigned k = order_of(traces->length);
    fprintf(file, "length %" PRIu64 ", k = %u; hashes are per output round\n", traces->length, k);
    int width = (int)larger(strlen(traces->name), 8);
    /* The bound is on schedules, and a shape may go below it. */
    char bound[16] = "-";
    if (!traces->shape)
        snprintf(bound, sizeof bound, "%u", hash_bound(traces->length));
    fprintf(file, "%-*s  worst hashes  lower bound  mean hashes  peak storage  product/k^2\n",
            width, "schedule");
    for (const struct trace *trace = traces; trace < traces + count; trace++)
        fprintf(file, "%-*s  %12" PRIu64 "  %11s  %11.2f  %12u  %11.2f\n", width, trace->name,
                trace->worst_hashes, bound, (double)trace->total_hashes / (double)trace->length,
                trace->peak_stored,
                (double)trace->worst_hashes * trace->peak_stored /
                    (double)larger((uint64_t)k * k, 1));
}
