/* How a crash game turns a released value and a salt into a multiplier. docs/outcomes.md gives the
 * formulas. Multipliers are in cents: 210 is 2.10. */
#ifndef CAIRN_OUTCOME_H
#define CAIRN_OUTCOME_H

#include <cairn/function.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A formula with its options and its salt. Any number of threads may use one at once. */
typedef struct cairn_formula cairn_formula;

/* Opens NAME[,OPTION=VALUE...], such as "bustabit" or "classic,edge=2,instant=100". The salt is
 * text, exactly as the site published it, and is copied.
 *
 * Sets `*formula`, for cairn_formula_close to free, or to NULL on failure. An unknown name, a
 * faulty option or an empty salt is CAIRN_INVALID. */
CAIRN_CHECKED cairn_status cairn_formula_open(cairn_formula **formula, const char *name,
                                              const char *salt);

/* NULL is ignored. */
CAIRN_API void cairn_formula_close(cairn_formula *formula);

/* The name in its one printed form, with those options that are not the default. */
CAIRN_API const char *cairn_formula_name(const cairn_formula *formula);

/* The multiplier of a value of `width` bytes, which is at least 100. It is 0 for a null pointer,
 * or a width above CAIRN_MAX_WIDTH. */
CAIRN_API uint64_t cairn_formula_cents(const cairn_formula *formula, const uint8_t *value,
                                       size_t width);

/* Takes one round, which lasts only until it returns. Any result but 0 stops the work with
 * CAIRN_STOPPED. */
typedef int cairn_outcome_sink(void *context, const uint8_t *value, size_t width, uint64_t cents);

/* Gives `sink` the round of `value`, and then each earlier one, `count` in all. That proves
 * nothing, and goes on past the chain's first round: only an anchor shows where that is.
 *
 *   value     a link, or bare hex
 *   function  the chain's; if NULL, the link's own, or "sha256-hex" for bare hex
 *   context   passed to `sink` */
CAIRN_CHECKED cairn_status cairn_formula_outcomes(const cairn_formula *formula, const char *value,
                                                  const char *function, uint64_t count,
                                                  cairn_outcome_sink *sink, void *context);

/* Number `index` of the formulas, with options, that sites have been seen to use, or NULL past the
 * last. An audit that is given no formula tries these. */
CAIRN_API const char *cairn_known_formula(size_t index);

#ifdef __cplusplus
}
#endif
#endif
