/* map_event_polish: Newton's method in MPFR. The Jacobian only steers it, so a difference quotient
   over half the bits serves. */
#include "curves/map_events.h"

#include "analysis/normal_form.h"
#include "core/digits.h"
#include "roots/bounds.h"
#include "roots/mp_solve.h"

enum { MOST_ITERATIONS = 30 };

typedef struct {
    Computation computation;
    const MapEvent *event;
    const Locus *locus;
    const double *y;
    double rate; /* a typical size of the roots */
    /* For one run: */
    Precise *precise;
    MpEvaluator equations;
    MpPencil pencils[MOST_CONDITIONS];
    mpfr_ptr values;
    mpc_ptr lambda, slope, bend, spare;
    long bits;
} Polisher;

static bool is_double_zero(const MapEvent *event) {
    return event->condition_count == 2 && event->conditions[1].kind == CONDITION_STEADY;
}

static void place_point(const Polisher *polisher, mpfr_srcptr x) {
    const Locus *locus = polisher->locus;
    for (int i = 0; i < locus->face->system->input_count; i++)
        if (locus->coordinate_of[i] >= 0)
            mpfr_set(polisher->precise->point + i, x + locus->coordinate_of[i], MPFR_RNDN);
}

/* With G = F^(1/m), a simple root has G/G' = 0, and a double one G/G'' = G'/G'' = 0. A real root is
   approached from just off the axis, where Delta can always be inverted. */
static bool read_condition(const Polisher *polisher, int k, mpfr_srcptr x, mpfr_ptr *residual) {
    const MpPencil *pencil = &polisher->pencils[k];
    const int frequency = polisher->locus->frequency_of[k];
    const unsigned long m = (unsigned long)polisher->event->conditions[k].multiplicity;
    const bool twice = is_double_zero(polisher->event);
    mpc_set_d_d(polisher->lambda, 0, polisher->rate, MPC_RNDNN);
    mpc_mul_2si(polisher->lambda, polisher->lambda, -polisher->bits / 2 - 16, MPC_RNDNN);
    if (frequency >= 0)
        mpfr_set(mpc_imagref(polisher->lambda), x + frequency, MPFR_RNDN);
    if (!precise_pencil(polisher->precise, pencil, false))
        return false;
    mpc_set_ui(polisher->spare, 0, MPC_RNDNN);
    if (mp_pencil_invert(pencil, polisher->lambda)) {
        mp_pencil_slope(pencil, polisher->lambda, polisher->slope, twice ? polisher->bend : NULL);
        mpc_div_ui(polisher->slope, polisher->slope, m, MPC_RNDNN);
        if (twice) {
            mpc_div_ui(polisher->bend, polisher->bend, m, MPC_RNDNN);
            mpc_sqr(polisher->spare, polisher->slope, MPC_RNDNN);
            mpc_sub(polisher->bend, polisher->spare, polisher->bend, MPC_RNDNN);
        }
        mp_reciprocal(polisher->spare, twice ? polisher->bend : polisher->slope, polisher->values);
        if (twice && k == 1)
            mpc_mul(polisher->spare, polisher->spare, polisher->slope, MPC_RNDNN);
    }
    mpfr_set((*residual)++, mpc_realref(polisher->spare), MPFR_RNDN);
    if (frequency >= 0)
        mpfr_set((*residual)++, mpc_imagref(polisher->spare), MPFR_RNDN);
    return true;
}

static bool read_lyapunov(const Polisher *polisher, mpfr_srcptr x, mpfr_ptr residual) {
    const MapEvent *event = polisher->event;
    Arena *scratch = arena_open(polisher->precise->arena);
    const NormalForm form = normal_form_at(scratch, nonlinear_terms_new(event->face),
                                           polisher->precise, event->conditions[0].mode,
                                           x + polisher->locus->frequency_of[0], polisher->bits);
    mpfr_set(residual, mpc_realref(form.c1), MPFR_RNDN);
    arena_close(scratch);
    return form.outcome == FORM_FOUND;
}

static bool read_residual(const Polisher *polisher, mpfr_srcptr x, mpfr_ptr residual) {
    place_point(polisher, x);
    if (!mp_evaluator_run(&polisher->equations, polisher->precise->point, polisher->values))
        return false;
    for (int row = 0; row < polisher->locus->row_count; row++)
        mpfr_set(residual++, polisher->values + polisher->locus->rows[row], MPFR_RNDN);
    return read_condition(polisher, 0, x, &residual) &&
           (polisher->event->condition_count == 1 ? read_lyapunov(polisher, x, residual)
                                                  : read_condition(polisher, 1, x, &residual));
}

/* Steps are in units of each chart's slope. Gives log2 of the largest. */
static bool take_step(const Polisher *polisher, Arena *scratch, mpfr_ptr x, long *change) {
    const Locus *locus = polisher->locus;
    const int m = locus->system.equations + MOST_CONDITIONS - locus->condition_count,
              n = locus->system.dimension;
    const long nudge = polisher->bits / 2;
    mpfr_ptr a = mp_reals(scratch, m * n + 2 * m + n + 1, polisher->precise->bits);
    mpfr_ptr residual = a + m * n, moved = residual + m, step = moved + m, kept = step + n;
    long units[LOCUS_DIMENSION];
    bool readable = read_residual(polisher, x, residual);
    for (int j = 0; readable && j < n; j++) {
        const Chart chart = locus->charts[j];
        units[j] = ilogb(chart_slope(chart, chart_value(chart, polisher->y[j])));
        mpfr_set(kept, x + j, MPFR_RNDN);
        mpfr_set_ui_2exp(x + j, 1, units[j] - nudge, MPFR_RNDN);
        mpfr_add(x + j, x + j, kept, MPFR_RNDN);
        readable = read_residual(polisher, x, moved);
        mpfr_set(x + j, kept, MPFR_RNDN);
        for (int i = 0; i < m; i++) {
            mpfr_sub(a + i * n + j, moved + i, residual + i, MPFR_RNDN);
            mpfr_mul_2si(a + i * n + j, a + i * n + j, nudge, MPFR_RNDN);
        }
    }
    if (!readable || mp_solve(scratch, m, n, a, residual, step).rank < n)
        return false;
    *change = -polisher->bits;
    for (int j = 0; j < n; j++) {
        *change = mp_magnitude(step + j) > *change ? mp_magnitude(step + j) : *change;
        mpfr_mul_2si(step + j, step + j, units[j], MPFR_RNDN);
        mpfr_sub(x + j, x + j, step + j, MPFR_RNDN);
    }
    return true;
}

static void prepare_run(Polisher *polisher, Arena *scratch, mpfr_prec_t bits) {
    const MapEvent *event = polisher->event;
    const mpfr_prec_t working =
        event->conditions[0].kind == CONDITION_HOPF && event->condition_count == 2 ? bits + 32
                                                                                   : 3 * bits;
    polisher->bits = bits;
    polisher->precise = precise_new(scratch, event->face, event->point, working);
    polisher->equations =
        mp_evaluator_new(scratch, face_evaluator(event->face, FACE_EQUATIONS)->program, working);
    for (int k = 0; k < MOST_CONDITIONS; k++)
        polisher->pencils[k] =
            mp_pencil_new(scratch, event->face->system->shape, event->conditions[k].mode, working);
    polisher->values = mp_reals(scratch, event->face->equation_count + 1, working);
    polisher->lambda = mp_complexes(scratch, 4, working);
    polisher->slope = polisher->lambda + 1;
    polisher->bend = polisher->lambda + 2;
    polisher->spare = polisher->lambda + 3;
}

/* Where a result stands in a point; -1 for a frequency. */
static int input_of_result(const System *system, int result) {
    return result < EVENT_FIRST_OMEGA      ? system->variable_count + result
           : result < EVENT_FIRST_VARIABLE ? -1
                                           : result - EVENT_FIRST_VARIABLE;
}

static bool compute(Computation *computation, Arena *scratch, mpfr_prec_t bits, mpfr_ptr results) {
    Polisher *polisher = (Polisher *)computation;
    const Locus *locus = polisher->locus;
    prepare_run(polisher, scratch, bits);
    mpfr_ptr x = mp_reals(scratch, locus->system.dimension, polisher->precise->bits);
    for (int j = 0; j < locus->system.dimension; j++)
        mpfr_set_d(x + j, chart_value(locus->charts[j], polisher->y[j]), MPFR_RNDN);
    long change = 0;
    for (int iteration = 0; change > -bits / 2; iteration++)
        if (iteration == MOST_ITERATIONS || !take_step(polisher, scratch, x, &change) ||
            change > -8)
            return false;
    place_point(polisher, x);
    for (int k = 0; k < computation->count; k++) {
        const int input = input_of_result(locus->face->system, k);
        const bool has_condition = input < 0 && k - EVENT_FIRST_OMEGA < locus->condition_count;
        const int frequency = has_condition ? locus->frequency_of[k - EVENT_FIRST_OMEGA] : -1;
        if (input < 0 && frequency < 0)
            mpfr_set_nan(results + k);
        else
            mpfr_set(results + k, input < 0 ? x + frequency : polisher->precise->point + input,
                     MPFR_RNDN);
    }
    return true;
}

static bool polish(const Map *map, const MapEvent *event, int count, Cell *cells) {
    Arena *scratch = arena_open(map->system->arena);
    double y[LOCUS_DIMENSION];
    const Locus *locus =
        locus_new(scratch, event->face, event->conditions, event->condition_count, event->point, y);
    const Pencil pencil = {map->system->shape, locus->entries, NULL, 0, locus->work};
    face_pencil(event->face, event->point, locus->entries, NULL);
    Polisher polisher = {{compute, count}, event, locus, y, .rate = bounds_growth(&pencil)};
    const bool confirmed =
        digits_confirm(map->system->arena, &polisher.computation, map->query.digits, cells);
    arena_close(scratch);
    return confirmed;
}

void map_event_polish(const Map *map, const MapEvent *event, Cell *cells) {
    const System *system = map->system;
    const int count = EVENT_FIRST_VARIABLE + system->variable_count;
    if (polish(map, event, count, cells))
        return;
    double rough[EVENT_FIRST_VARIABLE + LIMIT_VARIABLES];
    for (int k = 0; k < count; k++) {
        const int input = input_of_result(system, k);
        const double omega = input < 0 ? event->conditions[k - EVENT_FIRST_OMEGA].omega : 0;
        rough[k] = input >= 0 ? event->point[input] : omega > 0 ? omega : NAN;
    }
    query_unconfirmed(&map->query,
                      text_format(system->arena, "the %s point near %s", event->name,
                                  system_describe(system, event->point)),
                      rough, count, cells);
}
