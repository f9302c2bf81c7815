#include "history/outcomes.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "core/bits.h"

enum {
    SAMPLES = 256,
    UNIT = 1000000, /* stated outcomes are kept in millionths */
    CENT = UNIT / 100,
    SURE_MISFITS = 3, /* fewer can be explained by chance, if enough options are tried */
    MOST_INSTANT = 250
};

/* Marks a number such as 2,103, whose comma may be a decimal one. */
#define AMBIGUOUS (UINT64_C(1) << 62)

/* The bytes of the signs for "times": Latin, Cyrillic and Chinese. */
#define TIMES "xX×хХ倍"

/* ---- Outcomes as they are written ---- */

uint64_t cairn_stated_outcome(struct span text)
{
    text = span_skip(span_strip(text), TIMES " ");
    struct span rest = span_skip(text, "0123456789,.' ");
    text = span_strip((struct span){text.text, text.size - rest.size});
    if (text.size == 0 || !is_digit(*text.text) || span_skip(rest, TIMES).size > 0)
        return NO_NUMBER;
    size_t point = text.size;
    while (point > 0 && is_digit(text.text[point - 1]))
        point--;
    /* The last mark is the decimal one, unless it can only be, or may be, one of thousands. */
    char mark = (char)(point > 0 ? text.text[point - 1] : ' ');
    bool ambiguous = mark == ',' && text.size - point == 3 && !span_has(text, '.');
    if (!strchr(",.", mark) || span_count(text, mark) > 1 || ambiguous)
        point = text.size;
    uint64_t number = 0;
    for (size_t i = 0; i < point && number < AMBIGUOUS / UNIT / 10; i++)
        number = is_digit(text.text[i]) ? 10 * number + (uint64_t)(text.text[i] - '0') : number;
    number = smaller(number, AMBIGUOUS / UNIT - 1);
    for (size_t i = point, unit = 1; unit < UNIT; i++, unit *= 10)
        number = 10 * number + (i < text.size ? (uint64_t)(text.text[i] - '0') : 0);
    return number | (ambiguous ? AMBIGUOUS : 0);
}

/* Further digits are dropped, but 2.0999999 is a float's way to write 2.10. */
static uint64_t cents_in(uint64_t stated, bool in_cents)
{
    stated &= ~AMBIGUOUS;
    uint64_t cent = in_cents ? UNIT : CENT;
    return (stated + 1 + smaller(stated / 10000000, cent / 10)) / cent;
}

/* Some sites write 0 for a round that ends at once. */
static bool fits(uint64_t stated, bool in_cents, uint64_t cents)
{
    return stated != NO_NUMBER &&
           (cents_in(stated, in_cents) == cents || (stated == 0 && cents == 100) ||
            (stated & AMBIGUOUS && cents_in((stated & ~AMBIGUOUS) / 1000, in_cents) == cents));
}

/* ---- Formulas ---- */

static cairn_status add_trial(struct outcomes *outcomes, const char *name, bool may_be_chosen)
{
    struct trial *trial = &outcomes->trials[outcomes->count];
    trial->may_be_chosen = may_be_chosen;
    cairn_status status = cairn_formula_open(&trial->formula, name, outcomes->salt);
    outcomes->count += status == CAIRN_OK;
    return status;
}

cairn_status cairn_start_outcomes(struct outcomes *outcomes, const char *salt, const char *formula)
{
    if (!(outcomes->salt = strdup(salt)))
        return FAIL_MEMORY();
    cairn_status status = formula ? add_trial(outcomes, formula, true) : CAIRN_OK;
    for (size_t k = 0; cairn_known_formula(k) && k + 2 < MOST_FORMULAS && status == CAIRN_OK; k++)
        if (!formula ||
            strcmp(cairn_known_formula(k), cairn_formula_name(outcomes->trials->formula)) != 0)
            status = add_trial(outcomes, cairn_known_formula(k), !formula);
    return status;
}

void cairn_free_outcomes(struct outcomes *outcomes)
{
    for (size_t k = 0; k < outcomes->count; k++)
        cairn_formula_close(outcomes->trials[k].formula);
    free(outcomes->salt);
}

static uint64_t cents_of(const cairn_formula *formula, const struct values *values, size_t index)
{
    return cairn_formula_cents(formula, value_of(values, index), values->width);
}

/* A column that fits nothing yet may do so later, if the site changed its salt. */
void cairn_score_outcomes(const struct outcomes *outcomes, struct columns *columns,
                          const struct values *values)
{
    for (size_t i = 1; i < values->count; i++) {
        uint64_t cents[MOST_FORMULAS];
        for (size_t n = 0; n < outcomes->count; n++)
            cents[n] = cents_of(outcomes->trials[n].formula, values, i);
        for (size_t k = 0; k < columns->kept_count; k++) {
            uint64_t stated = columns->kept[k]->numbers[i];
            bool fit = false;
            for (size_t n = 0; n < outcomes->count; n++)
                fit |= fits(stated, false, cents[n]) || fits(stated, true, cents[n]);
            columns->kept[k]->score += fit ? 4 : stated == NO_NUMBER ? 0 : stated % UNIT ? 2 : 1;
        }
    }
}

/* ---- The choice of a column ---- */

struct sample {
    size_t count;
    uint32_t entries[SAMPLES];
    uint64_t cents[SAMPLES];
};

/* Also finds the field whose values fit, by Boyer and Moore's vote. */
static uint64_t count_fits(const struct values *values, const struct sample *sample,
                           const struct column *column, bool in_cents, size_t *field)
{
    uint64_t count = 0;
    for (size_t n = 0, votes = 0; n < sample->count; n++) {
        size_t own = values->entries[sample->entries[n]].field;
        if (!fits(column->numbers[sample->entries[n]], in_cents, sample->cents[n]))
            continue;
        count++;
        *field = votes == 0 ? own : *field;
        votes = *field == own ? votes + 1 : votes - 1;
    }
    return count;
}

static bool states_any(const struct sample *sample, const struct column *column)
{
    size_t n = 0;
    while (n < sample->count && column->numbers[sample->entries[n]] == NO_NUMBER)
        n++;
    return n < sample->count;
}

void cairn_find_outcomes(struct outcomes *outcomes, const struct column *numbering)
{
    const struct intake *intake = outcomes->fields->proof->intake;
    const struct columns *columns = &intake->columns[OUTCOMES];
    const struct values *values = &intake->values;
    struct sample sample = {0};
    for (size_t i = 1; i < values->count && sample.count < SAMPLES; i++) {
        if (!is_confirmed(outcomes->fields, i))
            continue;
        sample.entries[sample.count++] = (uint32_t)i;
        /* An odd stride does not keep to one of two fields. */
        i += values->count / SAMPLES & ~(size_t)1;
    }
    uint64_t best = 0;
    outcomes->field = outcomes->fields->main;
    outcomes->latest = outcomes->trials;
    for (struct trial *trial = outcomes->trials; trial < outcomes->trials + outcomes->count;
         trial++) {
        for (size_t n = 0; n < sample.count; n++)
            sample.cents[n] = cents_of(trial->formula, values, sample.entries[n]);
        for (size_t k = 0; k < 2 * columns->kept_count; k++) {
            const struct column *column = columns->kept[k / 2];
            size_t field = outcomes->field;
            uint64_t count = count_fits(values, &sample, column, k % 2, &field);
            bool is_numbering = !columns->wanted && numbering && column->field == numbering->field;
            trial->sample_fits = larger(trial->sample_fits, count);
            if (is_numbering || (outcomes->column ? count <= best : !states_any(&sample, column)))
                continue;
            best = count;
            outcomes->column = column;
            outcomes->in_cents = k % 2;
            outcomes->field = field;
            outcomes->latest = trial->may_be_chosen ? trial : outcomes->latest;
        }
    }
    /* One that is far behind is not worth a pass. */
    for (size_t n = 0; n < outcomes->count; n++)
        outcomes->trials[n].is_done = 2 * outcomes->trials[n].sample_fits <= best;
}

/* ---- The passes ---- */

/* Where two values of a row are on the chain, its outcome is that of only one. */
static bool has_outcome(const struct outcomes *outcomes, size_t index)
{
    const struct chain_fields *fields = outcomes->fields;
    if (!is_confirmed(fields, index))
        return false;
    return fields->all[outcomes->field].beside_main
               ? fields->proof->intake->values.entries[index].field == outcomes->field
               : !standing_of(fields, index)->beside_main;
}

/* Whether the formula fits the first rows that the latest one did, and the first that it did not.
 */
static bool explains_misfits(const struct outcomes *outcomes, const cairn_formula *formula)
{
    const struct values *values = &outcomes->fields->proof->intake->values;
    size_t left[2] = {4 * SAMPLES, (size_t)smaller(outcomes->latest->misfits.count, SAMPLES)};
    for (size_t i = 1; i < values->count && left[0] + left[1] > 0; i++) {
        uint64_t stated = has_outcome(outcomes, i) ? outcomes->column->numbers[i] : NO_NUMBER;
        if (stated == NO_NUMBER || left[values->entries[i].wrong_outcome] == 0)
            continue;
        if (!fits(stated, outcomes->in_cents, cents_of(formula, values, i)))
            return false;
        left[values->entries[i].wrong_outcome]--;
    }
    return true;
}

/* With another `instant` than the site's, nearly all rows fit, and the rest would look false. */
static void add_other_instant(struct outcomes *outcomes)
{
    const char *name = cairn_formula_name(outcomes->chosen->formula);
    const char *option = strstr(name, ",instant=");
    char other[CAIRN_NAME_SIZE];
    size_t count = outcomes->count;
    for (int instant = 0; instant <= MOST_INSTANT && outcomes->count == count; instant++) {
        snprintf(other, sizeof other, "%.*s,instant=%d",
                 (int)(option ? (size_t)(option - name) : strlen(name)), name, instant);
        if (add_trial(outcomes, other, false) != CAIRN_OK)
            return;
        if (!explains_misfits(outcomes, outcomes->trials[count].formula))
            cairn_formula_close(outcomes->trials[--outcomes->count].formula);
    }
}

/* Passes go on until one formula fits every row, and end with the chosen one's. */
static struct trial *next_trial(struct outcomes *outcomes)
{
    struct trial *latest = outcomes->latest;
    bool is_first = !outcomes->chosen;
    latest->is_done = true;
    if (is_first || (latest->may_be_chosen && latest->fits.count > outcomes->chosen->fits.count))
        outcomes->chosen = latest;
    if (is_first && latest->misfits.count >= SURE_MISFITS &&
        latest->fits.count > latest->misfits.count)
        add_other_instant(outcomes);
    for (size_t n = 0; n < outcomes->count && outcomes->chosen->misfits.count > 0; n++)
        if (!outcomes->trials[n].is_done)
            return &outcomes->trials[n];
    return latest == outcomes->chosen ? NULL : outcomes->chosen;
}

bool cairn_try_formula(struct outcomes *outcomes, struct slice slice)
{
    const struct values *values = &outcomes->fields->proof->intake->values;
    struct trial *trial = outcomes->latest;
    if (slice.first == ANCHOR)
        trial->fits = trial->misfits = (struct rounds_seen){0};
    for (size_t i = slice.first; i < slice.end; i++) {
        uint64_t stated = has_outcome(outcomes, i) ? outcomes->column->numbers[i] : NO_NUMBER;
        if (stated == NO_NUMBER)
            continue;
        uint64_t round = steps_of(original_of(values, i));
        bool fit = fits(stated, outcomes->in_cents, cents_of(trial->formula, values, i));
        /* The anchor need not have been played. */
        values->entries[i].wrong_outcome = !fit && round > 0;
        if (fit || round > 0)
            add_round(fit ? &trial->fits : &trial->misfits, round);
    }
    struct trial *next = slice.end == values->count ? next_trial(outcomes) : NULL;
    outcomes->latest = next ? next : trial;
    return next != NULL;
}

cairn_status cairn_end_outcomes(struct outcomes *outcomes)
{
    const struct trial *chosen = outcomes->chosen;
    if (!chosen) {
        /* With nothing to compare, a formula that was given still gives each round's outcome. */
        outcomes->chosen = outcomes->trials[1].may_be_chosen ? NULL : outcomes->trials;
        return CAIRN_OK;
    }
    const struct trial *rival = NULL;
    for (size_t n = 0; n < outcomes->count && chosen->misfits.count > 0 && !rival; n++)
        if (outcomes->trials[n].fits.count > 0 && outcomes->trials[n].misfits.count == 0)
            rival = &outcomes->trials[n];
    if (!rival && (chosen->fits.count > chosen->misfits.count || chosen->misfits.count == 0))
        return CAIRN_OK;
    const char *name = cairn_formula_name(chosen->formula);
    cairn_private_explain("only %" PRIu64 " of %" PRIu64 " outcomes fit %s%s", chosen->fits.count,
                          chosen->fits.count + chosen->misfits.count,
                          outcomes->trials[1].may_be_chosen && !rival ? "any known formula" : name,
                          rival ? ", but all fit " : " with this salt");
    outcomes->chosen = NULL;
    outcomes->column = NULL;
    return FAIL(CAIRN_INVALID, "%s%s; %s, which says nothing against the site", cairn_last_error(),
                rival ? cairn_formula_name(rival->formula) : "",
                rival ? "the formula may be the wrong one" : "the salt or the formula is wrong");
}

uint64_t cairn_true_outcome(const struct outcomes *outcomes, size_t index)
{
    return outcomes->chosen && has_outcome(outcomes, index)
               ? cents_of(outcomes->chosen->formula, &outcomes->fields->proof->intake->values,
                          index)
               : 0;
}

uint64_t cairn_outcome_as_stated(const struct outcomes *outcomes, size_t index)
{
    uint64_t stated = outcomes->column ? outcomes->column->numbers[index] : NO_NUMBER;
    if (stated == NO_NUMBER)
        return 0;
    uint64_t cents = cairn_true_outcome(outcomes, index);
    return fits(stated, outcomes->in_cents, cents) ? cents : cents_in(stated, outcomes->in_cents);
}

bool cairn_lacks_outcome(const struct outcomes *outcomes, size_t index)
{
    const struct values *values = &outcomes->fields->proof->intake->values;
    return outcomes->column && values->entries[index].field == outcomes->field &&
           outcomes->column->numbers[index] == NO_NUMBER;
}

/* Under another formula a few rows fit by chance, so an eighth of that stretch may. */
bool cairn_misfits_at_one_end(const struct outcomes *outcomes)
{
    const struct rounds_seen *fit = &outcomes->chosen->fits;
    const struct rounds_seen *misfit = &outcomes->chosen->misfits;
    uint64_t stretch = smaller(misfit->last - smaller(misfit->first, fit->first),
                               larger(misfit->last, fit->last) - misfit->first);
    return misfit->count > 0 && (misfit->last < fit->first || misfit->first > fit->last ||
                                 stretch < misfit->count + misfit->count / 8);
}
