/* A number that GMP holds in memory of its own, on its way onto the tape. */
#ifndef MODELS_RATIONAL_H
#define MODELS_RATIONAL_H

#include "models/tape.h"

/* tape_rational and mpq_clear in one, so that the value is not lost if the arena runs out. */
Node rational_hand_over(Tape *tape, mpq_ptr value);

#endif
