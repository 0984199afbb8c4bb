/* The quadratic and cubic terms of the equations at an equilibrium, as multilinear forms B and C.
   Their arguments are complex, with one number for each *channel*: a variable at one delay, or its
   Laplacian. A complex number is two inputs or outputs of a program, the real part first. */
#ifndef ANALYSIS_NORMAL_FORM_TERMS_H
#define ANALYSIS_NORMAL_FORM_TERMS_H

#include "analysis/face.h"

typedef struct {
    int state;
    int delay;      /* the pencil's j, or 0 */
    bool laplacian; /* its number is in units of (pi / length)^2 */
} Channel;

typedef struct {
    Face *face;
    Channel *channels;
    int channel_count;
    const Program *quadratic; /* a point, a and b give B(a, b) */
    const Program *cubic;     /* a point and a give C(a, a, conj a) */
    const Program *kinks;     /* a point gives what is 0 on a kink of abs, min or max; or NULL */
} NonlinearTerms;

const NonlinearTerms *nonlinear_terms_new(Face *face);

#endif
