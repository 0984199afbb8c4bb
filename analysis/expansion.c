#include "analysis/expansion.h"

#include <stdint.h>

enum { MOST_TERMS = 500 };

typedef struct {
    Monomial monomial;
    Node coefficient;
} Summand;

/* The minor of the first rows and this set of columns. */
typedef struct {
    uint64_t columns;
    Summand *summands;
    int count;
} Minor;

typedef struct {
    const System *system;
    Arena *scratch;
    double *probes; /* each delay at arbitrary values of the free parameters */
    double *totals; /* likewise each term's T */
    int *powers;
    int term_count;
    long products_left;
    bool by_powers; /* no probe decides which terms are one */
} Expander;

static void probe_delays(Expander *expander) {
    const System *system = expander->system;
    const NodeList delays = system->dynamics->delays;
    const int n = system->variable_count, free_count = system->input_count - n;
    const Evaluator evaluator = evaluator_new(
        expander->scratch, program_compile(expander->scratch, system->tape, system->inputs + n,
                                           free_count, delays.nodes, delays.count));
    expander->probes = NEW(expander->scratch, double, 2 * delays.count);
    for (int trial = 0; trial < 2; trial++) {
        double parameters[2], *values = expander->probes + trial * delays.count;
        for (int k = 0; k < free_count; k++)
            parameters[k] = chart_between(system->charts[n + k], system->domain[n + k],
                                          fmod(M_SQRT1_2 * (1 + 4 * trial) + M_LOG10E * k, 1));
        evaluator_run(&evaluator, parameters, values);
    }
    for (int j = 0; j < delays.count; j++)
        expander->probes[j] += M_LN2 * expander->probes[delays.count + j];
}

static bool is_one_later(const Expander *expander, int other, int term, int j) {
    const int width = expander->system->shape.delay_count;
    for (int k = 0; k < width; k++)
        if (expander->powers[other * width + k] !=
            expander->powers[term * width + k] + (k + 1 == j))
            return false;
    return true;
}

/* The term whose T is that of `term` plus delay j, from 1; with j = 0, `term` itself. */
static int later_term(Expander *expander, int term, int j) {
    const int width = expander->system->shape.delay_count;
    const double total = expander->totals[term] + (j ? expander->probes[j - 1] : 0);
    for (int k = 0; k < expander->term_count; k++)
        if (expander->by_powers ? is_one_later(expander, k, term, j)
                                : fabs(expander->totals[k] - total) <= 1e-14 * total)
            return k;
    if (expander->term_count == MOST_TERMS) {
        expander->products_left = 0;
        return term;
    }
    const int added = expander->term_count++;
    expander->totals[added] = total;
    for (int k = 0; k < width; k++)
        expander->powers[added * width + k] = expander->powers[term * width + k] + (k + 1 == j);
    return added;
}

static void add_summand(const Expander *expander, Minor *minor, Summand summand) {
    for (int k = 0; k < minor->count; k++) {
        const Monomial a = minor->summands[k].monomial, b = summand.monomial;
        if (a.term == b.term && a.lambda_power == b.lambda_power &&
            a.weight_power == b.weight_power) {
            minor->summands[k].coefficient = tape_add(
                expander->system->tape, minor->summands[k].coefficient, summand.coefficient);
            return;
        }
    }
    *APPEND(expander->scratch, minor->summands, minor->count) = summand;
}

/* The parts of an entry of Delta are -A_0 ... -A_J, weight D and lambda. */
static Node entry_part(const System *system, int row, int column, int part) {
    const PencilShape shape = system->shape;
    if (part == shape.delay_count + 2)
        return row == column ? NODE_ONE : NODE_ZERO;
    return system->entries[pencil_matrix_at(shape, part) + row * shape.size + column];
}

static bool has_entry(const System *system, int row, int column) {
    bool present = false;
    for (int part = 0; part <= system->shape.delay_count + 2; part++)
        present = present || entry_part(system, row, column, part) != NODE_ZERO;
    return present;
}

static void add_products(Expander *expander, const Minor *from, int row, int column, Minor *to) {
    Tape *tape = expander->system->tape;
    const int delays = expander->system->shape.delay_count;
    const bool odd = __builtin_parityll(from->columns >> column);
    for (int part = 0; part <= delays + 2; part++) {
        const Node factor = entry_part(expander->system, row, column, part);
        for (int k = 0; factor != NODE_ZERO && k < from->count && --expander->products_left > 0;
             k++) {
            const Monomial old = from->summands[k].monomial;
            const Node product = tape_multiply(tape, factor, from->summands[k].coefficient);
            add_summand(expander, to,
                        (Summand){{later_term(expander, old.term, part <= delays ? part : 0),
                                   old.lambda_power + (part == delays + 2),
                                   old.weight_power + (part == delays + 1)},
                                  odd != (part <= delays) ? tape_negate(tape, product) : product});
        }
    }
}

/* A minor is of no use if it leaves out a column that no later row can supply. */
static Minor *add_row(Expander *expander, const Minor *minors, int row, int *count) {
    const int n = expander->system->shape.size, known = *count;
    uint64_t needed = 0;
    for (int column = 0; column <= row; column++) {
        bool supplied = false;
        for (int later = row + 1; later < n; later++)
            supplied = supplied || has_entry(expander->system, later, column);
        needed |= (uint64_t)!supplied << column;
    }
    Minor *larger = NULL;
    *count = 0;
    for (int column = 0; column < n; column++)
        for (int k = 0; k < known && has_entry(expander->system, row, column); k++) {
            const uint64_t columns = minors[k].columns | (uint64_t)1 << column;
            if (columns == minors[k].columns || (needed & ~columns) || expander->products_left <= 0)
                continue;
            int at = 0;
            while (at < *count && larger[at].columns != columns)
                at++;
            if (at == *count)
                APPEND(expander->scratch, larger, *count)->columns = columns;
            add_products(expander, &minors[k], row, column, &larger[at]);
        }
    return larger;
}

static Expansion *collect(const Expander *expander, const Minor *whole) {
    const System *system = expander->system;
    const int width = system->shape.delay_count;
    Expansion *expansion = NEW(system->arena, Expansion, 1);
    QuasiShape *shape = &expansion->shape;
    *shape = (QuasiShape){NEW(system->arena, Monomial, whole->count), 0, 0, system->shape.size};
    expansion->numbers = NEW(system->arena, Node, whole->count + expander->term_count);
    expansion->powers = NEW(system->arena, int, expander->term_count *width);
    Node *totals = NEW(expander->scratch, Node, expander->term_count);
    for (int term = 0; term < expander->term_count; term++) {
        const int before = shape->monomial_count;
        for (int k = 0; k < whole->count; k++) {
            Summand summand = whole->summands[k];
            if (summand.monomial.term != term || summand.coefficient == NODE_ZERO)
                continue;
            summand.monomial.term = shape->term_count;
            expansion->numbers[shape->monomial_count] = summand.coefficient;
            shape->monomials[shape->monomial_count++] = summand.monomial;
        }
        for (int j = 0; shape->monomial_count > before && j < width; j++) {
            const int power = expansion->powers[shape->term_count * width + j] =
                expander->powers[term * width + j];
            totals[shape->term_count] =
                tape_add(system->tape, totals[shape->term_count],
                         tape_multiply(system->tape, tape_integer(system->tape, power),
                                       system->dynamics->delays.nodes[j]));
        }
        shape->term_count += shape->monomial_count > before;
    }
    for (int term = 0; term < shape->term_count; term++)
        expansion->numbers[shape->monomial_count + term] = totals[term];
    return expansion;
}

static Expansion *expand(const System *system, long most_products, bool by_powers) {
    Arena *scratch = arena_open(system->arena);
    Expander expander = {.system = system,
                         .scratch = scratch,
                         .totals = NEW(scratch, double, MOST_TERMS),
                         .powers = NEW(scratch, int, MOST_TERMS * system->shape.delay_count),
                         .term_count = 1,
                         .products_left = most_products,
                         .by_powers = by_powers};
    probe_delays(&expander);
    Summand one = {{0, 0, 0}, NODE_ONE};
    const Minor empty = {0, &one, 1}, *minors = &empty;
    for (int row = 0, count = 1; row < system->shape.size && minors; row++)
        minors = add_row(&expander, minors, row, &count);
    Expansion *expansion = minors && expander.products_left > 0 ? collect(&expander, minors) : NULL;
    arena_close(scratch);
    return expansion;
}

const Expansion *system_expand(System *system, long most_products) {
    if (!system->expansion)
        system->expansion = expand(system, most_products, false);
    return system->expansion;
}

const Expansion *system_expand_exactly(const System *system, long most_products) {
    return expand(system, most_products, true);
}
