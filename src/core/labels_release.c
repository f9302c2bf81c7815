/* The shaped pebbler: one release with labels. It never walks the tree. */
#include "core/bits.h"
#include "core/hash.h"
#include "core/labels.h"

static void start_next_setup(cairn_shaped *pebbler)
{
    uint16_t slot = pebbler->waiting;
    cairn_label *head = &pebbler->labels[slot];
    pebbler->waiting = head->next;
    head->due = head->position;
    head->next = NO_SLOT;
    head->outer = pebbler->running;
    pebbler->running = slot;
}

/* The running set-up has reached a node on its spine. It leaves that pebble, and goes on in an
 * unused slot. */
static void branch_off(cairn_shaped *pebbler)
{
    uint16_t slot = pebbler->running;
    const cairn_label *old = &pebbler->labels[slot];
    cairn_label *head = &pebbler->labels[pebbler->unused];
    pebbler->running = pebbler->unused;
    pebbler->unused = head->below;
    pebbler->held++;
    head->position = old->position;
    head->node = (uint16_t)pebbler->shape->nodes[old->node].right;
    head->below = slot;
    head->next = old->next;
    head->outer = old->outer;
    head->due = leave_behind(pebbler, &head->next, slot);
}

/* Hashes that the labels already count, but that are still to be done. */
struct stretch {
    cairn_lane lane;
    uint64_t steps;
};

static inline bool finish_stretch(const cairn_function *f, const struct stretch *stretch)
{
    const cairn_lane *lane = &stretch->lane;
    return stretch->steps == 0 ||
           cairn_hash(f, lane->out, lane->in, lane->position, stretch->steps);
}

/* A build for size leaves lanes out, as it does for the paper's pebbler. */
static inline bool use_lanes(const cairn_function *f)
{
#ifdef __OPTIMIZE_SIZE__
    (void)f;
    return false;
#else
    return f->run_lanes != NULL;
#endif
}

/* Puts `next` in the place of `deferred`. If they belong to different set-ups and f has lanes, they
 * run side by side, and the rest of the longer one is deferred. */
static inline bool defer_stretch(const cairn_function *f, struct stretch *deferred,
                                 struct stretch next)
{
    if (deferred->steps == 0 || !use_lanes(f) || next.lane.in == deferred->lane.out) {
        bool hashed = finish_stretch(f, deferred);
        *deferred = next;
        return hashed;
    }
    const cairn_lane lanes[] = {deferred->lane, next.lane};
    uint64_t steps = smaller(deferred->steps, next.steps);
    if (next.steps > steps)
        *deferred = next;
    deferred->lane.in = deferred->lane.out;
    deferred->lane.position += steps;
    deferred->steps -= steps;
    return f->run_lanes(f->context, lanes, 2, steps) == 0;
}

/* Gives `hashes` hashes to the running set-up. */
static cairn_status run_setup(cairn_shaped *pebbler, struct stretch *deferred, uint64_t hashes)
{
    while (hashes > 0) {
        const uint8_t *from = pebble_in(pebbler, pebbler->running);
        cairn_label *head = &pebbler->labels[pebbler->running];
        if (head->position == head->due) {
            if (pebbler->unused == NO_SLOT)
                return CAIRN_DAMAGED;
            branch_off(pebbler);
            head = &pebbler->labels[pebbler->running];
        }
        struct stretch next = {{pebble_in(pebbler, pebbler->running), from, head->position},
                               smaller(head->due - head->position, hashes)};
        head->position += next.steps;
        hashes -= next.steps;
        if (!defer_stretch(pebbler->f, deferred, next))
            return CAIRN_FUNCTION_FAILED;
    }
    return CAIRN_OK;
}

/* Spends one release's hashes, and starts each set-up whose time comes among them. */
static cairn_status hash_round(cairn_shaped *pebbler)
{
    uint64_t now = pebbler->remaining * pebbler->shape->hashes;
    uint64_t end = now - pebbler->shape->hashes;
    struct stretch deferred = {{NULL, NULL, 0}, 0};
    for (;;) {
        uint64_t start = pebbler->waiting == NO_SLOT ? 0 : pebbler->labels[pebbler->waiting].due;
        cairn_status status = CAIRN_OK;
        if (pebbler->running != NO_SLOT)
            status = run_setup(pebbler, &deferred, now - larger(start, end));
        if (status != CAIRN_OK)
            return status;
        if (start <= end)
            return finish_stretch(pebbler->f, &deferred) ? CAIRN_OK : CAIRN_FUNCTION_FAILED;
        start_next_setup(pebbler);
        now = start;
    }
}

cairn_status cairn_release_by_labels(cairn_shaped *pebbler)
{
    uint16_t slot = pebbler->top;
    cairn_label *labels = pebbler->labels;
    pebbler->top = labels[slot].below;
    free_slot(pebbler, slot);
    pebbler->held--;

    cairn_status status = hash_round(pebbler);
    if (status != CAIRN_OK)
        return shaped_give_up(pebbler, status);
    pebbler->remaining--;
    uint16_t head = pebbler->running;
    if (head != NO_SLOT && labels[head].position == pebbler->remaining - 1) {
        pebbler->top = head;
        pebbler->running = labels[head].outer;
        merge_waiting(labels, &pebbler->waiting, labels[head].next);
    }
    return CAIRN_OK;
}
