#include "analysis/normal_form.h"

enum { MOST_NUDGES = 4, DOUBLE_POINT_BITS = 128, DOUBLE_POINT_RIGHT_BITS = 72 };

/* Of c1 at a point known in double precision, as a share of its terms. */
static const double DOUBLE_POINT_NOISE = 1e-10;

typedef struct {
    Arena *arena;
    const NonlinearTerms *terms;
    Precise *precise;
    long right_bits;
    MpPencil pencil;
    MpEvaluator quadratic;
    mpfr_ptr inputs, outputs; /* of the forms */
    mpc_ptr lambda, p, q;
    mpc_ptr wave, mirror; /* by channel: q exp(lambda t) in its mode, and the conjugate */
    mpc_ptr term;
    int mode, size;
} Reduction;

static mpc_ptr complexes(const Reduction *r, int count) {
    return mp_complexes(r->arena, count, r->precise->bits);
}

static void choose_mode(const Reduction *r, int mode) {
    mpfr_set_si(r->pencil.weight, (long)mode * mode, MPFR_RNDN);
}

/* sum = the sum of a[i] b[i] */
static void dot(const Reduction *r, mpc_srcptr a, mpc_srcptr b, mpc_ptr sum) {
    mpc_set_ui(sum, 0, MPC_RNDNN);
    for (int i = 0; i < r->size; i++)
        mp_add_product(sum, 1, a + i, b + i, mpc_realref(r->term));
}

/* The channels of vector exp(lambda t), for the pencil's mode and its last lambda. */
static mpc_ptr spread(const Reduction *r, mpc_srcptr vector) {
    mpc_ptr values = complexes(r, r->terms->channel_count);
    for (int k = 0; k < r->terms->channel_count; k++) {
        const Channel channel = r->terms->channels[k];
        mpc_set(values + k, vector + channel.row, MPC_RNDNN);
        if (channel.delay > 0)
            mpc_mul(values + k, values + k, r->pencil.factors + channel.delay, MPC_RNDNN);
        if (channel.laplacian) {
            mpc_mul_fr(values + k, values + k, r->pencil.weight, MPC_RNDNN);
            mpc_neg(values + k, values + k, MPC_RNDNN);
        }
    }
    return values;
}

/* B(a, b), or C(a, a, conj a) with the cubic program; `b` is then not read. */
static mpc_ptr apply(const Reduction *r, const MpEvaluator *form, mpc_srcptr a, mpc_srcptr b) {
    const int count = r->terms->channel_count;
    mpfr_ptr input = r->inputs + r->terms->face->system->input_count;
    for (int k = 0; k < 2 * count; k++) {
        mpc_srcptr value = k < count ? a + k : b + k - count;
        mpfr_set(input++, mpc_realref(value), MPFR_RNDN);
        mpfr_set(input++, mpc_imagref(value), MPFR_RNDN);
    }
    mp_evaluator_run(form, r->inputs, r->outputs);
    mpc_ptr result = complexes(r, r->size);
    for (int i = 0; i < r->size; i++)
        mpc_set_fr_fr(result + i, r->outputs + 2 * i, r->outputs + 2 * i + 1, MPC_RNDNN);
    return result;
}

/* c1 += quarters/4 p . vector */
static void add_projection(const Reduction *r, int quarters, mpc_srcptr vector, NormalForm *form) {
    mpc_ptr share = complexes(r, 1);
    dot(r, r->p, vector, share);
    mpc_mul_si(share, share, quarters, MPC_RNDNN);
    mpc_div_2ui(share, share, 2, MPC_RNDNN);
    mpc_add(form->c1, form->c1, share, MPC_RNDNN);
    for (int i = 0; i < r->size; i++)
        form->size += cabs(mp_double_complex(r->p + i) * mp_double_complex(vector + i));
}

static void step_right(const Reduction *r, long bits) {
    mpfr_div_2si(mpc_realref(r->lambda), mpc_imagref(r->lambda), bits, MPFR_RNDN);
}

/* A state that the reduction of ages added may keep a quantity constant, which makes Delta(0)
   singular. The model's own solution is the limit from Re lambda > 0. */
static bool invert_at_root(const Reduction *r) {
    const long bits = r->precise->bits;
    if (r->pencil.shape.spurious_count > 0)
        step_right(r, bits / 2);
    for (int nudge = 1; nudge <= MOST_NUDGES; nudge++) {
        if (mp_pencil_invert(&r->pencil, r->lambda))
            return true;
        step_right(r, bits - 6 * nudge);
    }
    return false;
}

static void normalise(const Reduction *r, mpfr_ptr peaks) {
    const int own = r->terms->face->system->unbound->variable_count;
    mpfr_ptr norm = mpc_realref(r->term), crest = mpc_imagref(r->term);
    mpfr_set_zero(norm, 1);
    for (int i = 0; i < r->size; i++) {
        mpc_abs(peaks + i, r->q + i, MPFR_RNDN);
        if (i < own)
            mpfr_fma(norm, peaks + i, peaks + i, norm, MPFR_RNDN);
    }
    mpfr_sqrt(norm, norm, MPFR_RNDN);
    mpfr_sqrt_ui(crest, r->mode == 0 ? 4 : 8, MPFR_RNDN);
    mpfr_div(crest, crest, norm, MPFR_RNDN);
    for (int i = 0; i < r->size; i++) {
        mpc_div_fr(r->q + i, r->q + i, norm, MPC_RNDNN);
        mpc_mul_fr(r->p + i, r->p + i, norm, MPC_RNDNN);
        mpfr_mul(peaks + i, peaks + i, crest, MPFR_RNDN);
    }
}

/* The first entry of Delta^-1 that is nearly the largest. Equal ones are common, and the choice is
   to stay the same nearby, so that c1 is smooth off the Hopf point too. */
static int large_entry(const Reduction *r) {
    const int area = r->size * r->size;
    mpfr_ptr sizes = mp_reals(r->arena, area + 1, DBL_MANT_DIG), enough = sizes + area;
    for (int k = 0; k < area; k++) {
        mpc_srcptr z = r->pencil.inverse + k;
        mpfr_fmma(sizes + k, mpc_realref(z), mpc_realref(z), mpc_imagref(z), mpc_imagref(z),
                  MPFR_RNDN);
        mpfr_max(enough, enough, sizes + k, MPFR_RNDN);
    }
    mpfr_mul_d(enough, enough, 0.3719, MPFR_RNDN);
    int k = 0;
    while (k + 1 < area && mpfr_less_p(sizes + k, enough))
        k++;
    return k;
}

/* Next to a simple root, Delta^-1 is q p F'/F. */
static bool find_eigenvectors(Reduction *r, const NormalForm *form) {
    if (!invert_at_root(r))
        return false;
    const int n = r->size;
    mpc_srcptr inverse = r->pencil.inverse;
    mpc_ptr slope = complexes(r, 2), factor = slope + 1;
    mp_pencil_slope(&r->pencil, r->lambda, slope, NULL);
    mp_pencil_drift(&r->pencil, r->lambda, form->speed);
    mp_reciprocal(factor, slope, mpc_realref(r->term));
    mpc_mul(form->speed, form->speed, factor, MPC_RNDNN);
    mpc_neg(form->speed, form->speed, MPC_RNDNN);
    mpc_div_fr(form->speed, form->speed,
               r->precise->tangent + r->terms->face->system->variable_count, MPC_RNDNN);
    const int largest = large_entry(r);
    mpc_mul(slope, slope, inverse + largest, MPC_RNDNN);
    mp_reciprocal(factor, slope, mpc_realref(r->term));
    for (int i = 0; i < n; i++) {
        mpc_set(r->q + i, inverse + i * n + largest % n, MPC_RNDNN);
        mpc_mul(r->p + i, inverse + largest / n * n + i, factor, MPC_RNDNN);
    }
    normalise(r, form->peaks);
    r->wave = spread(r, r->q);
    r->mirror = complexes(r, r->terms->channel_count);
    for (int k = 0; k < r->terms->channel_count; k++)
        mpc_conj(r->mirror + k, r->wave + k, MPC_RNDNN);
    return true;
}

/* The channels of Delta(lambda)^-1 forcing, for the pencil's mode; NULL if lambda is a root. */
static mpc_ptr respond(const Reduction *r, mpc_srcptr lambda, mpc_srcptr forcing) {
    mpc_ptr response = complexes(r, r->size);
    if (!mp_pencil_invert(&r->pencil, lambda))
        return NULL;
    mp_pencil_slope(&r->pencil, lambda, response, NULL);
    if (mp_complex_magnitude(response) + mp_magnitude(mpc_imagref(r->lambda)) > r->right_bits / 2)
        return NULL;
    for (int i = 0; i < r->size; i++)
        dot(r, r->pencil.inverse + i * r->size, forcing, response + i);
    return spread(r, response);
}

/* The square of mode n > 0 is 1 + cos 2n, and its mean with cos 2n is 1/2. So
   2 c1 = p (3/2 C(q, q, conj q) + G_0 + G_2n / 2), where G_m = B(conj q, h20) + 2 B(q, h11),
   h20 = Delta_m(2 i omega)^-1 B(q, q) and h11 = Delta_m(0)^-1 B(q, conj q). For mode 0,
   2 c1 = p (C(q, q, conj q) + G_0). */
static FormOutcome sum_terms(const Reduction *r, NormalForm *form) {
    const MpEvaluator cubic = mp_evaluator_new(r->arena, r->terms->cubic, r->precise->bits);
    add_projection(r, r->mode == 0 ? 2 : 3, apply(r, &cubic, r->wave, r->wave), form);
    mpc_srcptr square = apply(r, &r->quadratic, r->wave, r->wave);
    mpc_srcptr mean = apply(r, &r->quadratic, r->wave, r->mirror);
    mpc_ptr twice = complexes(r, 2), rest = twice + 1;
    mpc_mul_2ui(twice, r->lambda, 1, MPC_RNDNN);
    mpc_set_fr(rest, mpc_realref(twice), MPC_RNDNN);
    for (int part = 0; part < (r->mode == 0 ? 1 : 2); part++) {
        choose_mode(r, 2 * r->mode * part);
        mpc_srcptr h11 = respond(r, rest, mean), h20 = respond(r, twice, square);
        if (!h11 || !h20)
            return h11 ? FORM_SECOND_HARMONIC : FORM_ZERO_ROOT;
        add_projection(r, 2 - part, apply(r, &r->quadratic, r->mirror, h20), form);
        add_projection(r, 4 - 2 * part, apply(r, &r->quadratic, r->wave, h11), form);
    }
    return mpfr_number_p(mpc_realref(form->c1)) ? FORM_FOUND : FORM_NOT_SMOOTH;
}

static bool is_on_kink(const Reduction *r) {
    const Program *kinks = r->terms->kinks;
    if (!kinks)
        return false;
    mpfr_ptr gaps = mp_reals(r->arena, kinks->output_count, r->precise->bits);
    precise_evaluate(r->precise, kinks, gaps);
    for (int k = 0; k < kinks->output_count; k++)
        if (mp_magnitude(gaps + k) < -3 * r->right_bits / 4)
            return true;
    return false;
}

NormalForm normal_form_at(Arena *arena, const NonlinearTerms *terms, Precise *precise, int mode,
                          mpfr_srcptr omega, long right_bits) {
    const System *system = terms->face->system;
    const mpfr_prec_t bits = precise->bits;
    const int n = system->shape.size;
    mpc_ptr numbers = mp_complexes(arena, 2 * n + 4, bits);
    NormalForm form = {FORM_NOT_SMOOTH, numbers, 0, numbers + 1, mp_reals(arena, n, bits)};
    Reduction r = {.arena = arena,
                   .terms = terms,
                   .precise = precise,
                   .right_bits = right_bits,
                   .pencil = mp_pencil_new(arena, system->shape, mode, bits),
                   .quadratic = mp_evaluator_new(arena, terms->quadratic, bits),
                   .inputs = mp_reals(arena, system->input_count + 4 * terms->channel_count, bits),
                   .outputs = mp_reals(arena, 2 * n, bits),
                   .lambda = numbers + 2,
                   .term = numbers + 3,
                   .p = numbers + 4,
                   .q = numbers + 4 + n,
                   .mode = mode,
                   .size = n};
    for (int i = 0; i < system->input_count; i++)
        mpfr_set(r.inputs + i, precise->point + i, MPFR_RNDN);
    mpfr_set(mpc_imagref(r.lambda), omega, MPFR_RNDN);
    if (precise_pencil(precise, &r.pencil, true) && !is_on_kink(&r))
        form.outcome = find_eigenvectors(&r, &form) ? sum_terms(&r, &form) : FORM_MULTIPLE;
    return form;
}

double normal_form_l1(const NonlinearTerms *terms, const double *point, int mode, double omega) {
    Arena *scratch = arena_open(terms->face->system->arena);
    mpfr_ptr frequency = mp_reals(scratch, 1, DOUBLE_POINT_BITS);
    mpfr_set_d(frequency, omega, MPFR_RNDN);
    Precise *precise = precise_new(scratch, terms->face, point, DOUBLE_POINT_BITS);
    const NormalForm form =
        normal_form_at(scratch, terms, precise, mode, frequency, DOUBLE_POINT_RIGHT_BITS);
    const double l1 = form.outcome == FORM_FOUND ? mp_double(mpc_realref(form.c1)) / omega : NAN;
    arena_close(scratch);
    return fabs(l1) * omega < DOUBLE_POINT_NOISE * form.size ? 0 : l1;
}
