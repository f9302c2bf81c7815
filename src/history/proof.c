#include "history/proof.h"

#include <stdlib.h>

#include "base/error.h"
#include "core/bits.h"

enum {
    SAMPLES = 256,        /* values that each function is first tried on */
    ABOVE_STEPS = 1 << 12 /* for the anchor itself */
};

uint64_t cairn_reach(const struct proof *proof)
{
    return smaller(smaller(proof->window, proof->anchor->link.position), MOST_STEPS);
}

bool cairn_search_whole_field(struct proof *proof, size_t field)
{
    const struct field_contents *contents = contents_of(proof->intake, field);
    if (proof->is_searched_whole[field] || !contents->wanted)
        return false;
    proof->is_searched_whole[field] = true;
    proof->search.is_current = false;
    return true;
}

void cairn_link_entries(struct proof *proof, size_t lower, uint32_t upper, uint64_t steps)
{
    struct entry *entries = proof->intake->values.entries;
    if (entries[upper].next != ANCHOR) {
        entries[lower].state = COLLIDING;
        return;
    }
    set_next(&entries[upper], lower);
    entries[lower].state = LINKED;
    set_steps(&entries[lower], steps);
    cairn_search_whole_field(proof, entries[lower].field);
    if (upper != ANCHOR)
        cairn_search_whole_field(proof, entries[upper].field);
}

static bool hashes_to(const struct values *values, const cairn_function *f, size_t lower,
                      size_t upper, uint64_t upper_position)
{
    uint64_t distance;
    return cairn_check(f, &distance, value_of(values, lower), CAIRN_NO_POSITION,
                       value_of(values, upper), upper_position, 1) == CAIRN_OK;
}

/* With a salt, bare hex stands for the very next position, from whichever end the anchor is at. */
static cairn_status guess_positions(struct proof *proof, size_t field)
{
    struct values *values = &proof->intake->values;
    const struct field_contents *contents = contents_of(proof->intake, field);
    uint64_t position = proof->anchor->link.position;
    bool rising = hashes_to(values, proof->f, contents->last, ANCHOR, position);
    cairn_status status = CAIRN_OK;
    for (size_t n = contents->first; n <= contents->last && status == CAIRN_OK; n++) {
        size_t i = rising ? contents->first + contents->last - n : n;
        if (values->entries[i].field != field || values->entries[i].state == REPEAT)
            continue;
        uint64_t stated = stated_position(values, i);
        position = stated != CAIRN_NO_POSITION ? stated : position - (position > 0);
        status = cairn_set_position(values, i, position);
    }
    return status;
}

cairn_status cairn_start_proof(struct proof *proof)
{
    const struct anchor *anchor = proof->anchor;
    const struct values *values = &proof->intake->values;
    proof->f = anchor->named;
    if (!(proof->is_searched_whole =
              calloc(field_count(proof->intake), sizeof *proof->is_searched_whole)))
        return FAIL_MEMORY();
    /* The first two values show whether they may start a run, and which way it goes. */
    size_t count = anchor->named ? 1 : anchor->candidate_count;
    for (size_t k = 0; k < count && values->count > 2 && !proof->in_order; k++) {
        const cairn_function *f = anchor->named ? anchor->named : anchor->candidates[k];
        proof->rising = hashes_to(values, f, 1, 2, 1);
        proof->in_order = !f->uses_position && (proof->rising || hashes_to(values, f, 2, 1, 1));
        proof->f = proof->in_order ? f : proof->f;
    }
    size_t highest = proof->rising ? values->count - 1 : 1;
    return proof->in_order ? cairn_list_open(&proof->list, proof->f, value_of(values, highest),
                                             CAIRN_MAX_LENGTH, 1)
                           : CAIRN_OK;
}

cairn_status cairn_link_in_order(struct proof *proof, struct slice slice)
{
    struct values *values = &proof->intake->values;
    size_t first = (size_t)larger(slice.first, proof->rising ? 1 : 2);
    size_t end = (size_t)smaller(slice.end, values->count - proof->rising);
    if (proof->in_order && first < end)
        proof->in_order = !cairn_list_add(proof->list, value_of(values, first), NULL, end - first);
    for (size_t i = (size_t)larger(slice.first, 1); i < slice.end && proof->in_order; i++) {
        /* A run that goes through the anchor is not all below it. */
        proof->in_order = memcmp(value_of(values, i), values->bytes, sizeof(uint64_t)) != 0;
        if (i < first || i >= end)
            continue;
        set_next(&values->entries[proof->rising ? i + 1 : i - 1], i);
        values->entries[i].state = LINKED;
        values->entries[i].steps_low = 1;
    }
    uint8_t lowest[CAIRN_MAX_WIDTH];
    uint64_t position;
    if (slice.end == values->count && proof->in_order)
        proof->in_order = cairn_list_finish(proof->list, lowest, &position) == CAIRN_OK;
    return CAIRN_OK;
}

cairn_status cairn_index_values(struct proof *proof, struct slice slice)
{
    struct values *values = &proof->intake->values;
    cairn_status status = slice.first == ANCHOR
                              ? cairn_start_index(values, proof->in_order ? 3 : values->count)
                              : CAIRN_OK;
    if (status != CAIRN_OK || (proof->in_order && slice.first != ANCHOR))
        return status;
    /* Of a run, only the ends can be met. */
    if (proof->in_order) {
        for (size_t field = 0; field < field_count(proof->intake); field++)
            proof->is_searched_whole[field] = contents_of(proof->intake, field)->first != ANCHOR;
        cairn_index_entries(values, (struct slice){ANCHOR, 2});
        cairn_index_entries(values, (struct slice){values->count - 1, values->count});
        return CAIRN_OK;
    }
    for (size_t i = slice.first; i < slice.end; i++) {
        values->entries[i].state = LOOSE;
        values->entries[i].next = ANCHOR;
    }
    cairn_index_entries(values, slice);
    return CAIRN_OK;
}

static size_t count_sample_links(const struct values *values, const cairn_function *f)
{
    size_t links = 0;
    uint8_t image[CAIRN_MAX_WIDTH];
    uint32_t met;
    /* An odd stride does not keep to one of two columns. */
    for (size_t i = 1; i < values->count; i += values->count / SAMPLES | 1)
        links += f->step(f->context, image, value_of(values, i), stated_position(values, i)) == 0 &&
                 cairn_find_entry(values, &met, image);
    return links;
}

/* Values that are one step apart give the function away at once. */
static cairn_status find_function(struct proof *proof)
{
    const struct values *values = &proof->intake->values;
    cairn_status status = CAIRN_OK;
    for (size_t field = 0; field < field_count(proof->intake) && status == CAIRN_OK; field++)
        if (proof->f && proof->f->uses_position && contents_of(proof->intake, field)->first)
            status = guess_positions(proof, field);
    if (proof->f && count_sample_links(values, proof->f) > 0)
        return status;
    size_t most = 0;
    for (size_t k = 0; k < proof->anchor->candidate_count; k++) {
        size_t links = count_sample_links(values, proof->anchor->candidates[k]);
        if (links > most) {
            most = links;
            *(proof->anchor->named ? &proof->alternative : &proof->f) =
                proof->anchor->candidates[k];
        }
    }
    return status;
}

static cairn_status write_images(struct proof *proof, struct slice slice)
{
    const struct values *values = &proof->intake->values;
    const cairn_function *f = proof->f;
    size_t count = slice.end - slice.first;
    free(proof->images);
    if (!(proof->images = malloc(count * values->width)))
        return FAIL_MEMORY();
    memcpy(proof->images, value_of(values, slice.first), count * values->width);
    if (!f->uses_position)
        return cairn_advance_many(f, proof->images, count, 0, 1);
    uint8_t *image = proof->images;
    for (size_t i = slice.first; i < slice.end; i++, image += values->width)
        f->step(f->context, image, image, stated_position(values, i));
    return CAIRN_OK;
}

cairn_status cairn_link_neighbours(struct proof *proof, struct slice slice)
{
    const struct values *values = &proof->intake->values;
    cairn_status status =
        slice.first == ANCHOR && !proof->in_order ? find_function(proof) : CAIRN_OK;
    if (status != CAIRN_OK || proof->in_order || !proof->f)
        return status;
    status = write_images(proof, slice);
    const uint8_t *image = proof->images;
    for (size_t i = slice.first; i < slice.end && status == CAIRN_OK; i++, image += values->width) {
        uint32_t met;
        if (i == ANCHOR || values->entries[i].state != LOOSE)
            continue;
        /* Even with gaps, most are next to the value above them. */
        if (same_bytes(image, value_of(values, i - 1), values->width))
            cairn_link_entries(proof, i, first_with_value(values, i - 1), 1);
        else if (i + 1 < values->count && same_bytes(image, value_of(values, i + 1), values->width))
            cairn_link_entries(proof, i, first_with_value(values, i + 1), 1);
        else if (cairn_find_entry(values, &met, image))
            cairn_link_entries(proof, i, met, 1);
    }
    return status;
}

cairn_status cairn_count_rounds(struct proof *proof)
{
    struct entry *entries = proof->intake->values.entries;
    struct entry *upper = &entries[proof->lowest];
    uint64_t round = proof->lowest == ANCHOR ? 0 : steps_of(upper);
    upper->state = PROVED;
    for (size_t i = 0; i < SLICE && upper->next != ANCHOR; i++) {
        upper = &entries[upper->next];
        round += steps_of(upper);
        set_steps(upper, round);
        upper->state = PROVED;
    }
    proof->lowest = (uint32_t)(upper - entries);
    if (round > MOST_STEPS)
        return FAIL(CAIRN_INVALID, "the limit of 2^40 rounds below the anchor is reached");
    return upper->next == ANCHOR ? CAIRN_OK : CAIRN_UNFINISHED;
}

/* If nothing leads to the anchor, the anchor may lead to something. */
static void look_above(struct proof *proof, const cairn_function *f)
{
    const struct values *values = &proof->intake->values;
    uint8_t image[CAIRN_MAX_WIDTH];
    uint32_t met;
    memcpy(image, values->bytes, values->width);
    for (uint64_t step = 0; step < smaller(steps_left(proof), ABOVE_STEPS) && !proof->above;
         step++) {
        f->step(f->context, image, image, proof->anchor->link.position + step);
        proof->above = cairn_find_entry(values, &met, image) ? met : ANCHOR;
    }
}

void cairn_end_proof(struct proof *proof, struct slice slice)
{
    struct entry *entries = proof->intake->values.entries;
    for (size_t i = slice.first; i < slice.end; i++)
        if (entries[i].state == SEARCHED || entries[i].state == COLLIDING)
            for (uint32_t lower = entries[i].next; lower != ANCHOR; lower = entries[lower].next)
                entries[lower].state = REFUTED;
    size_t count = proof->f ? 1 : proof->anchor->candidate_count;
    for (size_t k = 0; k < count && slice.first == ANCHOR && !reaches_anchor(proof); k++)
        look_above(proof, proof->f ? proof->f : proof->anchor->candidates[k]);
}

void cairn_free_proof(struct proof *proof)
{
    cairn_list_close(proof->list);
    free(proof->is_searched_whole);
    free(proof->images);
    free(proof->search.loose);
}
