/* The characteristic matrix of pencil.h in MPC. */
#ifndef ROOTS_MP_PENCIL_H
#define ROOTS_MP_PENCIL_H

#include "core/mp.h"
#include "roots/pencil.h"

typedef struct {
    PencilShape shape;
    mpfr_ptr entries, rates; /* one array, filled by the caller */
    mpfr_ptr weight;
    mpc_ptr inverse, product, factors, spare;
} MpPencil;

MpPencil mp_pencil_new(Arena *arena, PencilShape shape, int mode, mpfr_prec_t bits);

/* Leaves Delta(lambda) in `inverse`, not yet inverted. */
void mp_pencil_assemble(const MpPencil *pencil, mpc_srcptr lambda);

/* Leaves Delta(lambda)^-1 there; false if lambda is a root to the last bit. */
bool mp_pencil_invert(const MpPencil *pencil, mpc_srcptr lambda);

/* After that, for F = det Delta without its spurious roots: F'/F, and -(F'/F)' unless NULL. */
void mp_pencil_slope(const MpPencil *pencil, mpc_srcptr lambda, mpc_ptr slope, mpc_ptr bend);

/* And d(log F)/ds, when the entries change at `rates`. */
void mp_pencil_drift(const MpPencil *pencil, mpc_srcptr lambda, mpc_ptr drift);

/* Roots already found, which an iteration is to keep away from. */
typedef struct {
    mpc_ptr values;
    int *multiplicities;
    int count;
} KnownRoots;

/* Schroeder's iteration until the step is below 2^-bits |scale|; `known` may be NULL. Returns the
   multiplicity, or 0 on failure. A root of multiplicity m takes m times the precision. */
int mp_pencil_refine_root(Arena *scratch, const MpPencil *pencil, const KnownRoots *known,
                          mpc_ptr lambda, double scale, long bits);

#endif
