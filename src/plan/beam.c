/* For the budgets between. Sizes are cut into narrow buckets. From the smallest up, every pair of
 * kept nodes that lands in a bucket is weighed under several scores, and the best under each is
 * kept. No one score can tell what a node will be needed for, which is why there are several.
 *
 * A score adds up four costs, each in pebbles:
 *   work   the share of its hashes that the node uses itself
 *   ramp   how early it takes up pebbles, as its spare hashes fall
 *   spine  how early its set-up takes them up
 *   peak   its most pebbles */
#include <stdlib.h>

#include "core/bits.h"
#include "plan/method.h"

enum {
    MAX_NODES = 1 << 16,
    FINE = ONE * ONE /* a pebble, in costs */
};

/* A node's ramp and spine costs under each score, which follow from those of its children. */
struct costs {
    int32_t ramp[BEAM_MAX_SCORES];
    int32_t spine[BEAM_MAX_SCORES];
};

struct pair {
    uint32_t left, right;
};

/* What the costs need to know of a pair. Logarithms are in 1/ONE. */
struct candidate {
    struct pair pair;
    int32_t log_size;
    int32_t work;
    int32_t peak;
};

struct beam {
    struct pool *pool;
    unsigned score_count;
    /* The weights, an array for each kind, so that the compiler can use vectors. */
    int32_t slope[BEAM_MAX_SCORES], by_work[BEAM_MAX_SCORES], by_ramp[BEAM_MAX_SCORES],
        by_spine[BEAM_MAX_SCORES], by_peak[BEAM_MAX_SCORES];
    /* In the present bucket. */
    int32_t least[BEAM_MAX_SCORES];
    struct pair best[BEAM_MAX_SCORES];
    uint32_t kept_count;
    struct ranked kept[MAX_NODES]; /* smallest first */
    uint32_t inherited_count;
    struct ranked inherited[MAX_NODES]; /* largest first */
    struct costs costs[MAX_NODES];
};

/* In 1/ONE, and right to a hundredth. */
static int32_t log_of(uint64_t x)
{
    unsigned whole = highest_bit(x);
    int32_t part = (int32_t)(x << (63 - whole) >> 55) - ONE;
    return (int32_t)whole * ONE + part + part * (ONE - part) * 89 / FINE;
}

static int32_t greater(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static int32_t work_cost(struct budget budget, uint64_t size, uint64_t slack)
{
    unsigned shift = (unsigned)larger(bit_length(size), 20) - 20;
    uint64_t unused = (slack >> shift) * budget.pebbles * ONE / ((size >> shift) * budget.hashes);
    return (int32_t)budget.pebbles * ONE - (int32_t)unused;
}

/* Writes the ramp costs of the pair and its most pebbles, or returns false if it does not fit. */
static bool find_ramp_costs(struct beam *beam, int32_t *restrict costs, int32_t *peak,
                            struct pair pair)
{
    uint64_t spares[BEAM_MAX_PEBBLES];
    const struct node *left = &beam->pool->nodes[pair.left];
    int added = cairn_pool_extend_ramp(beam->pool, spares, left, &beam->pool->nodes[pair.right]);
    if (added < 0)
        return false;
    *peak = (int32_t)left->ramp_length + added;
    for (unsigned k = 0; k < beam->score_count; k++)
        costs[k] = beam->costs[pair.left].ramp[k];
    for (int i = 0; i < added; i++) {
        int32_t held = ((int32_t)left->ramp_length + i) * FINE, log = log_of(spares[i]);
        for (unsigned k = 0; k < beam->score_count; k++)
            costs[k] = greater(costs[k], held - beam->slope[k] * log);
    }
    return true;
}

static int32_t spine_cost(const struct beam *beam, uint32_t right, int32_t log_size, unsigned k)
{
    return greater(beam->costs[right].spine[k], beam->slope[k] * log_size) + FINE;
}

/* Returns whether any score is the best in the bucket so far. */
static bool find_scores(const struct beam *beam, int32_t *restrict scores,
                        const struct candidate *candidate, const int32_t *ramp_costs)
{
    int32_t leads = 0;
    for (unsigned k = 0; k < beam->score_count; k++) {
        int32_t allowed = beam->slope[k] * candidate->log_size;
        int32_t spine = spine_cost(beam, candidate->pair.right, candidate->log_size, k) - allowed;
        scores[k] = beam->by_work[k] * candidate->work + beam->by_ramp[k] * (ramp_costs[k] / ONE) +
                    beam->by_spine[k] * (spine / ONE) +
                    beam->by_peak[k] * (candidate->peak * ONE - allowed / ONE);
        leads |= scores[k] < beam->least[k];
    }
    beam->pool->steps += 16 + beam->score_count;
    return leads;
}

static void weigh(struct beam *beam, struct pair pair)
{
    int32_t scores[BEAM_MAX_SCORES], ramp_costs[BEAM_MAX_SCORES];
    const struct node *left = &beam->pool->nodes[pair.left];
    const struct node *right = &beam->pool->nodes[pair.right];
    if (left->size - 1 > right->slack)
        return;
    uint64_t size = left->size + right->size;
    struct candidate candidate = {
        .pair = pair,
        .log_size = log_of(size),
        .work = work_cost(beam->pool->budget, size, joined_slack(left, right)),
        .peak = (int32_t)larger(left->ramp_length, right->ramp_length + 1)};
    /* The left child's ramp is a bound that rules out most pairs before theirs is worked out. */
    if (!find_scores(beam, scores, &candidate, beam->costs[pair.left].ramp) ||
        !find_ramp_costs(beam, ramp_costs, &candidate.peak, pair) ||
        !find_scores(beam, scores, &candidate, ramp_costs))
        return;
    for (unsigned k = 0; k < beam->score_count; k++)
        if (scores[k] < beam->least[k]) {
            beam->least[k] = scores[k];
            beam->best[k] = pair;
        }
}

static uint32_t add_node(struct beam *beam, struct pair pair)
{
    int32_t peak;
    uint32_t index = beam->pool->count;
    if (index == MAX_NODES || !find_ramp_costs(beam, beam->costs[index].ramp, &peak, pair) ||
        cairn_pool_join(beam->pool, pair.left, pair.right) == NO_NODE)
        return NO_NODE;
    int32_t log_size = log_of(beam->pool->nodes[index].size);
    for (unsigned k = 0; k < beam->score_count; k++)
        beam->costs[index].spine[k] = spine_cost(beam, pair.right, log_size, k);
    return index;
}

static void keep(struct beam *beam, uint32_t index)
{
    struct ranked node = {beam->pool->nodes[index].size, index};
    uint32_t place = beam->kept_count++;
    for (; place > 0 && beam->kept[place - 1].size > node.size; place--)
        beam->kept[place] = beam->kept[place - 1];
    beam->kept[place] = node;
}

static bool is_kept(const struct beam *beam, uint32_t from, struct pair pair)
{
    for (uint32_t i = from; i < beam->kept_count; i++) {
        const struct node *node = &beam->pool->nodes[beam->kept[i].node];
        if (node->left == pair.left && node->right == pair.right)
            return true;
    }
    return false;
}

/* Sizes from `low` to below `high`. */
static void fill_bucket(struct beam *beam, uint64_t low, uint64_t high)
{
    const struct ranked *kept = beam->kept;
    struct budget budget = beam->pool->budget;
    uint32_t earlier = beam->kept_count;
    for (unsigned k = 0; k < beam->score_count; k++)
        beam->least[k] = INT32_MAX;
    /* Good left children are near hashes/pebbles of the whole, so far smaller ones are left out. */
    uint64_t smallest = low / (2 + 2 * budget.pebbles / budget.hashes);
    uint32_t first = 0;
    for (uint32_t left = earlier; left-- > 0 && kept[left].size >= smallest;) {
        while (first < earlier && kept[left].size + kept[first].size < low)
            first++;
        for (uint32_t right = first; right < earlier && kept[left].size + kept[right].size < high;
             right++)
            weigh(beam, (struct pair){kept[left].node, kept[right].node});
    }
    while (beam->inherited_count > 0 && beam->inherited[beam->inherited_count - 1].size < high)
        keep(beam, beam->inherited[--beam->inherited_count].node);
    for (unsigned k = 0; k < beam->score_count; k++) {
        if (beam->least[k] == INT32_MAX || is_kept(beam, earlier, beam->best[k]))
            continue;
        uint32_t index = add_node(beam, beam->best[k]);
        if (index != NO_NODE)
            keep(beam, index);
    }
}

/* Adds those nodes of an earlier shape, if there is one, that fit this budget. */
static void inherit(struct beam *beam, const cairn_shape *shape)
{
    struct ranked *renamed = beam->inherited;
    renamed[LEAF].node = LEAF;
    for (uint32_t i = 1; shape && i < shape->node_count && i < MAX_NODES; i++) {
        struct pair pair = {renamed[shape->nodes[i].left].node,
                            renamed[shape->nodes[i].right].node};
        renamed[i].node =
            pair.left == NO_NODE || pair.right == NO_NODE ? NO_NODE : add_node(beam, pair);
    }
    cairn_pool_rank(beam->pool);
    beam->inherited_count = beam->pool->count - 1;
    for (uint32_t i = 0; i < beam->inherited_count; i++)
        beam->inherited[i] = beam->pool->ranking[i];
}

static void start(struct beam *beam, struct workspace *work)
{
    struct budget budget = work->pool.budget;
    int32_t log_length = log_of(larger(work->length, 2 * budget.pebbles));
    beam->pool = &work->pool;
    beam->score_count = work->tuning.score_count;
    beam->kept_count = 0;
    for (unsigned k = 0; k < beam->score_count; k++) {
        const struct weights *weights = &work->tuning.scores[k];
        beam->slope[k] = weights->slope * (int32_t)budget.pebbles * ONE / log_length;
        beam->by_work[k] = weights->work;
        beam->by_ramp[k] = weights->ramp;
        beam->by_spine[k] = weights->spine;
        beam->by_peak[k] = weights->peak;
        beam->costs[LEAF].ramp[k] = -beam->slope[k] * log_of(budget.hashes);
        beam->costs[LEAF].spine[k] = FINE;
    }
    keep(beam, LEAF);
    inherit(beam, work->inherited);
}

void cairn_beam_build(struct workspace *work)
{
    if (!work->beam)
        work->beam = calloc(1, sizeof *work->beam);
    struct beam *beam = work->beam;
    if (!beam) {
        work->pool.out_of_memory = true;
        return;
    }
    start(beam, work);
    for (uint64_t low = 2; low <= work->length && may_go_on(work);) {
        uint64_t high = low + 1 + low * work->tuning.bucket_width / ONE;
        fill_bucket(beam, low, high);
        low = high;
    }
    cairn_root_find(&work->root, &work->pool, work->tuning.score_count);
}

/* Fresh weights do better than small changes to good ones. The ranges did best in trials. */
void cairn_beam_vary(struct workspace *work, struct budget budget)
{
    (void)budget;
    work->tuning.bucket_width = (unsigned)random_between(work, 18, 48);
    for (unsigned k = 0; k < work->tuning.score_count; k++) {
        struct weights *weights = &work->tuning.scores[k];
        weights->slope = random_between(work, 215, 320);
        weights->work = random_between(work, 102, 461);
        weights->ramp = random_between(work, 51, 256);
        weights->spine = random_between(work, 51, 256);
        weights->peak = random_between(work, 0, 154);
    }
}
