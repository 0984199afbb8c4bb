#include "curves/map_column.h"

#include "analysis/equilibria.h"
#include "core/dense.h"
#include "curves/map_geometry.h"

#include <string.h>

/* What meets a patch: a point, and the links that leave it along P and along Q. */
enum { BARRED_POINT = 1, BARRED_ALONG_P = 2, BARRED_ALONG_Q = 4 };

/* So many points each way are searched afresh in any case, which lets map_check see a fault. */
enum { SPOT_CHECKS = 3 };

enum { MOST_SEARCHES = 24, MOST_ITERATIONS = 12 };

const unsigned char *column_barriers(Arena *arena, const Map *map, const MapGrid *grid) {
    unsigned char *barriers = NEW(arena, unsigned char, grid->counts[0] * grid->counts[1]);
    for (const MapPatch *patch = map->patches; patch < map->patches + map->patch_count; patch++) {
        int first[2], last[2]; /* the points within it, or first = last + 1 */
        for (int axis = 0; axis < 2; axis++) {
            first[axis] = (int)ceil(grid_place(grid, axis, patch->sides[axis].low) - 1e-6);
            last[axis] = (int)lesser(floor(grid_place(grid, axis, patch->sides[axis].high) + 1e-6),
                                     grid->counts[axis] - 1);
        }
        for (int i = first[0] > 0 ? first[0] - 1 : 0; i <= last[0]; i++)
            for (int j = first[1] > 0 ? first[1] - 1 : 0; j <= last[1]; j++)
                barriers[i * grid->counts[1] + j] |=
                    (unsigned char)((j >= first[1] ? BARRED_ALONG_P : 0) |
                                    (i >= first[0] ? BARRED_ALONG_Q : 0) |
                                    (i >= first[0] && j >= first[1] ? BARRED_POINT : 0));
    }
    return barriers;
}

MapColumn column_new(Arena *parent, Map *map, const MapGrid *grid, const unsigned char *barriers,
                     int index) {
    Arena *arena = arena_open(parent);
    return (MapColumn){arena,    map,   grid,
                       barriers, index, .sites = NEW(arena, ColumnSite, grid->counts[1])};
}

double *column_point(const MapColumn *column, int index) {
    return column->points + index * column->map->system->input_count;
}

/* A variable that may change sign can be 0 by chance, so it never counts as absent. */
static Face *face_to_carry(Face *face) {
    VariableSet logarithmic = 0;
    for (int i = 0; i < face->system->variable_count; i++)
        logarithmic |= face->system->charts[i].logarithmic ? variable_bit(i) : 0;
    return face->zero & ~logarithmic
               ? face_get(face->system, face->zero & logarithmic, face->positive)
               : face;
}

void column_add(MapColumn *column, int site, Face *face, const double *point) {
    const size_t size = (size_t)face->system->input_count * sizeof *point;
    if (column->sites[site].count++ == 0)
        column->sites[site].first = column->count;
    column->points = arena_grow(column->arena, column->points, column->count, size);
    memcpy(column_point(column, column->count), point, size);
    *APPEND(column->arena, column->faces, column->count) = face_to_carry(face);
}

static bool is_barred(const MapColumn *column, int site, int what) {
    return column->barriers[column->index * column->grid->counts[1] + site] & what;
}

static void place_site(const MapColumn *column, int site, double *point) {
    const int n = column->map->system->variable_count;
    point[n] = map_value(column->map, 0, grid_share(column->grid, 0, column->index));
    point[n + 1] = map_value(column->map, 1, grid_share(column->grid, 1, site));
}

/* Newton's method at the point's parameters; a step of 1e-8 leaves an error of its square. `room`
   holds the Jacobian twice. */
static bool settle(Face *face, double *point, double *room) {
    const System *system = face->system;
    const int n = face->unknown_count, width = face->column_count;
    double *square = room + n * (1 + width);
    for (int iteration = 0; iteration < MOST_ITERATIONS && face->equation_count == n; iteration++) {
        if (!evaluator_run(face_evaluator(face, FACE_JACOBIAN), point, room))
            return false;
        for (int i = 0; i < n; i++)
            memcpy(square + i * n, room + n + i * width, (size_t)n * sizeof *room);
        if (n > 0 && !dense_solve(n, n, square, room, 1))
            return false;
        bool settled = true;
        for (int j = 0; j < n; j++) {
            const Chart chart = system->charts[face->columns[j]];
            double *x = point + face->columns[j];
            *x -= room[j];
            if (chart.logarithmic && !(*x > 0))
                return false;
            settled = settled && fabs(room[j]) <= 1e-8 * fabs(*x) +
                                                      (chart.logarithmic ? 0 : 1e-15 * chart.scale);
        }
        if (settled)
            return true;
    }
    return false;
}

static bool was_alike(const MapColumn *column, int site, const MapColumn *before, int count) {
    return site >= 0 && column->sites[site].count == count && before->sites[site].count == count;
}

/* Adds to the k-th equilibrium of the column before what it has moved at the sites below,
   extrapolated by a cubic. That is mostly right to the digits that `settle` asks for. */
static bool predict(const MapColumn *column, int site, const MapColumn *before, int k,
                    double *point) {
    static const double WEIGHTS[] = {4, -6, 4, -1};
    const int n = column->map->system->variable_count;
    double moves[LIMIT_VARIABLES];
    for (int back = 1; back <= LENGTH(WEIGHTS); back++) {
        if (!was_alike(column, site - back, before, before->sites[site].count))
            return false;
        const double *now = column_point(column, column->sites[site - back].first + k);
        const double *then = column_point(before, before->sites[site - back].first + k);
        for (int i = 0; i < n; i++)
            moves[i] = (back > 1 ? moves[i] : 0) + WEIGHTS[back - 1] * (now[i] - then[i]);
    }
    for (int i = 0; i < n; i++) {
        if (fabs(moves[i]) > 0.2 * fabs(point[i]))
            return false;
        point[i] += moves[i];
    }
    return true;
}

/* The number of equilibria is known, so if all that are reached differ, they are all there are. */
static bool carry(MapColumn *column, int site, const MapColumn *source, int from, double *room) {
    const ColumnSite known = source->sites[from];
    const int before = column->count;
    const size_t size = (size_t)column->map->system->variable_count * sizeof(double);
    bool carried = known.filled;
    for (int k = known.first; carried && k < known.first + known.count; k++) {
        double point[MOST_INPUTS];
        memcpy(point, column_point(source, k), size);
        place_site(column, site, point);
        const bool foreseen = source != column &&
                              predict(column, site, source, k - known.first, point) &&
                              settle(source->faces[k], point, room);
        carried = foreseen ||
                  settle(source->faces[k], memcpy(point, column_point(source, k), size), room);
        for (int other = before; carried && other < column->count; other++)
            carried = !map_same_equilibrium(column->map, point, column_point(column, other), 1e-6);
        if (carried)
            column_add(column, site, source->faces[k], point);
    }
    column->sites[site] = (ColumnSite){carried, before, carried ? column->count - before : 0};
    return carried;
}

/* On a curve or on the frame a model tends to be degenerate, and rounded parameters may mislead. */
static bool search(MapColumn *column, int site) {
    Map *map = column->map;
    double point[MOST_INPUTS];
    place_site(column, site, point);
    if (grid_is_on_frame(column->grid, column->index, site) || map_is_on_an_end(map, point))
        return false;
    const EquilibriumList list = equilibria_find(map->system, point + map->system->variable_count,
                                                 map->query.selection == SELECT_INTERIOR);
    if (list.incomplete || list.continuum || list.near_miss)
        return false;
    for (int k = 0; k < list.count; k++) {
        if (list.equilibria[k].degenerate)
            return false;
        column_add(column, site, list.equilibria[k].face, list.equilibria[k].point);
        map->has_equilibria = true;
    }
    column->sites[site].filled = true;
    return true;
}

static bool is_spot_check(const MapGrid *grid, int axis, int index) {
    const int stride = 1 + grid->counts[axis] / SPOT_CHECKS;
    return index % stride == stride / 2;
}

/* Carries from a filled site in both directions, as far as that goes. */
static void spread(MapColumn *column, int from, double *room) {
    for (int step = -1; step <= 1; step += 2)
        for (int j = from + step; j >= 0 && j < column->grid->counts[1]; j += step)
            if (column->sites[j].filled ||
                is_barred(column, step > 0 ? j - 1 : j, BARRED_ALONG_Q) ||
                !carry(column, j, column, j - step, room))
                break;
}

bool column_fill(MapColumn *column, const MapColumn *before) {
    const MapGrid *grid = column->grid;
    const int count = grid->counts[1], inputs = column->map->system->input_count;
    int searches = 0;
    for (int j = 0; j < count; j++)
        searches += is_barred(column, j, BARRED_POINT);
    if (searches > MOST_SEARCHES || grid_is_on_frame(grid, column->index, count / 2))
        return false;
    double *room = NEW(column->arena, double, 2 * inputs * inputs);
    for (int j = 0; j < count; j++)
        if (is_spot_check(grid, 0, column->index) && is_spot_check(grid, 1, j)) {
            if (!search(column, j))
                return false;
        } else if (before && !is_barred(before, j, BARRED_ALONG_P)) {
            carry(column, j, before, j, room);
        }
    for (int j = 0; j < count; j++)
        if (column->sites[j].filled)
            spread(column, j, room);
    for (int k = 1, made = 0; k <= count; k++) {
        const int j = k % count;
        if (column->sites[j].filled)
            continue;
        if (++made > MOST_SEARCHES || !search(column, j))
            return false;
        spread(column, j, room);
    }
    return true;
}
