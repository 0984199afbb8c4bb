/* Saturating quotients such as x^n/(K^n + x^n) and exp(z)/(1 + exp(z)) overflow in both parts, and
   intervals do not see that the parts move together. Divided through, as 1/(1 + (K/x)^n), they do
   neither. The hump x^n exp(-x) overflows likewise. */
#ifndef ANALYSIS_SATURATION_H
#define ANALYSIS_SATURATION_H

#include "analysis/system.h"

/* Adds to the list the forms of the equation in which such terms are rewritten. */
void saturation_include_forms(const System *system, Node equation, NodeList *list);

#endif
