#include "analysis/point_tables.h"

#include "analysis/exact_roots.h"
#include "analysis/exact_stability.h"
#include "analysis/galerkin_roots.h"
#include "analysis/leaders.h"
#include "core/digits.h"

#include <stdlib.h>

typedef struct {
    Computation computation;
    const Equilibrium *equilibrium;
} EquilibriumPolish;

static bool polish_equilibrium(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                               mpfr_ptr results) {
    const Precise *precise =
        equilibrium_precise(scratch, ((EquilibriumPolish *)computation)->equilibrium, bits);
    for (int i = 0; precise && i < computation->count; i++)
        precise_result(precise, i, results + i);
    return precise != NULL;
}

Table *equilibria_table(const Query *query) {
    const System *system = query->system;
    const int n = system->variable_count;
    EquilibriumList list;
    if (!query_equilibria(query, &list))
        return NULL;
    Table *table = table_new(system->arena);
    table_add_columns(table, "equilibrium");
    query_add_variable_columns(query, table);
    table_add_columns(table, "kind unstable_roots stability");
    for (int k = 0; k < list.count; k++) {
        const Equilibrium *equilibrium = &list.equilibria[k];
        EquilibriumPolish polish = {{polish_equilibrium, n}, equilibrium};
        Cell *row = table_add_row(table);
        row[0] = cell_integer(equilibrium->number);
        if (!digits_confirm(system->arena, &polish.computation, query->digits, row + 1))
            query_unconfirmed(query, system_describe(system, equilibrium->point),
                              equilibrium->point, n, row + 1);
        row[n + 1] = cell_text(equilibrium->on_boundary ? "boundary" : "interior");
        stability_cells(exact_stability(query, equilibrium), row + n + 2);
    }
    return system->context->error ? NULL : table;
}

static int compare_exact(const void *left, const void *right) {
    const ExactRoot *a = left, *b = right;
    return leaders_compare(a->re.value + I * a->im.value, a->mode, b->re.value + I * b->im.value,
                           b->mode);
}

/* The bound on the modes falls as the roots found so far push the floor to the right. */
static bool find_leaders(const Query *query, const Pencil *pencil, int only_mode,
                         Leaders *leaders) {
    Arena *arena = query->system->arena;
    if (only_mode != ALL_MODES)
        return leaders_include(arena, pencil, only_mode, leaders);
    const ModeBound at_axis = bounds_modes(arena, pencil, 0);
    const bool too_many = at_axis.kind == MODES_BOUNDED && at_axis.last > LIMIT_MODES;
    for (int mode = 0; leaders_include(arena, pencil, mode, leaders); mode++) {
        if (too_many && mode >= linearisation_last_mode(query, at_axis))
            return true;
        ModeBound bound = bounds_modes(arena, pencil, greater(leaders->floor, -1e100));
        if (bound.kind == MODES_UNBOUNDED && query->highest_mode != MODES_AS_NEEDED)
            bound.last = query->highest_mode;
        else if (bound.kind == MODES_UNBOUNDED && leaders->floor == -INFINITY)
            bound.last = leaders->wanted;
        if (mode >= bound.last || mode >= LIMIT_MODES)
            return linearisation_last_mode(query, bound) >= 0;
    }
    return false;
}

static void add_roots(const Query *query, const Equilibrium *equilibrium, int mode, int count,
                      Table *table) {
    const System *system = query->system;
    Pencil pencil;
    Leaders leaders = {.wanted = count, .floor = -INFINITY};
    ExactRootList exact = {0};
    if (!linearisation_exact(system->arena, equilibrium, &pencil))
        return;
    const int alone = system->coupling ? 0 : mode;
    if ((!system->coupling || mode <= 0) && !find_leaders(query, &pencil, alone, &leaders)) {
        context_undecided(system->context, "the %d rightmost roots at %s could not be isolated",
                          count, system_describe(system, equilibrium->point));
        return;
    }
    for (int k = 0; k < leaders.count; k++) {
        const Pencil of_mode = linearisation_of_mode(pencil, leaders.roots[k].mode);
        exact_roots_resolve(query, equilibrium, &of_mode, leaders.roots[k].mode,
                            leaders.roots[k].root, &exact);
    }
    if (system->coupling && mode != 0)
        galerkin_rightmost(query, equilibrium, mode == ALL_MODES ? 0 : mode, count, &exact);
    if (exact.count > 0)
        qsort(exact.roots, (size_t)exact.count, sizeof(ExactRoot), compare_exact);
    for (int k = 0; k < exact.count && k < count; k++) {
        Cell *row = table_add_row(table);
        row[0] = cell_integer(equilibrium->number);
        row[1] = cell_integer(exact.roots[k].mode);
        row[2] = exact.roots[k].re;
        row[3] = exact.roots[k].im;
        row[4] = cell_integer(exact.roots[k].multiplicity);
    }
}

Table *roots_table(const Query *query, int mode, int count) {
    const System *system = query->system;
    EquilibriumList list;
    if (!system_require_mode(system, mode) || !system_require_roots(system) ||
        !query_equilibria(query, &list))
        return NULL;
    Table *table = table_new(system->arena);
    table_add_columns(table, "equilibrium mode re im multiplicity");
    for (int k = 0; k < list.count; k++)
        add_roots(query, &list.equilibria[k], mode, count, table);
    return table;
}
