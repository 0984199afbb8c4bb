/* switching_equations: recognising the form, and writing F on the tape. */
#include "curves/switching.h"

#include "analysis/characteristic.h"
#include "analysis/expansion.h"
#include "analysis/linearisation.h"
#include "curves/map_line.h"

enum { PROBE_BITS = 320, SAME_BITS = 120 };

static const long MOST_PRODUCTS = 300000;

/* Shares of the window at which the equation is compared with that at the first. */
static const double PROBES[][2] = {
    {0.1171, 0.1913}, {0.9871, 0.0219}, {0.0137, 0.9779}, {0.9911, 0.9833}, {0.5237, 0.4391}};

/* Which of P0 to P3 a term with this delay belongs to, or -1. */
static int term_slot(const Map *map, const Face *face, Node delay) {
    const int n = map->system->variable_count;
    const Evaluator evaluator = evaluator_new(map->system->arena, face_compile(face, &delay, 1));
    for (int slot = 0; slot < SWITCHING_TERMS; slot++) {
        bool fits = true;
        for (int k = 0; k < LENGTH(PROBES); k++) {
            double point[MOST_INPUTS] = {0}, value;
            point[n] = map_value(map, 0, PROBES[k][0]);
            point[n + 1] = map_value(map, 1, PROBES[k][1]);
            const double wanted = (slot & 1) * point[n] + (slot >> 1) * point[n + 1];
            fits = fits && evaluator_run(&evaluator, point, &value) &&
                   fabs(value - wanted) <= 1e-14 * wanted;
        }
        if (fits)
            return slot;
    }
    return -1;
}

/* sum += factor a(x) b(x), or with `mirrored`, factor a(x) b(-x) */
static void add_product(Tape *tape, Node *sum, long factor, const Node *a, const Node *b,
                        int degree, bool mirrored) {
    for (int i = 0; i <= degree; i++)
        for (int k = 0; k <= degree; k++)
            sum[i + k] = tape_add(
                tape, sum[i + k],
                tape_multiply(tape, tape_integer(tape, mirrored && k % 2 ? -factor : factor),
                              tape_multiply(tape, a[i], b[k])));
}

static void write_f(const System *system, const Node *p, int degree, Node *f) {
    Tape *tape = system->tape;
    const int width = degree + 1;
    Node n[LIMIT_VARIABLES + 1] = {0}, l[2 * LIMIT_VARIABLES + 1] = {0};
    for (int term = 0; term < SWITCHING_TERMS; term++) {
        characteristic_squared_modulus(tape, p + term * width, degree, f);
        for (int k = 0; k < width; k++)
            n[k] = tape_binary(tape, term < 2 ? OP_ADD : OP_SUBTRACT, n[k], f[k]);
    }
    add_product(tape, l, 2, p + 2 * width, p + 3 * width, degree, true);
    add_product(tape, l, -2, p, p + width, degree, true);
    characteristic_squared_modulus(tape, l, 2 * degree, f);
    for (int k = 0; k <= 2 * degree; k++)
        f[k] = tape_negate(tape, f[k]);
    add_product(tape, f, 1, n, n, degree, false);
}

/* The test is by value, since factors such as exp(-m tau2) may cancel only in the determinant. */
static bool is_constant(const Map *map, TwoDelayEquation *equation) {
    const int n = map->system->variable_count, count = equation->program->output_count;
    Arena *scratch = arena_open(map->system->arena);
    Precise *precise = equilibrium_precise(scratch, equation->equilibrium, PROBE_BITS);
    mpfr_ptr first = mp_reals(scratch, 2 * count, PROBE_BITS), other = first + count;
    bool constant = precise && precise_evaluate(precise, equation->program, first);
    for (int k = 0; k < count; k++)
        equation->coefficients[k] = mp_double(first + k);
    for (int probe = 1; constant && probe < LENGTH(PROBES); probe++) {
        for (int axis = 0; axis < 2; axis++)
            mpfr_set_d(precise->point + n + axis, map_value(map, axis, PROBES[probe][axis]),
                       MPFR_RNDN);
        constant = precise_solve(precise) && precise_evaluate(precise, equation->program, other);
        for (int k = 0; constant && k < switching_f_at(equation); k++) {
            mpfr_sub(other + k, other + k, first + k, MPFR_RNDN);
            constant = mp_magnitude(other + k) < mp_magnitude(first + k) - SAME_BITS ||
                       mp_magnitude(other + k) < SAME_BITS - PROBE_BITS;
        }
    }
    arena_close(scratch);
    return constant;
}

/* Returns the obstacle, if there is one. */
static const char *add_equation(Map *map, const Equilibrium *equilibrium, int mode,
                                TwoDelayList *list) {
    System *system = map->system;
    Face *face = equilibrium->face;
    Characteristic c;
    if (!system_expand(system, MOST_PRODUCTS) ||
        !characteristic_new(face, equilibrium->point, mode, &c))
        return "the characteristic equation is too large to be multiplied out";
    const int width = c.degree + 1, count = SWITCHING_TERMS * width + 2 * c.degree + 1;
    Node *nodes = NEW(system->arena, Node, count);
    for (int term = 0; term < c.term_count; term++) {
        const int slot = term_slot(map, face, c.delays[term]);
        if (slot < 0)
            return text_format(system->arena,
                               "the characteristic equation has a delay other than %s, %s and "
                               "their sum",
                               system->ranges[0].name, system->ranges[1].name);
        for (int k = 0; k < width; k++)
            nodes[slot * width + k] =
                tape_add(system->tape, nodes[slot * width + k], c.coefficients[term * width + k]);
    }
    write_f(system, nodes, c.degree, nodes + SWITCHING_TERMS * width);
    TwoDelayEquation *equation = APPEND(system->arena, list->equations, list->count);
    *equation = (TwoDelayEquation){equilibrium, mode, c.degree, face_compile(face, nodes, count),
                                   .coefficients = NEW(system->arena, double, count)};
    return is_constant(map, equation)
               ? NULL
               : text_format(system->arena,
                             "the coefficients of the characteristic equation depend on %s or %s",
                             system->ranges[0].name, system->ranges[1].name);
}

/* The bound on the modes does not look at the delays, and so holds in the whole plane. */
TwoDelayList switching_equations(Map *map) {
    System *system = map->system;
    const double parameters[] = {map_value(map, 0, PROBES[0][0]), map_value(map, 1, PROBES[0][1])};
    const EquilibriumList found = equilibria_find(system, parameters, false);
    TwoDelayList list = {0};
    for (const Equilibrium *e = found.equilibria; e < found.equilibria + found.count; e++) {
        Pencil pencil;
        if (!query_selects(&map->query, e->number, e->on_boundary) ||
            !linearisation_new(system->arena, e->face, e->point, &pencil))
            continue;
        const int last = map_last_mode(map, &pencil);
        for (int mode = 0; mode <= last && !list.obstacle; mode++)
            list.obstacle = add_equation(map, e, mode, &list);
    }
    if (list.count == 0 && !list.obstacle)
        list.obstacle = "no equilibrium was found that exists for all delays";
    if (list.obstacle)
        return (TwoDelayList){.obstacle = list.obstacle};
    equilibria_report(system, &found, map->query.selection == SELECT_INTERIOR);
    for (int k = 0; k < list.count; k++)
        switching_find_bands(&map->query, &list.equations[k]);
    return list;
}
