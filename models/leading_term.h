/* A sign test for boxes that span many decades. Each value is kept as an interval times a monomial
   in the positive inputs, so that u/(1 + u) is near 1 for all large u, where plain intervals give
   (0, infinity). */
#ifndef MODELS_LEADING_TERM_H
#define MODELS_LEADING_TERM_H

#include "models/evaluate_interval.h"

typedef struct {
    IntervalEvaluator factors;
    double *exponents; /* input_count for each register */
    Interval *logarithms;
} LeadingTerms;

LeadingTerms leading_terms_new(Arena *arena, const Program *program);

/* Whether some output is surely not 0 anywhere in the box. */
bool leading_terms_exclude_zero(const LeadingTerms *terms, const Interval *box);

#endif
