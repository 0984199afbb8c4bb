#include "analysis/galerkin_crossing.h"

#include "analysis/galerkin_path.h"
#include "analysis/normal_form_coupled.h"
#include "core/dense.h"

enum { MOST_ITERATIONS = 12 };

/* In s, and as a share of omega: how far the crossing may lie from where it was found. */
static const double FARTHEST = 0.2;

/* Relative, of a point on an arc; and of a kernel's rate, which comes from differences. */
static const double POINT_ERROR = 4e-15, RATE_ERROR = 1e-9;

/* In s. */
static const double NUDGE = 1e-13;

typedef struct {
    Refinement refinement; /* the parameter, the variables, omega, the period, the form */
    const Arc *arc;
    ModeFamily family;
    Crossing found;
    const NonlinearTerms *terms; /* NULL unless the normal form is wanted */
    /* From the last level: */
    Estimate s, omega;
    double complex speed; /* d lambda / ds */
    int mode;
    FormOutcome outcome;
    bool nudged; /* off an exact hit, to which the next step leads back */
} Approach;

/* Newton's method for F^(1/m) = 0, as in higher precision; F's uncertainty gives the errors. */
static bool take_step(Approach *x, const Pencil *pencil, const double *rates, bool *last) {
    const double complex lambda = I * x->omega.value;
    Determinant f;
    if (!pencil_evaluate(pencil, lambda, &f)) {
        x->s.value += NUDGE;
        x->nudged = true;
        return true;
    }
    const double complex drift = pencil_drift(pencil, lambda, rates);
    const bool is_hopf = x->found.omega > 0;
    const double share =
        greater(1, x->found.multiplicity) / (is_hopf ? creal(f.slope * conj(drift)) : creal(drift));
    const double step = is_hopf ? -share * creal(f.slope) : -share;
    const double turn = is_hopf ? share * cimag(drift) : 0;
    const double noise = fabs(share) * f.uncertainty;
    x->s.error = noise * (is_hopf ? modulus(f.slope) : 1) + DBL_EPSILON * x->s.value;
    x->omega.error = is_hopf ? noise * modulus(drift) + DBL_EPSILON * x->omega.value : 0;
    x->speed = -drift / f.slope;
    x->omega.error += is_hopf ? modulus(x->speed) * DBL_EPSILON * x->s.value : 0;
    *last = x->nudged || (fabs(step) <= x->s.error && fabs(turn) <= x->omega.error);
    x->nudged = false;
    x->s.value += step;
    x->omega.value += turn;
    return fabs(x->s.value - x->found.at) < FARTHEST &&
           fabs(x->omega.value - x->found.omega) <= FARTHEST * x->found.omega;
}

static bool converge(Approach *x, GalerkinPath *path) {
    PencilPath *line = &path->base.path;
    double *entries = path->base.outputs, *rates = entries + pencil_length(line->shape);
    const Pencil pencil = {line->shape, entries, path->base.errors,
                           (double)x->family.first * x->family.first, path->base.work};
    bool last = false;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !last; iteration++) {
        double fraction;
        const int segment = curve_segment_of(&x->arc->curve, x->s.value, &fraction);
        if (!line->sample(line, segment, fraction, entries, rates, path->base.errors) ||
            !take_step(x, &pencil, rates, &last))
            return false;
    }
    x->mode = projection_dominant_mode(x->arc->track->face->system, &path->now, &pencil);
    return last;
}

static void add_form(Approach *x, Arena *scratch, int level, const double *point, double rate,
                     Estimate *numbers) {
    const System *system = x->arc->track->face->system;
    const double complex speed = x->speed / rate;
    const double drift = (system->coupling->varies ? RATE_ERROR : 1e-13) * modulus(speed);
    const CoupledForm form =
        coupled_form_at(scratch, x->terms, level, point, x->mode, x->omega.value);
    x->outcome = form.outcome;
    coupled_form_numbers(scratch, &form, x->omega.value, speed, drift,
                         x->refinement.count - system->variable_count - 3, numbers);
}

static bool run_level(Refinement *refinement, Arena *scratch, int level, Estimate *results) {
    Approach *x = (Approach *)refinement;
    const System *system = x->arc->track->face->system;
    const int n = system->variable_count;
    KernelPieces kernels;
    if (!galerkin_kernels_near(scratch, system, level, arc_parameter(x->arc, x->s.value), &kernels))
        return false;
    GalerkinPath path = galerkin_path_new(scratch, x->arc, kernels, x->family);
    double point[MOST_INPUTS], rates[MOST_INPUTS];
    if (!converge(x, &path) || !arc_point(x->arc, x->s.value, point, rates))
        return false;
    for (int i = 0; i <= n; i++)
        results[(i + 1) % (n + 1)] =
            (Estimate){point[i], fabs(rates[i]) * x->s.error + POINT_ERROR * fabs(point[i])};
    const double period = x->omega.value > 0 ? 2 * M_PI / x->omega.value : NAN;
    results[n + 1] = x->omega;
    results[n + 2] = (Estimate){period, period * x->omega.error / x->omega.value};
    if (refinement->count > n + 3)
        add_form(x, scratch, level, point, rates[n], results + n + 3);
    return true;
}

static void fill_cells(const Query *query, Approach *x, const Estimate *results, Cell *cells) {
    const int first = query->system->variable_count + 3;
    int count = x->refinement.count;
    if (count > first && x->outcome == FORM_FOUND && !estimate_is_known(results[first + FORM_L1]))
        x->outcome = FORM_NEAR_ZERO;
    if (x->outcome != FORM_FOUND)
        count = first;
    for (int k = 0; k < count; k++)
        cells[k] = estimate_cell(query, results[k]);
    normal_form_explain(query->system, x->outcome, cells[0].value, x->mode);
}

static int count_form_numbers(const System *system, Crossing crossing, Wanted wanted) {
    if (wanted < WANT_L1 || crossing.multiplicity != 1)
        return 0;
    return wanted == WANT_L1 ? 1 : FORM_AMPLITUDES + system->variable_count;
}

void galerkin_add_crossing(const Query *query, const Arc *arc, const GalerkinPlan *plan,
                           Entry entry, Wanted wanted, BifurcationList *list) {
    const System *system = query->system;
    const Crossing crossing = entry.crossing;
    const int n = system->variable_count, form_count = count_form_numbers(system, crossing, wanted);
    Approach x = {.refinement = {run_level, n + 3 + form_count},
                  .arc = arc,
                  .family = {entry.mode, plan->stride},
                  .found = crossing,
                  .terms = form_count ? nonlinear_terms_coupled(arc->track->face) : NULL,
                  .s = {crossing.at, 0},
                  .omega = {crossing.omega, 0},
                  .mode = entry.mode,
                  .outcome = wanted >= WANT_L1 && !form_count ? FORM_MULTIPLE : FORM_FOUND};
    const int direction = entry_direction(entry);
    Estimate *results = NEW(system->arena, Estimate, x.refinement.count);
    Cell *cells = bifurcation_cells_new(system->arena, system);
    if (crossing_is_graze(crossing)) {
        context_undecided(system->context,
                          "near %s = %.7g a root of the coupled modes touches the imaginary axis, "
                          "and may or may not cross it",
                          system->ranges->name, arc_parameter(arc, crossing.at));
        return;
    }
    if (galerkin_refine(query, plan, &x.refinement, results) &&
        (crossing.multiplicity == 0 || creal(x.speed) * direction > 0)) {
        fill_cells(query, &x, results, cells);
    } else {
        x.s.value = crossing.at;
        galerkin_unsettled(query,
                           text_format(system->arena, "the crossing near %s = %.5g",
                                       system->ranges->name, arc_parameter(arc, crossing.at)));
        double point[MOST_INPUTS];
        arc_point(arc, crossing.at, point, NULL);
        for (int i = 0; i <= n; i++)
            cells[(i + 1) % (n + 1)] = cell_double(point[i], UNSETTLED_DIGITS);
        cells[n + 1] = cell_double(crossing.omega, UNSETTLED_DIGITS);
        cells[n + 2] = cell_double(2 * M_PI / crossing.omega, UNSETTLED_DIGITS);
    }
    entry.mode = x.mode;
    bifurcation_append(system, entry, x.s.value, cells, list);
}
