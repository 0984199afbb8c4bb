#include "curves/orbit_kernels.h"

#include "analysis/galerkin_path.h"
#include "curves/orbit_algebra.h"

enum { PROBES = 3, FEW_COSINES = 8, DEEPEST_STRETCH = 14 };

static const double NO_LINK = 1e-11, NORM_MARGIN = 1.1;

/* One level on a stretch of the parameter, which is the range or half of another stretch. */
typedef struct Stretch {
    KernelPiece piece;
    double error;
    struct Stretch *halves[2];
} Stretch;

typedef struct {
    int first, last, count;
    SpaceOperators operators;
} KeptOperators;

struct OrbitKernels {
    const System *system;
    int stride;
    double norm;
    Stretch *stretches[LEVEL_COUNT];
    KeptOperators *kept; /* on polynomials, of kernels that are constant */
    int kept_count;
};

static bool varies(const System *system) {
    return system->coupling->varies && system->input_count > system->variable_count;
}

static void survey(OrbitKernels *kernels, const Projection *whole) {
    for (int m = 0; m < whole->count; m++) {
        for (int k = 0; k < whole->kernel_count; k++)
            kernels->norm = greater(
                kernels->norm,
                NORM_MARGIN * fabs(whole->kernels[(k * whole->count + m) * whole->count + m]));
        for (int n = m > FEW_COSINES ? m : m + 1; n < whole->count && kernels->stride != 1; n++)
            if (projection_link(whole, m, n) > NO_LINK)
                kernels->stride = (n - m) % 2 ? 1 : 2;
    }
}

OrbitKernels *kernels_new(const System *system) {
    if (!system->coupling)
        return NULL;
    OrbitKernels *kernels = NEW(system->arena, OrbitKernels, 1);
    *kernels = (OrbitKernels){.system = system, .norm = 1};
    const int n = system->variable_count;
    for (int k = 0; k < (varies(system) ? PROBES : 1); k++) {
        const double parameter =
            varies(system)
                ? chart_between(system->charts[n], system->domain[n], (k + 0.43) / PROBES)
                : 0;
        Projection whole;
        if (!projection_of_level(system->arena, system, 0, parameter, &whole))
            return NULL;
        survey(kernels, &whole);
    }
    return kernels;
}

int kernels_stride(const OrbitKernels *kernels) {
    return kernels ? kernels->stride : 0;
}

BasisKind kernels_basis(const OrbitKernels *kernels) {
    return kernels_stride(kernels) > 0 ? BASIS_POLYNOMIALS : BASIS_COSINES;
}

double kernels_norm(const OrbitKernels *kernels) {
    return kernels ? kernels->norm : 1;
}

int kernels_level(int degree) {
    for (int level = 0; level < LEVEL_COUNT; level++)
        if (projection_degree(level) >= degree)
            return level;
    return -1;
}

static const KernelPiece *find_piece(OrbitKernels *kernels, int level, double parameter,
                                     double tolerance) {
    const System *system = kernels->system;
    Interval range = system->domain[system->variable_count];
    Stretch **slot = &kernels->stretches[level];
    for (int depth = 0; depth < DEEPEST_STRETCH; depth++) {
        if (!*slot) {
            Stretch fresh = {0};
            if (!kernel_piece_new(system->arena, system, level, range, &fresh.piece, &fresh.error))
                return NULL;
            *slot = COPY(system->arena, Stretch, &fresh, 1);
        }
        if ((*slot)->error < greater(tolerance, 1e-12))
            return &(*slot)->piece;
        const double middle = chart_between(system->charts[system->variable_count], range, 0.5);
        slot = &(*slot)->halves[parameter > middle];
        range = parameter > middle ? (Interval){middle, range.high} : (Interval){range.low, middle};
    }
    return NULL;
}

/* *rates becomes NULL where the kernels are constant. */
static bool level_at(Arena *arena, OrbitKernels *kernels, int level, double parameter,
                     double tolerance, Projection *whole, double **rates) {
    *rates = NULL;
    if (!varies(kernels->system))
        return projection_of_level(arena, kernels->system, level, parameter, whole);
    const KernelPiece *piece = find_piece(kernels, level, parameter, tolerance);
    if (!piece)
        return false;
    *whole = piece->values[0];
    const int length = whole->kernel_count * whole->count * whole->count;
    whole->kernels = NEW(arena, double, length);
    *rates = NEW(arena, double, length);
    kernel_piece_at(piece, parameter, 1, whole->kernels, *rates);
    return true;
}

/* Of a level's matrices, which are stored by rows. Cosines beyond the level are mapped to 0. */
static double *select_functions(Arena *arena, const Projection *whole, const double *matrices,
                                SpaceBasis basis) {
    const int n = basis.count, size = whole->count;
    double *part = NEW(arena, double, whole->kernel_count *n *n);
    for (int k = 0; k < whole->kernel_count; k++)
        for (int l = 0; l < n && basis.functions[l] < size; l++)
            for (int m = 0; m < n && basis.functions[m] < size; m++)
                if (m == l || basis.kind != BASIS_COSINES)
                    part[(k * n + l) * n + m] =
                        matrices[(k * size + basis.functions[m]) * size + basis.functions[l]];
    return part;
}

/* Column k is the orthonormal Legendre polynomial p_k in Chebyshev's, or with `inverse` T_k in
   Legendre's. Both have z f_k = rise_k f_k+1 + fall_k f_k-1. */
static double *change_of_basis(Arena *arena, const CosineBasis *legendre, int count, bool inverse) {
    double *matrix = NEW(arena, double, count *count), *halves = NEW(arena, double, count);
    for (int k = 0; k < count; k++)
        halves[k] = 0.5;
    const double *own = inverse ? halves : legendre->recurrence,
                 *other = inverse ? legendre->recurrence : halves;
    matrix[0] = 1;
    for (int k = 0; k + 1 < count; k++) {
        const double *now = matrix + k * count;
        double *next = matrix + (k + 1) * count;
        for (int j = k % 2; j <= k; j += 2) {
            next[j + 1] += (j == 0 && !inverse ? 1 : other[j]) * now[j];
            if (j > 0)
                next[j - 1] += other[j - 1] * now[j];
        }
        if (k > 0)
            vector_add(k, -own[k - 1], now - count, next);
        vector_scale(k + 2, k == 0 && inverse ? 1 : 1 / own[k], next);
    }
    return matrix;
}

/* The matrix left * middle * right on the basis's functions; `middle` has `size` rows. */
typedef struct {
    int count, size;
    double *left, *right;
} Sandwich;

static Sandwich sandwich_new(Arena *arena, const CosineBasis *legendre, SpaceBasis basis,
                             const double *vectors, int size) {
    const int n = basis.count, top = basis.functions[n - 1] + 1;
    const double *forward = change_of_basis(arena, legendre, top, false),
                 *back = change_of_basis(arena, legendre, top, true);
    const Sandwich sandwich = {n, size, NEW(arena, double, n *size), NEW(arena, double, n *size)};
    for (int l = 0; l < n; l++)
        for (int m = 0; m < size; m++) {
            const int function = basis.functions[l];
            double *left = &sandwich.left[m * n + l], *right = &sandwich.right[l * size + m];
            if (!vectors) {
                *left = forward[m * top + function];
                *right = back[function * top + m];
            }
            for (int k = m % 2; vectors && (function - m) % 2 == 0 && k < top; k += 2) {
                *left += forward[k * top + function] * vectors[m * size + k];
                *right += vectors[m * size + k] * back[function * top + k];
            }
        }
    return sandwich;
}

/* Each matrix of `middles` is stored by rows. */
static double *sandwich_apply(Arena *arena, Arena *scratch, Sandwich sandwich,
                              const double *middles, int count) {
    const int n = sandwich.count, size = sandwich.size;
    double *products = NEW(arena, double, count *n *n), *half = NEW(scratch, double, n *size);
    for (int k = 0; k < count; k++) {
        for (int l = 0; l < n; l++)
            for (int m = 0; m < size; m++)
                half[l * size + m] =
                    vector_dot(size, middles + (k * size + m) * size, sandwich.right + l * size);
        matrix_multiply(n, size, n, sandwich.left, half, products + k * n * n, n);
    }
    return products;
}

/* Minus the mean of p_m' p_n' on (0, pi), which leaves no flux at the ends. */
static double *legendre_laplacian(Arena *arena, int count) {
    double *matrix = NEW(arena, double, count *count);
    for (int m = 0; m < count; m++)
        for (int n = m % 2; n < count; n += 2) {
            const double k = lesser(m, n);
            matrix[m * count + n] =
                -2 / (M_PI * M_PI) * sqrt((2.0 * m + 1) * (2 * n + 1)) * k * (k + 1);
        }
    return matrix;
}

static bool polynomial_operators(Arena *arena, OrbitKernels *kernels, SpaceBasis basis,
                                 double parameter, double tolerance, SpaceOperators *operators) {
    const int top = basis.functions[basis.count - 1] + 1, level = kernels_level(top - 1);
    Arena *scratch = arena_open(arena);
    Projection whole;
    double *rates;
    const bool found =
        level >= 0 && level_at(scratch, kernels, level, parameter, tolerance, &whole, &rates);
    if (found) {
        const CosineBasis *legendre = &kernels->system->coupling->levels[level].basis;
        const Sandwich plain = sandwich_new(scratch, legendre, basis, NULL, top);
        const Sandwich mixed =
            sandwich_new(scratch, legendre, basis, legendre->coefficients, whole.count);
        *operators = (SpaceOperators){
            .laplacian = sandwich_apply(arena, scratch, plain, legendre_laplacian(scratch, top), 1),
            .averages = sandwich_apply(arena, scratch, mixed, whole.kernels, whole.kernel_count),
            .rates =
                rates ? sandwich_apply(arena, scratch, mixed, rates, whole.kernel_count) : NULL};
    }
    arena_close(scratch);
    return found;
}

static bool kept_operators(OrbitKernels *kernels, SpaceBasis basis, SpaceOperators *operators) {
    KeptOperators wanted = {.first = basis.functions[0],
                            .last = basis.functions[basis.count - 1],
                            .count = basis.count};
    for (const KeptOperators *kept = kernels->kept;
         kept && kept < kernels->kept + kernels->kept_count; kept++)
        if (kept->first == wanted.first && kept->last == wanted.last &&
            kept->count == wanted.count) {
            *operators = kept->operators;
            return true;
        }
    Arena *arena = kernels->system->arena;
    if (!polynomial_operators(arena, kernels, basis, 0, 0, &wanted.operators))
        return false;
    *APPEND(arena, kernels->kept, kernels->kept_count) = wanted;
    *operators = wanted.operators;
    return true;
}

bool kernels_operators(Arena *arena, OrbitKernels *kernels, SpaceBasis basis, double parameter,
                       double tolerance, SpaceOperators *operators) {
    if (basis.kind == BASIS_POLYNOMIALS)
        return varies(kernels->system)
                   ? polynomial_operators(arena, kernels, basis, parameter, tolerance, operators)
                   : kept_operators(kernels, basis, operators);
    *operators = (SpaceOperators){.weights = NEW(arena, double, basis.count)};
    for (int k = 0; k < basis.count; k++)
        operators->weights[k] = (double)basis.functions[k] * basis.functions[k];
    if (!kernels || basis.functions[basis.count - 1] == 0)
        return true;
    Projection whole;
    double *rates;
    if (!level_at(arena, kernels, basis.kind == BASIS_COSINES ? 0 : basis.level, parameter,
                  tolerance, &whole, &rates))
        return false;
    for (int k = 0; basis.kind == BASIS_EIGENFUNCTIONS && k < basis.count; k++)
        operators->weights[k] = whole.weights[basis.functions[k]];
    operators->averages = select_functions(arena, &whole, whole.kernels, basis);
    operators->rates = rates ? select_functions(arena, &whole, rates, basis) : NULL;
    return true;
}

double *kernels_polynomial(Arena *arena, const System *system, int level, const double *sum) {
    const CosineBasis *basis = &system->coupling->levels[level].basis;
    const int n = basis->count;
    double *legendre = NEW(arena, double, n), *chebyshev = NEW(arena, double, n);
    matrix_apply(n, n, basis->coefficients, sum, legendre);
    matrix_apply(n, n, change_of_basis(arena, basis, n, false), legendre, chebyshev);
    return chebyshev;
}
