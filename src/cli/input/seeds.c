/* A seed is a word of bare hex, and the only one on its line. It is never picked out of a link, a
 * URL or a longer word: those hold public hashes, and a chain grown from one has no secret. */
#include "cli/input/seeds.h"

#include <inttypes.h>
#include <unistd.h>

#include "base/hex.h"
#include "base/other_encoding.h"
#include "cli/input/files.h"
#include "cli/input/terminal.h"
#include "cli/output/exit.h"
#include "core/bits.h"

struct seed_file {
    const char *name;
    const cairn_function *f;
    uint64_t seeds, titles;
    cairn_link link; /* holds the latest seed */
    struct lines *lines;
};

static _Noreturn void refuse(const struct seed_file *file, const char *cause)
{
    if (cause)
        notice("%s, line %" PRIu64 ": %s", file->name, file->lines->number, cause);
    else
        notice("%s has no seed", file->name);
    hint("a seed file is hex text, such as 'openssl rand -hex %zu' prints", file->f->width);
    if (file->seeds == 0)
        hint("if a chain starts from a phrase or other text, hash that first, as with "
             "'sha256sum < FILE', and take one step fewer");
    leave(EXIT_TROUBLE);
}

/* Cuts the next word off `*rest`. Web pages part words with no-break spaces. */
static char *cut_word(char **rest)
{
    for (char *space = *rest; (space = strstr(space, "\xc2\xa0"));)
        space[0] = space[1] = ' ';
    return strtok_r(*rest, " \t\f\v,;", rest);
}

/* Returns whether the line has a seed. Lines of other words may stand above the first. */
static bool find_seed(struct seed_file *file)
{
    size_t width = file->f->width;
    bool found = false;
    bool has_words = false;
    bool numbered = false;
    const char *near_miss = NULL;
    char *rest = file->lines->text;
    for (char *word; rest && (word = cut_word(&rest));) {
        size_t run = longest_hex_run(span_of(word));
        bool much_hex = run >= smaller(width, LONG_HEX_RUN);
        /* As in "#12 HEX", a # may also number a line. */
        if (word[0] == '#' && (found || !is_digit(word[1]) || much_hex))
            break;
        numbered |= word[0] == '#' && !has_words;
        has_words |= span_trim(span_of(word)).size > 0;
        bool whole = run == 2 * width && span_hex_digits(span_of(word)).size == run;
        if (whole && found)
            refuse(file, "the line has more than one word of a seed's width");
        found |= whole && !cairn_link_parse(&file->link, word, cairn_function_name(file->f));
        if (!whole && (much_hex || cairn_other_encoding(span_of(word), width)))
            near_miss = word;
    }
    if (found)
        return true;
    if (near_miss && strchr(near_miss, ':'))
        refuse(file, "this is a link or a labelled hash, but a seed is bare hex");
    if (near_miss && cairn_link_parse(&file->link, near_miss, cairn_function_name(file->f))) {
        const char *encoding = cairn_other_encoding(span_of(near_miss), width);
        refuse(file, encoding ? encoding : cairn_last_error());
    }
    if (has_words && !numbered && file->seeds > 0)
        refuse(file, "the line has no seed in hex");
    file->titles += has_words && !numbered;
    return false;
}

static int open_seed_file(const char *path)
{
    if (access(path, F_OK) != 0 && strlen(path) >= LONG_HEX_RUN &&
        strspn(path, "0123456789abcdefABCDEFx") == strlen(path))
        die(EXIT_TROUBLE,
            "--seed-file takes a file's name, not the seed itself; - reads it from stdin");
    int descriptor = open_input(path);
    if (isatty(descriptor)) {
        hide_typing(descriptor);
        notice("reading seeds from the terminal, without echo; Ctrl-D ends them");
    }
    return descriptor;
}

static void read_up_to(uint64_t most, const char *path, const cairn_function *f, seed_taker *take,
                       void *context)
{
    struct seed_file file = {
        .name = input_name(path), .f = f, .lines = open_lines(open_seed_file(path))};
    for (enum line_result result; (result = cairn_next_line(file.lines, true)) != END_OF_LINES;) {
        if (result != GOOD_LINE)
            refuse(&file, file.lines->problem);
        if (!find_seed(&file))
            continue;
        if (file.seeds == most)
            refuse(&file, "a second seed, but this command takes one");
        if (file.seeds++ == 0 && file.titles > 0)
            notice("%s: passed over %" PRIu64 " title or header line%s before line %" PRIu64,
                   file.name, file.titles, file.titles > 1 ? "s" : "", file.lines->number);
        take(context, file.link.value);
    }
    show_typing();
    if (file.seeds == 0)
        refuse(&file, NULL);
    if (file.lines->descriptor != STDIN_FILENO)
        close(file.lines->descriptor);
    cairn_close_lines(file.lines);
    cairn_wipe(&file, sizeof file);
}

void read_seeds(const char *path, const cairn_function *f, seed_taker *take, void *context)
{
    read_up_to(UINT64_MAX, path, f, take, context);
}

struct only_seed {
    uint8_t *seed;
    size_t width;
};

static void copy_seed(void *context, const uint8_t *seed)
{
    const struct only_seed *only = context;
    memcpy(only->seed, seed, only->width);
}

void read_only_seed(uint8_t *seed, const char *path, const cairn_function *f)
{
    read_up_to(1, path, f, copy_seed, &(struct only_seed){seed, f->width});
}
