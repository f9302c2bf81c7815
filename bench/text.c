/* Checking an export of a sha256 chain, in each layout that users have. */
#include <cairn/outcome.h>
#include <math.h>
#include <time.h>

#include "bench.h"

enum {
    ROWS = 1 << 20,
    TEXT_TRIES = 5
};

enum layout {
    PLAIN,
    PREFIXED,
    LINKS,
    CSV,
    JSON_LINES,
    LOG,
    WEB_PAGE,
    LAYOUTS
};

static const char *const names[LAYOUTS] = {"plain hex",  "0x values", "links",     "CSV",
                                           "JSON Lines", "a log",     "a web page"};

static const char salt[] = "00000000000000000003c1d5e7a94b26f08d3e51a7c9b4026de8f1a35c7b9e42";

static const struct job {
    const char *words[4]; /* the command's name, and then its options */
    enum layout layout;
    bool is_released;
} jobs[] = {
    {{"verify"}, PLAIN, true},
    {{"audit"}, PLAIN, true},
    {{"verify"}, PREFIXED, true},
    {{"verify"}, LINKS, true},
    {{"verify"}, CSV, true},
    {{"audit"}, CSV, true},
    {{"audit", "--rounds", "round"}, CSV, true},
    {{"audit", "--salt", salt}, CSV, false},
    {{"verify"}, JSON_LINES, true},
    {{"audit"}, JSON_LINES, true},
    {{"audit", "--rounds", "round"}, JSON_LINES, true},
    {{"audit", "--salt", salt}, JSON_LINES, false},
    {{"verify"}, LOG, true},
    {{"audit"}, LOG, true},
    {{"verify"}, WEB_PAGE, true},
    {{"audit"}, WEB_PAGE, true},
};

/* Real rows have a time, a name and a URL beside the value. */
static void write_row(FILE *file, enum layout layout, long round, long position, const char *hex,
                      long cents)
{
    static const char *const players[] = {"Ann Lee", "bob", "crash_king77", "Zoë", "moonwalker"};
    const char *player = players[cents % 5];
    const char *url = "https://example.com/games/";
    double multiplier = (double)cents / 100;
    char time[32];
    strftime(time, sizeof time, "%FT%TZ", gmtime(&(time_t){1767225600 + 23 * round}));
    if (layout == LINKS)
        fprintf(file, "sha256:%ld:%s\n", position, hex);
    else if (layout == CSV)
        fprintf(file, "%ld,%s,%s,%s,%.2f,%s%ld\n", round, time, player, hex, multiplier, url,
                round);
    else if (layout == JSON_LINES)
        fprintf(file,
                "{\"round\":%ld,\"time\":\"%s\",\"player\":\"%s\",\"hash\":\"%s\","
                "\"multiplier\":%.2f,\"url\":\"%s%ld\"}\n",
                round, time, player, hex, multiplier, url, round);
    else if (layout == LOG)
        fprintf(file, "%s INFO round=%ld player=\"%s\" hash=%s multiplier=%.2f url=%s%ld\n", time,
                round, player, hex, multiplier, url, round);
    else if (layout == WEB_PAGE)
        fprintf(file,
                "<tr><td><a href=\"%s%ld\">%ld</a></td><td>%s</td><td>%s</td><td>%s</td>"
                "<td>%.2f</td></tr>\n",
                url, round, round, time, player, hex, multiplier);
    else
        fprintf(file, "%s%s\n", layout == PREFIXED ? "0x" : "", hex);
}

/* The multipliers are those of a formula with the most hashing. */
static void write_export(enum layout layout, long rows)
{
    FILE *list = fopen("list", "r");
    FILE *file = fopen("export", "w");
    cairn_formula *formula = NULL;
    must(list && file && !cairn_formula_open(&formula, "stake", salt), "opening the export");
    if (layout == CSV)
        fputs("round,time,player,hash,multiplier,url\n", file);
    if (layout == WEB_PAGE)
        fputs("<table><tr><th>round<th>time<th>player<th>hash<th>multiplier</tr>\n", file);
    uint8_t value[32];
    char hex[65] = "";
    for (long round = 1; fread(value, sizeof value, 1, list) == 1; round++) {
        cairn_hex_encode(hex, value, sizeof value);
        write_row(file, layout, round, rows - round, hex,
                  layout >= CSV ? (long)cairn_formula_cents(formula, value, sizeof value) : 0);
    }
    cairn_formula_close(formula);
    must(fclose(list) == 0 && fclose(file) == 0, "writing the export");
}

/* `earlier` is the command of another release, or NULL. */
static void time_job(const struct job *job, const char *anchor, long rows, const char *earlier)
{
    const char *words[] = {command, job->words[0], anchor, job->words[1], job->words[2], NULL};
    double baseline = INFINITY;
    double times[2] = {INFINITY, INFINITY};
    for (int try = 0; try < TEXT_TRIES; try++) {
        baseline = fmin(baseline, subjects[1].baseline());
        words[0] = earlier;
        if (earlier && job->is_released)
            times[1] = fmin(times[1], run(NULL, "export", "/dev/null", words) / (double)rows);
        words[0] = command;
        times[0] = fmin(times[0], run(&peak_memory, "export", "/dev/null", words) / (double)rows);
    }
    printf("| %s %s, %s | %ld | %.1f ns | %.1f ns | %.2fx | %.0f | ", job->words[0],
           job->words[1] ? job->words[1] : "", names[job->layout], rows, times[0], baseline,
           baseline / times[0], (double)peak_memory * 1024 / (double)rows);
    printf(isfinite(times[1]) ? "%.1f ns |\n" : "|\n", times[1]);
}

void bench_text(const char *path)
{
    char anchor[CAIRN_LINK_SIZE];
    command = path;
    cairn_function *f = open_function("sha256");
    write_list(anchor, f, ROWS, "--binary");
    printf("| sha256, per row | rows | time | B | speed-up over B | bytes | $CAIRN_RELEASED |\n"
           "|---|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        if (i == 0 || jobs[i].layout != jobs[i - 1].layout)
            write_export(jobs[i].layout, ROWS);
        time_job(&jobs[i], anchor, ROWS, getenv("CAIRN_RELEASED"));
    }
    write_list(anchor, f, 10L * ROWS, "--binary");
    write_export(CSV, 10L * ROWS);
    time_job(&(struct job){{"audit"}, CSV, false}, anchor, 10L * ROWS, NULL);
    cairn_function_close(f);
}
