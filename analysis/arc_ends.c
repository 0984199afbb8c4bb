#include "analysis/arc_ends.h"

#include "core/digits.h"
#include "roots/mp_solve.h"

#include <stdlib.h>

void arc_copy_results(const Precise *precise, mpfr_ptr results, int count) {
    for (int k = 0; k < count; k++)
        precise_result(precise, k == 0 ? precise->face->system->variable_count : k - 1,
                       results + k);
}

void arc_unconfirmed(const Query *query, const Arc *arc, double s, const char *what, int count,
                     Cell *cells) {
    const System *system = query->system;
    double values[MOST_INPUTS + 1];
    arc_point(arc, s, values + 1, NULL);
    values[0] = values[1 + system->variable_count];
    query_unconfirmed(
        query, text_format(system->arena, "%s near %s", what, system_describe(system, values + 1)),
        values, count, cells);
}

typedef struct {
    Computation computation;
    const Tape *tape;
    Node node;
} Constant;

static bool compute_constant(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                             mpfr_ptr results) {
    (void)scratch, (void)bits;
    const Constant *constant = (const Constant *)computation;
    tape_value_mp(constant->tape, constant->node, results);
    return true;
}

Cell constant_cell(const Query *query, Node node) {
    Constant constant = {{compute_constant, 1}, query->system->tape, node};
    Cell cell = {.kind = CELL_EMPTY};
    digits_confirm(query->system->arena, &constant.computation, query->digits, &cell);
    return cell;
}

typedef struct {
    Computation computation;
    const Arc *arc;
    double s;
    ArcFunction *function;
} ArcPlace;

typedef struct {
    MpFunction along;
    Precise *precise;
    ArcFunction *function;
} Slider;

static bool read_along(MpFunction *along, mpfr_srcptr at, mpfr_ptr value) {
    const Slider *slider = (const Slider *)along;
    return precise_move(slider->precise, at) &&
           slider->function->read(slider->function, slider->precise, value);
}

/* Twice the precision, since the zero may be a point at which another branch crosses. */
static bool compute_zero(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                         mpfr_ptr results) {
    const ArcPlace *place = (const ArcPlace *)computation;
    Slider slider = {
        {read_along}, arc_precise(scratch, place->arc, place->s, 2 * bits), place->function};
    if (!slider.precise)
        return false;
    const int held = slider.precise->held;
    const double scale = precise_scale(slider.precise, held);
    const double start = mp_double(slider.precise->point + held);
    mpfr_ptr at = mp_reals(scratch, 1, 2 * bits);
    mpfr_set(at, slider.precise->point + held, MPFR_RNDN);
    if (!mp_secant(scratch, &slider.along, at, 1e-15 * scale, scale, 2 * bits / 3) ||
        fabs(mp_double(at) - start) > 1e-3 * scale)
        return false;
    arc_copy_results(slider.precise, results, computation->count);
    return true;
}

static int cell_count(const Query *query, bool with_variables) {
    return with_variables ? 1 + query->system->variable_count : 1;
}

void arc_zero_cells(const Query *query, const Arc *arc, double s, ArcFunction *function,
                    const char *what, bool with_variables, Cell *cells) {
    ArcPlace place = {{compute_zero, cell_count(query, with_variables)}, arc, s, function};
    if (!digits_confirm(query->system->arena, &place.computation, query->digits, cells))
        arc_unconfirmed(query, arc, s, what, place.computation.count, cells);
}

/* Each variable that fades or grows does so like a power of the held one. Moving that one on by a
   factor 2^bits brings the parameter as near its limit. */
static bool compute_limit(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                          mpfr_ptr results) {
    const ArcPlace *place = (const ArcPlace *)computation;
    Precise *precise = arc_precise(scratch, place->arc, place->s, 3 * bits);
    const int n = place->arc->track->face->system->variable_count;
    double point[MOST_INPUTS], rates[MOST_INPUTS];
    if (!precise || precise->held == n || !arc_point(place->arc, place->s, point, rates))
        return false;
    const double pace =
        (place->s == 0 ? -1 : 1) * fabs(rates[precise->held] / point[precise->held]);
    long shifts[LIMIT_VARIABLES] = {0};
    for (int i = 0; i < n; i++) {
        const double twelfths = point[i] == 0 ? 0 : rint(12 * rates[i] / point[i] / pace);
        shifts[i] = (long)twelfths * (bits / 12);
        mpfr_mul_2si(precise->point + i, precise->point + i, shifts[i], MPFR_RNDN);
    }
    if (!precise_solve(precise))
        return false;
    arc_copy_results(precise, results, computation->count);
    for (int k = 1; k < computation->count; k++)
        if (shifts[k - 1] != 0)
            mpfr_set_d(results + k, shifts[k - 1] < 0 ? 0 : NAN, MPFR_RNDN);
    return true;
}

static bool read_parameter_rate(ArcFunction *function, Precise *precise, mpfr_ptr value) {
    (void)function;
    mpfr_set(value, precise->tangent + precise->face->system->variable_count, MPFR_RNDN);
    return true;
}

typedef struct {
    ArcFunction function;
    const Program *program;
} Edge;

static bool read_edge(ArcFunction *function, Precise *precise, mpfr_ptr value) {
    mpfr_ptr outputs = mp_reals(precise->arena, 2, precise->bits);
    const bool finite = precise_evaluate(precise, ((const Edge *)function)->program, outputs);
    mpfr_set(value, outputs, MPFR_RNDN);
    return finite;
}

static void range_end_cells(const Query *query, const Arc *arc, int which, int count, Cell *cells) {
    const Range *range = query->system->ranges;
    double point[MOST_INPUTS];
    arc_point(arc, which * arc_length(arc), point, NULL);
    cells[0] = constant_cell(query, which ? range->to_exactly : range->from_exactly);
    for (int k = 1; k < count; k++)
        cells[k] = cell_double(point[k - 1], query_curve_digits(query));
}

/* As p does for u = 1/p: it is below what doubles resolve, and still falling fast. */
static bool parameter_fades(const Arc *arc, int which) {
    const System *system = arc->track->face->system;
    const double last = fabs(arc_parameter(arc, which * arc_length(arc)));
    return arc_length(arc) > 3 && last < 1e-10 * system->charts[system->variable_count].scale &&
           last < 0.3 * fabs(arc_parameter(arc, abs(which * arc_length(arc) - 3)));
}

/* Follows the arc on towards the end of the range, further than doubles can. Tells whether it turns
   back or loses a species before it gets there, and leaves `precise` at that place. */
static bool ends_short_of_range(Precise *precise, int which, double factor) {
    enum { MOST_STEPS = 200 };
    const System *system = precise->face->system;
    const int n = system->variable_count, heading = mpfr_sgn(precise->tangent + n);
    const double end = which ? system->ranges->to : system->ranges->from;
    mpfr_ptr held = mp_reals(precise->arena, 1, precise->bits);
    for (int step = 0; step < MOST_STEPS; step++) {
        mpfr_mul_d(held, precise->point + precise->held, factor, MPFR_RNDN);
        if (!precise_move(precise, held) ||
            (which ? 1 : -1) * mpfr_cmp_d(precise->point + n, end) >= 0 ||
            fabs(mp_double(precise->tangent + n) * mp_double(held)) <
                ldexp(precise_scale(precise, n), (int)(-precise->bits / 3)))
            return false;
        bool ended = mpfr_sgn(precise->tangent + n) != heading;
        for (int i = 0; i < n; i++)
            ended = ended || ((precise->face->positive & variable_bit(i)) &&
                              mpfr_sgn(precise->point + i) < 0);
        if (ended)
            return true;
    }
    return false;
}

static void check_last_stretch(const System *system, const Arc *arc, int which) {
    enum { BITS = 320 };
    const int n = system->variable_count;
    const double s = which * arc_length(arc),
                 end = which ? system->ranges->to : system->ranges->from;
    double point[MOST_INPUTS], rates[MOST_INPUTS];
    Arena *scratch = arena_open(system->arena);
    Precise *precise = arc_precise(scratch, arc, s, BITS);
    if (precise && precise->held != n && arc_point(arc, s, point, rates)) {
        const bool grows = (rates[precise->held] * point[precise->held] > 0) == (which == 1);
        if (ends_short_of_range(precise, which, grows ? 1.2 : 1 / 1.2))
            context_undecided(
                system->context,
                "equilibrium %d ends about %.1g short of %s = %.10g, which this range "
                "cannot resolve; try a much shorter one",
                arc->number, fabs(mp_double(precise->point + n) - end),
                system_input_name(system, n), end);
    }
    arena_close(scratch);
}

static void limit_cells(const Query *query, const Arc *arc, int which, int count, Cell *cells) {
    const System *system = query->system;
    const Range *range = system->ranges;
    ArcPlace place = {{compute_limit, count}, arc, which * arc_length(arc), NULL};
    const double end = which ? range->to : range->from;
    const bool at_range_end = fabs(arc_parameter(arc, place.s) - end) <
                              1e-8 * chart_slope(system->charts[system->variable_count], end);
    if (digits_confirm(system->arena, &place.computation, query->digits, cells)) {
        if (which ? cells[0].value > end : cells[0].value < end)
            range_end_cells(query, arc, which, count, cells);
    } else if (at_range_end) {
        range_end_cells(query, arc, which, count, cells);
    } else if (parameter_fades(arc, which)) {
        for (int k = 0; k < count; k++)
            cells[k] = k == 0 ? cell_decimal("0") : (Cell){.kind = CELL_EMPTY};
    } else {
        arc_unconfirmed(query, arc, place.s, "the end of an equilibrium", count, cells);
    }
    if (at_range_end && cells[0].value == end)
        check_last_stretch(system, arc, which);
}

void arc_end_cells(const Query *query, const Arc *arc, int which, bool with_variables,
                   Cell *cells) {
    const int count = cell_count(query, with_variables);
    const double s = which * arc_length(arc);
    ArcFunction turning = {read_parameter_rate};
    Edge edge = {{read_edge}, arc->ends[which].edge};
    switch (arc->ends[which].kind) {
    case END_RANGE:
        range_end_cells(query, arc, which, count, cells);
        break;
    case END_FOLD:
        arc_zero_cells(query, arc, arc_just_inside(arc, which), &turning, "the fold",
                       with_variables, cells);
        break;
    case END_LIMIT:
        limit_cells(query, arc, which, count, cells);
        break;
    case END_EDGE:
        arc_zero_cells(query, arc, s, &edge.function, "the end of an equilibrium", with_variables,
                       cells);
        break;
    case END_LOST:
        arc_unconfirmed(query, arc, s, "the end of an equilibrium", count, cells);
        break;
    }
}
