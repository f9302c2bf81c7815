/* Traces as pictures. There is no background, and each colour reads on both white and black. */
#include <inttypes.h>

#include "cli/pebbling/trace.h"
#include "core/bits.h"

#define INK "#737d8c"
#define PEBBLE "#3b82f6"
#define HASH "#e8590c"
#define OUTPUT "#2f9e44"

enum {
    CELL = 14,
    LEFT = 48,
    TOP = 52,
    BOTTOM = 40,
    COUNTS_WIDTH = 112, /* the width of the work and storage columns */
    NARROWEST_PANEL = 250,
    PLOT_HEIGHT = 110,
    PLOT_GAP = 40,
    PLOT_LEFT = 64
};

static void draw_text(FILE *file, int x, int y, const char *anchor, const char *colour,
                      const char *text)
{
    fprintf(file, "<text x='%d' y='%d' text-anchor='%s' fill='%s'>%s</text>\n", x, y, anchor,
            colour, text);
}

static void draw_number(FILE *file, int x, int y, const char *anchor, const char *colour,
                        uint64_t value)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, value);
    draw_text(file, x, y, anchor, colour, text);
}

static void draw_dot(FILE *file, int x, int y, const char *colour)
{
    fprintf(file, "<circle cx='%d' cy='%d' r='3.6' fill='%s'/>\n", x, y, colour);
}

static void draw_line(FILE *file, int x, int y, char direction, int size, const char *colour)
{
    fprintf(file, "<path d='M%d %d%c%d' stroke='%s' opacity='.4'/>\n", x, y, direction, size,
            colour);
}

static void draw_arrow(FILE *file, int x, int y)
{
    fprintf(file,
            "<path d='M%d %dh%dm-4 -3l4 3l-4 3' stroke='" HASH
            "' stroke-width='1.4' fill='none'/>\n",
            x + 1, y, CELL - 2);
}

static void draw_round(FILE *file, const struct trace *trace, size_t index, int left)
{
    const struct round *round = &trace->rounds[index];
    int y = TOP + (int)index * CELL;
    int right = left + (int)trace->length * CELL;
    for (unsigned position = 0; position < trace->length; position++) {
        int x = left + (int)position * CELL;
        if (round->hashed >> position & 1)
            draw_arrow(file, x, y);
        /* What the next round starts with comes down from this one. */
        if (round[1].pebbles >> position & 1)
            draw_line(file, x, y, 'v', CELL, PEBBLE);
        if (round->pebbles >> position & 1)
            draw_dot(file, x, y, position == round->output ? OUTPUT : PEBBLE);
    }
    draw_number(file, right + 24, y + 4, "end", round->hashes ? HASH : INK, round->hashes);
    draw_number(file, right + 62, y + 4, "end", PEBBLE, round->stored);
}

static void draw_pebbles(FILE *file, const struct trace *trace, int left)
{
    int right = left + (int)trace->length * CELL;
    for (int position = 0; position < (int)trace->length; position += 4)
        draw_number(file, left + position * CELL, TOP - 14, "middle", INK, (uint64_t)position);
    draw_text(file, right + 28, TOP - 14, "end", HASH, "work");
    draw_text(file, right + 36, TOP - 14, "start", PEBBLE, "storage");
    size_t first_output = (size_t)(rounds_shown(trace) - trace->length);
    if (first_output > 0)
        draw_line(file, left - 6, TOP + (int)first_output * CELL - CELL / 2, 'h', right - left + 76,
                  INK);
    for (size_t index = 0; index < rounds_shown(trace); index++)
        draw_round(file, trace, index, left);
}

static void draw_key(FILE *file, const struct trace *trace, int y)
{
    draw_text(file, LEFT - 12, TOP - 14, "end", INK, "round");
    for (uint64_t index = 0; index < rounds_shown(trace); index++)
        draw_number(file, LEFT - 16, TOP + (int)index * CELL + 4, "end", INK, index + 1);
    draw_dot(file, LEFT, y - 4, PEBBLE);
    draw_text(file, LEFT + 9, y, "start", INK, "pebble");
    draw_arrow(file, LEFT + 62, y - 4);
    draw_text(file, LEFT + 81, y, "start", INK, "hash");
    draw_dot(file, LEFT + 130, y - 4, OUTPUT);
    draw_text(file, LEFT + 139, y, "start", INK, "output");
}

static uint64_t height_of(const struct column *column, bool work)
{
    return work ? column->hashes : column->stored;
}

/* Panels share a scale, except that rushing's work would flatten the others. */
static uint64_t scale_for(const struct trace *trace, const struct trace *traces, size_t count,
                          bool work)
{
    uint64_t most = 1;
    for (const struct trace *other = traces; other < traces + count; other++)
        if (!work || (other->schedule == CAIRN_RUSHING) == (trace->schedule == CAIRN_RUSHING))
            for (size_t i = 0; i < PLOT_COLUMNS; i++)
                most = larger(most, height_of(&other->columns[i], work));
    return most;
}

static void draw_plot(FILE *file, const struct trace *trace, int left, int width, bool work,
                      uint64_t scale)
{
    const char *colour = work ? HASH : PEBBLE;
    int top = TOP + (work ? 0 : PLOT_HEIGHT + PLOT_GAP);
    int base = top + PLOT_HEIGHT;
    size_t columns = columns_shown(trace);
    draw_text(file, left, top - 8, "start", colour,
              work ? "work: hashes in a round" : "storage: pebbles");
    fprintf(file, "<path fill='%s' fill-opacity='.35' stroke='%s' stroke-width='.8' d='M%d %d",
            colour, colour, left, base);
    const double height = PLOT_HEIGHT;
    for (size_t i = 0; i < columns; i++)
        fprintf(file, "V%.1fH%.1f",
                base - (double)height_of(&trace->columns[i], work) * height / (double)scale,
                left + (double)(i + 1) * width / (double)columns);
    fprintf(file, "V%dz'/>\n", base);
    draw_line(file, left, top, 'h', width, INK);
    draw_number(file, left - 6, top + 4, "end", INK, scale);
    draw_number(file, left - 6, base + 4, "end", INK, 0);
    if (work)
        return;
    draw_text(file, left, base + 14, "start", INK, "round 1");
    draw_number(file, left + width, base + 14, "end", INK, rounds_shown(trace));
    if (rounds_shown(trace) > trace->length) {
        draw_line(file, left + width / 2, TOP, 'v', base - TOP, INK);
        draw_text(file, left + width / 2, base + 14, "middle", INK, "first output");
    }
}

void write_svg(FILE *file, const struct trace *traces, size_t count)
{
    uint64_t length = traces->length;
    bool drawn = length <= LONGEST_DRAWN;
    int plot_width = count > 1 ? PLOT_COLUMNS : 2 * PLOT_COLUMNS;
    int panel =
        drawn ? (int)larger(length * CELL + COUNTS_WIDTH, NARROWEST_PANEL) : plot_width + PLOT_LEFT;
    int end = TOP + (drawn ? (int)rounds_shown(traces) * CELL : 2 * PLOT_HEIGHT + PLOT_GAP + 24);
    int width = (int)count * panel + (drawn ? LEFT : 16);
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d'"
            " font-family='sans-serif' font-size='11' role='img'>\n"
            "<title>Pebbling a hash chain of length %" PRIu64 "</title>\n",
            width, end + BOTTOM, width, end + BOTTOM, length);
    if (drawn)
        draw_key(file, traces, end + 30);
    else if (columns_shown(traces) < rounds_shown(traces))
        draw_text(file, PLOT_LEFT, end + 30, "start", INK,
                  "Each step shows the peak of the rounds that it covers.");
    for (size_t i = 0; i < count; i++) {
        const struct trace *trace = &traces[i];
        int left = (drawn ? LEFT : PLOT_LEFT) + (int)i * panel;
        char text[96];
        fprintf(file,
                "<text x='%d' y='18' font-size='14' font-weight='bold' fill='" INK
                "'>%s, length %" PRIu64 "</text>\n",
                left - 4, trace->name, length);
        if (drawn)
            draw_pebbles(file, trace, left);
        for (int work = 0; !drawn && work < 2; work++)
            draw_plot(file, trace, left, plot_width, work, scale_for(trace, traces, count, work));
        snprintf(text, sizeof text, "at most %" PRIu64 " hash%s a release, %u pebble%s",
                 trace->worst_hashes, trace->worst_hashes == 1 ? "" : "es", trace->peak_stored,
                 trace->peak_stored == 1 ? "" : "s");
        draw_text(file, left - 4, end + 10, "start", INK, text);
    }
    fputs("</svg>\n", file);
}
