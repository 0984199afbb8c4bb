/* A root of multiplicity m is a simple zero of F^(1/m), with F = det Delta. Newton's equation for
   that, m + (F'/F) d lambda + d(log F) = 0, needs only the traces that roots/pencil.h gives, and
   may be scaled by any factor. */
#include "curves/locus.h"

#include "core/dense.h"
#include "curves/junction.h"
#include "roots/bounds.h"

#include <string.h>

void locus_coordinates(const Locus *locus, const double *point, double omega, double *y) {
    for (int i = 0; i < locus->face->system->input_count; i++) {
        const int j = locus->coordinate_of[i];
        if (j >= 0)
            y[j] = chart_coordinate(locus->charts[j], point[i]);
    }
    if (locus->frequency_of[0] >= 0)
        y[locus->frequency_of[0]] = log(omega);
}

void locus_point(const Locus *locus, const double *y, double *point) {
    for (int i = 0; i < locus->face->system->input_count; i++) {
        const int j = locus->coordinate_of[i];
        point[i] = j < 0 ? 0 : chart_value(locus->charts[j], y[j]);
    }
}

double locus_omega(const Locus *locus, const double *y, int condition) {
    return locus->frequency_of[condition] < 0 ? 0 : exp(y[locus->frequency_of[condition]]);
}

static void add_by_input(const Locus *locus, const double *point, int input, double derivative,
                         double *row) {
    const int j = locus->coordinate_of[input];
    if (j >= 0)
        row[j] += derivative * chart_slope(locus->charts[j], point[input]);
}

/* `outputs` are laid out as those of FACE_JACOBIAN, for `count` equations. */
static void copy_equation(const Locus *locus, const double *point, int equation, int count,
                          double *value, double *row) {
    const Face *face = locus->face;
    *value = locus->outputs[equation];
    for (int c = 0; c < face->column_count; c++)
        add_by_input(locus, point, face->columns[c],
                     locus->outputs[count + equation * face->column_count + c], row);
}

/* Delta cannot be inverted at a root that is right to the last bit, nor at a spurious root 0. A
   step aside along the imaginary axis changes Re F only in second order. */
static bool evaluate_beside(const Pencil *pencil, double complex *lambda, Determinant *f,
                            int *spurious_zeros) {
    const double omega = cimag(*lambda);
    *spurious_zeros = 0;
    for (int k = 0; *lambda == 0 && k < pencil->shape.spurious_count; k++)
        *spurious_zeros += pencil->entries[pencil_spurious_at(pencil->shape) + k] == 0;
    if (*spurious_zeros == 0 && pencil_evaluate(pencil, *lambda, f))
        return true;
    double step = omega > 0 ? 4 * DBL_EPSILON * omega
                            : bounds_growth(pencil) * (*spurious_zeros ? 1e-7 : 1e-12);
    for (int attempt = 0; attempt < 6; attempt++, step *= 4) {
        *lambda += I * step;
        if (pencil_evaluate(pencil, *lambda, f)) {
            f->slope -= *spurious_zeros / *lambda;
            return true;
        }
    }
    return false;
}

/* Most derivatives of a large pencil are 0, so only the others are listed. */
static void list_slopes(Arena *arena, Locus *locus) {
    const Face *face = locus->face;
    const Program *program = face_evaluator(locus->face, FACE_PENCIL_SLOPES)->program;
    const int length = pencil_length(face->system->shape);
    for (int c = 0; c < face->column_count; c++)
        for (int k = 0; k < length; k++) {
            const int at = program->outputs[length * (1 + c) + k];
            const int j = locus->coordinate_of[face->columns[c]];
            if (at < program->input_count || at >= program->first_varying ||
                program->constants[at] != 0)
                *APPEND(arena, locus->slopes, locus->slope_count) =
                    (PencilSlope){at, length * (1 + j) + k};
        }
}

/* Leaves in the outputs the pencil's entries, then their derivatives by the variable or parameter
   of each coordinate. */
static bool evaluate_pencil(Locus *locus, const double *point) {
    const Evaluator *evaluator = face_evaluator(locus->face, FACE_PENCIL_SLOPES);
    const int length = pencil_length(locus->face->system->shape);
    bool finite = true;
    evaluator_run(evaluator, point, NULL);
    memset(locus->outputs + length, 0, (size_t)(length * (locus->p + 2)) * sizeof(double));
    for (int k = 0; k < length; k++) {
        locus->outputs[k] = evaluator->registers[evaluator->program->outputs[k]];
        finite &= isfinite(locus->outputs[k]) != 0;
    }
    for (const PencilSlope *slope = locus->slopes; slope < locus->slopes + locus->slope_count;
         slope++) {
        locus->outputs[slope->to] += evaluator->registers[slope->from];
        finite &= isfinite(locus->outputs[slope->to]) != 0;
    }
    return finite;
}

/* A simple real root is scaled by the sign of F, which keeps the curve's orientation where F' = 0.
 */
static bool add_root_rows(Locus *locus, int which, const double *y, const double *point,
                          double *values, double *rows) {
    const System *system = locus->face->system;
    const Condition *condition = &locus->conditions[which];
    const int width = locus->system.dimension, length = pencil_length(system->shape);
    const bool hopf = condition->kind == CONDITION_HOPF;
    const Pencil pencil = {system->shape, locus->outputs, NULL,
                           (double)condition->mode * condition->mode, locus->work};
    double complex lambda = locus->real_part + I * locus_omega(locus, y, which);
    Determinant f;
    int spurious;
    if (!evaluate_pencil(locus, point) || !evaluate_beside(&pencil, &lambda, &f, &spurious))
        return false;
    const double complex scale = hopf || condition->multiplicity > 1
                                     ? 1 / f.slope
                                     : cexp(I * (cimag(f.log_value) - spurious * M_PI_2));
    for (int j = 0; j < locus->p + 2; j++) {
        const double complex drift =
            scale * chart_slope(locus->charts[j], point[locus->input_of[j]]) *
            pencil_drift(&pencil, lambda, locus->outputs + length * (1 + j));
        rows[j] = creal(drift);
        if (hopf)
            rows[width + j] = cimag(drift);
    }
    if (hopf) {
        const double complex drift = I * cimag(lambda) * scale * f.slope;
        rows[locus->frequency_of[which]] = creal(drift);
        rows[width + locus->frequency_of[which]] = cimag(drift);
    }
    values[0] = condition->multiplicity * creal(scale);
    if (hopf)
        values[1] = condition->multiplicity * cimag(scale);
    locus->by_lambda = scale * f.slope;
    return true;
}

static bool add_condition(Locus *locus, int which, const double *y, const double *point,
                          double *values, double *rows) {
    const Condition *condition = &locus->conditions[which];
    if (condition->kind == CONDITION_PINNED) {
        const int j = locus->coordinate_of[condition->variable];
        values[0] = y[j] - locus->pin;
        rows[j] = 1;
        return true;
    }
    if (condition->kind != CONDITION_GAUGE)
        return add_root_rows(locus, which, y, point, values, rows);
    Reading reading;
    double gradient[MOST_INPUTS];
    if (!condition->gauge->read(condition->gauge, locus->face, point, &reading, gradient))
        return false;
    values[0] = reading.value;
    for (int i = 0; i < locus->face->system->input_count; i++)
        add_by_input(locus, point, i, gradient[i], rows);
    return true;
}

static int rows_of(Condition condition) {
    return condition.kind == CONDITION_HOPF ? 2 : condition.kind != CONDITION_CROSSING;
}

static bool evaluate(CurveSystem *self, const double *y, double *values, double *jacobian) {
    Locus *locus = (Locus *)self;
    const int width = self->dimension;
    double point[MOST_INPUTS];
    locus_point(locus, y, point);
    for (int k = 0; k < self->equations * width; k++)
        jacobian[k] = 0;
    if (!(locus->junction
              ? junction_evaluate(locus->junction, point, locus->outputs)
              : evaluator_run(face_evaluator(locus->face, FACE_JACOBIAN), point, locus->outputs)))
        return false;
    int row = 0;
    for (; row < locus->row_count; row++)
        copy_equation(locus, point, locus->junction ? row : locus->rows[row],
                      locus->junction ? locus->row_count : locus->face->equation_count,
                      values + row, jacobian + row * width);
    for (int k = 0; k < locus->condition_count; row += rows_of(locus->conditions[k++]))
        if (rows_of(locus->conditions[k]) > 0 &&
            !add_condition(locus, k, y, point, values + row, jacobian + row * width))
            return false;
    return true;
}

static void assign_coordinates(Locus *locus, const double *seed, bool with_symmetry) {
    const Face *face = locus->face;
    int count = 0;
    for (int i = 0; i < face->system->input_count; i++)
        locus->coordinate_of[i] = -1;
    for (int c = 0; c < face->column_count; c++) {
        const int i = face->columns[c];
        for (int d = 0; with_symmetry && c < face->unknown_count && d < c; d++)
            if (fabs(seed[i] - seed[face->columns[d]]) <= 1e-7 * fabs(seed[i]))
                locus->coordinate_of[i] = locus->coordinate_of[face->columns[d]];
        if (locus->coordinate_of[i] >= 0)
            continue;
        Chart *chart = &locus->charts[count];
        *chart = face->system->charts[i];
        if (c < face->unknown_count && seed[i] != 0)
            chart->scale = greater(fabs(seed[i]), 1e-3 * chart->scale);
        locus->input_of[count] = i;
        locus->coordinate_of[i] = count++;
    }
    locus->p = count - 2;
    locus->row_count = face->equation_count;
    for (int row = 0; row < face->equation_count; row++)
        locus->rows[row] = row;
}

/* Equal variables are one unknown if their equations then agree everywhere. On that subspace a
   bifurcation that breaks the symmetry is a regular point. */
static bool drop_repeated_equations(Locus *locus, const double *seed) {
    double y[LOCUS_DIMENSION] = {0}, point[MOST_INPUTS], f[LIMIT_VARIABLES];
    locus_coordinates(locus, seed, 1, y);
    for (int j = 0; j < locus->p + 2; j++)
        y[j] += 0.01 * sqrt(2.0 + j);
    locus_point(locus, y, point);
    if (!evaluator_run(face_evaluator(locus->face, FACE_EQUATIONS), point, f))
        return false;
    locus->row_count = 0;
    for (int row = 0; row < locus->face->equation_count; row++) {
        bool repeated = f[row] == 0;
        for (int other = 0; other < row; other++)
            repeated = repeated || fabs(f[row] - f[other]) <= 1e-10 * fabs(f[row]);
        if (!repeated)
            locus->rows[locus->row_count++] = row;
    }
    return locus->row_count == locus->p;
}

Locus *locus_new(Arena *arena, Face *face, const Condition *conditions, int count,
                 const double *seed, double *y) {
    const PencilShape shape = face->system->shape;
    const bool crossing = conditions[count - 1].kind == CONDITION_CROSSING;
    Locus *locus = NEW(arena, Locus, 1);
    *locus = (Locus){.face = face, .condition_count = count, .frequency_of = {-1, -1}};
    assign_coordinates(locus, seed, !crossing && conditions[0].kind != CONDITION_PINNED);
    if (locus->p < face->unknown_count && !drop_repeated_equations(locus, seed))
        assign_coordinates(locus, seed, false);
    if (crossing) {
        locus->junction = junction_new(arena, face);
        locus->row_count = face->equation_count + 1;
    }
    locus_coordinates(locus, seed, 0, y);
    locus->system = (CurveSystem){
        .equations = locus->row_count, .dimension = locus->p + 2, .evaluate = evaluate};
    for (int k = 0; k < count; k++) {
        locus->conditions[k] = conditions[k];
        locus->system.equations += rows_of(conditions[k]);
        if (conditions[k].kind == CONDITION_PINNED)
            locus->pin = y[locus->coordinate_of[conditions[k].variable]];
        if (!locus->slopes &&
            (conditions[k].kind == CONDITION_HOPF || conditions[k].kind == CONDITION_STEADY))
            list_slopes(arena, locus);
        if (conditions[k].kind != CONDITION_HOPF)
            continue;
        const int j = locus->frequency_of[k] = locus->system.dimension++;
        locus->charts[j] = (Chart){true, 1, 1};
        y[j] = log(conditions[k].omega);
    }
    curve_system_prepare(arena, &locus->system);
    locus->outputs = NEW(arena, double,
                         pencil_length(shape) * (locus->p + 3) +
                             (face->equation_count + 1) * (1 + face->column_count));
    locus->entries = NEW(arena, double, pencil_length(shape));
    locus->work = pencil_work_new(arena, shape);
    return locus;
}

bool locus_solve(Locus *locus, double *y) {
    enum { MOST_ITERATIONS = 30 };
    CurveSystem *system = &locus->system;
    double previous = INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        if (!evaluate(system, y, system->values, system->matrix) ||
            !dense_solve(system->equations, system->dimension, system->matrix, system->values, 1))
            return false;
        double size = 0;
        for (int j = 0; j < system->dimension; j++) {
            y[j] -= system->values[j];
            size = greater(size, fabs(system->values[j]));
        }
        if (size > 1 || size < 1e-11 || (size < 1e-7 && size > 0.5 * previous))
            return size < 1;
        previous = size;
    }
    return false;
}

/* There the volume that the gradients span is far smaller than a little way off. */
bool locus_is_singular(Locus *locus, const double *y) {
    CurveSystem *system = &locus->system;
    const int n = system->dimension;
    double volumes[2] = {0, 0}, moved[LOCUS_DIMENSION];
    for (int aside = 0; aside < 2; aside++) {
        for (int j = 0; j < n; j++)
            moved[j] = y[j] + aside * 0.01 * sin(1 + 2.0 * j * j);
        evaluate(system, moved, system->values, system->matrix);
        for (int i = 0; i < locus->row_count && i < locus->p; i++) {
            const double *row = system->matrix + i * n;
            const double square = dense_dot(row, row, n) + DBL_MIN;
            volumes[aside] += 0.5 * log(square);
            for (double *other = system->matrix + (i + 1) * n;
                 other < system->matrix + locus->row_count * n; other += n) {
                const double share = dense_dot(other, row, n) / square;
                for (int j = 0; j < n; j++)
                    other[j] -= share * row[j];
            }
        }
    }
    return volumes[0] < volumes[1] + log(1e-3);
}

bool locus_move_rightward(Locus *locus, const double *y, const double *tangent, double *move) {
    CurveSystem *system = &locus->system;
    const int m = system->equations, n = system->dimension, p = locus->p;
    const ConditionKind kind = locus->conditions[0].kind;
    if ((kind != CONDITION_HOPF && kind != CONDITION_STEADY) ||
        !evaluate(system, y, system->values, system->matrix))
        return false;
    for (int j = 0; j < n; j++)
        system->matrix[m * n + j] = j == p || j == p + 1 ? tangent[j] : 0;
    for (int i = 0; i <= m; i++)
        system->sides[i] = i == locus->row_count ? -creal(locus->by_lambda) : 0;
    if (!dense_solve(m + 1, n, system->matrix, system->sides, 1))
        return false;
    for (int j = 0; j < n; j++)
        move[j] = system->sides[j];
    return true;
}

int locus_unstable_side(Locus *locus, const double *y, const double *tangent) {
    const int p = locus->p;
    double move[LOCUS_DIMENSION];
    if (!locus_move_rightward(locus, y, tangent, move))
        return 0;
    const double turn = tangent[p] * move[p + 1] - tangent[p + 1] * move[p];
    return (turn > 0) - (turn < 0);
}
