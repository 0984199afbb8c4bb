#include "analysis/bifurcations.h"

#include "analysis/arc_ends.h"
#include "analysis/arc_path.h"
#include "analysis/galerkin_crossing.h"
#include "core/digits.h"

#include <stdlib.h>

/* In s: from how far outside a grazing root's two crossings are approached. */
static const double GRAZE_OFFSET = 2e-4;

enum { GRAZE_BITS = 400 };

typedef struct {
    Computation computation; /* the parameter, the variables, omega, the period, the form */
    const Arc *arc;
    Entry entry;
    double start;                /* s */
    const NonlinearTerms *terms; /* NULL unless the normal form is wanted */
    bool detailed;
    FormOutcome outcome;
} Polish;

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

static bool is_graze(Crossing crossing) {
    return crossing.before == crossing.after && crossing.multiplicity > 0;
}

/* A real root may be 0 together with a spurious one, or where another branch crosses. */
static bool polish_crossing(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                            mpfr_ptr results) {
    Polish *polish = (Polish *)computation;
    const Crossing crossing = polish->entry.crossing;
    const System *system = polish->arc->track->face->system;
    const PencilShape shape = system->shape;
    const int count = system->variable_count + 3, form_count = computation->count - count;
    const bool delicate = crossing.omega == 0 || crossing.multiplicity != 1 || is_graze(crossing) ||
                          (form_count > 0 && shape.spurious_count > 0);
    const mpfr_prec_t working = delicate ? 2 * bits : bits;
    mpc_ptr complexes = mp_complexes(scratch, 3, working);
    mpfr_ptr reals = mp_reals(scratch, 3, working);
    Iterate x = {arc_precise(scratch, polish->arc, polish->start, working),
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
    if (!x.precise || !converge(&x, crossing, is_graze(crossing) ? 3 * bits / 4 : bits / 2))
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

static Polish polish_beside(Polish polish, double offset) {
    polish.start = greater(0, lesser(polish.entry.crossing.at + offset, arc_length(polish.arc)));
    return polish;
}

static bool confirm(const Query *query, Polish *polish, int form_count, Cell *cells) {
    polish->computation.count = query->system->variable_count + 3 + form_count;
    return digits_confirm(query->system->arena, &polish->computation, query->digits, cells);
}

/* The law of the cycle divides by two numbers, which are first known not to be 0. */
static bool confirm_with_form(const Query *query, Polish *polish, Cell *cells) {
    const int n = query->system->variable_count;
    const Cell *form = cells + n + 3;
    if (polish->entry.crossing.multiplicity != 1) {
        polish->outcome = FORM_MULTIPLE;
        return false;
    }
    if (!confirm(query, polish, polish->detailed ? FORM_MU2 : 1, cells)) {
        polish->outcome = FORM_UNSETTLED;
        return false;
    }
    if (form[FORM_C1_RE].value != 0 && form[FORM_SPEED_RE].value != 0 &&
        !confirm(query, polish, FORM_AMPLITUDES + n, cells))
        context_undecided(query->system->context,
                          "the law of the cycle born at %s = %.10g could not be confirmed",
                          system_input_name(query->system, n), cells[0].value);
    return true;
}

static void add_bifurcation(const Query *query, Polish polish, int direction, int jump,
                            BifurcationList *list) {
    const System *system = query->system;
    const int n = system->variable_count;
    const Crossing crossing = polish.entry.crossing;
    Cell *cells = NEW(system->arena, Cell, 2 * n + 3 + FORM_AMPLITUDES);
    if (!(polish.terms && confirm_with_form(query, &polish, cells)) &&
        !confirm(query, &polish, 0, cells)) {
        arc_unconfirmed(query, polish.arc, crossing.at, "a crossing", n + 1, cells);
        cells[n + 1] = cell_double(crossing.omega, cells[0].digits);
        cells[n + 2] = cell_double(2 * M_PI / crossing.omega, cells[0].digits);
    }
    if (!interval_contains(system->domain[n], cells[0].value) && jump == 0)
        return;
    normal_form_explain(system, polish.outcome, cells[0].value, polish.entry.mode);
    *APPEND(system->arena, list->bifurcations, list->count) =
        (Bifurcation){.at = polish.start,
                      .mode = polish.entry.mode,
                      .multiplicity = crossing.multiplicity,
                      .direction = direction,
                      .jump = jump,
                      .is_hopf = crossing.omega > 0,
                      .parameter = cells[0],
                      .omega = cells[n + 1],
                      .period = cells[n + 2],
                      .variables = cells + 1,
                      .form = cells + n + 3};
}

/* Newton's method from both sides reaches two crossings if the root does go over and back. */
static bool graze_crosses(const System *system, Polish *sides) {
    Arena *scratch = arena_open(system->arena);
    mpfr_ptr first = mp_reals(scratch, sides->computation.count, GRAZE_BITS);
    mpfr_ptr second = mp_reals(scratch, sides->computation.count, GRAZE_BITS);
    bool crosses = polish_crossing(&sides[0].computation, scratch, GRAZE_BITS, first) &&
                   polish_crossing(&sides[1].computation, scratch, GRAZE_BITS, second);
    mpfr_sub(second, second, first, MPFR_RNDN);
    crosses = crosses &&
              mp_magnitude(second) >
                  ilogb(interval_width(system->domain[system->variable_count])) - GRAZE_BITS / 2;
    arena_close(scratch);
    return crosses;
}

/* There the equilibrium has lost digits, and roots near 0 only seem to touch the axis. */
static bool is_at_pitchfork(const Arc *arc, double s) {
    return (s < 1 && arc_tip_blur(arc, 0) > 1e-10) ||
           (s > arc_length(arc) - 1 && arc_tip_blur(arc, 1) > 1e-10);
}

/* Rounding may show one graze as several. */
static bool repeats_graze(const Ledger *ledger, int k) {
    const Entry own = ledger->entries[k];
    for (k--; k >= 0 && own.crossing.at - ledger->entries[k].crossing.at < 0.5 * GRAZE_OFFSET;
         k--) {
        const Entry other = ledger->entries[k];
        if (other.mode == own.mode && is_graze(other.crossing) &&
            fabs(other.crossing.omega - own.crossing.omega) <= 1e-4 * own.crossing.omega)
            return true;
    }
    return false;
}

static void add_graze(const Query *query, Polish polish, BifurcationList *list) {
    const System *system = query->system;
    const Entry entry = polish.entry;
    Polish sides[] = {polish_beside(polish, -GRAZE_OFFSET), polish_beside(polish, GRAZE_OFFSET)};
    const int back = entry.crossing.after;
    const int roots = entry.crossing.multiplicity * (entry.crossing.omega > 0 ? 2 : 1);
    if (graze_crosses(system, sides)) {
        add_bifurcation(query, sides[0], -back, -back * roots, list);
        add_bifurcation(query, sides[1], back, back * roots, list);
        return;
    }
    if (!is_at_pitchfork(polish.arc, entry.crossing.at))
        context_note(
            system->context,
            "at %s = %.7g a root of mode %d touches the imaginary axis, or all but does, at "
            "omega = %.7g, and does not cross it",
            system_input_name(system, system->variable_count),
            arc_parameter(polish.arc, entry.crossing.at), entry.mode, entry.crossing.omega);
}

static int compare_bifurcations(const void *left, const void *right) {
    const Bifurcation *a = left, *b = right;
    if (a->parameter.value != b->parameter.value)
        return a->parameter.value < b->parameter.value ? -1 : 1;
    return a->mode != b->mode ? a->mode - b->mode : (a->at > b->at) - (a->at < b->at);
}

BifurcationList bifurcations_locate(const Query *query, const Arc *arc, const Ledger *ledger,
                                    Wanted wanted) {
    BifurcationList list = {0};
    Polish polish = {.computation = {polish_crossing, query->system->variable_count + 3},
                     .arc = arc,
                     .detailed = wanted == WANT_NORMAL_FORM};
    if (wanted >= WANT_L1 && ledger->count > 0)
        polish.terms = nonlinear_terms_new(arc->track->face);
    for (int k = 0; k < ledger->count; k++) {
        const Entry entry = polish.entry = ledger->entries[k];
        const Crossing crossing = entry.crossing;

        if (!(wanted & (crossing.omega > 0 ? WANT_HOPF : WANT_STEADY)) ||
            (crossing.omega > 0 && crossing.multiplicity == 0) ||
            (is_graze(crossing) && repeats_graze(ledger, k)))
            continue;
        if (ledger->plan && entry.mode > 0)
            galerkin_add_crossing(query, arc, ledger->plan, entry, wanted, &list);
        else if (is_graze(crossing))
            add_graze(query, polish, &list);
        else
            add_bifurcation(query, polish_beside(polish, 0), entry_direction(entry), entry.jump,
                            &list);
    }
    if (list.count > 0)
        qsort(list.bifurcations, (size_t)list.count, sizeof(Bifurcation), compare_bifurcations);
    return list;
}
