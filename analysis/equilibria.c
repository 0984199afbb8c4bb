#include "analysis/equilibria.h"

#include "analysis/candidates.h"

#include <stdlib.h>

enum {
    DECIDING_BITS = 256, /* at which a candidate is accepted, and placed against the bounds */
    SAME_BITS = 200,
    SLOW_FACTOR = 4,
};

static const long MOST_WORK = 400000;

typedef struct {
    FaceVisitor visitor;
    System *system;
    Arena *scratch, *of_face;
    bool interior_only;
    long work;
    EquilibriumList list;
    mpfr_ptr *solutions; /* the point of each equilibrium */
} Collector;

Precise *equilibrium_precise(Arena *arena, const Equilibrium *equilibrium, mpfr_prec_t bits) {
    const bool slow = equilibrium->degenerate;
    Precise *precise =
        precise_new(arena, equilibrium->face, equilibrium->start, slow ? SLOW_FACTOR * bits : bits);
    return (slow ? precise_solve_slowly(precise) : precise_solve(precise)) ? precise : NULL;
}

/* The sign of input - value, or 0 where they agree to SAME_BITS. */
static int compare_input(const Precise *precise, int input, mpfr_srcptr value) {
    mpfr_ptr gap = mp_reals(precise->arena, 1, SAME_BITS);
    mpfr_sub(gap, precise->point + input, value, MPFR_RNDN);
    if (mp_magnitude(gap) < ilogb(precise_scale(precise, input)) - SAME_BITS)
        return 0;
    return mpfr_signbit(gap) ? -1 : 1;
}

static int compare_with_bound(const Precise *precise, int variable, Node bound, int absent) {
    mpfr_ptr value = mp_reals(precise->arena, 1, precise->bits);
    if (bound == NODE_NONE ||
        (bound != NODE_ZERO &&
         !precise_evaluate(precise, face_compile(precise->face, &bound, 1), value)))
        return absent;
    return compare_input(precise, variable, value);
}

/* False if it lies outside the bounds, or belongs to another face. */
static bool place_in_bounds(const Precise *precise, Equilibrium *equilibrium) {
    const System *system = precise->face->system;
    for (int i = 0; i < system->variable_count; i++) {
        const Variable *variable = &system->model->variables[i];
        const int above = compare_with_bound(precise, i, variable->low, 1);
        const int below = -compare_with_bound(precise, i, variable->high, -1);
        const bool faded = (precise->face->positive & variable_bit(i)) &&
                           equilibrium->point[i] < 1e-3 * system->domain[i].low;
        if (above < 0 || below < 0 || faded)
            return false;
        equilibrium->on_boundary = equilibrium->on_boundary || above == 0 || below == 0;
    }
    return true;
}

static bool is_known(const Collector *collector, const Precise *precise) {
    for (int k = 0; k < collector->list.count; k++) {
        /* A variable that its face keeps positive is not 0. */
        const Face *other = collector->list.equilibria[k].face;
        bool same = !(other->zero & precise->face->positive);
        for (int i = 0; same && i < collector->system->variable_count; i++)
            same = compare_input(precise, i, collector->solutions[k] + i) == 0;
        if (same)
            return true;
    }
    return false;
}

/* Setting a variable to 0 on the tape turns 0 * (0/0) into 0; the equations as written decide. */
static bool is_defined(System *system, const Precise *precise) {
    Face *whole = face_get(system, 0, 0);
    mpfr_ptr values = mp_reals(precise->arena, whole->equation_count, precise->bits);
    return precise_evaluate(precise, face_evaluator(whole, FACE_EQUATIONS)->program, values);
}

/* Whether Newton's method from this start reaches an equilibrium, new or not. */
static bool try_start(Collector *collector, const double *start, bool degenerate) {
    System *system = collector->system;
    Equilibrium equilibrium = {.face = face_of_point(system, start),
                               .point = COPY(system->arena, double, start, system->input_count),
                               .start = COPY(system->arena, double, start, system->input_count),
                               .degenerate = degenerate};
    Precise *precise = equilibrium_precise(collector->of_face, &equilibrium, DECIDING_BITS);
    if (!precise)
        return false;
    for (int i = 0; i < system->variable_count; i++)
        equilibrium.point[i] = mp_double(precise->point + i);
    if (!place_in_bounds(precise, &equilibrium) || is_known(collector, precise) ||
        (collector->interior_only && equilibrium.on_boundary))
        return true;
    if (equilibrium.face->zero && !is_defined(system, precise)) {
        collector->list.undefined = equilibrium.point;
        return true;
    }
    int count = collector->list.count;
    mpfr_ptr solution = mp_reals(collector->scratch, system->variable_count, precise->bits);
    for (int i = 0; i < system->variable_count; i++)
        mpfr_set(solution + i, precise->point + i, MPFR_RNDN);
    *APPEND(collector->scratch, collector->solutions, count) = solution;
    *APPEND(system->arena, collector->list.equilibria, collector->list.count) = equilibrium;
    return true;
}

/* A variable that may change sign is tried at exactly 0 first. Doubles see a multiple equilibrium,
   two close ones and a near miss alike; Newton's method from outside tells them apart. */
static void try_candidate(Collector *collector, const Face *face, Candidate candidate) {
    const System *system = collector->system;
    double centre[MOST_INPUTS], start[MOST_INPUTS];
    bool holds_zero = false, fading = false;
    narrow_centre(system, candidate.box, centre);
    narrow_centre(system, candidate.box, start);
    for (int j = 0; j < face->unknown_count; j++) {
        const Interval x = candidate.box[face->columns[j]];
        const bool near_zero = interval_mignitude(x) <= 0.1 * interval_width(x);
        fading = fading || (near_zero && system->charts[face->columns[j]].logarithmic);
        if (near_zero && !system->charts[face->columns[j]].logarithmic) {
            start[face->columns[j]] = 0;
            holds_zero = true;
        }
    }
    bool reached = holds_zero && try_start(collector, start, !candidate.regular);
    if (!reached && candidate.regular)
        try_start(collector, centre, false);
    for (int side = -1; !candidate.regular && side <= 1; side++) {
        for (int j = 0; j < face->unknown_count; j++) {
            const int i = face->columns[j];
            start[i] = centre[i] + (fading ? 0 : (side + 0.013) * interval_width(candidate.box[i]));
        }
        reached = ((!fading || side == 0) && try_start(collector, start, true)) || reached;
    }
    if (!reached && !candidate.regular && !fading)
        collector->list.near_miss = COPY(system->arena, double, centre, system->input_count);
}

static bool collect_face(FaceVisitor *visitor, Face *face, const Interval *box) {
    Collector *collector = (Collector *)visitor;
    EquilibriumList *list = &collector->list;
    collector->of_face = arena_open(collector->scratch);
    const CandidateList found = candidates_find(collector->of_face, face, box, &collector->work);
    for (int k = 0; k < found.count; k++)
        try_candidate(collector, face, found.candidates[k]);
    if (found.continuum && !list->continuum_inside) {
        list->continuum =
            COPY(face->system->arena, double, found.continuum, face->system->input_count);
        list->continuum_inside = face->zero == 0;
    }
    list->incomplete = list->incomplete || found.incomplete;
    list->incomplete_inside = list->incomplete_inside || (found.incomplete && !face->zero);
    arena_close(collector->of_face);
    return collector->work > -MOST_WORK / 1000;
}

/* Ratio-dependent terms are 0/0 at the origin, though the rates tend to 0 there. */
static void examine_origin(System *system, const double *parameters, EquilibriumList *list) {
    const int n = system->variable_count;
    const Evaluator *rates = face_evaluator(face_get(system, 0, 0), FACE_EQUATIONS);
    double *origin = NEW(system->arena, double, system->input_count);
    double near[MOST_INPUTS], values[LIMIT_VARIABLES];
    for (int i = 0; i < system->input_count; i++) {
        origin[i] = i < n ? 0 : parameters[i - n];
        near[i] = i < n ? 1e-100 * (1 + 0.37 * i) : origin[i];
        if (i < n && system->domain[i].low > 1e-30)
            return;
    }
    bool vanishes = !evaluator_run(rates, origin, values) && evaluator_run(rates, near, values);
    for (int i = 0; vanishes && i < rates->program->output_count; i++)
        vanishes = fabs(values[i]) < 1e-30;
    if (vanishes)
        list->undefined = origin;
}

static int compare_equilibria(const void *left, const void *right) {
    const Equilibrium *a = left, *b = right;
    const int n = a->face->system->variable_count;
    for (int i = 0; i < 2 * n; i++) {
        const double x = i < n ? a->point[i] : a->start[i - n];
        const double y = i < n ? b->point[i] : b->start[i - n];
        if (x != y)
            return x < y ? -1 : 1;
    }
    return 0;
}

static int compare_interior_first(const void *left, const void *right) {
    const Equilibrium *a = left, *b = right;
    return a->on_boundary != b->on_boundary ? a->on_boundary - b->on_boundary
                                            : compare_equilibria(left, right);
}

static void fix_parameters(const System *system, const double *parameters, Interval *fixed) {
    for (int k = 0; k < system->input_count - system->variable_count; k++)
        fixed[k] = interval_point(parameters[k]);
}

EquilibriumList equilibria_find(System *system, const double *parameters, bool interior_only) {
    Collector collector = {.visitor = {collect_face},
                           .system = system,
                           .scratch = arena_open(system->arena),
                           .interior_only = interior_only,
                           .work = MOST_WORK};
    Interval fixed[2];
    fix_parameters(system, parameters, fixed);
    const bool finished = narrow_visit_faces(system, fixed, interior_only, &collector.visitor);
    arena_close(collector.scratch);
    EquilibriumList list = collector.list;
    list.incomplete = list.incomplete || !finished;
    if (!interior_only)
        examine_origin(system, parameters, &list);
    if (list.count > 0)
        qsort(list.equilibria, (size_t)list.count, sizeof(Equilibrium),
              list.incomplete ? compare_interior_first : compare_equilibria);
    for (int k = 0; k < list.count; k++)
        list.equilibria[k].number = k + 1;
    return list;
}

EquilibriumList equilibria_find_numbered(System *system, const double *parameters,
                                         bool interior_wanted) {
    Interval fixed[2];
    fix_parameters(system, parameters, fixed);
    const bool hopeless = interior_wanted && narrow_has_too_many_faces(system, fixed);
    EquilibriumList list = equilibria_find(system, parameters, hopeless);
    list.incomplete = list.incomplete || hopeless;
    return list;
}

void equilibria_report(const System *system, const EquilibriumList *list, bool interior_only) {
    Context *context = system->context;
    if (list->incomplete && interior_only && !list->incomplete_inside)
        context_note(context, "not all boundary equilibria can be listed, so the interior ones "
                              "are numbered first");
    else if (list->incomplete)
        context_undecided(context, "the search for equilibria reached its work limit, and there "
                                   "may be others; narrower 'bounds' in the model shorten it");
    if (list->continuum && (list->continuum_inside || !interior_only))
        context_undecided(context,
                          "the equilibria are not isolated: a line or surface of them passes "
                          "through %s, and is not listed. If a total is conserved, use it to "
                          "eliminate one variable",
                          system_describe(system, list->continuum));
    if (list->undefined && !interior_only)
        context_note(context,
                     "the equations have no value (0/0 or the like) at %s, so that point is not "
                     "listed as an equilibrium",
                     system_describe(system, list->undefined));
    if (list->near_miss)
        context_note(context,
                     "the equations nearly hold at %s, but in higher precision no equilibrium was "
                     "found there",
                     system_describe(system, list->near_miss));
}
