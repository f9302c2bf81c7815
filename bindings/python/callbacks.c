/* What the Python package cannot do in Python. A function that another thread can stop, and a sink
 * that fills a buffer, would take the GIL for every hash. And a signal's handler could run between
 * freeing an object and forgetting it. */
#include <cairn/bulk.h>
#include <cairn/history.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The most steps between two looks at `stopped`. */
enum {
    PIECE = 1 << 17
};

enum {
    HUGE_PAGE = 2 << 20
};

struct stoppable {
    cairn_function public;
    cairn_function *named;
    atomic_bool stopped;
};

static int run(void *context, uint8_t *out, const uint8_t *in, uint64_t position, uint64_t steps)
{
    struct stoppable *f = context;
    for (uint64_t done = 0; done < steps; done += PIECE, in = out)
        if (f->stopped || f->named->run(f->named->context, out, in, position + done,
                                        steps - done < PIECE ? steps - done : PIECE))
            return 1;
    return 0;
}

static int step(void *context, uint8_t *out, const uint8_t *in, uint64_t position)
{
    return run(context, out, in, position, 1);
}

static int run_lanes(void *context, const cairn_lane *lanes, size_t count, uint64_t steps)
{
    struct stoppable *f = context;
    if (steps <= PIECE)
        return f->stopped || f->named->run_lanes(f->named->context, lanes, count, steps);
    for (size_t i = 0; i < count; i++)
        if (run(f, lanes[i].out, lanes[i].in, lanes[i].position, steps))
            return 1;
    return 0;
}

/* Wraps a function from cairn_function_open, which must outlive `*wrapped`. That is NULL if there
 * is no memory. */
CAIRN_API void cairn_python_wrap(struct stoppable **wrapped, cairn_function *named)
{
    struct stoppable *f = *wrapped = calloc(1, sizeof *f);
    if (!f)
        return;
    f->public = *named;
    f->public.context = f;
    f->public.step = step;
    f->public.run = run;
    f->public.run_lanes = run_lanes;
    f->named = named;
}

/* From now on the function fails, and so does any call that is using it. */
CAIRN_API void cairn_python_stop(struct stoppable *f)
{
    f->stopped = true;
}

CAIRN_API void cairn_python_free(struct stoppable *f)
{
    free(f);
}

/* Forgets the object in `slot` and frees it, so that a second call does nothing. A child leaves its
 * parent's objects alone: another thread may have been changing them at the fork. */
CAIRN_API void cairn_python_release(void *_Atomic *slot, void (*free_object)(void *), pid_t owner)
{
    void *object = atomic_exchange(slot, NULL);
    if (object && owner == getpid())
        free_object(object);
}

/* ctypes cannot read a macro. */
CAIRN_API uint64_t cairn_python_default_window(void)
{
    return CAIRN_AUDIT_WINDOW;
}

struct buffer {
    uint8_t *at;
    size_t room;
    size_t width;
};

/* Asks for huge pages. Faulting small ones in would add a fifth to the work of a reversal. */
CAIRN_API void cairn_python_prepare(const struct buffer *buffer)
{
#ifdef MADV_HUGEPAGE
    size_t unaligned = -(uintptr_t)buffer->at % HUGE_PAGE;
    if (buffer->room >= unaligned + HUGE_PAGE)
        madvise(buffer->at + unaligned, (buffer->room - unaligned) / HUGE_PAGE * HUGE_PAGE,
                MADV_HUGEPAGE);
#else
    (void)buffer;
#endif
}

/* A cairn_sink whose context is a buffer. */
CAIRN_API int cairn_python_fill(void *context, const uint8_t *values, size_t count,
                                uint64_t position)
{
    (void)position;
    struct buffer *buffer = context;
    size_t size = count * buffer->width;
    if (size > buffer->room)
        return 1;
    memcpy(buffer->at, values, size);
    buffer->at += size;
    buffer->room -= size;
    return 0;
}
