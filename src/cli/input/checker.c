#include "cli/input/checker.h"

#include <cairn/history.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "bulk/source.h"
#include "cli/input/files.h"
#include "cli/output/exit.h"
#include "core/bits.h"

void check_added(struct checker *checker, cairn_status status, const uint64_t *lines, size_t count)
{
    if (status == CAIRN_OK) {
        checker->added += count;
        checker->latest_line = lines && count > 0 ? lines[count - 1] : checker->latest_line;
        return;
    }
    uint64_t index = cairn_list_fault(checker->list);
    uint64_t line = lines && index - checker->added < count ? lines[index - checker->added]
                                                            : checker->latest_line;
    notice("%s %" PRIu64 " is rejected: %s", line ? "line" : "value", line ? line : index + 1,
           cairn_last_error());
    if (status == CAIRN_REJECTED && checker->f->uses_position)
        hint("with salt=, bare hex stands for the very next position; a skip, or a list that is "
             "newest first, needs links");
    hint("'cairn audit' takes any order and repeats, finds the function, and explains a failure");
    if (status == CAIRN_EXHAUSTED)
        leave(EXIT_REJECTED);
    fail_with(status);
}

/* ---- Text ---- */

/* The reader moves from core to core. Small feeds keep it to a few cache lines of its buffers. */
enum {
    FEED_BYTES = 8 << 10
};

/* The values of one piece of text, as arrays. */
struct gathered {
    struct buffer values, positions, lines;
    size_t count;
};

struct text_input {
    struct checker *checker;
    int descriptor;
    cairn_reader *reader;
    struct gathered *filling; /* NULL once the input has ended */
    struct gathered of_thread[MOST_THREADS];
};

static void *extend(struct buffer *array, size_t size)
{
    void *end = check_memory(cairn_buffer_room(array, size));
    array->size += size;
    return end;
}

static void gather(struct gathered *into, const cairn_reading *found, size_t width)
{
    size_t size = found->count * sizeof(uint64_t);
    memcpy(extend(&into->values, found->count * width), found->values, found->count * width);
    memcpy(extend(&into->lines, size), found->lines, size);
    uint64_t *positions = extend(&into->positions, size);
    for (size_t i = 0; i < found->count; i++)
        positions[i] = found->positions ? found->positions[i] : CAIRN_NO_POSITION;
    into->count += found->count;
}

/* Notices come before the first value or after the last, so none overtakes a verdict. */
static int receive(void *context, const cairn_reading *found)
{
    struct text_input *input = context;
    struct checker *checker = input->checker;
    if (found->notice)
        notice("stdin: %s", found->notice);
    if (input->filling)
        gather(input->filling, found, checker->f->width);
    else
        check_added(checker,
                    cairn_list_add(checker->list, found->values, found->positions, found->count),
                    found->lines, found->count);
    return 0;
}

static bool fetch_text(void *context, struct piece *piece)
{
    struct text_input *input = context;
    struct gathered *own = input->filling = &input->of_thread[piece->thread];
    own->count = own->values.size = own->positions.size = own->lines.size = 0;
    size_t size = read_input(input->descriptor, "-", piece->room, sizeof piece->room);
    bool goes_on = size > 0;
    for (size_t done = 0; done < size && goes_on; done += FEED_BYTES)
        goes_on = cairn_reader_feed(input->reader, piece->room + done,
                                    (size_t)smaller(size - done, FEED_BYTES)) == CAIRN_OK;
    piece->count = own->count;
    piece->values = (const uint8_t *)buffer_text(&own->values).text;
    piece->positions = (const uint64_t *)own->positions.text;
    return goes_on;
}

static void check_text(void *context, const struct piece *piece, cairn_status status)
{
    const struct text_input *input = context;
    const struct buffer *lines = &input->of_thread[piece->thread].lines;
    check_added(input->checker, status, (const uint64_t *)lines->text, piece->count);
}

void add_text(struct checker *checker)
{
    struct text_input input = {.checker = checker, .descriptor = open_values("-")};
    check(cairn_reader_open(&input.reader, cairn_function_name(checker->f), receive, &input));
    check(cairn_add_pieces(checker->list, &(struct source){fetch_text, NULL, check_text}, &input));
    input.filling = NULL;
    for (struct gathered *own = input.of_thread; own < input.of_thread + MOST_THREADS; own++) {
        if (own->values.text)
            cairn_wipe(own->values.text, own->values.room);
        free(own->values.text);
        free(own->positions.text);
        free(own->lines.text);
    }
    /* A reader stays failed, so this also tells of a failure on another thread. */
    cairn_status status = cairn_reader_finish(input.reader);
    cairn_reader_close(input.reader);
    if (status == CAIRN_OK)
        return;
    explain_input("stdin");
    hint("%s'cairn audit' takes any layout and order, and explains what it finds",
         checker->added == 0 ? "raw bytes need --binary; " : "");
    leave(status == CAIRN_REJECTED ? EXIT_REJECTED : EXIT_TROUBLE);
}

/* ---- Raw bytes ---- */

struct raw_input {
    struct checker *checker;
    size_t width;
    off_t start;     /* of a regular file's first value */
    uint64_t loaded; /* the values before this one are read side by side, and the rest in turn */
    size_t stray;    /* bytes after the last whole value */
};

static bool fetch_bytes(void *context, struct piece *piece)
{
    struct raw_input *input = context;
    if (piece->first < input->loaded) {
        piece->count = (size_t)smaller(piece->most, input->loaded - piece->first);
        return true;
    }
    size_t room = piece->most * input->width;
    size_t size = 0;
    for (size_t got = 1; got > 0 && size < room; size += got)
        got = read_input(STDIN_FILENO, "-", piece->room + size, room - size);
    piece->count = size / input->width;
    input->stray = size % input->width;
    return size == room;
}

static void load_bytes(void *context, struct piece *piece)
{
    const struct raw_input *input = context;
    size_t size = piece->count * input->width;
    off_t at = input->start + (off_t)(piece->first * input->width);
    for (size_t done = 0; piece->first < input->loaded && done < size;) {
        ssize_t got = pread(STDIN_FILENO, piece->room + done, size - done, at + (off_t)done);
        if (got <= 0)
            die(EXIT_TROUBLE, "cannot read stdin: %s", got < 0 ? strerror(errno) : "it has shrunk");
        done += (size_t)got;
    }
    uint8_t ignored[CAIRN_MAX_WIDTH];
    if (piece->first == 0 && piece->count >= 2 &&
        cairn_hex_decode(ignored, (char *)piece->room, input->width) == CAIRN_OK)
        notice("warning: stdin looks like hex text, which needs no --binary");
}

static void check_bytes(void *context, const struct piece *piece, cairn_status status)
{
    const struct raw_input *input = context;
    check_added(input->checker, status, NULL, piece->count);
}

void add_bytes(struct checker *checker)
{
    size_t width = checker->f->width;
    struct raw_input input = {checker, width, lseek(STDIN_FILENO, 0, SEEK_CUR), 0, 0};
    struct stat facts;
    if (fstat(STDIN_FILENO, &facts) == 0 && S_ISREG(facts.st_mode) && input.start >= 0 &&
        facts.st_size > input.start) {
        input.loaded = (uint64_t)(facts.st_size - input.start) / width;
        lseek(STDIN_FILENO, (off_t)(input.loaded * width), SEEK_CUR);
    }
    check(cairn_add_pieces(checker->list, &(struct source){fetch_bytes, load_bytes, check_bytes},
                           &input));
    if (input.stray > 0)
        die(EXIT_TROUBLE, "stdin ends %zu bytes into value %" PRIu64 ", which should have %zu",
            input.stray, checker->added + 1, width);
    if (checker->added == 0)
        die(EXIT_TROUBLE, "stdin has no value");
}
