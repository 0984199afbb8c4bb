/* The quadratic and cubic terms of the equations at an equilibrium, as multilinear forms B and C.
   Their arguments are complex, with one number for each *channel*: a variable at one delay, its
   Laplacian, or an average. Their values have a *row* for each state's rate, then one for each
   averaged expression. A complex number is two inputs or outputs, the real part first. */
#ifndef ANALYSIS_NORMAL_FORM_TERMS_H
#define ANALYSIS_NORMAL_FORM_TERMS_H

#include "analysis/face.h"

typedef struct {
    int row;        /* the state, or what is averaged */
    int delay;      /* the pencil's j, or 0 */
    bool laplacian; /* its number is in units of (pi / length)^2 */
    int kernel;     /* of an average, among the coupling's; else -1 */
} Channel;

typedef struct NonlinearTerms {
    Face *face;
    Channel *channels;
    int channel_count, row_count;
    const Program *linear;    /* a point and a give the first derivative along a */
    const Program *quadratic; /* a point, a and b give B(a, b) */
    const Program *cubic;     /* a point and a give C(a, a, conj a) */
    const Program *kinks;     /* a point gives what is 0 on a kink of abs, min or max; or NULL */
} NonlinearTerms;

/* Both are made once for a face. */

/* For solutions that each average leaves as they are: all, without kernels, and uniform ones. */
const NonlinearTerms *nonlinear_terms_new(Face *face);

/* With the averages as channels. */
const NonlinearTerms *nonlinear_terms_coupled(Face *face);

#endif
