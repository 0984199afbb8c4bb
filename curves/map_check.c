/* Regions against curves. Each curve that crosses the link between two grid points brings roots
   over the axis in a known direction, and together they must make up the difference in count. */
#include "curves/map_check.h"

#include "curves/map_geometry.h"
#include "curves/map_scan.h"

enum { MOST_FRUITLESS_SCANS = 12 };

/* The links that leave a grid point along P and along Q. */
typedef struct {
    int jumps[2];
    bool loose[2]; /* an equilibrium ends there, or the direction is not known */
    bool touched;  /* a curve passes too near the point to tell its side */
} Links;

typedef struct {
    const Map *map;
    const MapGrid *grid;
    Links *links;
    int entered; /* curves */
} Books;

static int site_index(const MapGrid *grid, int axis, int along, int across) {
    return axis == 0 ? along * grid->counts[1] + across : across * grid->counts[1] + along;
}

static double node_place(const Books *books, const MapNode *node, int axis) {
    return grid_place(books->grid, axis, map_share(books->map, node->point, axis));
}

static void cross_links(const Books *books, const MapCurve *curve, const MapNode *node, int axis) {
    const MapGrid *grid = books->grid;
    const double x = node_place(books, node, axis), dx = node_place(books, node + 1, axis) - x;
    const double from = node_place(books, node, !axis), to = node_place(books, node + 1, !axis);
    const int roots = curve->multiplicity * (curve->kind == CURVE_HOPF ? 2 : 1);
    const int leftward = (to > from) == (axis == 1) ? 1 : -1;
    for (int line = (int)greater(0, floor(lesser(from, to)) + 1);
         line <= greater(from, to) && line < grid->counts[!axis]; line++) {
        const double link = floor(x + dx * (line - from) / (to - from));
        if (link < 0 || link >= grid->counts[axis] - 1)
            continue;
        Links *links = &books->links[site_index(grid, axis, (int)link, line)];
        links->jumps[axis] += leftward * node->side * roots;
        if (curve->kind > CURVE_TURING || node->side == 0 || node->side != node[1].side)
            links->loose[axis] = true;
    }
}

static void touch_sites(const Books *books, const MapNode *node) {
    const MapGrid *grid = books->grid;
    const double reach = MAP_TOUCH;
    int first[2], last[2];
    for (int axis = 0; axis < 2; axis++) {
        const double a = node_place(books, node, axis), b = node_place(books, node + 1, axis);
        const double margin = grid_place(grid, axis, grid->inset + reach);
        first[axis] = (int)greater(0, ceil(lesser(a, b) - margin));
        last[axis] = (int)lesser(grid->counts[axis] - 1, floor(greater(a, b) + margin));
    }
    double point[MOST_INPUTS], *place = point + books->map->system->variable_count, along;
    for (int i = first[0]; i <= last[0]; i++)
        for (int j = first[1]; j <= last[1]; j++) {
            place[0] = map_value(books->map, 0, grid_share(grid, 0, i));
            place[1] = map_value(books->map, 1, grid_share(grid, 1, j));
            if (map_distance(books->map, point, node[0].point, node[1].point, &along) < reach)
                books->links[site_index(grid, 0, i, j)].touched = true;
        }
}

static void enter_new_curves(Books *books) {
    for (; books->entered < books->map->curve_count; books->entered++) {
        const MapCurve *curve = &books->map->curves[books->entered];
        for (int k = 0; curve->kind < CURVE_EDGE && k + 1 < curve->count; k++) {
            cross_links(books, curve, curve->nodes + k, 0);
            cross_links(books, curve, curve->nodes + k, 1);
            touch_sites(books, curve->nodes + k);
        }
    }
}

static bool balances(const Books *books, int axis, int along, int across) {
    const int from = site_index(books->grid, axis, along, across);
    const int to = site_index(books->grid, axis, along + 1, across);
    const MapSite *a = &books->grid->sites[from], *b = &books->grid->sites[to];
    const Links *links = &books->links[from];
    return a->unsure || b->unsure || links->touched || books->links[to].touched ||
           links->loose[axis] ||
           (a->equilibria == b->equilibria && b->total - a->total == links->jumps[axis]);
}

/* The first link of a line that does not balance, or -1. */
static int first_fault(const Books *books, int axis, int across) {
    for (int along = 0; along + 1 < books->grid->counts[axis]; along++)
        if (!balances(books, axis, along, across))
            return along;
    return -1;
}

static Books open_books(Arena *arena, const Map *map, const MapGrid *grid) {
    Books books = {map, grid, NEW(arena, Links, grid->counts[0] * grid->counts[1]), 0};
    enter_new_curves(&books);
    return books;
}

bool map_agrees(const Map *map, const MapGrid *grid) {
    Arena *scratch = arena_open(map->system->arena);
    const Books books = open_books(scratch, map, grid);
    bool agrees = true;
    for (int axis = 0; axis < 2; axis++)
        for (int across = 0; agrees && across < grid->counts[!axis]; across++)
            agrees = first_fault(&books, axis, across) < 0;
    arena_close(scratch);
    return agrees;
}

static void report_fault(const Books *books, int axis, int along, int across) {
    const Map *map = books->map;
    const Range *ranges = map->system->ranges;
    context_undecided(map->system->context,
                      "the curves do not account for the counts of equilibria and unstable roots, "
                      "first at %s = %.8g between %s = %.8g and %.8g; a curve is missing there",
                      ranges[!axis].name,
                      map_value(map, !axis, grid_share(books->grid, !axis, across)),
                      ranges[axis].name, map_value(map, axis, grid_share(books->grid, axis, along)),
                      map_value(map, axis, grid_share(books->grid, axis, along + 1)));
}

void map_check(Map *map, const MapGrid *grid) {
    Arena *scratch = arena_open(map->system->arena);
    Books books = open_books(scratch, map, grid);
    for (int axis = 1; axis >= 0; axis--)
        for (int across = 0, fruitless = 0;
             across < grid->counts[!axis] && fruitless < MOST_FRUITLESS_SCANS; across++) {
            if (first_fault(&books, axis, across) < 0)
                continue;
            map_scan_at(map, !axis, grid_share(grid, !axis, across));
            fruitless += books.entered == map->curve_count;
            enter_new_curves(&books);
        }
    for (int axis = 1, along = -1; axis >= 0 && along < 0; axis--)
        for (int across = 0; across < grid->counts[!axis] && along < 0; across++) {
            along = first_fault(&books, axis, across);
            if (along >= 0)
                report_fault(&books, axis, along, across);
        }
    arena_close(scratch);
}
