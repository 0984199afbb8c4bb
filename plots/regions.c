/* Outlines are traced by marching squares. Holes are never cut: a region is painted over those that
   surround it, which leaves no seams. */
#include "plots/regions.h"

#include "plots/conventions.h"

#include <math.h>
#include <stdlib.h>

typedef enum { STABLE, UNSTABLE, CRITICAL, NONE, UNDECIDED, OUTSIDE } State;
static const char *const STATES[] = {"stable", "unstable", "critical", "none", "undecided"};

typedef struct {
    int i, j;
} GridPoint;

/* A border that passes a grid point this closely crosses the links on both sides of it. */
static const double TOUCH = 1e-3;

/* East, north, west and south: each a left turn from the one before. */
static const GridPoint HEADINGS[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

typedef struct {
    State state;
    /* On the links to the east and to the north, the first and the last crossing by a border, as
       shares of the link. */
    Span crossed[2];
    bool traced[LENGTH(HEADINGS)];
} Site;

typedef struct {
    Arena *arena;
    int p_count, q_count;
    Axis p, q;
    MapPlane plane;
    Site *sites;
} Grid;

/* In units of the grid, with its first point at the origin. */
typedef struct {
    State state;
    PlotPoint *corners;
    int count;
    double area; /* negative for a hole */
    Span x, y;
    int depth; /* greater than that of every outline around it */
} Outline;

static Site *site_at(const Grid *grid, GridPoint at) {
    const bool inside = at.i >= 0 && at.i < grid->p_count && at.j >= 0 && at.j < grid->q_count;
    return inside ? &grid->sites[at.i * grid->q_count + at.j] : NULL;
}

static State state_at(const Grid *grid, GridPoint at) {
    const Site *site = site_at(grid, at);
    return site ? site->state : OUTSIDE;
}

static GridPoint moved(GridPoint from, int heading) {
    return (GridPoint){from.i + HEADINGS[heading].i, from.j + HEADINGS[heading].j};
}

static State read_state(const Table *table, int row) {
    const int state = text_find(rows_text(table, row, "stability"), STATES, LENGTH(STATES));
    return state < 0 ? UNDECIDED : (State)state;
}

/* A critical point that happens to lie on a curve is no region, and joins a neighbour. */
static void read_sites(Grid *grid, const Table *table) {
    for (int row = 0; row < table->row_count; row++) {
        State state = read_state(table, row);
        const GridPoint at = {row / grid->q_count, row % grid->q_count};
        for (int heading = 0; state == CRITICAL && heading < LENGTH(HEADINGS); heading++) {
            const Site *next = site_at(grid, moved(at, heading));
            const State other = next ? read_state(table, (int)(next - grid->sites)) : UNDECIDED;
            state = other == UNDECIDED ? state : other;
        }
        grid->sites[row] = (Site){.state = state, .crossed = {span_empty(), span_empty()}};
    }
}

/* Records where a segment crosses the links that run east (heading 0) or north (1). Its ends have x
   along those links and y across them. */
static void cross_links(Grid *grid, int heading, PlotPoint a, PlotPoint b) {
    const int length = heading ? grid->q_count : grid->p_count;
    const int lines = heading ? grid->p_count : grid->q_count;
    if (!isfinite(a.x + a.y + b.x + b.y) || a.y == b.y)
        return;
    const int first = (int)fmin(fmax(ceil(fmin(a.y, b.y) - TOUCH), 0), lines);
    const int last = (int)fmax(fmin(floor(fmax(a.y, b.y) + TOUCH), lines - 1), -1);
    for (int line = first; line <= last; line++) {
        const double x = a.x + (b.x - a.x) * (line - a.y) / (b.y - a.y);
        if (!(x > -1 && x < length))
            continue;
        for (int link = (int)fmax(x - TOUCH, 0); link <= fmin(x + TOUCH, length - 2); link++) {
            Site *site = site_at(grid, heading ? (GridPoint){line, link} : (GridPoint){link, line});
            span_include(&site->crossed[heading], fmin(fmax(x - link, 0), 1));
        }
    }
}

static void cross_with_border(Grid *grid, RowGroup border) {
    const char *p = rows_model_column(border.table, 0), *q = rows_model_column(border.table, 1);
    PlotPoint a = {NAN, NAN};
    for (int i = 0; i < border.count; i++) {
        const int row = border.rows[i];
        const PlotPoint b = {
            (grid->p_count - 1) * axis_share(&grid->p, rows_number(border.table, row, p)),
            (grid->q_count - 1) * axis_share(&grid->q, rows_number(border.table, row, q))};
        cross_links(grid, 0, a, b);
        cross_links(grid, 1, (PlotPoint){a.y, a.x}, (PlotPoint){b.y, b.x});
        a = b;
    }
}

/* Where the outline cuts the link that leaves a point. Of several borders there, it is the nearest
   to a stable end that ends stability, and the nearest to an empty end that ends existence. */
static PlotPoint corner_on_link(const Grid *grid, GridPoint from, int heading) {
    const GridPoint to = moved(from, heading);
    if (!site_at(grid, to))
        return (PlotPoint){from.i, from.j};
    const GridPoint low = heading < 2 ? from : to, high = heading < 2 ? to : from;
    const Span crossed = site_at(grid, low)->crossed[heading % 2];
    const State first = state_at(grid, low), last = state_at(grid, high);
    const bool from_low = first == STABLE || (first == NONE && last != STABLE);
    const double share = crossed.from > crossed.to ? 0.5 : from_low ? crossed.from : crossed.to;
    return (PlotPoint){low.i + share * (high.i - low.i), low.j + share * (high.j - low.j)};
}

static void add_corner(Arena *arena, Outline *outline, PlotPoint corner) {
    span_include(&outline->x, corner.x);
    span_include(&outline->y, corner.y);
    if (outline->count >= 2) {
        const PlotPoint a = outline->corners[outline->count - 2];
        const PlotPoint b = outline->corners[outline->count - 1];
        if (fabs((b.x - a.x) * (corner.y - b.y) - (b.y - a.y) * (corner.x - b.x)) < 1e-9)
            outline->count--;
    }
    *APPEND(arena, outline->corners, outline->count) = corner;
}

/* Goes from link to link with the region on the left. Diagonal neighbours are joined, which keeps
   thin strips whole; of two diagonals that cross, the earlier state wins. */
static Outline trace(Grid *grid, GridPoint at, int heading) {
    Outline outline = {.state = state_at(grid, at), .x = span_empty(), .y = span_empty()};
    while (!site_at(grid, at)->traced[heading]) {
        site_at(grid, at)->traced[heading] = true;
        add_corner(grid->arena, &outline, corner_on_link(grid, at, heading));
        const int left = (heading + 1) % 4;
        const GridPoint ahead = moved(at, left), diagonal = moved(ahead, heading);
        const State across = state_at(grid, moved(at, heading));
        const bool cut = across < outline.state && across == state_at(grid, ahead);
        if (state_at(grid, diagonal) == outline.state && !cut) {
            at = diagonal;
            heading = (heading + 3) % 4;
        } else if (state_at(grid, ahead) == outline.state) {
            at = ahead;
        } else {
            heading = left;
        }
    }
    for (int i = 0; i < outline.count; i++) {
        const PlotPoint a = outline.corners[i], b = outline.corners[(i + 1) % outline.count];
        outline.area += (a.x * b.y - a.y * b.x) / 2;
    }
    return outline;
}

static Outline *trace_all(Grid *grid, int *count) {
    Outline *outlines = NULL;
    for (int row = 0; row < grid->p_count * grid->q_count; row++) {
        const GridPoint at = {row / grid->q_count, row % grid->q_count};
        for (int heading = 0; heading < LENGTH(HEADINGS); heading++) {
            if (grid->sites[row].traced[heading] ||
                state_at(grid, moved(at, heading)) == grid->sites[row].state)
                continue;
            const Outline outline = trace(grid, at, heading);
            if (outline.area > 0)
                *APPEND(grid->arena, outlines, *count) = outline;
        }
    }
    return outlines;
}

static int larger_first(const void *left, const void *right) {
    const Outline *a = left, *b = right;
    return (a->area < b->area) - (a->area > b->area);
}

static bool covers(Span outer, Span inner) {
    return outer.from <= inner.from && inner.to <= outer.to;
}

/* The largest outline becomes the ground for all others. Returns the greatest depth. */
static int stack_outlines(const Grid *grid, Outline *outlines, int count) {
    qsort(outlines, (size_t)count, sizeof *outlines, larger_first);
    const double p = grid->p_count - 1, q = grid->q_count - 1;
    const PlotPoint whole[] = {{0, 0}, {p, 0}, {p, q}, {0, q}};
    outlines[0].corners = COPY(grid->arena, PlotPoint, whole, LENGTH(whole));
    outlines[0].count = LENGTH(whole);
    int deepest = 0;
    for (int i = 1; i < count; i++) {
        Outline *inner = &outlines[i];
        inner->depth = 1;
        for (const Outline *outer = outlines + 1; outer < inner && outer->area > inner->area;
             outer++)
            if (outer->depth >= inner->depth && covers(outer->x, inner->x) &&
                covers(outer->y, inner->y))
                inner->depth = outer->depth + 1;
        deepest = inner->depth > deepest ? inner->depth : deepest;
    }
    return deepest;
}

/* A grid may lie a little inside the window; its outer points stand for the frame. */
static double value_at(const Axis *axis, Span window, double place, int count) {
    return place <= 0           ? window.from
           : place >= count - 1 ? window.to
                                : axis_value(axis, place / (count - 1));
}

static void paint(const Grid *grid, const Outline *outline, Layer *layer) {
    for (int i = 0; i <= outline->count; i++) {
        const PlotPoint corner = outline->corners[i % outline->count];
        layer_add(layer, value_at(&grid->p, grid->plane.p, corner.x, grid->p_count),
                  value_at(&grid->q, grid->plane.q, corner.y, grid->q_count));
    }
    layer_break(layer);
}

static void paint_all(Figure *figure, Panel *panel, const Grid *grid, Outline *outlines,
                      int count) {
    const int deepest = stack_outlines(grid, outlines, count);
    Layer *looks[LENGTH(STATES)] = {0};
    for (int i = 0; i < count; i++)
        looks[outlines[i].state] = stability_layer(panel, STATES[outlines[i].state], SHAPE_AREA);
    if (looks[NONE] && grid->plane.interior)
        looks[NONE]->legend = "no interior equilibrium";
    for (int state = 0; state < LENGTH(STATES); state++)
        if (looks[state])
            figure_add_key(figure, looks[state]->style, looks[state]->legend);
    for (int depth = 0; depth <= deepest; depth++) {
        Layer *layers[LENGTH(STATES)] = {0};
        for (int i = 0; i < count; i++) {
            const State state = outlines[i].state;
            if (outlines[i].depth != depth)
                continue;
            if (!layers[state])
                layers[state] = panel_add_layer(panel, looks[state]->style, looks[state]->legend);
            paint(grid, &outlines[i], layers[state]);
        }
    }
}

void regions_shade(Figure *figure, Panel *panel, MapPlane plane, const RowGroup *borders,
                   int border_count) {
    const Table *table = plane.grid;
    if (plane.p_count < 2 || plane.q_count < 2 ||
        rows_count(table) != (long)plane.p_count * plane.q_count)
        return;
    Grid grid = {.arena = arena_open(panel->arena),
                 .plane = plane,
                 .p_count = plane.p_count,
                 .q_count = plane.q_count,
                 .p.span = rows_span(table, rows_model_column(table, 0)),
                 .q.span = rows_span(table, rows_model_column(table, 1))};
    grid.sites = NEW(grid.arena, Site, table->row_count);
    read_sites(&grid, table);
    for (int i = 0; i < border_count; i++)
        cross_with_border(&grid, borders[i]);
    int count = 0;
    Outline *outlines = trace_all(&grid, &count);
    if (count > 0)
        paint_all(figure, panel, &grid, outlines, count);
    arena_close(grid.arena);
}
