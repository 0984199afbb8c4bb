#include "curves/map_islands.h"

#include "curves/map_follow.h"
#include "curves/map_sheet.h"
#include "roots/comb.h"

#include <string.h>

enum { MOST_STAGES = 24, MOST_ROOTS = 6 };

/* Moves y to where the root has real part `goal`. `move` changes that by 1, to first order. */
static bool take_stage(Locus *locus, double *y, double *tangent, const double *move, double goal) {
    const int n = locus->system.dimension, p = locus->p;
    const double start = locus->real_part;
    double trial[LOCUS_DIMENSION], normal[LOCUS_DIMENSION], next[LOCUS_DIMENSION];
    for (int j = 0; j < n; j++) {
        trial[j] = y[j] + (goal - start) * move[j];
        normal[j] = j == p ? -move[p + 1] : j == p + 1 ? move[p] : 0;
    }
    locus->real_part = goal;
    if (!curve_correct(&locus->system, trial, normal, next)) {
        locus->real_part = start;
        return false;
    }
    memcpy(y, trial, (size_t)n * sizeof *y);
    memcpy(tangent, next, (size_t)n * sizeof *next);
    return true;
}

/* From level curve to level curve of Re lambda, while the axis seems to lie within `reach`. */
static bool approach_axis(Locus *locus, double *y, double reach) {
    static const double SHARES_LEFT[] = {0, 0.3, 0.8};
    const int p = locus->p;
    double tangent[LOCUS_DIMENSION], move[LOCUS_DIMENSION];
    if (!curve_correct_holding(&locus->system, y, p, tangent) &&
        !curve_correct_holding(&locus->system, y, p + 1, tangent))
        return false;
    for (int stage = 0; stage < MOST_STAGES && locus->real_part != 0; stage++) {
        const double level = locus->real_part;
        if (!locus_move_rightward(locus, y, tangent, move) ||
            fabs(level) * hypot(move[p], move[p + 1]) > reach)
            return false;
        int attempt = 0;
        while (!take_stage(locus, y, tangent, move, SHARES_LEFT[attempt] * level))
            if (++attempt == LENGTH(SHARES_LEFT))
                return false;
    }
    return locus->real_part == 0;
}

static void chase_root(Arena *arena, Map *map, Seed seed, Root root, double reach) {
    const bool real = cimag(root.value) == 0;
    seed.kind = real ? CURVE_TURING : CURVE_HOPF;
    seed.condition = (Condition){real ? CONDITION_STEADY : CONDITION_HOPF, seed.condition.mode,
                                 root.multiplicity, .omega = cimag(root.value)};
    const int orientation = map->sheet ? sheet_orientation(seed.face, seed.point) : 0;
    double y[LOCUS_DIMENSION];
    Locus *locus = locus_new(arena, seed.face, &seed.condition, 1, seed.point, y);
    locus->real_part = creal(root.value);
    if (!approach_axis(locus, y, reach))
        return;
    locus_point(locus, y, seed.point);
    seed.condition.omega = locus_omega(locus, y, 0);
    for (int axis = 0; axis < 2; axis++)
        if (!interval_contains((Interval){1e-4, 1 - 1e-4}, map_share(map, seed.point, axis)))
            return;
    if ((real || seed.condition.omega > 1e-3 * cimag(root.value)) &&
        (!map->sheet || sheet_orientation(seed.face, seed.point) == orientation) &&
        !map_passes_near(map, &seed))
        map_follow(map, &seed);
}

/* A real root of mode 0 leads to a fold or a face, which the search for equilibria finds. */
static void chase_roots(MapLine *line, Seed seed, Pencil pencil, double reach) {
    Arena *scratch = arena_open(line->context.arena);
    const int last = map_last_mode(line->map, &pencil);
    for (int mode = 0; mode <= last; mode++) {
        pencil.weight = (double)mode * mode;
        seed.condition.mode = mode;
        const int unstable = count_right_of(&pencil, 0);
        RootList list = {0};
        if (unstable < 0 || unstable > 2 * MOST_ROOTS)
            continue;
        const int wanted = (unstable + 1) / 2 + 2;
        if (!comb_rightmost(scratch, &pencil, wanted, &list))
            spectrum_rightmost(scratch, &pencil, wanted, -INFINITY, &list);
        for (int k = 0; k < list.count; k++)
            if (mode > 0 || cimag(list.roots[k].value) > 0)
                chase_root(scratch, line->map, seed, list.roots[k], reach);
    }
    arena_close(scratch);
}

void map_seek_islands(MapLine *line, int count) {
    const PencilShape shape = line->map->system->shape;
    double *entries = NEW(line->context.arena, double, pencil_length(shape));
    const Pencil pencil = {shape, entries, NULL, 0, pencil_work_new(line->context.arena, shape)};
    for (const Arc *arc = line->arcs.arcs; arc < line->arcs.arcs + line->arcs.count; arc++)
        for (int k = 0; k < count; k++) {
            Seed seed = {.face = map_line_face(line, arc), .held = line->held};
            if (!arc_point_at(arc, map_value(line->map, !line->held, (k + 0.4871) / count),
                              seed.point))
                continue;
            map_line_point(line, seed.point, seed.point);
            if (face_pencil(seed.face, seed.point, entries, NULL))
                chase_roots(line, seed, pencil, 1.5 * CHART_RANGE_LENGTH / count);
        }
}
