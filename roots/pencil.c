#include "roots/pencil.h"

#include "core/dense.h"
#include "core/interval.h"

enum { MOST_ITERATIONS = 40 };

/* A delayed term that changes F by less than this share cannot wind it round 0. */
static const double NEGLIGIBLE_SHARE = 0.1;

double pencil_longest_delay(PencilShape shape, const double *entries) {
    double longest = 0;
    for (int j = 1; j <= shape.delay_count; j++)
        longest = greater(longest, entries[pencil_delay_at(shape, j)]);
    return longest;
}

PencilWork *pencil_work_new(Arena *arena, PencilShape shape) {
    const int area = shape.size * shape.size;
    PencilWork *work = NEW(arena, PencilWork, 1);
    work->inverse = NEW(arena, double complex, area);
    work->product = NEW(arena, double complex, area);
    work->factors = NEW(arena, double complex, shape.delay_count + 1);
    work->real = NEW(arena, double, area);
    return work;
}

static double delay_of(const Pencil *pencil, int j) {
    return pencil->entries[pencil_delay_at(pencil->shape, j)];
}

static double complex delay_factor(double complex lambda, double delay) {
    const double angle = cimag(lambda) * delay;
    const double size = creal(lambda) == 0 ? 1 : exp(lesser(-creal(lambda) * delay, 700));
    return angle == 0 ? size : size * cos(angle) - I * (size * sin(angle));
}

void pencil_assemble(const Pencil *pencil, double complex lambda, const bool *omitted) {
    const PencilShape shape = pencil->shape;
    const int n = shape.size;
    const double *diffusion = pencil->entries + pencil_diffusion_at(shape);
    double complex *matrix = pencil->work->inverse, *factors = pencil->work->factors;
    for (int k = 0; k < n * n; k++)
        matrix[k] = pencil->weight * diffusion[k] - pencil->entries[k];
    for (int i = 0; i < n; i++)
        matrix[i * n + i] += lambda;
    factors[0] = 1;
    for (int j = 1; j <= shape.delay_count; j++) {
        const double *a = pencil->entries + pencil_matrix_at(shape, j);
        const double complex factor =
            omitted && omitted[j] ? 0 : delay_factor(lambda, delay_of(pencil, j));
        for (int k = 0; k < n * n; k++)
            matrix[k] -= factor * a[k];
        factors[j] = factor;
    }
    pencil->work->evaluations++;
}

/* trace(Delta^-1 A) */
static double complex trace_with(const Pencil *pencil, const double *a) {
    const int n = pencil->shape.size;
    double complex sum = 0;
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            sum += pencil->work->inverse[k * n + i] * a[i * n + k];
    return sum;
}

/* The same with absolute values, given those of the inverse, transposed, in work->real. */
static double absolute_trace_with(const Pencil *pencil, const double *a) {
    double sum = 0;
    for (int k = 0; k < pencil->shape.size * pencil->shape.size; k++)
        sum += pencil->work->real[k] * fabs(a[k]);
    return sum;
}

static double error_from(const Pencil *pencil, int at, double share, double rounding) {
    return DBL_EPSILON * rounding * share +
           (pencil->errors ? absolute_trace_with(pencil, pencil->errors + at) : 0);
}

static int rows_in_use(int n, const double *a) {
    int rows = 0;
    for (int i = 0; i < n; i++) {
        bool used = false;
        for (int k = 0; k < n; k++)
            used |= a[i * n + k] != 0;
        rows += used;
    }
    return rows;
}

static bool evaluate(const Pencil *pencil, double complex lambda, bool with_value,
                     Determinant *determinant) {
    const PencilShape shape = pencil->shape;
    const int n = shape.size;
    const PencilWork *work = pencil->work;
    pencil_assemble(pencil, lambda, NULL);
    if (!dense_invert(n, work->inverse, with_value ? &determinant->log_value : NULL))
        return false;
    const double size = modulus(lambda);
    double complex slope = 0;
    double uncertainty = 0, turn = 0;
    for (int i = 0; i < n; i++) {
        for (int k = 0; k < n; k++)
            work->real[i * n + k] = modulus(work->inverse[k * n + i]);
        slope += work->inverse[i * n + i];
        uncertainty += DBL_EPSILON * size * work->real[i * n + i];
    }
    for (int j = 0; j <= shape.delay_count + 1; j++) {
        const int at = pencil_matrix_at(shape, j);
        const bool delayed = j >= 1 && j <= shape.delay_count;
        const double factor = j <= shape.delay_count ? modulus(work->factors[j]) : pencil->weight;
        const double delay = delayed ? delay_of(pencil, j) : 0;
        const double share = absolute_trace_with(pencil, pencil->entries + at);
        uncertainty += factor * error_from(pencil, at, share, 1 + size * delay);
        if (delayed)
            slope += delay * work->factors[j] * trace_with(pencil, pencil->entries + at);
        if (delayed && factor * share * shape.delay_count > NEGLIGIBLE_SHARE)
            turn += delay * rows_in_use(n, pencil->entries + at);
    }
    determinant->slope = slope;
    determinant->uncertainty = uncertainty;
    determinant->fastest_turn = turn;
    return isfinite(uncertainty + creal(slope) + cimag(slope));
}

bool pencil_evaluate(const Pencil *pencil, double complex lambda, Determinant *determinant) {
    return evaluate(pencil, lambda, true, determinant);
}

/* trace(X^2) - trace(Delta^-1 Delta''), with X = Delta' Delta^-1 */
double complex pencil_bend(const Pencil *pencil) {
    const PencilShape shape = pencil->shape;
    const int n = shape.size;
    const double complex *inverse = pencil->work->inverse;
    double complex *x = pencil->work->product, bend = 0;
    for (int k = 0; k < n * n; k++)
        x[k] = inverse[k];
    for (int j = 1; j <= shape.delay_count; j++) {
        const double *a = pencil->entries + pencil_matrix_at(shape, j);
        const double complex factor = delay_of(pencil, j) * pencil->work->factors[j];
        bend += delay_of(pencil, j) * factor * trace_with(pencil, a);
        for (int i = 0; i < n; i++)
            for (int k = 0; k < n; k++)
                if (a[i * n + k] != 0)
                    dense_add_complex_multiple(n, factor * a[i * n + k], inverse + k * n,
                                               x + i * n);
    }
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            bend += x[i * n + k] * x[k * n + i];
    return bend;
}

double complex pencil_drift(const Pencil *pencil, double complex lambda, const double *rates) {
    const PencilShape shape = pencil->shape;
    double complex drift = pencil->weight * trace_with(pencil, rates + pencil_diffusion_at(shape)) -
                           trace_with(pencil, rates);
    for (int j = 1; j <= shape.delay_count; j++) {
        const int at = pencil_matrix_at(shape, j);
        drift += pencil->work->factors[j] * (lambda * rates[pencil_delay_at(shape, j)] *
                                                 trace_with(pencil, pencil->entries + at) -
                                             trace_with(pencil, rates + at));
    }
    return drift;
}

bool pencil_refine_root(const Pencil *pencil, double complex start, double reach, Root *root) {
    const double *spurious = pencil->entries + pencil_spurious_at(pencil->shape);
    *root = (Root){start, 1, DBL_EPSILON * modulus(start)};
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        Determinant f;
        if (!evaluate(pencil, root->value, false, &f))
            return true;
        const double noise = f.uncertainty / modulus(f.slope);
        double complex slope = f.slope, bend = pencil_bend(pencil);
        for (int k = 0; k < pencil->shape.spurious_count; k++) {
            const double complex pole = 1 / (root->value - spurious[k]);
            slope -= pole;
            bend -= pole * pole;
        }
        root->error = noise + DBL_EPSILON * modulus(root->value);
        if (f.uncertainty > 0.1) {
            root->error += root->multiplicity / modulus(f.slope);
            return true;
        }
        const double complex step = slope / bend, multiplicity = slope * step;
        const double whole = rint(creal(multiplicity));
        const bool near = whole >= 1 && whole < 1000 && modulus(multiplicity - whole) < 0.25;
        /* Where F' vanishes the step is small too, but there the multiplicity is not near. */
        root->value -= near || modulus(multiplicity) > 0.5 ? step : 1 / slope;
        if (near)
            root->multiplicity = (int)whole;
        if (!(modulus(root->value - start) <= reach))
            return false;
        if (modulus(root->value) < 1e-30 * reach) {
            *root = (Root){0, root->multiplicity, 1e-30 * reach};
            return true;
        }
        const double next_step = modulus(step) * modulus(multiplicity - whole);
        if (near && modulus(step) < 1e-5 * modulus(root->value) && next_step < root->error)
            return true;
    }
    return false;
}
