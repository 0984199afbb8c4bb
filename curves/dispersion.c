#include "curves/dispersion.h"

#include "analysis/linearisation.h"
#include "analysis/turing.h"
#include "roots/polynomial.h"

enum { SAMPLES = 240, MOST_MARKED_MODES = 300, DEEPEST_SPLIT = 14 };

static double growth_at(Arena *arena, Pencil pencil, double weight) {
    Arena *scratch = arena_open(arena);
    RootList list = {0};
    double growth = NAN;
    pencil.weight = weight;
    const bool found = spectrum_rightmost(scratch, &pencil, 1, -INFINITY, &list);
    for (int k = 0; found && k < list.count; k++)
        growth = fmax(growth, creal(list.roots[k].value));
    arena_close(scratch);
    return growth;
}

/* The largest weight n^2 to show. */
static double reach_of(Arena *arena, const Pencil *pencil, double last_edge) {
    const ModeBound bound = bounds_modes(arena, pencil, 0);
    double last_unstable = 0;
    for (int mode = 1; bound.kind == MODES_BOUNDED && mode <= bound.last && mode <= LIMIT_MODES;
         mode++) {
        const Pencil of_mode = linearisation_of_mode(*pencil, mode);
        if (count_unstable(&of_mode).unstable > 0)
            last_unstable = mode + 1;
    }
    const double reach = greater(1.5 * last_edge, 1.1 * last_unstable * last_unstable);
    if (reach > 0)
        return greater(reach, lesser(1.1, 10 * reach));
    return bound.kind == MODES_BOUNDED ? greater(4.4, lesser(bound.last * (double)bound.last, 110))
                                       : 110;
}

static void add_equilibrium(const Query *query, const Equilibrium *equilibrium, Dispersion tables) {
    const System *system = query->system;
    const int digits = query_curve_digits(query);
    const double unit = tape_value(system->tape, system->unit_sigma);
    Pencil pencil;
    TuringPolynomial polynomial;
    double edges[LIMIT_VARIABLES], size;
    if (!linearisation_exact(system->arena, equilibrium, &pencil) ||
        !turing_polynomial_new(equilibrium->face, equilibrium->point, &polynomial))
        return;
    const int edge_count = turing_edges(&polynomial, equilibrium->point, edges);
    const double reach = reach_of(system->arena, &pencil, edge_count > 0 ? edges[0] / unit : 0);
    for (int k = 0; k <= SAMPLES; k++) {
        const double weight = reach * pow((double)k / SAMPLES, 1.5);
        Cell *row = table_add_row(tables.samples);
        row[0] = cell_integer(equilibrium->number);
        row[1] = cell_double(weight * unit, digits);
        row[2] = cell_double(growth_at(system->arena, pencil, weight), digits);
        row[3] = cell_double(
            polynomial_value(polynomial.coefficients, polynomial.degree, weight * unit, &size),
            digits);
    }
    for (int mode = 0; mode * mode <= reach && mode <= MOST_MARKED_MODES; mode++) {
        Cell *row = table_add_row(tables.modes);
        row[0] = cell_integer(equilibrium->number);
        row[1] = cell_integer(mode);
        row[2] = cell_double(mode * mode * unit, digits);
        row[3] = cell_double(growth_at(system->arena, pencil, mode * mode), digits);
    }
}

Dispersion dispersion_relation(const Query *query, EquilibriumList list) {
    const Dispersion tables = {table_new(query->system->arena), table_new(query->system->arena)};
    table_add_columns(tables.samples, "equilibrium sigma growth determinant");
    table_add_columns(tables.modes, "equilibrium mode sigma growth");
    for (int k = 0; k < list.count; k++)
        add_equilibrium(query, &list.equilibria[k], tables);
    return tables;
}

typedef struct {
    double s, parameter, edges[LIMIT_VARIABLES];
    int count;
} Section;

typedef struct {
    const Query *query;
    const Arc *arc;
    TuringPolynomial polynomial;
    Table *table;
    int first_curve, curves;
} EdgeTracer;

static Section section_at(const EdgeTracer *tracer, double s) {
    double point[MOST_INPUTS];
    Section section = {.s = s};
    arc_point(tracer->arc, s, point, NULL);
    section.parameter = point[tracer->query->system->variable_count];
    section.count = turing_edges(&tracer->polynomial, point, section.edges);
    return section;
}

/* Steps are halved where edges appear or move fast, which closes the band at its tips. */
static void advance(EdgeTracer *tracer, const Section *from, const Section *to, int depth) {
    bool rough = from->count != to->count;
    for (int k = 0; !rough && k < to->count; k++)
        rough = fabs(to->edges[k] - from->edges[k]) > 0.02 * to->edges[0];
    if (rough && depth < DEEPEST_SPLIT) {
        const Section middle = section_at(tracer, 0.5 * (from->s + to->s));
        advance(tracer, from, &middle, depth + 1);
        advance(tracer, &middle, to, depth + 1);
        return;
    }
    if (from->count != to->count && to->count > 0) {
        tracer->first_curve = tracer->curves + 1;
        tracer->curves += to->count;
    }
    for (int k = 0; k < to->count; k++) {
        Cell *row = table_add_row(tracer->table);
        row[0] = cell_integer(tracer->first_curve + k);
        row[1] = cell_double(to->parameter, query_curve_digits(tracer->query));
        row[2] = cell_double(to->edges[k], query_curve_digits(tracer->query));
    }
}

Table *dispersion_band_edges(const Query *query, ArcList arcs) {
    EdgeTracer tracer = {.query = query, .table = table_new(query->system->arena)};
    table_add_columns(tracer.table, "curve");
    table_add_model_column(tracer.table, query->system->ranges->name);
    table_add_columns(tracer.table, "sigma");
    for (int k = 0; k < arcs.count; k++) {
        double point[MOST_INPUTS];
        tracer.arc = &arcs.arcs[k];
        arc_typical_point(tracer.arc, point);
        if (!turing_polynomial_new(tracer.arc->track->face, point, &tracer.polynomial))
            break;
        Section last = {.count = 0};
        for (int step = 0; step <= 8 * arc_length(tracer.arc); step++) {
            const Section next = section_at(&tracer, step / 8.0);
            advance(&tracer, &last, &next, step ? 0 : DEEPEST_SPLIT);
            last = next;
        }
    }
    return tracer.table;
}
