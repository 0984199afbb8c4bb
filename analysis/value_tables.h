/* Values at equilibria, for holding against a paper's formulas. NULL after an error. */
#ifndef ANALYSIS_VALUE_TABLES_H
#define ANALYSIS_VALUE_TABLES_H

#include "analysis/query.h"

/* equilibrium, mode, delay, power, coefficient: the characteristic equation is the sum of
   coefficient lambda^power exp(-lambda delay). */
Table *characteristic_table(const Query *query, int mode);

/* equilibrium, expression, value, holds. For a comparison A < B (or <=, >, >=) the value is A - B.
   A formula in the parameters alone needs no equilibrium, and gets one row. */
Table *expression_table(const Query *query, Model *model, const Item *const *formulas, int count);

#endif
