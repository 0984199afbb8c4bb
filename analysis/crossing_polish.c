#include "analysis/crossing_polish.h"

#include "analysis/arc_ends.h"

typedef struct {
    Precise *precise;
    MpPencil pencil;
    mpc_ptr lambda, slope, drift;
    mpfr_ptr step, turn, spare; /* in the held input and in omega */
} Iterate;

/* Newton's method for F^(1/m) = 0 is  i slope d_omega + drift d_held = -m. */
static void find_step(const Iterate *x, int multiplicity, bool is_hopf) {
    mpfr_srcptr a = mpc_realref(x->slope), b = mpc_imagref(x->slope);
    mpfr_srcptr c = mpc_realref(x->drift), d = mpc_imagref(x->drift);
    if (!is_hopf) {
        mpfr_si_div(x->step, -multiplicity, c, MPFR_RNDN);
        return;
    }
    mpfr_fmma(x->spare, a, c, b, d, MPFR_RNDN);
    mpfr_si_div(x->spare, multiplicity, x->spare, MPFR_RNDN);
    mpfr_mul(x->turn, x->spare, d, MPFR_RNDN);
    mpfr_mul(x->step, x->spare, a, MPFR_RNDN);
    mpfr_neg(x->step, x->step, MPFR_RNDN);
}

/* Stops after a step below 2^-last_step of the scale. At a degenerate crossing it converges only
   linearly, hence the many iterations. */
static bool converge(Iterate *x, Crossing crossing, long last_step) {
    Precise *precise = x->precise;
    const bool is_hopf = crossing.omega > 0;
    const double scale = precise_scale(precise, precise->held);
    const double start = mp_double(precise->point + precise->held);
    mpfr_ptr omega = mpc_imagref(x->lambda);
    for (long iteration = 0; iteration < 2 * last_step; iteration++) {
        if (!precise_pencil(precise, &x->pencil, true))
            return false;
        if (!mp_pencil_invert(&x->pencil, x->lambda))
            return true;
        if (is_hopf)
            mp_pencil_slope(&x->pencil, x->lambda, x->slope, NULL);
        mp_pencil_drift(&x->pencil, x->lambda, x->drift);
        find_step(x, crossing.multiplicity ? crossing.multiplicity : 1, is_hopf);
        const bool last = mp_magnitude(x->step) < ilogb(scale) - last_step &&
                          mp_magnitude(x->turn) < mp_magnitude(omega) - (is_hopf ? last_step : -1);
        mpfr_add(omega, omega, x->turn, MPFR_RNDN);
        mpfr_add(x->spare, x->step, precise->point + precise->held, MPFR_RNDN);
        if (!(fabs(mp_double(x->spare) - start) < 1e-3 * scale) ||
            !(fabs(mp_double(omega) - crossing.omega) <= 1e-2 * crossing.omega) ||
            !precise_move(precise, x->spare))
            return false;
        if (last)
            return true;
    }
    return false;
}

/* A real root may be 0 together with a spurious one, or where another branch crosses. */
static bool polish_crossing(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                            mpfr_ptr results) {
    CrossingPolish *polish = (CrossingPolish *)computation;
    const Crossing crossing = polish->entry.crossing;
    const System *system = polish->system;
    const PencilShape shape = system->shape;
    const int count = system->variable_count + 3, form_count = computation->count - count;
    const bool delicate = crossing.omega == 0 || crossing.multiplicity != 1 ||
                          crossing_is_graze(crossing) ||
                          (form_count > 0 && shape.spurious_count > 0);
    const mpfr_prec_t working = delicate ? 2 * bits : bits;
    mpc_ptr complexes = mp_complexes(scratch, 3, working);
    mpfr_ptr reals = mp_reals(scratch, 3, working);
    Iterate x = {arc_start_precise(scratch, &polish->start, working),
                 mp_pencil_new(scratch, shape, polish->entry.mode, working),
                 complexes,
                 complexes + 1,
                 complexes + 2,
                 reals,
                 reals + 1,
                 reals + 2};
    mpfr_ptr omega = mpc_imagref(x.lambda);
    mpfr_set_d(omega, crossing.omega, MPFR_RNDN);
    /* Beside 0, so that a root that stays there does not pass for the answer. */
    if (crossing.omega == 0)
        mpfr_set_si_2exp(mpc_realref(x.lambda), 1, -bits, MPFR_RNDN);
    if (!x.precise ||
        !converge(&x, crossing, crossing_is_graze(crossing) ? 3 * bits / 4 : bits / 2))
        return false;
    arc_copy_results(x.precise, results, count - 2);
    mpfr_set(results + count - 2, omega, MPFR_RNDN);
    if (crossing.omega > 0) {
        mpfr_const_pi(x.spare, MPFR_RNDN);
        mpfr_mul_2ui(x.spare, x.spare, 1, MPFR_RNDN);
        mpfr_div(results + count - 1, x.spare, omega, MPFR_RNDN);
    }
    if (form_count > 0) {
        const NormalForm form =
            normal_form_at(scratch, polish->terms, x.precise, polish->entry.mode, omega, bits);
        normal_form_numbers(scratch, &form, form_count, omega, results + count);
        polish->outcome = form.outcome;
    }
    return true;
}

CrossingPolish crossing_polish_new(const Arc *arc, Entry entry, double at, Wanted wanted) {
    Face *face = arc->track->face;
    static const FaceProgram NEEDED[] = {FACE_EQUATIONS, FACE_JACOBIAN, FACE_PENCIL_RATES};
    for (int k = 0; k < LENGTH(NEEDED); k++)
        face_evaluator(face, NEEDED[k]);
    at = greater(0, lesser(at, arc_length(arc)));
    return (CrossingPolish){.computation = {polish_crossing, face->system->variable_count + 3},
                            .system = face->system,
                            .entry = entry,
                            .at = at,
                            .start = arc_start(arc, at),
                            .terms = wanted >= WANT_L1 ? nonlinear_terms_new(face) : NULL,
                            .detailed = wanted == WANT_NORMAL_FORM};
}

static bool confirm(Arena *arena, CrossingPolish *polish, int digits, int form_count) {
    polish->computation.count = polish->system->variable_count + 3 + form_count;
    return digits_confirm(arena, &polish->computation, digits, polish->cells);
}

/* The law of the cycle divides by two numbers, which are first known not to be 0. */
static bool confirm_with_form(Arena *arena, CrossingPolish *polish, int digits) {
    const int n = polish->system->variable_count;
    const Cell *form = polish->cells + n + 3;
    if (polish->entry.crossing.multiplicity != 1) {
        polish->outcome = FORM_MULTIPLE;
        return false;
    }
    if (!confirm(arena, polish, digits, polish->detailed ? FORM_MU2 : 1)) {
        polish->outcome = FORM_UNSETTLED;
        return false;
    }
    polish->law_unconfirmed = form[FORM_C1_RE].value != 0 && form[FORM_SPEED_RE].value != 0 &&
                              !confirm(arena, polish, digits, FORM_AMPLITUDES + n);
    return true;
}

void crossing_polish_confirm(Arena *arena, CrossingPolish *polish, int digits) {
    polish->cells = bifurcation_cells_new(arena, polish->system);
    polish->confirmed = (polish->terms && confirm_with_form(arena, polish, digits)) ||
                        confirm(arena, polish, digits, 0);
}
