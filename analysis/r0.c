#include "analysis/r0.h"

#include "analysis/arc_ends.h"
#include "analysis/invasion.h"
#include "core/digits.h"
#include "roots/zeros.h"

enum { PLOT_SAMPLES = 200 };

static void check_signs(const System *system, const Invasion *invasion, const double *point) {
    if (invasion_has_wrong_signs(invasion, point))
        context_undecided(
            system->context,
            "at %s the 'births' are not positive terms of their equations, so R0 need "
            "not tell whether the invaders grow",
            system_describe(system, point));
}

static void report_infinite(const System *system, const double *point) {
    context_undecided(system->context,
                      "R0 is not finite at %s: without their 'births' the invaders do not decline",
                      system_describe(system, point));
}

static void note_absence(const System *system) {
    context_note(system->context,
                 "no equilibrium without the invaders is stable by itself, so there is no R0");
}

typedef struct {
    Computation computation;
    const Invasion *invasion;
    const Equilibrium *equilibrium;
} AtEquilibrium;

static bool compute_r0(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                       mpfr_ptr results) {
    const AtEquilibrium *at = (const AtEquilibrium *)computation;
    const Precise *precise = equilibrium_precise(scratch, at->equilibrium, 2 * bits);
    return precise && invasion_number_precise(at->invasion, precise, results);
}

static Cell r0_cell(const Query *query, const Invasion *invasion, const Equilibrium *equilibrium) {
    const System *system = query->system;
    const double r0 = invasion_number(invasion, equilibrium->point);
    AtEquilibrium at = {{compute_r0, 1}, invasion, equilibrium};
    Cell cell = {.kind = CELL_EMPTY};
    check_signs(system, invasion, equilibrium->point);
    if (!isfinite(r0))
        report_infinite(system, equilibrium->point);
    else if (!digits_confirm(system->arena, &at.computation, query->digits, &cell))
        query_unconfirmed(query, "R0", &r0, 1, &cell);
    return cell;
}

Table *r0_table(const Query *query) {
    const System *system = query->system;
    EquilibriumList list;
    if (!invasion_require_births(system) || !system_require_roots(system) ||
        !query_equilibria(query, &list))
        return NULL;
    Table *table = table_new(system->arena);
    table_add_columns(table, "equilibrium R0");
    int invader_count = 0;
    for (int k = 0; k < list.count; k++) {
        const Equilibrium *equilibrium = &list.equilibria[k];
        Invasion invasion;
        if (!invasion_new(equilibrium->face, &invasion))
            continue;
        invader_count = invasion.count > invader_count ? invasion.count : invader_count;
        if (!invasion_meets_stable_residents(query, &invasion, equilibrium->point))
            continue;
        Cell *row = table_add_row(table);
        row[0] = cell_integer(equilibrium->number);
        row[1] = r0_cell(query, &invasion, equilibrium);
    }
    if (!invasion_check_guess(query, invader_count))
        return NULL;
    if (table->row_count == 0)
        note_absence(system);
    return table;
}

typedef struct {
    Function1 function;
    const Arc *arc;
    Invasion invasion;
} Excess;

/* (R0 - 1)/(R0 + 1), which stays finite */
static bool read_excess(Function1 *function, double s, Reading *reading) {
    const Excess *excess = (const Excess *)function;
    double point[MOST_INPUTS];
    const double inside = greater(1e-12, lesser(s, arc_length(excess->arc) - 1e-12));
    if (!arc_point(excess->arc, inside, point, NULL))
        return false;
    *reading = (Reading){1 - 2 / (invasion_number(&excess->invasion, point) + 1), 1e-12};
    return true;
}

typedef struct {
    ArcFunction function;
    const Invasion *invasion;
} PreciseExcess;

static bool read_precise_excess(ArcFunction *function, Precise *precise, mpfr_ptr value) {
    const bool found =
        invasion_number_precise(((PreciseExcess *)function)->invasion, precise, value);
    mpfr_sub_ui(value, value, 1, MPFR_RNDN);
    return found;
}

static bool residents_are_stable(const Query *query, const Excess *excess, double s,
                                 double *point) {
    return arc_point(excess->arc, s, point, NULL) &&
           invasion_meets_stable_residents(query, &excess->invasion, point);
}

/* Returns whether the residents are stable anywhere on the arc. */
static bool add_thresholds(const Query *query, Excess *excess, Table *table) {
    const System *system = query->system;
    const int length = arc_length(excess->arc);
    double point[MOST_INPUTS];
    bool relevant = false;
    for (int segment = 0; segment < length && !relevant; segment++)
        relevant = residents_are_stable(query, excess, segment + 0.5, point);
    if (relevant && !isfinite(invasion_number(&excess->invasion, point)))
        report_infinite(system, point);
    ZeroList zeros = {0};
    if (!zeros_find(system->arena, &excess->function, (Interval){0, length}, length, &zeros) &&
        relevant)
        context_undecided(system->context, "R0 could not be followed along equilibrium %d",
                          excess->arc->number);
    for (int k = 0; k < zeros.count; k++) {
        const Zero zero = zeros.zeros[k];
        if (!residents_are_stable(query, excess, zero.at, point))
            continue;
        relevant = true;
        check_signs(system, &excess->invasion, point);
        if (zero.before == zero.after) {
            context_note(system->context, "R0 %s, to within rounding, near %s",
                         zero.before ? "touches 1 without passing it" : "stays at 1",
                         system_describe(system, point));
            continue;
        }
        PreciseExcess precise = {{read_precise_excess}, &excess->invasion};
        Cell cell;
        arc_zero_cells(query, excess->arc, zero.at, &precise.function, "R0 = 1", false, &cell);
        if (!interval_contains(system->domain[system->variable_count], cell.value))
            continue;
        Cell *row = table_add_row(table);
        row[0] = cell;
        row[1] = cell_integer(excess->arc->number);
    }
    return relevant;
}

Table *r0_thresholds(const Query *query, ArcList arcs) {
    const System *system = query->system;
    if (!invasion_require_births(system))
        return NULL;
    Table *table = table_new(system->arena);
    table_add_model_column(table, system->ranges->name);
    table_add_columns(table, "equilibrium");
    bool relevant = false;
    int invader_count = 0;
    for (int k = 0; k < arcs.count; k++) {
        Excess excess = {.function = {read_excess}, .arc = &arcs.arcs[k]};
        if (!invasion_new(arcs.arcs[k].track->face, &excess.invasion))
            continue;
        if (excess.invasion.count > invader_count)
            invader_count = excess.invasion.count;
        relevant = add_thresholds(query, &excess, table) || relevant;
    }
    if (!invasion_check_guess(query, invader_count))
        return NULL;
    if (!relevant)
        note_absence(system);
    else if (table->row_count == 0)
        context_note(system->context, "R0 does not pass 1 in this range");
    table_sort(table, 0);
    return table;
}

Table *r0_samples(const Query *query, ArcList arcs) {
    const System *system = query->system;
    const int digits = query_curve_digits(query);
    Table *table = table_new(system->arena);
    table_add_model_column(table, system->ranges->name);
    table_add_columns(table, "R0 equilibrium curve");
    for (int k = 0, curve = 0; k < arcs.count; k++) {
        Excess excess = {.arc = &arcs.arcs[k]};
        if (!invasion_new(excess.arc->track->face, &excess.invasion))
            continue;
        bool broken = true;
        for (int i = 0; i <= PLOT_SAMPLES; i++) {
            double point[MOST_INPUTS];
            const bool stable = residents_are_stable(
                query, &excess, (double)i / PLOT_SAMPLES * arc_length(excess.arc), point);
            curve += stable && broken;
            broken = !stable;
            if (!stable)
                continue;
            Cell *row = table_add_row(table);
            row[0] = cell_double(point[system->variable_count], digits);
            row[1] = cell_double(invasion_number(&excess.invasion, point), digits);
            row[2] = cell_integer(excess.arc->number);
            row[3] = cell_integer(curve);
        }
    }
    return table;
}
