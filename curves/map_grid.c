/* map_grid: the equilibria of each column come from its arcs, and each is counted afresh. */
#include "curves/map_line.h"
#include "roots/count.h"

static AxisCount count_all_modes(Map *map, Pencil pencil) {
    const int last = map_last_mode(map, &pencil);
    AxisCount all = {last < 0 ? -1 : 0, 0, 0};
    for (int mode = 0; mode <= last; mode++) {
        pencil.weight = (double)mode * mode;
        const AxisCount count = count_unstable(&pencil);
        if (count.unstable < 0)
            return count;
        all.unstable += count.unstable;
        all.critical += count.critical;
    }
    return all;
}

static void enter_count(MapSite *site, AxisCount count) {
    const bool better = site->equilibria == 0 || count.unstable < site->fewest ||
                        (count.unstable == site->fewest && count.critical == 0);
    site->equilibria++;
    site->undecided = site->undecided || count.unstable < 0;
    site->unsure = site->unsure || count.unstable < 0 || count.critical > 0;
    site->stable += count.unstable == 0 && count.critical == 0;
    site->total += count.unstable;
    if (better) {
        site->fewest = count.unstable;
        site->critical = count.critical > 0;
    }
}

static void count_along(MapLine *line, const Arc *arc, const MapGrid *grid, MapSite *column) {
    Map *map = line->map;
    const PencilShape shape = line->system->shape;
    double *entries = NEW(line->context.arena, double, 2 * pencil_length(shape));
    double *errors = entries + pencil_length(shape), own[MOST_INPUTS];
    const Pencil pencil = {shape, entries, errors, 0, pencil_work_new(line->context.arena, shape)};
    for (int j = 0; j < grid->counts[1]; j++)
        if (map_line_locate(arc, map_value(map, 1, grid_share(grid, 1, j)), own))
            enter_count(&column[j], face_pencil(arc->track->face, own, entries, errors)
                                        ? count_all_modes(map, pencil)
                                        : (AxisCount){COUNT_BLOCKED, 0, 0});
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
static MapLine *open_column(Map *map, const MapGrid *grid, int i, const MapLine *before) {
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

static void fill_column(MapLine *line, const MapGrid *grid, int i) {
    const System *system = line->map->system;
    MapSite *column = grid->sites + (size_t)i * (size_t)grid->counts[1];
    if (!line->system)
        context_note(system->context, "the model has no meaning at %s = %.8g: %s",
                     system->ranges[0].name, line->value, line->context.error);
    for (int k = 0; k < line->arcs.count; k++)
        count_along(line, &line->arcs.arcs[k], grid, column);
    for (int j = 0; j < grid->counts[1]; j++) {
        const bool on_frame = grid->inset == 0 && (i == 0 || i == grid->counts[0] - 1 || j == 0 ||
                                                   j == grid->counts[1] - 1);
        column[j].undecided = column[j].undecided || line->context.status == STATUS_UNDECIDED;
        column[j].unsure = column[j].unsure || line->context.status != STATUS_OK || on_frame;
    }
}

MapGrid map_grid(Map *map, int p_count, int q_count, double inset) {
    const System *system = map->system;
    const MapGrid grid = {
        {p_count, q_count}, inset, NEW(system->arena, MapSite, p_count * q_count)};
    MapLine *before = NULL;
    for (int i = 0; i <= p_count; i++) {
        MapLine *line = i < p_count ? open_column(map, &grid, i, before) : NULL;
        if (line)
            fill_column(line, &grid, i);
        if (before)
            map_line_close(before, true);
        before = line;
    }
    for (int k = 0; k < p_count * q_count && system->context->status == STATUS_OK; k++)
        if (grid.sites[k].undecided)
            context_undecided(
                system->context, "the unstable roots could not be counted at %s = %.8g, %s = %.8g",
                system->ranges[0].name, map_value(map, 0, grid_share(&grid, 0, k / q_count)),
                system->ranges[1].name, map_value(map, 1, grid_share(&grid, 1, k % q_count)));
    return grid;
}
