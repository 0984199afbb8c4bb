#include "roots/mp_pencil.h"

#include "roots/mp_solve.h"

#include <math.h>

enum { MOST_ITERATIONS = 400 };

MpPencil mp_pencil_new(Arena *arena, PencilShape shape, int mode, mpfr_prec_t bits) {
    const int area = shape.size * shape.size;
    mpfr_ptr entries = mp_reals(arena, 2 * pencil_length(shape), bits);
    const MpPencil pencil = {.shape = shape,
                             .entries = entries,
                             .rates = entries + pencil_length(shape),
                             .weight = mp_reals(arena, 1, bits),
                             .inverse = mp_complexes(arena, area, bits),
                             .product = mp_complexes(arena, area, bits),
                             .factors = mp_complexes(arena, shape.delay_count + 1, bits),
                             .spare = mp_complexes(arena, 3, bits)};
    mpfr_set_si(pencil.weight, (long)mode * mode, MPFR_RNDN);
    return pencil;
}

static mpfr_srcptr delay_of(const MpPencil *pencil, int j) {
    return pencil->entries + pencil_delay_at(pencil->shape, j);
}

/* sum += z x */
static void add_product(mpc_ptr sum, mpc_srcptr z, mpfr_srcptr x, mpc_ptr term) {
    if (mpfr_zero_p(x))
        return;
    mpc_mul_fr(term, z, x, MPC_RNDNN);
    mpc_add(sum, sum, term, MPC_RNDNN);
}

void mp_pencil_assemble(const MpPencil *pencil, mpc_srcptr lambda) {
    const PencilShape shape = pencil->shape;
    const int n = shape.size;
    mpc_ptr matrix = pencil->inverse, exponent = pencil->spare;
    for (int k = 0; k < n * n; k++) {
        mpfr_fms(mpc_realref(matrix + k), pencil->weight,
                 pencil->entries + pencil_diffusion_at(shape) + k, pencil->entries + k, MPFR_RNDN);
        mpfr_set_zero(mpc_imagref(matrix + k), 1);
    }
    for (int i = 0; i < n; i++)
        mpc_add(matrix + i * n + i, matrix + i * n + i, lambda, MPC_RNDNN);
    for (int j = 1; j <= shape.delay_count; j++) {
        mpc_mul_fr(exponent, lambda, delay_of(pencil, j), MPC_RNDNN);
        mpc_neg(exponent, exponent, MPC_RNDNN);
        mp_exponential(pencil->factors + j, exponent, mpc_realref(pencil->spare + 1));
        mpc_neg(exponent, pencil->factors + j, MPC_RNDNN);
        for (int k = 0; k < n * n; k++)
            add_product(matrix + k, exponent, pencil->entries + pencil_matrix_at(shape, j) + k,
                        pencil->spare + 1);
    }
}

bool mp_pencil_invert(const MpPencil *pencil, mpc_srcptr lambda) {
    mp_pencil_assemble(pencil, lambda);
    return mp_invert(pencil->shape.size, pencil->inverse, NULL, pencil->spare);
}

/* trace(Delta^-1 A); uses spare[0] */
static void trace_with(const MpPencil *pencil, mpfr_srcptr a, mpc_ptr trace) {
    const int n = pencil->shape.size;
    mpc_set_ui(trace, 0, MPC_RNDNN);
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            add_product(trace, pencil->inverse + k * n + i, a + i * n + k, pencil->spare);
}

/* Divides F by (lambda - root)^multiplicity, given lambda - root in spare[1]. */
static void deflate(const MpPencil *pencil, int multiplicity, mpc_ptr slope, mpc_ptr bend) {
    mpc_ptr pole = pencil->spare, term = pencil->spare + 1;
    mp_reciprocal(pole, term, mpc_realref(pencil->spare + 2));
    mpc_mul_si(term, pole, multiplicity, MPC_RNDNN);
    mpc_sub(slope, slope, term, MPC_RNDNN);
    if (bend) {
        mpc_mul(term, term, pole, MPC_RNDNN);
        mpc_sub(bend, bend, term, MPC_RNDNN);
    }
}

/* product += factor Delta^-1 A */
static void add_matrix_product(const MpPencil *pencil, mpc_srcptr factor, mpfr_srcptr a) {
    const int n = pencil->shape.size;
    mpc_ptr term = pencil->spare;
    for (int k = 0; k < n; k++)
        for (int c = 0; c < n; c++)
            for (int i = 0; !mpfr_zero_p(a + k * n + c) && i < n; i++) {
                mpc_mul(term, pencil->inverse + i * n + k, factor, MPC_RNDNN);
                add_product(pencil->product + i * n + c, term, a + k * n + c, term);
            }
}

void mp_pencil_slope(const MpPencil *pencil, mpc_srcptr lambda, mpc_ptr slope, mpc_ptr bend) {
    const PencilShape shape = pencil->shape;
    const int n = shape.size;
    mpc_ptr term = pencil->spare + 1, factor = pencil->spare + 2, x = pencil->product;
    mpc_set_ui(slope, 0, MPC_RNDNN);
    for (int i = 0; i < n; i++)
        mpc_add(slope, slope, pencil->inverse + i * n + i, MPC_RNDNN);
    if (bend)
        mpc_set_ui(bend, 0, MPC_RNDNN);
    for (int k = 0; bend && k < n * n; k++)
        mpc_set(x + k, pencil->inverse + k, MPC_RNDNN);
    for (int j = 1; j <= shape.delay_count; j++) {
        mpfr_srcptr a = pencil->entries + pencil_matrix_at(shape, j);
        mpc_mul_fr(factor, pencil->factors + j, delay_of(pencil, j), MPC_RNDNN);
        trace_with(pencil, a, term);
        mpc_mul(term, term, factor, MPC_RNDNN);
        mpc_add(slope, slope, term, MPC_RNDNN);
        if (bend) {
            add_product(bend, term, delay_of(pencil, j), term);
            add_matrix_product(pencil, factor, a);
        }
    }
    for (int k = 0; bend && k < n * n; k++)
        mp_add_product(bend, 1, x + k, x + k % n * n + k / n, mpc_realref(term));
    for (int k = 0; k < shape.spurious_count; k++) {
        mpc_sub_fr(term, lambda, pencil->entries + pencil_spurious_at(shape) + k, MPC_RNDNN);
        deflate(pencil, 1, slope, bend);
    }
}

void mp_pencil_drift(const MpPencil *pencil, mpc_srcptr lambda, mpc_ptr drift) {
    const PencilShape shape = pencil->shape;
    mpc_ptr term = pencil->spare + 1, other = pencil->spare + 2;
    trace_with(pencil, pencil->rates + pencil_diffusion_at(shape), term);
    mpc_mul_fr(drift, term, pencil->weight, MPC_RNDNN);
    trace_with(pencil, pencil->rates, term);
    mpc_sub(drift, drift, term, MPC_RNDNN);
    for (int j = 1; j <= shape.delay_count; j++) {
        trace_with(pencil, pencil->entries + pencil_matrix_at(shape, j), term);
        mpc_mul_fr(term, term, pencil->rates + pencil_delay_at(shape, j), MPC_RNDNN);
        mpc_mul(term, term, lambda, MPC_RNDNN);
        trace_with(pencil, pencil->rates + pencil_matrix_at(shape, j), other);
        mpc_sub(term, term, other, MPC_RNDNN);
        mpc_mul(term, term, pencil->factors + j, MPC_RNDNN);
        mpc_add(drift, drift, term, MPC_RNDNN);
    }
    for (int k = 0; k < shape.spurious_count; k++) {
        const int at = pencil_spurious_at(shape) + k;
        mpc_sub_fr(term, lambda, pencil->entries + at, MPC_RNDNN);
        mp_reciprocal(other, term, mpc_realref(pencil->spare));
        add_product(drift, other, pencil->rates + at, term);
    }
}

int mp_pencil_refine_root(Arena *scratch, const MpPencil *pencil, const KnownRoots *known,
                          mpc_ptr lambda, double scale, long bits) {
    mpc_ptr slope = mp_complexes(scratch, 3, mpfr_get_prec(pencil->weight));
    mpc_ptr bend = slope + 1, step = slope + 2;
    int multiplicity = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        if (!mp_pencil_invert(pencil, lambda))
            return multiplicity;
        mp_pencil_slope(pencil, lambda, slope, bend);
        for (int k = 0; known && k < known->count; k++) {
            mpc_sub(pencil->spare + 1, lambda, known->values + k, MPC_RNDNN);
            deflate(pencil, known->multiplicities[k], slope, bend);
        }
        if (-mp_complex_magnitude(slope) < ilogb(scale) - bits)
            return multiplicity;
        mp_reciprocal(step, bend, mpc_realref(pencil->spare));
        mpc_mul(step, step, slope, MPC_RNDNN);
        mpc_mul(bend, step, slope, MPC_RNDNN);
        const double complex estimate = mp_double_complex(bend);
        const double whole = rint(creal(estimate));
        const bool near = whole >= 1 && whole < 1000 && cabs(estimate - whole) < 0.25;
        if (near)
            multiplicity = (int)whole;
        else if (!(cabs(estimate) > 0.5))
            mp_reciprocal(step, slope, mpc_realref(pencil->spare));
        if (mp_complex_magnitude(step) > ilogb(scale) + 1)
            return 0;
        mpc_sub(lambda, lambda, step, MPC_RNDNN);
    }
    return 0;
}
