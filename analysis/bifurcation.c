#include "analysis/bifurcation.h"

Cell *bifurcation_cells_new(Arena *arena, const System *system) {
    return NEW(arena, Cell, 2 * system->variable_count + 3 + FORM_AMPLITUDES);
}

void bifurcation_append(const System *system, Entry entry, double at, Cell *cells,
                        BifurcationList *list) {
    const int n = system->variable_count;
    *APPEND(system->arena, list->bifurcations, list->count) =
        (Bifurcation){.at = at,
                      .mode = entry.mode,
                      .multiplicity = entry.crossing.multiplicity,
                      .direction = entry_direction(entry),
                      .jump = entry.jump,
                      .is_hopf = entry.crossing.omega > 0,
                      .parameter = cells[0],
                      .omega = cells[n + 1],
                      .period = cells[n + 2],
                      .variables = cells + 1,
                      .form = cells + n + 3};
}
