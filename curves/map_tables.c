#include "curves/map_tables.h"

#include "analysis/linearisation.h"
#include "curves/map_check.h"
#include "curves/map_criticality.h"
#include "curves/map_events.h"
#include "curves/map_grid.h"
#include "curves/map_search.h"

enum { CHECK_POINTS = 48, FIGURE_POINTS = 200 };

static const char *const KIND_NAMES[] = {"hopf",  "turing", "fold", "transcritical",
                                         "limit", "edge",   "zero"};

/* The inset keeps the grid off degenerate edges, and off round values. */
MapGrid map_inner_grid(Map *map, bool for_figure) {
    const int count = for_figure ? FIGURE_POINTS : CHECK_POINTS;
    return map_grid(map, count, count, 0.3183 / count);
}

MapGrid map_user_grid(Map *map, int p_count, int q_count, bool for_figure, MapGrid *shading) {
    if (for_figure || p_count < CHECK_POINTS || q_count < CHECK_POINTS)
        *shading = map_complete(map, for_figure);
    else
        map_search(map);
    if (map->system->context->error)
        return (MapGrid){0};
    const MapGrid grid = map_grid(map, p_count, q_count, 0);
    map_check(map, &grid);
    return grid;
}

MapGrid map_complete(Map *map, bool for_figure) {
    map_search(map);
    if (map->system->context->error)
        return (MapGrid){0};
    const MapGrid grid = map_inner_grid(map, for_figure);
    map_check(map, &grid);
    return grid;
}

void map_add_plane_columns(const Map *map, Table *table) {
    for (int axis = 0; axis < 2; axis++)
        table_add_model_column(table, map->system->ranges[axis].name);
}

/* A value near 0 on a chart that is linear there has an absolute error, and so fewer digits. */
static Cell chart_cell(const Map *map, Chart chart, double value) {
    const double known = chart.logarithmic ? INFINITY : log10(fabs(value) / (1e-12 * chart.scale));
    const int digits = query_curve_digits(&map->query);
    return known < 1 ? cell_double(0, 1) : cell_double(value, (int)lesser(known, digits));
}

void map_plane_cells(const Map *map, const double *point, Cell *cells) {
    const int n = map->system->variable_count;
    for (int axis = 0; axis < 2; axis++)
        cells[axis] = chart_cell(map, map->system->charts[n + axis], point[n + axis]);
}

/* A pinned variable only stands for 0 or infinity, so its curve has no values. */
void map_variable_cells(const Map *map, const MapCurve *curve, const double *point, Cell *cells) {
    const Locus *locus = (const Locus *)curve->path.system;
    if (locus && locus->conditions[0].kind == CONDITION_PINNED)
        return;
    for (int i = 0; i < map->system->variable_count; i++)
        cells[i] = locus && locus->coordinate_of[i] >= 0
                       ? chart_cell(map, locus->charts[locus->coordinate_of[i]], point[i])
                       : cell_double(point[i], query_curve_digits(&map->query));
}

Table *map_curve_table(const Map *map) {
    Table *table = table_new(map->system->arena);
    bool labelled = false;
    for (int k = 0; k < map->overlay_count; k++)
        labelled = labelled || map->overlays[k].label;
    table_add_columns(table, "curve kind mode");
    map_add_plane_columns(map, table);
    table_add_columns(table, "omega");
    query_add_variable_columns(&map->query, table);
    table_add_columns(table, labelled ? "criticality label" : "criticality");
    for (int c = 0; c < map->curve_count; c++) {
        const MapCurve *curve = &map->curves[c];
        const char **criticality = map_criticality(table->arena, curve);
        for (const MapNode *node = curve->nodes; node < curve->nodes + curve->count; node++) {
            Cell *row = table_add_row(table);
            row[0] = cell_integer(c + 1);
            row[1] = cell_text(KIND_NAMES[curve->kind]);
            if (curve->kind != CURVE_LIMIT && curve->kind != CURVE_ZERO)
                row[2] = cell_integer(curve->mode);
            map_plane_cells(map, node->point, row + 3);
            if (curve->kind < CURVE_LIMIT)
                row[5] = cell_double(node->omega, query_curve_digits(&map->query));
            map_variable_cells(map, curve, node->point, row + 6);
            if (criticality[node - curve->nodes])
                row[6 + map->system->variable_count] = cell_text(criticality[node - curve->nodes]);
            if (curve->label)
                row[table->column_count - 1] = cell_text(curve->label);
        }
    }
    return table;
}

static Cell modes_cell(Arena *arena, const MapEvent *event) {
    const Condition *conditions = event->conditions;
    if (event->condition_count == 1 || conditions[1].kind == CONDITION_STEADY)
        return cell_text(text_format(arena, "%d", conditions[0].mode));
    return cell_text(text_format(arena, "%d %d", conditions[0].mode, conditions[1].mode));
}

Table *map_event_table(const Map *map, bool polished) {
    const MapEventList list = map_events(map);
    Table *table = table_new(map->system->arena);
    table_add_columns(table, "event");
    map_add_plane_columns(map, table);
    if (polished) {
        table_add_columns(table, "modes omega1 omega2");
        query_add_variable_columns(&map->query, table);
    }
    for (const MapEvent *event = list.events; event < list.events + list.count; event++) {
        Cell *row = table_add_row(table), cells[EVENT_FIRST_VARIABLE + LIMIT_VARIABLES];
        row[0] = cell_text(event->name);
        map_plane_cells(map, event->point, row + 1);
        if (!polished)
            continue;
        map_event_polish(map, event, cells);
        row[3] = modes_cell(table->arena, event);
        for (int k = 0; k < EVENT_FIRST_VARIABLE + map->system->variable_count; k++)
            row[k < EVENT_FIRST_OMEGA ? k + 1 : k + 2] = cells[k];
    }
    table_sort(table, 2);
    table_sort(table, 1);
    return table;
}

/* Each value is printed once for all its rows. */
static const Cell *axis_cells(const Map *map, const MapGrid *grid, int axis) {
    Arena *arena = map->system->arena;
    Cell *cells = NEW(arena, Cell, grid->counts[axis]);
    for (int k = 0; k < grid->counts[axis]; k++) {
        const Cell cell = chart_cell(map, map->system->charts[map->system->variable_count + axis],
                                     map_value(map, axis, grid_share(grid, axis, k)));
        char buffer[CELL_BUFFER_SIZE];
        cells[k] = (Cell){CELL_DECIMAL, .value = cell.value,
                          .text = text_format(arena, "%s", cell_format(cell, buffer))};
    }
    return cells;
}

GridRows grid_rows_new(const Map *map, const MapGrid *grid) {
    Table *table = table_new(map->system->arena);
    map_add_plane_columns(map, table);
    table_add_columns(table, "unstable_roots stability equilibria stable_equilibria");
    return (GridRows){table, grid, {axis_cells(map, grid, 0), axis_cells(map, grid, 1)}};
}

void grid_rows_add(const GridRows *rows, int column) {
    for (int j = 0; j < rows->grid->counts[1]; j++) {
        const MapSite *site = grid_site(rows->grid, column, j);
        Cell *row = table_add_row(rows->table);
        row[0] = rows->axes[0][column];
        row[1] = rows->axes[1][j];
        if (site->equilibria > 0 || site->undecided)
            stability_cells((Stability){site->undecided ? -1 : site->fewest, site->critical},
                            row + 2);
        else
            row[3] = cell_text("none");
        if (!site->undecided) {
            row[4] = cell_integer(site->equilibria);
            row[5] = cell_integer(site->stable);
        }
    }
}

Table *map_grid_table(const Map *map, const MapGrid *grid) {
    const GridRows rows = grid_rows_new(map, grid);
    for (int i = 0; i < grid->counts[0]; i++)
        grid_rows_add(&rows, i);
    return rows.table;
}
