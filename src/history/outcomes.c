#include "history/outcomes.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"

enum {
    SAMPLES = 256,
    CENT = UNIT / 100,
    SURE_MISFITS = 3, /* fewer can be explained by chance, if enough options are tried */
    MOST_INSTANT = 250
};

/* ---- One stated outcome ---- */

/* Further digits are dropped, but 2.0999999 is a float's way to write 2.10. */
static uint64_t cents_in(uint64_t stated, bool in_cents)
{
    stated &= ~AMBIGUOUS;
    uint64_t cent = in_cents ? UNIT : CENT;
    return (stated + 1 + smaller(stated / 10000000, cent / 10)) / cent;
}

/* An exact multiplier may look like such a float. Some sites write 0 for an instant end. */
static bool fits(uint64_t stated, bool in_cents, uint64_t cents)
{
    return is_readable(stated) &&
           (cents_in(stated, in_cents) == cents || (!in_cents && stated / CENT == cents) ||
            (stated == 0 && cents == 100) ||
            (stated & AMBIGUOUS && cents_in((stated & ~AMBIGUOUS) / 1000, in_cents) == cents));
}

/* 2 if it fits, and 1 if it may have been rounded up. */
static unsigned closeness(uint64_t stated, bool in_cents, uint64_t cents)
{
    return fits(stated, in_cents, cents) ? 2 : fits(stated, in_cents, cents + 1);
}

/* ---- Formulas ---- */

/* Fails for a formula that has no such option. */
static cairn_status open_with_instant(cairn_formula **other, const struct outcomes *outcomes,
                                      const cairn_formula *formula, int instant)
{
    char name[CAIRN_NAME_SIZE];
    const char *own = cairn_formula_name(formula);
    const char *option = strstr(own, ",instant=");
    snprintf(name, sizeof name, "%.*s,instant=%d",
             (int)(option ? (size_t)(option - own) : strlen(own)), own, instant);
    return cairn_formula_open(other, name, outcomes->salt);
}

static bool names_instant(const char *formula)
{
    for (struct span rest = span_of(formula); rest.size > 0;)
        if (span_starts(span_trim(span_cut(&rest, ',')), "instant"))
            return true;
    return false;
}

static cairn_status add_trial(struct outcomes *outcomes, const char *name, const char *given)
{
    struct trial *trial = &outcomes->trials[outcomes->count];
    cairn_status status = cairn_formula_open(&trial->formula, name, outcomes->salt);
    if (status != CAIRN_OK)
        return status;
    outcomes->count++;
    trial->may_be_chosen = !given || name == given;
    if (!given || !names_instant(given))
        status = open_with_instant(&trial->without_instant, outcomes, trial->formula, 0);
    return status == CAIRN_INVALID ? CAIRN_OK : status;
}

cairn_status cairn_start_outcomes(struct outcomes *outcomes, const char *salt, const char *formula)
{
    if (!(outcomes->salt = strdup(salt)))
        return FAIL_MEMORY();
    cairn_status status = formula ? add_trial(outcomes, formula, formula) : CAIRN_OK;
    for (size_t k = 0; cairn_known_formula(k) && k + 2 < MOST_FORMULAS && status == CAIRN_OK; k++)
        if (!formula ||
            strcmp(cairn_known_formula(k), cairn_formula_name(outcomes->trials->formula)) != 0)
            status = add_trial(outcomes, cairn_known_formula(k), formula);
    return status;
}

void cairn_free_outcomes(struct outcomes *outcomes)
{
    for (size_t k = 0; k < outcomes->count; k++) {
        cairn_formula_close(outcomes->trials[k].formula);
        cairn_formula_close(outcomes->trials[k].without_instant);
    }
    free(outcomes->salt);
}

static uint64_t cents_of(const cairn_formula *formula, const struct values *values, size_t index)
{
    return cairn_formula_cents(formula, value_of(values, index), values->width);
}

/* How much it looks like a multiplier, where nothing fits. An id has no fraction. */
static unsigned likeness(uint64_t stated)
{
    return !is_readable(stated) ? 0 : stated % UNIT ? 2 : 1;
}

/* A column that fits nothing yet may do so later, if the site changed its salt. */
void cairn_score_outcomes(const struct outcomes *outcomes, struct columns *columns,
                          const struct values *values)
{
    int64_t lead[MOST_COLUMNS] = {0}; /* of the rows that fit over those that do not */
    for (size_t i = 1; i < values->count; i++) {
        uint64_t cents[MOST_FORMULAS];
        for (size_t n = 0; n < outcomes->count; n++)
            cents[n] = cents_of(outcomes->trials[n].formula, values, i);
        for (size_t k = 0; k < columns->kept_count; k++) {
            struct column *column = columns->kept[k];
            uint64_t stated = column->numbers[i];
            bool fit = false;
            for (size_t n = 0; n < outcomes->count; n++)
                fit |= closeness(stated, false, cents[n]) || closeness(stated, true, cents[n]);
            column->score += fit ? 4 : likeness(stated);
            lead[k] += 2 * fit - (is_readable(stated) && values->entries[i].starts_row);
            column->is_needed = lead[k] > 0;
        }
    }
}

/* ---- The choice of the fields ---- */

struct sample {
    size_t count;
    uint32_t entries[SAMPLES];
    uint64_t cents[SAMPLES];
};

static void take_sample(struct sample *sample, const struct chain_fields *fields)
{
    size_t count = fields->intake->values.count;
    for (size_t i = 1; i < count && sample->count < SAMPLES; i++) {
        if (!is_confirmed(fields, i))
            continue;
        sample->entries[sample->count++] = (uint32_t)i;
        /* An odd stride does not keep to one of two fields. */
        i += count / SAMPLES & ~(size_t)1;
    }
}

static void compute_sample(struct sample *sample, const struct values *values,
                           const struct trial *trial)
{
    for (size_t n = 0; n < sample->count; n++)
        sample->cents[n] = cents_of(trial->formula, values, sample->entries[n]);
}

/* Also finds the field whose values fit, by Boyer and Moore's vote. */
static uint64_t score_sample(const struct values *values, const struct sample *sample,
                             struct outcome_field stated, size_t *field)
{
    uint64_t score = 0;
    for (size_t n = 0, votes = 0; n < sample->count; n++) {
        size_t own = values->entries[sample->entries[n]].field;
        unsigned close = closeness(stated.column->numbers[sample->entries[n]], stated.in_cents,
                                   sample->cents[n]);
        if (close == 0)
            continue;
        score += close;
        *field = votes == 0 ? own : *field;
        votes = *field == own ? votes + 1 : votes - 1;
    }
    return score;
}

static unsigned sample_likeness(const struct sample *sample, const struct column *column)
{
    uint64_t most = 0;
    for (size_t n = 0; n < sample->count; n++)
        most = larger(most, likeness(column->numbers[sample->entries[n]]));
    return (unsigned)most;
}

/* Rule 10: of the rows in which it states one. */
static bool fits_most_rows(const struct outcomes *outcomes, const struct sample *sample,
                           struct outcome_field stated)
{
    int lead = 0;
    for (size_t n = 0; n < sample->count; n++) {
        uint64_t number = stated.column->numbers[sample->entries[n]];
        if (is_readable(number) && cairn_gives_outcome(outcomes, sample->entries[n]))
            lead += closeness(number, stated.in_cents, sample->cents[n]) ? 1 : -1;
    }
    return lead > 0;
}

/* Each column is tried as multipliers, and then as cents. Its column is NULL if it is neither. */
static struct outcome_field candidate(const struct columns *columns, size_t k,
                                      const struct column *numbering)
{
    struct column *column = columns->kept[k / 2];
    bool is_numbering = !columns->wanted && numbering && column->field == numbering->field;
    return (struct outcome_field){is_numbering ? NULL : column, k % 2};
}

void cairn_find_outcomes(struct outcomes *outcomes, const struct column *numbering)
{
    const struct columns *columns = &outcomes->intake->columns[OUTCOMES];
    const struct values *values = &outcomes->intake->values;
    struct sample sample = {0};
    take_sample(&sample, outcomes->fields);
    uint64_t best = 0;
    unsigned best_likeness = 0;
    outcomes->field = outcomes->fields->main;
    outcomes->latest = outcomes->trials;
    for (struct trial *trial = outcomes->trials; trial < outcomes->trials + outcomes->count;
         trial++) {
        compute_sample(&sample, values, trial);
        for (size_t k = 0; k < 2 * columns->kept_count; k++) {
            struct outcome_field stated = candidate(columns, k, numbering);
            size_t field = outcomes->field;
            unsigned own_likeness = stated.column ? sample_likeness(&sample, stated.column) : 0;
            if (own_likeness == 0)
                continue;
            uint64_t score = score_sample(values, &sample, stated, &field);
            trial->sample_score = larger(trial->sample_score, score);
            bool is_likelier = best == 0 && own_likeness > best_likeness;
            if (score <= best && !is_likelier)
                continue;
            best = score;
            best_likeness = own_likeness;
            outcomes->stated[0] = stated;
            outcomes->stated_count = 1;
            outcomes->field = field;
            outcomes->latest = trial->may_be_chosen ? trial : outcomes->latest;
        }
    }
    /* One that is far behind is not worth a pass. */
    for (size_t n = 0; n < outcomes->count; n++)
        outcomes->trials[n].is_done = 2 * outcomes->trials[n].sample_score <= best;
    compute_sample(&sample, values, outcomes->latest);
    for (size_t k = 0; k < 2 * columns->kept_count && best > 0; k++) {
        struct outcome_field stated = candidate(columns, k, numbering);
        if (stated.column && stated.column != outcomes->stated[0].column &&
            stated.column != outcomes->stated[outcomes->stated_count - 1].column &&
            fits_most_rows(outcomes, &sample, stated))
            outcomes->stated[outcomes->stated_count++] = stated;
    }
}

/* ---- The passes ---- */

/* Where two values of a row are on the chain, its outcome is that of only one. */
bool cairn_gives_outcome(const struct outcomes *outcomes, size_t index)
{
    const struct chain_fields *fields = outcomes->fields;
    return fields->all[outcomes->field].is_beside_main
               ? is_confirmed(fields, index) &&
                     outcomes->intake->values.entries[index].field == outcomes->field
               : is_rows_own(fields, index);
}

static struct comparison compare(const struct outcomes *outcomes, const struct trial *trial,
                                 size_t index)
{
    const struct values *values = &outcomes->intake->values;
    struct comparison row = {.computed = cents_of(trial->formula, values, index)};
    row.depends_on_instant = trial->without_instant != NULL;
    for (size_t k = 0; k < outcomes->stated_count; k++) {
        const struct outcome_field *field = &outcomes->stated[k];
        uint64_t stated = field->column->numbers[index];
        row.unreadable += stated == UNREADABLE;
        if (!is_readable(stated))
            continue;
        unsigned close = closeness(stated, field->in_cents, row.computed);
        row.exact += close == 2;
        row.cent_over += close == 1;
        row.wrong += close == 0;
        if (close == 2) {
            row.stated = row.column ? row.stated : row.computed;
            continue;
        }
        row.stated = cents_in(stated, field->in_cents);
        row.column = field->column;
        row.depends_on_instant =
            row.depends_on_instant &&
            (fits(stated, field->in_cents, 100) ||
             fits(stated, field->in_cents, cents_of(trial->without_instant, values, index)));
    }
    return row;
}

struct comparison cairn_compare_outcome(const struct outcomes *outcomes, size_t index)
{
    if (outcomes->chosen && cairn_gives_outcome(outcomes, index))
        return compare(outcomes, outcomes->chosen, index);
    const struct outcome_field *first = outcomes->stated;
    uint64_t stated = outcomes->stated_count > 0 ? first->column->numbers[index] : NO_NUMBER;
    return (struct comparison){.stated =
                                   is_readable(stated) ? cents_in(stated, first->in_cents) : 0};
}

/* Whether the trial fits the first rows that the latest one did, and the first that it did not. */
static bool explains_misfits(const struct outcomes *outcomes, const struct trial *trial)
{
    const struct values *values = &outcomes->intake->values;
    size_t left[2] = {4 * SAMPLES, (size_t)smaller(outcomes->latest->found.misfits.count, SAMPLES)};
    for (size_t i = 1; i < values->count && left[0] + left[1] > 0; i++) {
        enum outcome_state state = values->entries[i].outcome;
        if (state == NOT_STATED || !cairn_gives_outcome(outcomes, i) || left[state == DIFFERS] == 0)
            continue;
        struct comparison row = compare(outcomes, trial, i);
        if (row.exact == 0 && row.column)
            return false;
        left[state == DIFFERS]--;
    }
    return true;
}

/* With another `instant` than the site's, nearly all rows fit, and the rest would look false. */
static void add_other_instant(struct outcomes *outcomes)
{
    struct trial *other = &outcomes->trials[outcomes->count];
    for (int instant = 0; instant <= MOST_INSTANT; instant++) {
        if (open_with_instant(&other->formula, outcomes, outcomes->chosen->formula, instant))
            return;
        if (explains_misfits(outcomes, other)) {
            outcomes->count++;
            return;
        }
        cairn_formula_close(other->formula);
    }
}

/* Passes go on until one formula fits every row, and end with the chosen one's. */
static struct trial *next_trial(struct outcomes *outcomes)
{
    struct trial *latest = outcomes->latest;
    const struct tallies *found = &latest->found;
    bool is_first = !outcomes->chosen;
    latest->is_done = true;
    if (is_first ||
        (latest->may_be_chosen && found->fits.count > outcomes->chosen->found.fits.count))
        outcomes->chosen = latest;
    if (is_first && found->misfits.count >= SURE_MISFITS &&
        found->fits.count > found->misfits.count)
        add_other_instant(outcomes);
    for (size_t n = 0; n < outcomes->count && outcomes->chosen->found.misfits.count > 0; n++)
        if (!outcomes->trials[n].is_done)
            return &outcomes->trials[n];
    return latest == outcomes->chosen ? NULL : outcomes->chosen;
}

static enum outcome_state try_row(struct outcomes *outcomes, size_t index)
{
    const struct values *values = &outcomes->intake->values;
    struct trial *trial = outcomes->latest;
    struct tallies *found = &trial->found;
    struct comparison row = compare(outcomes, trial, index);
    uint64_t round = round_of(values, index);
    if (row.exact == 0 && !row.column)
        return NOT_STATED;
    if (row.exact > 0) {
        add_round(&found->fits, round);
        found->instants_confirmed += row.computed == 100 && trial->without_instant &&
                                     cents_of(trial->without_instant, values, index) > 100;
    } else if (round > 0) { /* the anchor need not have been played */
        found->first_misfit = found->misfits.count > 0 ? found->first_misfit : index;
        add_round(&found->misfits, round);
        found->only_cent_over += row.wrong == 0;
        found->instants_in_doubt += row.depends_on_instant;
    }
    found->cent_over += row.cent_over > 0;
    return row.column || row.unreadable ? DIFFERS : FITS;
}

bool cairn_try_formula(struct outcomes *outcomes, struct slice slice)
{
    const struct values *values = &outcomes->intake->values;
    if (slice.first == ANCHOR)
        outcomes->latest->found = (struct tallies){0};
    for (size_t i = slice.first; i < slice.end; i++) {
        enum outcome_state state =
            cairn_gives_outcome(outcomes, i) ? try_row(outcomes, i) : NOT_STATED;
        struct entry *original = &values->entries[first_with_value(values, i)];
        values->entries[i].outcome = state & 3;
        /* It is enough that one row of a round states it. */
        if (state != NOT_STATED && original->outcome == NOT_STATED)
            original->outcome = FITS;
    }
    struct trial *next = slice.end == values->count ? next_trial(outcomes) : NULL;
    outcomes->latest = next ? next : outcomes->latest;
    return next != NULL;
}

/* ---- The end ---- */

static bool fits_most(const struct trial *trial)
{
    uint64_t rounded = is_rounded(trial) ? trial->found.only_cent_over : 0;
    return trial->found.fits.count + rounded > trial->found.misfits.count - rounded;
}

static const struct trial *find_perfect_fit(const struct outcomes *outcomes)
{
    for (const struct trial *trial = outcomes->trials; trial < outcomes->trials + outcomes->count;
         trial++)
        if (trial->found.fits.count > 0 && trial->found.misfits.count == 0)
            return trial;
    return NULL;
}

/* Rule 13. */
static cairn_status explain_misfits(const struct outcomes *outcomes, const char *formulas,
                                    const char *advice)
{
    const struct tallies *found = &outcomes->chosen->found;
    struct comparison row = compare(outcomes, outcomes->chosen, found->first_misfit);
    return FAIL(CAIRN_INVALID,
                "the values were proved, but only %" PRIu64 " of %" PRIu64 " outcomes fit %s with "
                "this salt; line %" PRIu32 " states " CENTS ", where %s gives " CENTS
                "; %s, which says nothing against the site",
                found->fits.count, found->fits.count + found->misfits.count, formulas,
                outcomes->intake->values.entries[found->first_misfit].line, IN_CENTS(row.stated),
                cairn_formula_name(outcomes->chosen->formula), IN_CENTS(row.computed), advice);
}

cairn_status cairn_end_outcomes(struct outcomes *outcomes)
{
    const struct trial *chosen = outcomes->chosen;
    bool is_given = !outcomes->trials[1].may_be_chosen;
    /* With nothing to compare, a formula that was given still gives each round's outcome. */
    if (!chosen)
        outcomes->chosen = is_given ? outcomes->trials : NULL;
    if (!chosen || chosen->found.misfits.count == 0)
        return CAIRN_OK;
    const char *name = cairn_formula_name(chosen->formula);
    const struct trial *rival = find_perfect_fit(outcomes);
    if (!rival && fits_most(chosen))
        return !is_instant_in_doubt(chosen)
                   ? CAIRN_OK
                   : explain_misfits(outcomes, name,
                                     "too few rounds end at once to show the site's "
                                     "instant=, so the formula may be the wrong one");
    char advice[2 * CAIRN_NAME_SIZE] = "the salt or the formula is wrong, or the rows were misread";
    if (rival)
        snprintf(advice, sizeof advice, "all fit %s, so the formula may be the wrong one",
                 cairn_formula_name(rival->formula));
    explain_misfits(outcomes, is_given || rival ? name : "any known formula", advice);
    outcomes->chosen = NULL;
    outcomes->stated_count = 0;
    return CAIRN_INVALID;
}

/* Under another formula a few rows fit by chance, so an eighth of that stretch may. */
bool cairn_misfits_at_one_end(const struct outcomes *outcomes)
{
    const struct rounds_seen *fit = &outcomes->chosen->found.fits;
    const struct rounds_seen *misfit = &outcomes->chosen->found.misfits;
    uint64_t stretch = smaller(misfit->last - smaller(misfit->first, fit->first),
                               larger(misfit->last, fit->last) - misfit->first);
    return misfit->count > 0 && (misfit->last < fit->first || misfit->first > fit->last ||
                                 stretch < misfit->count + misfit->count / 8);
}
