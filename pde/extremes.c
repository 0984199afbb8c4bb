#include "pde/extremes.h"

#include <math.h>

/* A peak between samples is higher than they are by less than this share of the range. */
static const double MARGIN = 0.05;

/* The search for the greatest value of sign * unknown near one cell. */
typedef struct {
    const TimeStep *step;
    int unknown, cell;
    double sign;
    bool uniform;
    int zooms;
} Search;

typedef double (*Height)(const Search *search, double at);

/* Parabolas through three points that draw closer. Never more than a value that was seen. */
static double summit(const Search *search, Height height, double at, double gap, double from,
                     double to) {
    double best = -INFINITY;
    for (int zoom = 0; zoom < search->zooms; zoom++) {
        at = lesser(greater(at, from + gap), to - gap);
        const double left = height(search, at - gap), middle = height(search, at);
        const double right = height(search, at + gap), bend = 2 * middle - left - right;
        best = greater(greater(left, right), greater(middle, best));
        const double shift = bend > 0 ? (right - left) / (2 * bend) : right > left ? 1 : -1;
        at += gap * lesser(greater(shift, -1), 1);
        gap *= zoom == 0 ? 0.25 : 0.125;
    }
    return greater(height(search, lesser(greater(at, from), to)), best);
}

static double height_at_place(const Search *search, double x) {
    const Grid *grid = search->step->grid;
    return grid_value_at(grid, grid->blocks, x);
}

static double height_in_cell(const Search *search, int cell, const double weights[STAGES]) {
    const int k = search->unknown * search->step->grid->cells + cell;
    return search->sign *
           (search->step->base[k] + stage_dot(weights, search->step->rise + k * STAGES));
}

/* The search in x moves by less than a cell, so it needs the heights of few more than a stencil. */
static double height_at_time(const Search *search, double theta) {
    enum { WINDOW = STENCIL / 2 + 2 };
    const Grid *grid = search->step->grid;
    double weights[STAGES];
    collocation_rise_basis(search->step->method, theta, weights);
    int cell = search->cell;
    if (search->uniform)
        return height_in_cell(search, cell, weights);
    /* A peak that travels may be at another cell by now. */
    for (int side = -1; side <= 1; side += 2)
        while (cell + side >= 0 && cell + side < grid->cells &&
               height_in_cell(search, cell + side, weights) > height_in_cell(search, cell, weights))
            cell += side;
    for (int c = cell > WINDOW ? cell - WINDOW : 0; c <= cell + WINDOW && c < grid->cells; c++)
        grid->blocks[c] = height_in_cell(search, c, weights);
    return summit(search, height_at_place, grid_centre(grid, cell), grid->length / grid->cells / 2,
                  -INFINITY, INFINITY);
}

/* The greatest of sign * unknown in a cell at the stages from `first` on, and which has it. */
static double sampled_height(const Search *search, int cell, int first, int *stage) {
    const int k = search->unknown * search->step->grid->cells + cell;
    const double *rise = search->step->rise + k * STAGES;
    *stage = LAST_STAGE;
    for (int q = first; q < LAST_STAGE; q++)
        *stage = search->sign * rise[q] > search->sign * rise[*stage] ? q : *stage;
    return search->sign * (search->step->base[k] + rise[*stage]);
}

static double raise_record(Search search, int first, double record, double margin) {
    const int cells = search.uniform ? 1 : search.step->grid->cells;
    int stage, next_stage;
    double before = -INFINITY, here = sampled_height(&search, 0, first, &stage);
    for (int c = 0; c < cells; c++, stage = next_stage) {
        next_stage = stage;
        const double after =
            c + 1 < cells ? sampled_height(&search, c + 1, first, &next_stage) : -INFINITY;
        if (here > before && here >= after && here + margin >= record) {
            search.cell = c;
            const double theta = search.step->method->nodes[stage];
            record =
                greater(first == LAST_STAGE ? height_at_time(&search, 1)
                                            : summit(&search, height_at_time, theta, 0.1, 0, 1),
                        record);
        }
        before = here;
        here = after;
    }
    return record;
}

static void include(Extremes *range, const TimeStep *step, int unknown, int first,
                    ExtremesEffort effort) {
    const int cells = step->grid->cells;
    const double *base = step->base + unknown * cells,
                 *rise = step->rise + unknown * cells * STAGES;
    Extremes own = extremes_none();
    double spread = 0;
    for (int c = 0; c < cells; c++) {
        for (int q = first; q < STAGES; q++) {
            const double value = base[c] + rise[c * STAGES + q];
            own = (Extremes){lesser(value, own.low), greater(value, own.high)};
            spread = greater(fabs(value - (base[0] + rise[q])), spread);
        }
    }
    Search search = {step,       unknown, 0, 1, spread <= 1e-13 * greater(own.high, -own.low),
                     (int)effort};
    const double margin = MARGIN * (own.high - own.low);
    if (own.high + margin >= range->high)
        range->high = raise_record(search, first, greater(own.high, range->high), margin);
    search.sign = -1;
    if (own.low - margin <= range->low)
        range->low = -raise_record(search, first, -lesser(own.low, range->low), margin);
}

Extremes extremes_none(void) {
    return (Extremes){INFINITY, -INFINITY};
}

void extremes_include_step(Extremes *range, const TimeStep *step, int unknown,
                           ExtremesEffort effort) {
    include(range, step, unknown, 0, effort);
}

void extremes_include_end(Extremes *range, const TimeStep *step, int unknown) {
    include(range, step, unknown, LAST_STAGE, EXTREMES_EXACT);
}
