/* The equilibria of each column come from the column before or from a search along it,
   and each is counted afresh. */
#include "curves/map_grid.h"

#include "curves/map_arcs.h"
#include "curves/map_column.h"
#include "curves/map_geometry.h"
#include "curves/map_tally.h"

static bool folds_at(const Arc *arc, double parameter) {
    const int last = arc->curve.system->dimension - 1;
    for (int which = 0; which < 2; which++) {
        const double end = curve_point(&arc->curve, which * arc_length(arc))[last];
        if (arc->ends[which].kind == END_FOLD &&
            fabs(chart_coordinate(arc->track->charts[last], parameter) - end) <=
                1e-11 * (1 + fabs(end)))
            return true;
    }
    return false;
}

/* The tolerance is wide, since doubles place the tip of a flat fold only roughly. */
static bool holds_tip(const MapColumn *column, int j, const double *point) {
    const ColumnSite site = column->sites[j];
    for (int k = site.first; k < site.first + site.count; k++)
        if (map_same_equilibrium(column->map, point, column_point(column, k), 1e-2))
            return true;
    return false;
}

/* Arcs that meet in a fold or a pitchfork hold one equilibrium there, so their tips come last. */
static void tally_site(Tally *tally, MapLine *line, MapColumn *column, int j) {
    const MapGrid *grid = column->grid;
    const double parameter = map_value(line->map, 1, grid_share(grid, 1, j));
    for (int tips = 0; tips < 2; tips++)
        for (const Arc *arc = line->arcs.arcs; arc < line->arcs.arcs + line->arcs.count; arc++) {
            double point[MOST_INPUTS];
            if (folds_at(arc, parameter) != tips || !arc_point_at(arc, parameter, point) ||
                (tips && holds_tip(column, j, point)))
                continue;
            tally_add(tally, arc->track->face, point, grid_site(grid, column->index, j));
            map_line_point(line, point, point);
            column_add(column, j, map_line_face(line, arc), point);
        }
}

/* Whether a curve on which equilibria are born has an end or a turn within this strip of P. */
static bool has_births(const Map *map, Interval strip) {
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++)
        for (int k = 0; curve_ends_existence(curve->kind) && k < curve->count; k++) {
            const double here = map_share(map, curve->nodes[k].point, 0);
            const double before = map_share(map, curve->nodes[k - (k > 0)].point, 0);
            const double after = map_share(map, curve->nodes[k + (k + 1 < curve->count)].point, 0);
            if (interval_contains(strip, here) && (here - before) * (after - here) <= 0)
                return true;
        }
    return false;
}

/* Where a full search is dear, most columns take their equilibria from the one before. */
static MapLine *open_line(Map *map, const MapGrid *grid, int i, const MapLine *before) {
    enum { CHEAP_SEARCH = 1000, FULL_COLUMNS = 8 };
    const Node value = grid->inset == 0 ? map_exact_value(map, 0, i, grid->counts[0] - 1)
                                        : map_exact_value(map, 0, grid_share(grid, 0, i), 1);
    const bool carries = map->hardest_search > CHEAP_SEARCH && before && before->arcs.count > 0 &&
                         before->context.status == STATUS_OK && i > 1 &&
                         i % (1 + grid->counts[0] / FULL_COLUMNS) != 0 &&
                         !has_births(map, (Interval){grid_share(grid, 0, i - 1) - 2 * MAP_TOLERANCE,
                                                     grid_share(grid, 0, i) + 2 * MAP_TOLERANCE});
    MapLine *line = carries ? map_line_carry(before, value) : NULL;
    return line ? line : map_line_open(map, 0, value);
}

/* Nothing is carried on from the frame, where a model may be degenerate. */
static void fill_from_line(Tally *tally, MapLine *line, MapColumn *column) {
    const System *system = line->map->system;
    const MapGrid *grid = column->grid;
    const bool clear = line->context.status == STATUS_OK;
    if (line->system)
        tally_prepare(line->system);
    else
        context_note(system->context, "the model has no meaning at %s = %.8g: %s",
                     system->ranges[0].name, line->value, line->context.error);
    for (int j = 0; j < grid->counts[1]; j++) {
        MapSite *site = grid_site(grid, column->index, j);
        tally_site(tally, line, column, j);
        site->undecided = site->undecided || line->context.status == STATUS_UNDECIDED;
        site->unsure = site->unsure || !clear;
        column->sites[j].filled = clear && !grid_is_on_frame(grid, column->index, 1);
    }
}

static void tally_column(Tally *tally, const MapColumn *column) {
    for (int j = 0; j < column->grid->counts[1]; j++) {
        const ColumnSite site = column->sites[j];
        for (int k = site.first; k < site.first + site.count; k++)
            tally_add(tally, column->faces[k], column_point(column, k),
                      grid_site(column->grid, column->index, j));
    }
}

static void count_grid(Arena *scratch, Map *map, const MapGrid *grid) {
    const unsigned char *barriers = column_barriers(scratch, map, grid);
    Tally *tally = tally_new(scratch, map);
    tally_prepare(map->system);
    MapColumn before = {0};
    MapLine *line_before = NULL;
    for (int i = 0; i < grid->counts[0]; i++) {
        MapColumn column = column_new(scratch, map, grid, barriers, i);
        MapLine *line = NULL;
        if (map->has_patches && column_fill(&column, i > 0 ? &before : NULL)) {
            tally_column(tally, &column);
        } else {
            arena_close(column.arena);
            column = column_new(scratch, map, grid, barriers, i);
            line = open_line(map, grid, i, line_before);
            fill_from_line(tally, line, &column);
        }
        if (before.arena)
            arena_close(before.arena);
        if (line_before)
            map_line_close(line_before, true);
        before = column;
        line_before = line;
    }
    if (line_before)
        map_line_close(line_before, true);
    tally_flush(tally);
}

MapGrid map_grid(Map *map, int p_count, int q_count, double inset) {
    const System *system = map->system;
    const MapGrid grid = {
        {p_count, q_count}, inset, NEW(system->arena, MapSite, p_count * q_count)};
    Arena *scratch = arena_open(system->arena);
    count_grid(scratch, map, &grid);
    arena_close(scratch);
    for (int i = 0; i < p_count; i++)
        for (int j = 0; j < q_count; j++) {
            MapSite *site = grid_site(&grid, i, j);
            site->unsure = site->unsure || grid_is_on_frame(&grid, i, j);
            if (site->undecided && system->context->status == STATUS_OK)
                context_undecided(
                    system->context,
                    "the unstable roots could not be counted at %s = %.8g, %s = %.8g",
                    system->ranges[0].name, map_value(map, 0, grid_share(&grid, 0, i)),
                    system->ranges[1].name, map_value(map, 1, grid_share(&grid, 1, j)));
        }
    return grid;
}
