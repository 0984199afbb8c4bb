#include "analysis/candidates.h"

#include "analysis/precise.h"
#include "core/dense.h"

#include <gsl/gsl_qrng.h>
#include <string.h>

enum {
    MOST_CANDIDATES = 1000,
    FIRST_CONTINUUM_TEST = 64, /* after this many boxes, and at each doubling */
    CONTINUUM_BITS = 256,
    NEWTON_STARTS = 2000,
    NEWTON_ITERATIONS = 60,
};

typedef struct {
    Arena *arena;
    Face *face;
    Narrower *narrower;
    CandidateList found;
    long *work, visited;
} Search;

/* Whether the equations can still be solved with one unknown held at an arbitrary value. */
static bool lies_on_continuum(Search *search, const Interval *box) {
    const Face *face = search->face;
    const System *system = face->system;
    Arena *scratch = arena_open(search->arena);
    double point[MOST_INPUTS];
    for (int j = 0; j < face->unknown_count && !search->found.continuum; j++) {
        const int held = face->columns[j];
        narrow_centre(system, box, point);
        point[held] += 1.3e-4 * chart_slope(system->charts[held], point[held]);
        Precise *precise = precise_new(scratch, search->face, point, CONTINUUM_BITS);
        precise->pinned = held;
        bool inside = precise_solve(precise);
        for (int k = 0; inside && k < face->unknown_count; k++) {
            const int input = face->columns[k];
            point[input] = mp_double(precise->point + input);
            inside = interval_contains(system->domain[input], point[input]);
        }
        if (inside)
            search->found.continuum = COPY(search->arena, double, point, system->input_count);
    }
    arena_close(scratch);
    return search->found.continuum != NULL;
}

static bool touches(const Face *face, const Interval *a, const Interval *b, bool regular) {
    for (int j = 0; j < face->unknown_count; j++) {
        const Interval x = a[face->columns[j]], y = b[face->columns[j]];
        const double slack = regular ? 0 : 2 * greater(interval_width(x), interval_width(y));
        if (x.low > y.high + slack || y.low > x.high + slack)
            return false;
    }
    return true;
}

static void add_candidate(Search *search, const Interval *box, bool regular) {
    const int count = search->face->system->input_count;
    for (int k = search->found.count - 1; k >= 0; k--) {
        Candidate *known = &search->found.candidates[k];
        if (!touches(search->face, known->box, box, regular && known->regular))
            continue;
        for (int i = 0; i < count; i++)
            known->box[i] = interval_hull(known->box[i], box[i]);
        known->regular = known->regular && regular;
        return;
    }
    if (regular || !lies_on_continuum(search, box))
        *APPEND(search->arena, search->found.candidates, search->found.count) =
            (Candidate){COPY(search->arena, Interval, box, count), regular};
}

/* Whether cutting this unknown can teach doubles no more. */
static bool is_settled(const Narrower *narrower, int column, Interval x) {
    const double width = interval_width(x), size = interval_magnitude(x);
    const double blur = narrower->newton.blur[column];
    const bool blurred = width <= 100 * blur && blur < INFINITY;
    if (narrower->regular)
        return blurred || width <= 1e-13 * size || size < 1e-60;
    return width <= 1e-7 * size || size < 1e-60 ||
           (blurred && (width <= 1e-3 * size || size < 1e-5));
}

static void search_box(Search *search, Interval *box) {
    const Face *face = search->face;
    while (!search->found.continuum && !search->found.incomplete) {
        const int area = face->unknown_count * face->unknown_count;
        *search->work -= 1 + (area < 64 ? area / 8 : 6 + area / 24);
        search->found.incomplete = *search->work < 0 || search->found.count > MOST_CANDIDATES;
        if (!narrow_box(search->narrower, box))
            return;
        bool settled[MOST_INPUTS], all_settled = true;
        for (int j = 0; j < face->column_count; j++) {
            settled[j] =
                j >= face->unknown_count || is_settled(search->narrower, j, box[face->columns[j]]);
            all_settled = all_settled && settled[j];
        }
        if (all_settled) {
            add_candidate(search, box, search->narrower->regular);
            return;
        }
        const long visited = ++search->visited;
        if (visited >= FIRST_CONTINUUM_TEST && (visited & (visited - 1)) == 0 &&
            lies_on_continuum(search, box))
            return;
        /* The part nearer to 1 comes first, so that a search cut short has seen the usual sizes. */
        Interval upper[MOST_INPUTS];
        narrow_split(search->narrower, settled, box, upper);
        bool upper_first = false;
        for (int i = 0; i < face->system->input_count; i++)
            upper_first = upper_first || (upper[i].low > box[i].low && upper[i].low < 0.1);
        search_box(search, upper_first ? upper : box);
        if (!upper_first)
            memcpy(box, upper, (size_t)face->system->input_count * sizeof *box);
    }
}

/* Newton's method on the charts, with no step longer than 1. */
static bool descend(Face *face, double *point, double *values, double *matrix) {
    const Chart *charts = face->system->charts;
    const int rows = face->equation_count, n = face->unknown_count;
    for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
        if (!evaluator_run(face_evaluator(face, FACE_JACOBIAN), point, values))
            return false;
        for (int j = 0; j < n; j++)
            for (int i = 0; i < rows; i++)
                matrix[i * n + j] = values[rows + i * face->column_count + j] *
                                    chart_slope(charts[face->columns[j]], point[face->columns[j]]);
        if (!dense_solve(rows, n, matrix, values, 1))
            return false;
        double size = 0;
        for (int j = 0; j < n; j++)
            size = greater(size, fabs(values[j]));
        for (int j = 0; j < n; j++) {
            const int i = face->columns[j];
            point[i] = chart_value(charts[i], chart_coordinate(charts[i], point[i]) -
                                                  values[j] / greater(1, size));
        }
        if (size < 1e-10)
            return true;
    }
    return false;
}

static void sample_box(Search *search, const Interval *box) {
    Face *face = search->face;
    const System *system = face->system;
    const int rows = face->equation_count;
    double *values = NEW(search->arena, double, rows *(1 + face->column_count));
    double *matrix = NEW(search->arena, double, rows * face->unknown_count);
    const unsigned dimension = (unsigned)face->unknown_count;
    const size_t size = gsl_qrng_reversehalton->state_size(dimension);
    gsl_qrng shares = {gsl_qrng_reversehalton, dimension, size, NEW(search->arena, char, size)};
    gsl_qrng_init(&shares);
    for (int start = 0; start < NEWTON_STARTS && search->found.count < MOST_CANDIDATES; start++) {
        double share[LIMIT_VARIABLES], point[MOST_INPUTS];
        Interval around[MOST_INPUTS];
        gsl_qrng_get(&shares, share);
        narrow_centre(system, box, point);
        for (int j = 0; j < face->unknown_count; j++) {
            const int i = face->columns[j];
            const Chart chart = system->charts[i];
            const double decades = 1 << start % 4;
            const Interval usual =
                interval_meet(box[i], (Interval){chart_value(chart, -2 * decades),
                                                 chart_value(chart, 2 * decades)});
            point[i] = chart_between(chart, interval_is_empty(usual) ? box[i] : usual, share[j]);
        }
        if (!descend(face, point, values, matrix))
            continue;
        memcpy(around, box, (size_t)system->input_count * sizeof *box);
        for (int j = 0; j < face->unknown_count; j++) {
            const int i = face->columns[j];
            const double radius = 1e-9 * chart_slope(system->charts[i], point[i]);
            around[i] = (Interval){point[i] - radius, point[i] + radius};
        }
        add_candidate(search, around, true);
    }
}

CandidateList candidates_find(Arena *arena, Face *face, const Interval *box, long *work) {
    Search search = {.arena = arena, .face = face, .narrower = narrower_new(arena, face)};
    search.work = work;
    Interval narrowed[MOST_INPUTS], rest[MOST_INPUTS];
    const size_t size = (size_t)face->system->input_count * sizeof *box;
    if (!narrow_box(search.narrower, memcpy(narrowed, box, size)))
        return search.found;
    search_box(&search, memcpy(rest, narrowed, size));
    if (search.found.incomplete && face->unknown_count > 0)
        sample_box(&search, narrowed);
    return search.found;
}
