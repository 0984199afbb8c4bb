/* Equations that follow from the equilibrium equations by cancelling shared terms, as
   adding S' and I' cancels beta S I. Interval methods gain much from them. */
#ifndef ANALYSIS_CONSEQUENCES_H
#define ANALYSIS_CONSEQUENCES_H

#include "models/rewrite.h"

/* A few such equations; parameters count as constants. */
NodeList consequences_find(Arena *arena, Tape *tape, const Node *equations, int count);

#endif
