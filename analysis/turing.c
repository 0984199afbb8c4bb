#include "analysis/turing.h"

#include "analysis/arc_ends.h"
#include "analysis/bifurcations.h"
#include "analysis/characteristic.h"
#include "core/digits.h"
#include "roots/polynomial.h"

enum { MOST_LISTED_MODES = 200 };

bool turing_require_diffusion(const System *system) {
    bool diffuses = false;
    if (!system_require_pencil(system))
        return false;
    for (int k = pencil_diffusion_at(system->shape); k < pencil_delay_at(system->shape, 1); k++)
        diffuses = diffuses || system->entries[k] != NODE_ZERO;
    return diffuses || context_fail(system->context, STATUS_BAD_INPUT,
                                    "%s: nothing diffuses, and Turing instability needs a term "
                                    "such as d*lap(u)",
                                    system->model->file);
}

bool turing_polynomial_new(Face *face, const double *point, TuringPolynomial *polynomial) {
    Arena *arena = face->system->arena;
    Node coefficients[LIMIT_VARIABLES + 1];
    const int degree = characteristic_at_zero(face, point, coefficients);
    if (degree >= 0)
        *polynomial = (TuringPolynomial){
            degree, evaluator_new(arena, face_compile(face, coefficients, degree + 1)),
            NEW(arena, double, degree + 1)};
    return degree >= 0;
}

int turing_edges(const TuringPolynomial *polynomial, const double *point, double *edges) {
    if (!evaluator_run(&polynomial->evaluator, point, polynomial->coefficients))
        return -1;
    return polynomial_positive_roots(polynomial->coefficients, polynomial->degree, edges);
}

typedef struct {
    Computation computation;
    const Equilibrium *equilibrium;
    const TuringPolynomial *polynomial;
    double guess;
} Edge;

static bool compute_edge(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                         mpfr_ptr results) {
    const Edge *edge = (const Edge *)computation;
    const int degree = edge->polynomial->degree;
    const Precise *precise = equilibrium_precise(scratch, edge->equilibrium, bits);
    mpfr_ptr coefficients = mp_reals(scratch, degree + 1, bits);
    mpfr_set_d(results, edge->guess, MPFR_RNDN);
    return precise &&
           precise_evaluate(precise, edge->polynomial->evaluator.program, coefficients) &&
           mp_polynomial_refine(scratch, coefficients, degree, 0, results);
}

static Cell edge_cell(const Query *query, Edge edge) {
    Cell cell = edge.guess == 0 ? cell_integer(0) : (Cell){.kind = CELL_EMPTY};
    if (edge.guess > 0 && edge.guess < INFINITY &&
        !digits_confirm(query->system->arena, &edge.computation, query->digits, &cell))
        query_unconfirmed(query, "an edge of the Turing band", &edge.guess, 1, &cell);
    return cell;
}

/* "2 3 4"; a long or endless list is cut short with "...". */
static Cell modes_cell(const System *system, Interval band, bool with_zero) {
    const double unit = tape_value(system->tape, system->unit_sigma);
    const double first = with_zero ? 0 : floor(sqrt(band.low / unit) * (1 + 4 * DBL_EPSILON)) + 1;
    const double last = ceil(sqrt(band.high / unit) * (1 - 4 * DBL_EPSILON)) - 1;
    if (last < first) {
        context_note(system->context,
                     "no mode of this domain lies in the band from %.6g to %.6g; mode 1 would on a "
                     "domain longer than %.6g",
                     band.low, band.high, M_PI / sqrt(band.high));
        return (Cell){.kind = CELL_EMPTY};
    }
    const bool cut = last - first >= MOST_LISTED_MODES;
    const char *text = text_format(system->arena, "%.0f", first);
    for (int k = 1; k <= (cut ? 2 : last - first); k++)
        text = text_format(system->arena, "%s %.0f", text, first + k);
    if (cut)
        text = text_format(system->arena, last < INFINITY ? "%s ... %.0f" : "%s ...", text, last);
    return cell_text(text);
}

static bool add_bands(const Query *query, const Equilibrium *equilibrium, Table *table) {
    const System *system = query->system;
    TuringPolynomial polynomial;
    double edges[LIMIT_VARIABLES], size;
    if (!linearisation_is_smooth(equilibrium->face, equilibrium->point))
        return true;
    if (!turing_polynomial_new(equilibrium->face, equilibrium->point, &polynomial))
        return false;
    const int count = turing_edges(&polynomial, equilibrium->point, edges),
              known = table->row_count;
    for (int k = count; k >= 0; k--) {
        const Interval band = {k == count ? 0 : edges[k], k == 0 ? INFINITY : edges[k - 1]};
        const double inside = k == 0 ? 2 * band.low + 1 : interval_middle(band);
        if (polynomial_value(polynomial.coefficients, polynomial.degree, inside, &size) >=
            -1e-14 * size)
            continue;
        Cell *row = table_add_row(table);
        row[0] = cell_integer(equilibrium->number);
        row[1] = edge_cell(query, (Edge){{compute_edge, 1}, equilibrium, &polynomial, band.low});
        row[2] = edge_cell(query, (Edge){{compute_edge, 1}, equilibrium, &polynomial, band.high});
        row[3] = modes_cell(system, (Interval){row[1].value, k == 0 ? INFINITY : row[2].value},
                            k == count && polynomial.coefficients[0] < 0);
    }
    if (count < 0)
        context_undecided(system->context, "the band of equilibrium %d could not be found",
                          equilibrium->number);
    else if (table->row_count == known)
        context_note(system->context, "equilibrium %d has no Turing band", equilibrium->number);
    return true;
}

Table *turing_bands(const Query *query, EquilibriumList list) {
    Table *table = table_new(query->system->arena);
    table_add_columns(table, "equilibrium sigma_from sigma_to modes");
    for (int k = 0; k < list.count; k++)
        if (!add_bands(query, &list.equilibria[k], table))
            return NULL;
    return table;
}

/* sigma = (n pi / length)^2 is confirmed unless the length itself varies. */
static Cell sigma_cell(const Query *query, const Bifurcation *critical) {
    const System *system = query->system;
    const Node sigma =
        tape_multiply(system->tape, system->unit_sigma,
                      tape_integer(system->tape, (long)critical->mode * critical->mode));
    if (!tape_contains_op(system->tape, sigma, OP_PARAMETER))
        return constant_cell(query, sigma);
    double value;
    const Evaluator evaluator = evaluator_new(
        system->arena, program_compile(system->arena, system->tape,
                                       system->inputs + system->variable_count, 1, &sigma, 1));
    evaluator_run(&evaluator, &critical->parameter.value, &value);
    return cell_double(value, query_curve_digits(query));
}

Table *turing_critical_values(const Query *query, ArcList arcs) {
    const System *system = query->system;
    Table *table = table_new(system->arena);
    table_add_model_column(table, system->ranges->name);
    table_add_columns(table, "mode");
    query_add_variable_columns(query, table);
    table_add_columns(table, "equilibrium direction sigma");
    for (const Arc *arc = arcs.arcs; arc && arc < arcs.arcs + arcs.count; arc++) {
        const Ledger ledger = ledger_keep(query, arc);
        const BifurcationList list = bifurcations_locate(query, arc, &ledger, WANT_STEADY);
        for (int k = 0; k < list.count; k++) {
            const Bifurcation *critical = &list.bifurcations[k];
            if (critical->mode == 0)
                continue;
            Cell *cell = table_add_row(table);
            *cell++ = critical->parameter;
            *cell++ = cell_integer(critical->mode);
            for (int i = 0; i < system->variable_count; i++)
                *cell++ = critical->variables[i];
            *cell++ = cell_integer(arc->number);
            *cell++ = cell_integer(critical->direction);
            *cell = sigma_cell(query, critical);
        }
    }
    table_sort(table, 0);
    return table;
}
