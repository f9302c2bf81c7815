/* Cairn's core: pebblers that release a one-way hash chain backwards, and checks of such releases.
 *
 * It is freestanding: no heap, no I/O, no globals. The caller gives the function and the memory.
 *
 * A chain is x(0), x(1) = f(x(0)), and so on. x(0) is the seed, and i is the position of x(i).
 * A chain of length n releases x(n-1) first and x(0) last; x(n) is its public anchor.
 *
 * A pebbler stores a few of the values, its pebbles, and recomputes the others as they fall due.
 * Each pebble lies in a slot: `width` bytes of the memory that the caller gives.
 *
 * A call returns CAIRN_OK on success, and CAIRN_INVALID for a bad argument. One that hashes returns
 * CAIRN_FUNCTION_FAILED if f fails. Its comment names the other results.
 *
 * In every Cairn header, arguments come in the order object, outputs, inputs, and a `value` is
 * `width` bytes. Members named `reserved` let a struct grow, and must be zero. Where a failure is
 * said to zero an output, CAIRN_INVALID may leave it untouched, as its width may be unknown. */
#ifndef CAIRN_CORE_H
#define CAIRN_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define CAIRN_API __attribute__((visibility("default")))
#define CAIRN_CHECKED CAIRN_API __attribute__((warn_unused_result))
#else
#define CAIRN_API
#define CAIRN_CHECKED
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define CAIRN_VERSION "1.3.0"
#define CAIRN_MAX_WIDTH 64
#define CAIRN_MAX_ORDER 48
#define CAIRN_MAX_LENGTH (UINT64_C(1) << CAIRN_MAX_ORDER)

/* Later releases may add to the end. Treat a status that you do not know as a failure. */
typedef enum cairn_status {
    CAIRN_OK = 0,
    CAIRN_INVALID,         /* a bad argument, or text that cannot be read */
    CAIRN_UNFINISHED,      /* set-up has further to go */
    CAIRN_EXHAUSTED,       /* too few values are left */
    CAIRN_FUNCTION_FAILED, /* f reported a failure */
    CAIRN_REJECTED,        /* the value is not on the chain, or not within the window */
    CAIRN_REPLAYED,        /* the value is not below the trusted one */
    CAIRN_BEYOND_WINDOW,   /* the value's stated position is too far below the trusted one */
    CAIRN_DAMAGED,         /* stored state fails its checks */
    CAIRN_FOREIGN,         /* stored state belongs to something else */
    CAIRN_NEWER,           /* stored state is in a later release's format */
    CAIRN_SYSTEM,          /* the operating system or the database failed */
    CAIRN_STOPPED,         /* the caller's callback asked to stop */
    CAIRN_EXISTS,          /* the file or name is taken */
    CAIRN_FORKED,          /* the handle was opened by another process */
    CAIRN_UNKNOWN_NAME,    /* the verifier has no such record */
    CAIRN_REUSED,          /* the name has had this chain before */
    CAIRN_HELD             /* a login holds the name */
} cairn_status;

/* A few words for a status, in a static string. Never NULL. */
CAIRN_API const char *cairn_status_text(cairn_status status);

/* Zeroes memory in a way that the compiler cannot remove. */
CAIRN_API void cairn_wipe(void *memory, size_t size);

/* ---- The function ---- */

/* One of several independent values to hash. This struct will never grow. */
typedef struct cairn_lane {
    uint8_t *out;
    const uint8_t *in;
    uint64_t position;
} cairn_lane;

/* The one-way step. Build it with a designated initializer, so that the rest is zero, or get one
 * by name from <cairn/function.h>. It must outlive whatever is given it. An older C++ compiler lets
 * no member be passed over, so write {.width = 16, .context = NULL, .step = step}.
 *
 * Callbacks return 0 on success. `position` is that of `in`, and `out` may be the same as `in`. */
typedef struct cairn_function {
    size_t width;  /* bytes in a value, 1 to CAIRN_MAX_WIDTH */
    void *context; /* passed to each callback */
    /* Writes f(in) to `out`. */
    int (*step)(void *context, uint8_t *out, const uint8_t *in, uint64_t position);
    /* Optional: `steps` steps, at least one, in one call. */
    int (*run)(void *context, uint8_t *out, const uint8_t *in, uint64_t position, uint64_t steps);
    /* Optional: the same for each of `count` lanes. */
    int (*run_lanes)(void *context, const cairn_lane *lanes, size_t count, uint64_t steps);
    bool uses_position; /* the result depends on `position` */
    bool thread_safe;   /* several threads may be in the callbacks at once */
    void *reserved[4];
} cairn_function;

/* Writes the value `steps` above `in`, which is at `position`. From the seed, at position 0,
 * `length` steps give the anchor. If f fails, `out` is zeroed. */
CAIRN_CHECKED cairn_status cairn_advance(const cairn_function *f, uint8_t *out, const uint8_t *in,
                                         uint64_t position, uint64_t steps);

/* ---- Checking ---- */

/* Stands for the position of a value that came without one. */
#define CAIRN_NO_POSITION UINT64_MAX

/* Checks that `value` lies 1 to `window` steps below `trusted`, and no lower than position 0.
 * It costs at most `window` hashes, and compares in constant time.
 *
 *   distance  receives the number of steps, or 0 on failure
 *   position  where `value` claims to be. With CAIRN_NO_POSITION it is searched for; but if f uses
 *             positions, only the one just below `trusted_position` is tried.
 *   trusted   the anchor, or the value that was last accepted
 *   window    at least 1, which allows no value to be missed
 *
 * Returns CAIRN_REJECTED        if `value` does not hash to `trusted`
 *         CAIRN_REPLAYED        if it is `trusted` itself, or `position` is not below that
 *         CAIRN_BEYOND_WINDOW   if `position` is more than `window` below
 *         CAIRN_EXHAUSTED       if `trusted_position` is 0 */
CAIRN_CHECKED cairn_status cairn_check(const cairn_function *f, uint64_t *distance,
                                       const uint8_t *value, uint64_t position,
                                       const uint8_t *trusted, uint64_t trusted_position,
                                       uint64_t window);

/* ---- The in-place pebbler ---- */

/* A schedule spreads the hashing over the releases. With k = ceil(log2(length)), the most hashes in
 * one release are: */
typedef enum cairn_schedule {
    CAIRN_OPTIMAL = 0, /* ceil(k/2) */
    CAIRN_SPEED2,      /* k - 1 */
    CAIRN_SPEED1,      /* k - 1; not in place */
    CAIRN_RUSHING      /* 2^(k-1) - 1; not in place */
} cairn_schedule;

/* Bytes of slots for any length up to 2^order. Exactly, a pebbler needs one slot for each bit
 * in the binary form of its length. */
#define CAIRN_SLOTS_SIZE(width, order) ((size_t)(width) * ((size_t)(order) + 1))

/* The members are private. Never copy a pebbler: both copies would release the same values. */
typedef struct cairn_pebbler {
    uint64_t remaining;
    uint64_t unreached;
    const cairn_function *f;
    uint8_t *slots;
    uint8_t schedule;
    uint8_t failure;
    uint64_t reserved[2];
} cairn_pebbler;

/* Starts a chain, without hashing. Call cairn_pebbler_setup next: until that is done, next, skip
 * and peek return CAIRN_UNFINISHED.
 *
 *   slots     `size` bytes that the pebbler uses for as long as it lives; see CAIRN_SLOTS_SIZE
 *   schedule  CAIRN_OPTIMAL or CAIRN_SPEED2
 *   seed      the secret value x(0), which is copied
 *   length    how many values can be released, from 1 to CAIRN_MAX_LENGTH
 *
 * If f ever fails while the slots are changing, they are wiped, and the pebbler stays failed. */
CAIRN_CHECKED cairn_status cairn_pebbler_init(cairn_pebbler *pebbler, uint8_t *slots, size_t size,
                                              const cairn_function *f, cairn_schedule schedule,
                                              const uint8_t *seed, uint64_t length);

/* Does at most `budget` of set-up's length - 1 hashes. Returns CAIRN_UNFINISHED until all are done.
 * The anchor is then one hash away: peek at position `length`. */
CAIRN_CHECKED cairn_status cairn_pebbler_setup(cairn_pebbler *pebbler, uint64_t budget);

/* Writes the next value and spends it, or returns CAIRN_EXHAUSTED if none is left. On failure
 * `value` is zeroed. */
CAIRN_CHECKED cairn_status cairn_pebbler_next(cairn_pebbler *pebbler, uint8_t *value);

/* Spends `count` values without writing them. It costs no more hashes than releasing them would,
 * or than a new set-up. With fewer left it returns CAIRN_EXHAUSTED and changes nothing. */
CAIRN_CHECKED cairn_status cairn_pebbler_skip(cairn_pebbler *pebbler, uint64_t count);

/* Writes the value at any position, spent or not, and changes nothing. A pebbler with no values
 * left returns CAIRN_EXHAUSTED. On failure `value` is zeroed. */
CAIRN_CHECKED cairn_status cairn_pebbler_peek(const cairn_pebbler *pebbler, uint8_t *value,
                                              uint64_t position);

/* How many values are left, which is also the position of the one last released. */
CAIRN_API uint64_t cairn_pebbler_remaining(const cairn_pebbler *pebbler);

/* Bytes of exported state for any length up to 2^order. */
#define CAIRN_STATE_SIZE(width, order) (CAIRN_SLOTS_SIZE(width, order) + 28)

/* Writes the state, finished or not, as bytes that any machine can import. They are as secret as
 * the seed. `*size` is the room at `state` going in, and the bytes used coming out. Too little room
 * is CAIRN_INVALID; CAIRN_STATE_SIZE is enough. */
CAIRN_CHECKED cairn_status cairn_pebbler_export(const cairn_pebbler *pebbler, uint8_t *state,
                                                size_t *size);

/* Like cairn_pebbler_init, from exported state; bytes after its end are ignored. Values released
 * since the export will come again, unless you skip them.
 *
 * Returns CAIRN_DAMAGED   if the state is cut short or fails its checks
 *         CAIRN_NEWER     if it is in a later release's format
 *         CAIRN_FOREIGN   if it was exported with another function */
CAIRN_CHECKED cairn_status cairn_pebbler_import(cairn_pebbler *pebbler, uint8_t *slots, size_t size,
                                                const cairn_function *f, const uint8_t *state,
                                                size_t state_size);

/* ---- The general framework: any schedule, round by round ---- */

/* A schedule: the hashes that a pebbler for 2^order values does in its initial round `round`, from
 * 1 to 2^order - 1. They must add up to 2^order - 1. The initial rounds are those before a
 * pebbler's first release. */
typedef uint64_t cairn_work(void *context, unsigned order, uint64_t round);

/* Bytes of slots for any length below 2^(order+1). Slots that hold no pebble are zero. */
#define CAIRN_FRAMEWORK_SIZE(width, order) (CAIRN_SLOTS_SIZE(width, order) * ((order) + 2) / 2)

/* The members are private. */
typedef struct cairn_framework {
    uint64_t remaining;
    uint64_t owed[CAIRN_MAX_ORDER + 1];
    uint64_t rounds_left;
    uint64_t scouted;
    const cairn_function *f;
    uint8_t *slots;
    cairn_work *work;
    void *context;
    uint8_t starting;
    uint8_t failure;
    uint64_t reserved[4];
} cairn_framework;

/* Like cairn_pebbler_init, for any of the four schedules. */
CAIRN_CHECKED cairn_status cairn_framework_init(cairn_framework *framework, uint8_t *slots,
                                                size_t size, const cairn_function *f,
                                                cairn_schedule schedule, const uint8_t *seed,
                                                uint64_t length);

/* Puts your own schedule in place of the named one; `context` is passed to `work`. Call it before
 * the first round. If the hashes do not add up, the round that shows it is CAIRN_INVALID. */
CAIRN_API void cairn_framework_follow(cairn_framework *framework, cairn_work *work, void *context);

/* Plays one round. An initial round returns CAIRN_UNFINISHED; an output round writes the next
 * value. After the last value it returns CAIRN_EXHAUSTED. Unless the result is CAIRN_OK, `value` is
 * zeroed. After a failure the framework stays failed. */
CAIRN_CHECKED cairn_status cairn_framework_round(cairn_framework *framework, uint8_t *value);

#ifdef __cplusplus
}
#endif
#endif
