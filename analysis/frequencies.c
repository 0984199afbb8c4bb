#include "analysis/frequencies.h"

#include "analysis/arc_ends.h"
#include "analysis/characteristic.h"
#include "roots/polynomial.h"
#include "roots/zeros.h"

enum { PART_P, PART_Q, PART_F, PART_TAU };

/* Of the indicators, which lie between -1 and 1. */
static const double NOISE = 1e-13;

static int part_at(const ModeEquation *equation, int part) {
    return part * (equation->degree + 1);
}

static bool characteristic_of(const Arc *arc, int mode, Characteristic *characteristic) {
    double point[MOST_INPUTS];
    arc_typical_point(arc, point);
    return characteristic_new(arc->track->face, point, mode, characteristic);
}

int frequencies_delay_count(const Arc *arc) {
    Characteristic characteristic;
    return characteristic_of(arc, 1, &characteristic) ? characteristic.term_count - 1 : -1;
}

ModeEquation mode_equation_new(const Arc *arc, int mode) {
    const System *system = arc->track->face->system;
    Characteristic c;
    characteristic_of(arc, mode, &c);
    const int width = c.degree + 1, count = PART_TAU * width + 1;
    Node *nodes = NEW(system->arena, Node, count), *square = NEW(system->arena, Node, width);
    Node *f = nodes + PART_F * width;
    for (int k = 0; k < 2 * width; k++)
        nodes[k] = c.coefficients[k];
    characteristic_squared_modulus(system->tape, nodes, c.degree, f);
    characteristic_squared_modulus(system->tape, nodes + width, c.degree, square);
    for (int k = 0; k < width; k++)
        f[k] = tape_subtract(system->tape, f[k], square[k]);
    nodes[PART_TAU * width] = c.delays[1];
    return (ModeEquation){
        arc, mode, c.degree,
        evaluator_new(system->arena, face_compile(arc->track->face, nodes, count)),
        NEW(system->arena, double, count)};
}

/* F(0)/(P(0)^2 + Q(0)^2), which changes sign where an omega falls to 0 */
static double vanishing_indicator(const ModeEquation *equation) {
    const double p = equation->outputs[0], q = equation->outputs[part_at(equation, PART_Q)];
    return p == 0 && q == 0 ? 0 : (p - q) * (p + q) / (p * p + q * q);
}

/* F at s. Where F(0) is mere rounding it is made 0, lest it give a frequency that is not there. */
static const double *evaluate_f(const ModeEquation *equation, double s) {
    double point[MOST_INPUTS], *f = equation->outputs + part_at(equation, PART_F);
    if (!arc_point(equation->arc, s, point, NULL) ||
        !evaluator_run(&equation->evaluator, point, equation->outputs))
        return NULL;
    if (fabs(vanishing_indicator(equation)) < NOISE)
        f[0] = 0;
    return f;
}

int frequencies_at(const ModeEquation *equation, double s, Frequency *frequencies) {
    const int degree = equation->degree;
    const double *f = evaluate_f(equation, s), *outputs = equation->outputs;
    double squares[LIMIT_VARIABLES];
    const int count = f ? polynomial_positive_roots(f, degree, squares) : -1;
    for (int k = 0; k < count; k++) {
        const double omega = sqrt(squares[k]);
        const double complex p = polynomial_complex_value(outputs, degree, I * omega);
        const double complex q =
            polynomial_complex_value(outputs + part_at(equation, PART_Q), degree, I * omega);
        const double theta = carg(-q * conj(p));
        frequencies[k] = (Frequency){omega, theta < -NOISE ? theta + 2 * M_PI : fabs(theta),
                                     outputs[part_at(equation, PART_TAU)]};
    }
    return count;
}

static mpfr_ptr evaluate_precisely(const ModeEquation *equation, const Precise *precise) {
    const Program *program = equation->evaluator.program;
    mpfr_ptr outputs = mp_reals(precise->arena, program->output_count, precise->bits);
    return precise_evaluate(precise, program, outputs) ? outputs : NULL;
}

bool frequencies_precise(const ModeEquation *equation, const Precise *precise, double omega,
                         mpfr_ptr results) {
    const int degree = equation->degree;
    mpfr_srcptr outputs = evaluate_precisely(equation, precise);
    mpc_ptr lambda = mp_complexes(precise->arena, 3, precise->bits), p = lambda + 1, q = lambda + 2;
    mpfr_ptr root = mpc_imagref(lambda), theta = results + 1;
    mpfr_set_d(root, omega * omega, MPFR_RNDN);
    if (!outputs ||
        !mp_polynomial_refine(precise->arena, outputs + part_at(equation, PART_F), degree, 0, root))
        return false;
    mpfr_sqrt(root, root, MPFR_RNDN);
    mpfr_set(results, root, MPFR_RNDN);
    mpfr_set(results + 2, outputs + part_at(equation, PART_TAU), MPFR_RNDN);
    mp_polynomial_complex_value(p, outputs, degree, lambda);
    mp_polynomial_complex_value(q, outputs + part_at(equation, PART_Q), degree, lambda);
    mpc_conj(p, p, MPC_RNDNN);
    mpc_mul(q, q, p, MPC_RNDNN);
    mpc_neg(q, q, MPC_RNDNN);
    mpc_arg(theta, q, MPFR_RNDN);
    if (mp_magnitude(theta) < -3 * precise->bits / 4) {
        mpfr_set_zero(theta, 1);
    } else if (mpfr_signbit(theta)) {
        mpfr_const_pi(root, MPFR_RNDN);
        mpfr_mul_2ui(root, root, 1, MPFR_RNDN);
        mpfr_add(theta, theta, root, MPFR_RNDN);
    }
    return mpfr_number_p(results);
}

/* The product of F, relative to its terms, over its positive turning points. It changes sign where
   two branches meet; *nearest is the turning point at which F is least. */
static double meeting_indicator(const double *f, int degree, double *nearest) {
    double slope[LIMIT_VARIABLES] = {0}, turns[LIMIT_VARIABLES], product = 1, least = INFINITY;
    for (int k = 1; k <= degree; k++)
        slope[k - 1] = k * f[k];
    const int count = polynomial_positive_roots(slope, degree - 1, turns);
    for (int k = 0; k < count; k++) {
        double size;
        const double value = polynomial_value(f, degree, turns[k], &size) / size;
        product *= value;
        if (fabs(value) < least)
            *nearest = turns[k];
        least = lesser(least, fabs(value));
    }
    return product;
}

typedef struct {
    Function1 function;
    const ModeEquation *equation;
    EdgeKind kind;
} Indicator;

static bool read_indicator(Function1 *function, double s, Reading *reading) {
    const Indicator *indicator = (const Indicator *)function;
    const ModeEquation *equation = indicator->equation;
    const double *f = evaluate_f(equation, s);
    double nearest;
    if (f)
        *reading = (Reading){indicator->kind == EDGE_OMEGA_VANISHES
                                 ? vanishing_indicator(equation)
                                 : meeting_indicator(f, equation->degree, &nearest),
                             NOISE};
    return f != NULL;
}

static bool find_edges(const ModeEquation *equation, EdgeKind kind, ZeroList *zeros) {
    const int length = arc_length(equation->arc);
    Indicator indicator = {{read_indicator}, equation, kind};
    return zeros_find(equation->arc->track->face->system->arena, &indicator.function,
                      (Interval){0, length}, length, zeros);
}

Stretch *frequencies_stretches(const ModeEquation *equation, int *count) {
    Arena *arena = equation->arc->track->face->system->arena;
    const double length = arc_length(equation->arc);
    ZeroList vanishing = {0}, meeting = {0};
    if (!find_edges(equation, EDGE_OMEGA_VANISHES, &vanishing) ||
        !find_edges(equation, EDGE_BRANCHES_MEET, &meeting))
        return NULL;
    Stretch *stretches = NULL, next = {{0, 0}, 0, {EDGE_OF_ARC, EDGE_OF_ARC}};
    *count = 0;
    for (int v = 0, m = 0; next.s.high < length;) {
        const double vanishes = v < vanishing.count ? vanishing.zeros[v].at : length;
        const double meets = m < meeting.count ? meeting.zeros[m].at : length;
        const double end = lesser(vanishes, meets);
        const EdgeKind kind = end == length ? EDGE_OF_ARC
                              : end < meets ? EDGE_OMEGA_VANISHES
                                            : EDGE_BRANCHES_MEET;
        *(end < meets ? &v : &m) += 1;
        if (end - next.s.high < 1e-9 && end < length)
            continue;
        Frequency frequencies[LIMIT_VARIABLES];
        next = (Stretch){{next.s.high, end}, 0, {next.edges[1], kind}};
        next.branches = frequencies_at(equation, interval_middle(next.s), frequencies);
        if (next.branches < 0)
            return NULL;
        Stretch *last = *count ? &stretches[*count - 1] : NULL;
        if (last && (last->branches == next.branches || interval_width(next.s) < 1e-9)) {
            last->s.high = end;
            last->edges[1] = kind;
        } else {
            *APPEND(arena, stretches, *count) = next;
        }
    }
    return stretches;
}

typedef struct {
    ArcFunction function;
    const ModeEquation *equation;
    double turning_point; /* of F, where two branches meet; else 0 */
} EdgeFunction;

static bool read_edge(ArcFunction *function, Precise *precise, mpfr_ptr value) {
    const EdgeFunction *edge = (const EdgeFunction *)function;
    const int degree = edge->equation->degree;
    mpfr_srcptr outputs = evaluate_precisely(edge->equation, precise);
    if (!outputs)
        return false;
    mpfr_srcptr f = outputs + part_at(edge->equation, PART_F);
    mpfr_ptr at = mp_reals(precise->arena, 2, precise->bits);
    mpfr_set_d(at, edge->turning_point, MPFR_RNDN);
    if (edge->turning_point > 0 && !mp_polynomial_refine(precise->arena, f, degree, 1, at))
        return false;
    mp_polynomial_value(value, f, degree, 0, at, at + 1);
    return true;
}

Cell frequencies_edge_cell(const Query *query, const ModeEquation *equation, Stretch stretch,
                           int which) {
    const double s = which ? stretch.s.high : stretch.s.low;
    EdgeFunction edge = {{read_edge}, equation, 0};
    Cell cell;
    const double *f = evaluate_f(equation, s);
    if (f && stretch.edges[which] == EDGE_BRANCHES_MEET)
        meeting_indicator(f, equation->degree, &edge.turning_point);
    if (stretch.edges[which] == EDGE_OF_ARC)
        arc_end_cells(query, equation->arc, which, false, &cell);
    else
        arc_zero_cells(query, equation->arc, s, &edge.function, "an end of I_n", false, &cell);
    return cell;
}
