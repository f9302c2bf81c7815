/* The search for values that are more than a step from any other.
 *
 * All get the same limit, which doubles with each pass, so that a few false values cannot keep true
 * ones from being found. Steps that meet nothing come out of a budget of two windows. When that
 * runs low, a last pass spends the rest on one value after another. */
#include <stdlib.h>

#include "base/error.h"
#include "core/bits.h"
#include "history/proof.h"

enum {
    TRIAL_VALUES = 8,      /* that each function is tried on, while none is known */
    SAMPLE_STEPS = 1 << 20 /* for all samples together, once the anchor has been reached */
};

static bool is_sample(const struct proof *proof, size_t index)
{
    const struct entry *entry = &proof->intake->values.entries[index];
    return !proof->is_searched_whole[entry->field] || entry->is_placeholder;
}

/* A field that is not searched whole is tried by its first and last values. */
static bool is_wanted(const struct proof *proof, size_t index)
{
    const struct values *values = &proof->intake->values;
    const struct entry *entry = &values->entries[index];
    if (original_of(values, index)->state != LOOSE || first_with_value(values, index) == ANCHOR)
        return false;
    const struct field_contents *contents = contents_of(proof->intake, entry->field);
    if (index == contents->first || index == contents->last)
        return contents->wanted;
    return !is_sample(proof, index) &&
           (proof->f || proof->search.is_wide || index % (values->count / TRIAL_VALUES + 1) == 0);
}

/* Values that have another linked below them come first, as they are likelier to be true. */
static cairn_status list_loose_values(struct proof *proof)
{
    const struct values *values = &proof->intake->values;
    struct search *search = &proof->search;
    struct buffer list = {0};
    size_t leaders = search->count = search->samples = 0;
    for (uint32_t i = 1; i < values->count; i++) {
        if (!is_wanted(proof, i))
            continue;
        if (!cairn_buffer_item(&list, search->count, sizeof i)) {
            free(list.text);
            return FAIL_MEMORY();
        }
        uint32_t *loose = (uint32_t *)list.text;
        size_t at = original_of(values, i)->next != ANCHOR ? leaders++ : search->count;
        loose[search->count++] = loose[at];
        loose[at] = i;
        search->samples += is_sample(proof, i);
    }
    free(search->loose);
    search->loose = (uint32_t *)list.text;
    for (size_t i = 0; i < search->count && i < MOST_SAVED; i++)
        for (size_t k = 0; k < MOST_CANDIDATES; k++)
            search->walks[i][k].steps = 0;
    search->limit = 0;
    search->turn = search->count;
    search->is_current = true;
    return CAIRN_OK;
}

/* The steps that the value of this turn may have had by the end of a pass with that limit. */
static uint64_t goal_for(const struct proof *proof, size_t turn, uint64_t limit)
{
    const struct search *search = &proof->search;
    if (original_of(&proof->intake->values, search->loose[turn])->state != LOOSE)
        return 0;
    bool is_doubtful = is_sample(proof, search->loose[turn]) && reaches_anchor(proof);
    return smaller(limit, is_doubtful ? smaller(SAMPLE_STEPS, proof->window / 2) / search->samples
                                      : UINT64_MAX);
}

static uint64_t steps_so_far(const struct search *search, size_t turn)
{
    return turn < MOST_SAVED ? search->walks[turn]->steps : 0;
}

/* Drops the values that can go no further, which gives their saved walks to others. */
static void shorten_list(struct proof *proof)
{
    struct search *search = &proof->search;
    size_t count = 0;
    for (size_t turn = 0; turn < search->count; turn++) {
        if (goal_for(proof, turn, cairn_reach(proof)) <= search->limit)
            continue;
        for (size_t k = 0; k < MOST_CANDIDATES && count < MOST_SAVED; k++)
            search->walks[count][k] = turn < MOST_SAVED ? search->walks[turn][k] : (struct walk){0};
        search->loose[count++] = search->loose[turn];
    }
    search->turn = search->count = count;
}

/* Returns false if there is nothing left to do. */
static bool start_pass(struct proof *proof)
{
    struct search *search = &proof->search;
    shorten_list(proof);
    if (search->count == 0)
        return false;
    uint64_t reach = cairn_reach(proof);
    uint64_t limit = smaller(2 * larger(search->limit, 1), reach);
    uint64_t cost = 0;
    for (size_t turn = 0; turn < search->count && cost <= 2 * proof->window; turn++)
        cost += goal_for(proof, turn, limit) - steps_so_far(search, turn);
    /* Enough is kept back for one value to get a whole window, and so a verdict. */
    search->limit = cost + (reach - limit) > steps_left(proof) ? reach : limit;
    search->turn = 0;
    return true;
}

static void start_walk(struct proof *proof)
{
    struct search *search = &proof->search;
    search->start = steps_so_far(search, search->turn);
    search->goal =
        smaller(goal_for(proof, search->turn, search->limit), search->start + steps_left(proof));
    search->is_walking = search->goal > search->start;
    search->candidate = 0;
    for (size_t k = 0; k < MOST_CANDIDATES; k++)
        search->walks[MOST_SAVED][k].steps = 0;
    search->turn += !search->is_walking;
}

/* Goes on with the walk whose turn it is. Returns the steps that it took. */
static uint64_t take_steps(struct proof *proof)
{
    struct values *values = &proof->intake->values;
    struct search *search = &proof->search;
    uint32_t index = first_with_value(values, search->loose[search->turn]);
    const cairn_function *f = proof->f ? proof->f : proof->anchor->candidates[search->candidate];
    struct walk *walk = &search->walks[smaller(search->turn, MOST_SAVED)][search->candidate];
    uint64_t first = walk->steps;
    uint64_t position = stated_position(values, index);
    uint32_t met;
    bool found = false;
    if (first == 0)
        memcpy(walk->image, value_of(values, index), values->width);
    for (uint64_t end = smaller(first + SLICE, search->goal); walk->steps < end && !found;) {
        f->step(f->context, walk->image, walk->image, position + walk->steps++);
        found = cairn_find_entry(values, &met, walk->image);
    }
    if (found) {
        /* A true value's steps were not wasted after all. */
        search->spent -=
            smaller(search->spent, search->turn < MOST_SAVED ? search->start : search->limit / 2);
        cairn_link_entries(proof, index, met, walk->steps);
        search->is_current &= proof->f != NULL;
        search->turn = proof->f ? search->turn : search->count - 1;
        proof->f = f;
    } else if (walk->steps < search->goal ||
               (!proof->f && ++search->candidate < proof->anchor->candidate_count)) {
        return walk->steps - first;
    } else {
        search->spent += search->goal - search->start;
        if (search->goal == cairn_reach(proof))
            values->entries[index].state = SEARCHED;
    }
    search->is_walking = false;
    search->turn++;
    return walk->steps - first;
}

uint64_t cairn_steps_spent(const struct proof *proof)
{
    const struct search *search = &proof->search;
    const struct walk *walks = search->walks[smaller(search->turn, MOST_SAVED)];
    size_t functions = proof->f ? 1 : proof->anchor->candidate_count;
    uint64_t steps = 0;
    for (size_t k = 0; k < functions && search->is_walking; k++)
        steps += walks[k].steps - search->start;
    return search->spent + steps / larger(functions, 1);
}

cairn_status cairn_search(struct proof *proof)
{
    struct search *search = &proof->search;
    for (uint64_t work = 0; work < SLICE; work++) {
        if (search->is_walking) {
            work += take_steps(proof);
        } else if (search->turn < search->count) {
            start_walk(proof);
        } else if (!search->is_current) {
            return list_loose_values(proof) == CAIRN_OK ? CAIRN_UNFINISHED : CAIRN_SYSTEM;
        } else if (!start_pass(proof)) {
            if (proof->f || search->is_wide)
                return CAIRN_OK;
            search->is_wide = true;
            search->is_current = false;
        }
    }
    return CAIRN_UNFINISHED;
}
