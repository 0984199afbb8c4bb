#include "analysis/projection.h"

#include "analysis/kernel_operator.h"
#include "core/dense.h"

/* Of an entry of a kernel's matrix. */
static const double KERNEL_ERROR = 2e-15;

int projection_degree(int level) {
    static const int DEGREES[LEVEL_COUNT] = {24, 34, 48, 66, 92, 128, 180, 250, 350, 490};
    return DEGREES[level];
}

Projection projection_new(Arena *arena, int count, int kernel_count) {
    return (Projection){count, kernel_count, NEW(arena, int, count), NEW(arena, double, count),
                        NEW(arena, double, kernel_count *count *count)};
}

bool projection_of_level(Arena *arena, const System *system, int level, double parameter,
                         Projection *projection) {
    Coupling *coupling = system->coupling;
    if (!coupling->levels)
        coupling->levels = NEW(system->arena, Level, LEVEL_COUNT);
    Level *kept = &coupling->levels[level];
    *projection = kept->whole;
    if (projection->count > 0)
        return true;
    if (kept->basis.count == 0 &&
        !cosine_basis_new(system->arena, projection_degree(level), &kept->basis))
        return context_fail(system->context, STATUS_UNDECIDED, "no Galerkin basis was found");
    const int count = kept->basis.count;
    *projection =
        projection_new(coupling->varies ? arena : system->arena, count, coupling->kernel_count);
    projection->weights = kept->basis.weights;
    for (int m = 0; m < count; m++)
        projection->modes[m] = m;
    for (int k = 0; k < coupling->kernel_count; k++)
        if (!kernel_operator(system, coupling->kernels[k], parameter, &kept->basis,
                             projection->kernels + k * count * count))
            return false;
    if (!coupling->varies)
        kept->whole = *projection;
    return true;
}

Projection projection_select(Arena *arena, const Projection *whole, const bool *chosen) {
    int count = 0;
    for (int m = 0; m < whole->count; m++)
        count += chosen[m];
    const Projection part = projection_new(arena, count, whole->kernel_count);
    for (int m = 0, at = 0; m < whole->count; m++)
        if (chosen[m]) {
            part.modes[at] = whole->modes[m];
            part.weights[at++] = whole->weights[m];
        }
    for (int row = 0, at = 0; row < whole->kernel_count * whole->count; row++)
        for (int n = 0; chosen[row % whole->count] && n < whole->count; n++)
            if (chosen[n])
                part.kernels[at++] = whole->kernels[row * whole->count + n];
    return part;
}

Projection projection_of_family(Arena *arena, const Projection *whole, ModeFamily family) {
    bool *chosen = NEW(arena, bool, whole->count);
    for (int m = 0; m < whole->count; m++) {
        const int beyond = whole->modes[m] - family.first;
        chosen[m] = beyond == 0 || (beyond > 0 && family.stride > 0 && beyond % family.stride == 0);
    }
    return projection_select(arena, whole, chosen);
}

double projection_link(const Projection *projection, int m, int n) {
    const int count = projection->count;
    double sum = 0;
    for (int k = 0; k < projection->kernel_count; k++)
        sum += fabs(projection->kernels[(k * count + m) * count + n]) +
               fabs(projection->kernels[(k * count + n) * count + m]);
    return sum;
}

PencilShape projection_shape(const System *system, const Projection *projection) {
    const PencilShape shape = system->shape;
    return (PencilShape){shape.size * projection->count, shape.delay_count,
                         shape.spurious_count * projection->count};
}

static double first_weight(const Projection *projection) {
    return greater(1, (double)projection->modes[0] * projection->modes[0]);
}

static void assemble_local(const System *system, const Projection *projection,
                           const double *numbers, double *entries) {
    const PencilShape small = system->shape, large = projection_shape(system, projection);
    const int n = small.size;
    for (int k = 0; k < pencil_delay_at(large, 1); k++)
        entries[k] = 0;
    for (int j = 0; j <= small.delay_count + 1; j++)
        for (int m = 0; m < projection->count; m++) {
            const double factor =
                j > small.delay_count ? projection->weights[m] / first_weight(projection) : 1;
            double *block = entries + pencil_matrix_at(large, j) + m * n * (large.size + 1);
            for (int k = 0; k < n * n; k++)
                block[k / n * large.size + k % n] =
                    factor * numbers[pencil_matrix_at(small, j) + k];
        }
    for (int j = 1; j <= small.delay_count; j++)
        entries[pencil_delay_at(large, j)] = numbers[pencil_delay_at(small, j)];
    for (int k = 0; k < large.spurious_count; k++)
        entries[pencil_spurious_at(large) + k] =
            numbers[pencil_spurious_at(small) + k % small.spurious_count];
}

void projection_add_averages(const System *system, const Projection *projection,
                             const double *numbers, const double *kernels, double *entries) {
    const PencilShape small = system->shape, large = projection_shape(system, projection);
    const int n = small.size, count = projection->count;
    for (int kernel = 0; kernel < projection->kernel_count; kernel++)
        for (int j = 0; j <= small.delay_count; j++)
            for (int k = 0; k < n * n; k++) {
                const double b = numbers[coupling_matrix_at(small, kernel, j) + k];
                double *corner = entries + pencil_matrix_at(large, j) + k / n * large.size + k % n;
                for (int row = 0; b != 0 && row < count; row++)
                    for (int column = 0; column < count; column++)
                        corner[(row * large.size + column) * n] +=
                            b * kernels[(kernel * count + row) * count + column];
            }
}

void projection_assemble(const System *system, const Projection *projection, const double *numbers,
                         double *entries) {
    assemble_local(system, projection, numbers, entries);
    projection_add_averages(system, projection, numbers, projection->kernels, entries);
}

/* B (K + error) is bounded by (|B| KERNEL_ERROR + error of B) times the larger of 1 and |K|. */
void projection_errors(const System *system, const Projection *projection, const double *numbers,
                       const double *number_errors, double *errors) {
    const int length = projection->kernel_count * projection->count * projection->count;
    Arena *scratch = arena_open(system->arena);
    double *sizes = NEW(scratch, double, length);
    double *doubts = NEW(scratch, double, system->coupling->length);
    for (int k = 0; k < length; k++)
        sizes[k] = greater(1, fabs(projection->kernels[k]));
    for (int k = 0; k < system->coupling->length; k++)
        doubts[k] = KERNEL_ERROR * fabs(numbers[k]) + number_errors[k];
    assemble_local(system, projection, number_errors, errors);
    projection_add_averages(system, projection, doubts, sizes, errors);
    arena_close(scratch);
}

Pencil projection_pencil(Arena *arena, const System *system, const Projection *projection,
                         const double *numbers, const double *number_errors) {
    const PencilShape shape = projection_shape(system, projection);
    double *entries = NEW(arena, double, 2 * pencil_length(shape));
    double *errors = entries + pencil_length(shape);
    projection_assemble(system, projection, numbers, entries);
    projection_errors(system, projection, numbers, number_errors, errors);
    return (Pencil){shape, entries, errors, first_weight(projection),
                    pencil_work_new(arena, shape)};
}

static int largest_entry(const Pencil *pencil) {
    int largest = 0;
    double size = 0;
    for (int k = 0; k < pencil->shape.size * pencil->shape.size; k++)
        if (modulus(pencil->work->inverse[k]) > size)
            size = modulus(pencil->work->inverse[largest = k]);
    return largest;
}

/* There Delta^-1 is q p F'/F. */
void projection_eigenvectors(const Pencil *pencil, const Determinant *f, double complex *q,
                             double complex *p) {
    const int n = pencil->shape.size, largest = largest_entry(pencil);
    const double complex *inverse = pencil->work->inverse;
    for (int i = 0; i < n; i++) {
        q[i] = inverse[i * n + largest % n] / inverse[largest];
        p[i] = inverse[largest / n * n + i] / f->slope;
    }
}

int projection_dominant_mode(const System *system, const Projection *projection,
                             const Pencil *pencil) {
    const int size = pencil->shape.size;
    const double complex *q = pencil->work->inverse + largest_entry(pencil) % size;
    int mode = projection->modes[0];
    double most = 0;
    for (int m = 0; m < projection->count; m++) {
        double share = 0;
        for (int i = 0; i < system->variable_count; i++)
            share = hypot(share, modulus(q[(m * system->shape.size + i) * size]));
        if (share > most && projection->modes[m] > 0) {
            most = share;
            mode = projection->modes[m];
        }
    }
    return mode;
}
