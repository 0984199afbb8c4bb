#include "roots/contour.h"

#include "roots/zeros.h"

/* Grid edge 2 k runs from node k = i * size + j to the next x, and edge 2 k + 1 to the next y. */
typedef struct {
    bool crossed, used;
    double x, y;
    int neighbours[2], neighbour_count;
} Edge;

typedef struct {
    Function1 along;
    Function2 *function;
    double x, y, dx, dy;
} Line;

static bool read_on_line(Function1 *along, double t, Reading *reading) {
    const Line *line = (const Line *)along;
    *reading = (Reading){
        line->function->read(line->function, line->x + t * line->dx, line->y + t * line->dy), 0};
    return true;
}

static void cross_edge(Line line, double first, double last, Edge *edge) {
    double t;
    Reading there;
    if (!isfinite(first + last) || (first > 0) == (last > 0) ||
        !bracket_zero(&line.along, (Interval){0, 1}, &t) || !read_on_line(&line.along, t, &there))
        return;
    if (fabs(there.value) <= greater(fabs(first), fabs(last)))
        *edge = (Edge){.crossed = true, .x = line.x + t * line.dx, .y = line.y + t * line.dy};
}

static void link_cell(Edge *edges, int node, int size) {
    const int sides[] = {2 * node, 2 * node + 1, 2 * (node + 1), 2 * (node + size) + 1};
    int waiting = -1;
    for (int k = 0; k < LENGTH(sides); k++) {
        if (!edges[sides[k]].crossed)
            continue;
        if (waiting >= 0) {
            edges[waiting].neighbours[edges[waiting].neighbour_count++] = sides[k];
            edges[sides[k]].neighbours[edges[sides[k]].neighbour_count++] = waiting;
        }
        waiting = waiting < 0 ? sides[k] : -1;
    }
}

static int unused_neighbour(const Edge *edges, int at) {
    for (int k = 0; k < edges[at].neighbour_count; k++)
        if (!edges[edges[at].neighbours[k]].used)
            return edges[at].neighbours[k];
    return -1;
}

/* Open curves are walked from an end, then the loops. */
static ContourPoint *walk_curves(Arena *arena, Edge *edges, int edge_count, int *count) {
    ContourPoint *points = NULL;
    int curve = 0;
    *count = 0;
    for (int links = 1; links <= 2; links++)
        for (int start = 0; start < edge_count; start++) {
            if (edges[start].used || edges[start].neighbour_count != links)
                continue;
            for (int at = start; at >= 0; at = unused_neighbour(edges, at)) {
                edges[at].used = true;
                *APPEND(arena, points, *count) = (ContourPoint){edges[at].x, edges[at].y, curve};
            }
            if (links == 2)
                *APPEND(arena, points, *count) =
                    (ContourPoint){edges[start].x, edges[start].y, curve};
            curve++;
        }
    return points;
}

ContourPoint *contour_find(Arena *arena, Function2 *function, const double *xs, const double *ys,
                           int size, int *count) {
    Arena *scratch = arena_open(arena);
    double *values = NEW(scratch, double, size *size);
    Edge *edges = NEW(scratch, Edge, 2 * size * size);
    for (int node = 0; node < size * size; node++)
        values[node] = function->read(function, xs[node / size], ys[node % size]);
    for (int node = 0; node < size * size; node++) {
        const int i = node / size, j = node % size;
        if (i + 1 < size)
            cross_edge((Line){{read_on_line}, function, xs[i], ys[j], xs[i + 1] - xs[i], 0},
                       values[node], values[node + size], &edges[2 * node]);
        if (j + 1 < size)
            cross_edge((Line){{read_on_line}, function, xs[i], ys[j], 0, ys[j + 1] - ys[j]},
                       values[node], values[node + 1], &edges[2 * node + 1]);
    }
    for (int node = 0; node < size * (size - 1); node++)
        if (node % size + 1 < size)
            link_cell(edges, node, size);
    ContourPoint *points = walk_curves(arena, edges, 2 * size * size, count);
    arena_close(scratch);
    return points;
}
