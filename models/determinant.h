/* Determinants on the tape. */
#ifndef MODELS_DETERMINANT_H
#define MODELS_DETERMINANT_H

#include "models/tape.h"

/* Of the derivatives of `count` roots by as many symbols, expanded by minors. NODE_NONE if there
   are too many of those, as in a dense matrix of more than 12 rows. */
Node tape_jacobian_determinant(Tape *tape, const Node *roots, const Node *symbols, int count);

#endif
