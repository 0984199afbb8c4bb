#include "analysis/exact_stability.h"

#include "analysis/exact_roots.h"
#include "analysis/galerkin_roots.h"

static bool add_mode(const Query *query, const Equilibrium *equilibrium, const Pencil *pencil,
                     int mode, Stability *stability) {
    const AxisCount count = count_unstable(pencil);
    RootList near = {0};
    ExactRootList exact = {0};
    if (count.unstable < 0 ||
        (count.critical > 0 && !spectrum_in_strip(query->system->arena, pencil,
                                                  (Interval){-count.margin, count.margin}, &near)))
        return false;
    stability->unstable += count.unstable;
    for (int k = 0; k < near.count; k++)
        exact_roots_resolve(query, equilibrium, pencil, mode, near.roots[k], &exact);
    for (int k = 0; k < exact.count; k++) {
        const ExactRoot root = exact.roots[k];
        if (root.re.kind != CELL_DECIMAL)
            return false;
        stability->critical = stability->critical || root.re.value == 0;
        if (root.re.value > 0)
            stability->unstable += root.multiplicity * (root.im.value > 0 ? 2 : 1);
    }
    return true;
}

Stability exact_stability(const Query *query, const Equilibrium *equilibrium) {
    const System *system = query->system;
    Pencil pencil;
    if (!linearisation_exact(system->arena, equilibrium, &pencil))
        return (Stability){-1, false};
    const int last = system->coupling
                         ? 0
                         : linearisation_last_mode(query, bounds_modes(system->arena, &pencil, 0));
    Stability stability = {last < 0 ? -1 : 0, false};
    for (int mode = 0; mode <= last; mode++) {
        const Pencil of_mode = linearisation_of_mode(pencil, mode);
        if (!add_mode(query, equilibrium, &of_mode, mode, &stability)) {
            context_undecided(system->context, "the roots of mode %d could not be counted at %s",
                              mode, system_describe(system, equilibrium->point));
            return (Stability){-1, false};
        }
    }
    return system->coupling
               ? galerkin_stability(query, equilibrium->face, equilibrium->point, 0, stability)
               : stability;
}
