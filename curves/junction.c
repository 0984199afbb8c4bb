/* Elimination leaves one equation, g = psi . f, in three free directions. Its gradient vanishes on
   the crossing, where its Hessian has rank 2: so two components of the gradient take its place. */
#include "curves/junction.h"

#include "core/dense.h"
#include "models/derivative.h"

#include <string.h>

enum { FREE = 3 };

struct Junction {
    Face *face;
    Evaluator bend; /* from a point and weights psi to the Hessian of psi . f */
    double *first, *hessian, *reduced, *combination, *directions;
};

Junction *junction_new(Arena *arena, Face *face) {
    const System *system = face->system;
    const int rows = face->equation_count, width = face->column_count;
    Node inputs[2 * MOST_INPUTS], symbols[MOST_INPUTS], gradient[MOST_INPUTS], sum = NODE_ZERO;
    Node *hessian = NEW(arena, Node, width * width);
    memcpy(inputs, system->inputs, (size_t)system->input_count * sizeof *inputs);
    for (int i = 0; i < rows; i++) {
        const Node weight = inputs[system->input_count + i] = tape_placeholder(system->tape);
        sum = tape_add(system->tape, sum, tape_multiply(system->tape, weight, face->equations[i]));
    }
    for (int c = 0; c < width; c++)
        symbols[c] = system->inputs[face->columns[c]];
    tape_jacobian(system->tape, &sum, 1, symbols, width, gradient);
    tape_jacobian(system->tape, gradient, width, symbols, width, hessian);
    Junction *junction = NEW(arena, Junction, 1);
    *junction = (Junction){
        face,
        evaluator_new(arena, program_compile(arena, system->tape, inputs,
                                             system->input_count + rows, hessian, width * width)),
        NEW(arena, double, rows *(1 + width)),
        NEW(arena, double, width *width),
        NEW(arena, double, rows *width),
        NEW(arena, double, rows *rows),
        NEW(arena, double, FREE *width)};
    return junction;
}

static void subtract_row(double *matrix, int width, int target, int source, double factor) {
    for (int c = 0; c < width; c++)
        matrix[target * width + c] -= factor * matrix[source * width + c];
}

/* Gauss-Jordan elimination with complete pivoting, for all rows but one, which it returns.
   row_of[c] is the row that column c is the pivot of, or -1. */
static int eliminate(const Junction *junction, int *row_of) {
    const int rows = junction->face->equation_count, width = junction->face->column_count;
    double *a = junction->reduced;
    bool used[LIMIT_VARIABLES] = {false};
    for (int k = 0; k < rows * rows; k++)
        junction->combination[k] = k % (rows + 1) == 0;
    for (int c = 0; c < width; c++)
        row_of[c] = -1;
    for (int step = 1; step < rows; step++) {
        int best = -1;
        for (int k = 0; k < rows * width; k++)
            if (!used[k / width] && row_of[k % width] < 0 &&
                (best < 0 || fabs(a[k]) > fabs(a[best])))
                best = k;
        const int row = row_of[best % width] = best / width;
        used[row] = true;
        for (int i = 0; i < rows; i++) {
            const double factor = i == row ? 0 : a[i * width + best % width] / a[best];
            subtract_row(a, width, i, row, factor);
            subtract_row(junction->combination, rows, i, row, factor);
        }
    }
    int left = 0;
    while (used[left])
        left++;
    return left;
}

/* The directions along which the pivot equations stay as they are. */
static void find_directions(const Junction *junction, const int *row_of, const double *scales) {
    const int width = junction->face->column_count;
    double *direction = junction->directions;
    for (int free = 0; free < width; free++) {
        if (row_of[free] >= 0)
            continue;
        for (int c = 0; c < width; c++) {
            const double *row = junction->reduced + (row_of[c] < 0 ? 0 : row_of[c]) * width;
            direction[c] = scales[c] * (row_of[c] < 0 ? c == free : -row[free] / row[c]);
        }
        direction += width;
    }
}

/* The component to leave out is that whose removal leaves the largest minor of the Hessian. */
static int least_needed(const Junction *junction, double bends[FREE][MOST_INPUTS]) {
    const int width = junction->face->column_count;
    double h[FREE][FREE], largest = -1;
    for (int k = 0; k < FREE * FREE; k++)
        h[k / FREE][k % FREE] =
            dense_dot(bends[k / FREE], junction->directions + k % FREE * width, width);
    int omitted = 0;
    for (int k = 0; k < FREE; k++) {
        const int a = (k + 1) % FREE, b = (k + 2) % FREE;
        const double minor = fabs(h[a][a] * h[b][b] - h[a][b] * h[b][a]);
        if (minor > largest) {
            largest = minor;
            omitted = k;
        }
    }
    return omitted;
}

bool junction_evaluate(Junction *junction, const double *point, double *outputs) {
    Face *face = junction->face;
    const int rows = face->equation_count, width = face->column_count;
    const int inputs = face->system->input_count;
    const double *jacobian = junction->first + rows;
    double scales[MOST_INPUTS], extended[2 * MOST_INPUTS], bends[FREE][MOST_INPUTS];
    int row_of[MOST_INPUTS];
    if (rows == 0 || rows != face->unknown_count ||
        !evaluator_run(face_evaluator(face, FACE_JACOBIAN), point, junction->first))
        return false;
    for (int c = 0; c < width; c++) {
        scales[c] = chart_slope(face->system->charts[face->columns[c]], point[face->columns[c]]);
        for (int i = 0; i < rows; i++)
            junction->reduced[i * width + c] = jacobian[i * width + c] * scales[c];
    }
    const int left = eliminate(junction, row_of);
    const double *psi = junction->combination + left * rows;
    find_directions(junction, row_of, scales);
    memcpy(extended, point, (size_t)inputs * sizeof *point);
    memcpy(extended + inputs, psi, (size_t)rows * sizeof *psi);
    if (!evaluator_run(&junction->bend, extended, junction->hessian))
        return false;
    double slopes[FREE] = {0};
    for (int k = 0; k < FREE; k++) {
        const double *direction = junction->directions + k * width;
        for (int c = 0; c < width; c++)
            bends[k][c] = dense_dot(junction->hessian + c * width, direction, width);
        for (int i = 0; i < rows; i++)
            slopes[k] += psi[i] * dense_dot(jacobian + i * width, direction, width);
    }
    const int omitted = least_needed(junction, bends);
    for (int i = 0; i <= rows; i++) {
        const int k = i == left ? (omitted + 1) % FREE : i == rows ? (omitted + 2) % FREE : -1;
        outputs[i] = k < 0 ? junction->first[i] : slopes[k];
        memcpy(outputs + rows + 1 + i * width, k < 0 ? jacobian + i * width : bends[k],
               (size_t)width * sizeof *outputs);
    }
    return true;
}
