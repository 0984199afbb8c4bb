#include "roots/bounds.h"

#include "core/dense.h"
#include "core/interval.h"
#include "roots/eigenvalues.h"

enum { HIGHEST_MODE = 1 << 26, FEWEST_COVERED = 20, MOST_COVERED = 2000, COVER_FACTOR = 5 };

static double error_at(const Pencil *pencil, int at) {
    return pencil->errors ? pencil->errors[at] : 0;
}

/* Leaves in work->real minus the largest |entry| of all terms but lambda I and the diagonal of
   A_0 - weight D, for Re lambda >= gamma. */
static double *couplings(const Pencil *pencil, double gamma) {
    const PencilShape shape = pencil->shape;
    const int n = shape.size, d = pencil_diffusion_at(shape);
    const double *entry = pencil->entries;
    double *matrix = pencil->work->real;
    for (int k = 0; k < n * n; k++)
        matrix[k] = -fabs(entry[k] - pencil->weight * entry[d + k]) - error_at(pencil, k) -
                    pencil->weight * error_at(pencil, d + k);
    for (int i = 0; i < n; i++)
        matrix[i * n + i] = 0;
    for (int j = 1; j <= shape.delay_count; j++) {
        const int at = pencil_matrix_at(shape, j), delay = pencil_delay_at(shape, j);
        const double exponent = -gamma * entry[delay] + fabs(gamma) * error_at(pencil, delay);
        const double factor = exponent == 0 ? 1 : exp(lesser(exponent, 700));
        for (int k = 0; k < n * n; k++)
            matrix[k] -= factor * (fabs(entry[at + k]) + error_at(pencil, at + k));
    }
    return matrix;
}

/* gamma minus diagonal entry i of A_0 - weight D */
static Interval diagonal_gap(const Pencil *pencil, int i, double gamma) {
    const int k = i * pencil->shape.size + i, d = pencil_diffusion_at(pencil->shape) + k;
    const double gap = gamma - pencil->entries[k] + pencil->weight * pencil->entries[d];
    const double error = error_at(pencil, k) + pencil->weight * error_at(pencil, d);
    return (Interval){gap - error, gap + error};
}

/* The margin keeps rounding from making a root on the line look dominated. */
static bool dominant(const Pencil *pencil, double gamma, double omega, bool whole_half_plane) {
    const int n = pencil->shape.size;
    double *matrix = couplings(pencil, gamma);
    for (int i = 0; i < n; i++) {
        const Interval gap = diagonal_gap(pencil, i, gamma);
        const double distance = whole_half_plane ? greater(gap.low, 0) : interval_mignitude(gap);
        matrix[i * n + i] += (1 - 1e-12) * modulus(distance + I * omega);
    }
    return dense_is_m_matrix(n, matrix);
}

bool bounds_dominant(const Pencil *pencil, double gamma, double omega) {
    return dominant(pencil, gamma, omega, false);
}

double bounds_typical_rate(const Pencil *pencil) {
    const int n = pencil->shape.size;
    const double *matrix = couplings(pencil, 0);
    double rate = 0;
    for (int i = 0; i < n; i++) {
        rate = greater(rate, interval_magnitude(diagonal_gap(pencil, i, 0)));
        for (int k = 0; k <= i; k++)
            rate = greater(rate, sqrt(matrix[i * n + k] * matrix[k * n + i]));
    }
    return rate > 0 && rate < DBL_MAX ? rate : 1;
}

static bool dominant_beyond(const Pencil *pencil, double complex corner) {
    return dominant(pencil, creal(corner), cimag(corner), true);
}

/* Within a half of the least positive step along `direction` that reaches dominance. */
static double distance_to_dominance(const Pencil *pencil, double gamma, double complex direction) {
    double step = bounds_typical_rate(pencil);
    const double least = 1e-9 * step;
    while (step < 1e300 && !dominant_beyond(pencil, gamma + step * direction))
        step *= 2;
    while (step > least && dominant_beyond(pencil, gamma + 0.5 * step * direction))
        step *= 0.5;
    return dominant_beyond(pencil, gamma + 0.75 * step * direction) ? 0.75 * step : step;
}

double bounds_frequency(const Pencil *pencil, double gamma) {
    return dominant(pencil, gamma, 0, true) ? 0 : distance_to_dominance(pencil, gamma, I);
}

double bounds_growth(const Pencil *pencil) {
    return distance_to_dominance(pencil, 0, 1);
}

static bool mode_is_dominated(const Pencil *pencil, double gamma, int mode) {
    Pencil of_mode = *pencil;
    of_mode.weight = (double)mode * mode;
    return dominant(&of_mode, gamma, 0, true);
}

/* With D diagonal, dominance in one mode carries over to all higher ones. -1 if there is none. */
static int last_undominated_mode(const Pencil *pencil, double gamma) {
    int low = 0, high = 1;
    for (; !mode_is_dominated(pencil, gamma, high); high *= 2) {
        if (high >= HIGHEST_MODE)
            return -1;
        low = high;
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(mode_is_dominated(pencil, gamma, middle) ? &high : &low) = middle;
    }
    return low;
}

/* The bound that would hold if every species diffused at least like the slowest one that does. */
static ModeBound cover_without_bound(Arena *scratch, const Pencil *pencil) {
    const int n = pencil->shape.size, at = pencil_diffusion_at(pencil->shape);
    double *entries = COPY(scratch, double, pencil->entries, pencil_length(pencil->shape));
    double slowest = DBL_MAX;
    for (int k = 0; k < n * n; k++)
        if (entries[at + k] != 0)
            slowest = lesser(slowest, fabs(entries[at + k]));
    for (int k = 0; k < n * n; k++)
        entries[at + k] = k % (n + 1) == 0 ? slowest : 0;
    const Pencil diffusing = {pencil->shape, entries, NULL, 0, pencil->work};
    const double last = COVER_FACTOR * (last_undominated_mode(&diffusing, 0) + 1.0);
    return (ModeBound){MODES_UNBOUNDED, (int)lesser(greater(last, FEWEST_COVERED), MOST_COVERED)};
}

/* resolvent = max(resolvent, |(i y + D)^-1|), entry by entry */
static void include_resolvent(const Pencil *pencil, double y, double *resolvent) {
    const int n = pencil->shape.size;
    double complex *matrix = pencil->work->inverse;
    for (int k = 0; k < n * n; k++)
        matrix[k] =
            pencil->entries[pencil_diffusion_at(pencil->shape) + k] + (k % (n + 1) ? 0 : I * y);
    const bool regular = dense_invert(n, matrix, NULL);
    for (int k = 0; k < n * n; k++)
        resolvent[k] = regular ? greater(resolvent[k], modulus(matrix[k])) : INFINITY;
}

/* With cross-diffusion: |(lambda - gamma + weight D)^-1| <= G / weight in the right half plane,
   where G is the largest resolvent on the imaginary axis. So weight > rho(G |A|) leaves no root. */
static ModeBound bound_cross_diffusion(Arena *scratch, const Pencil *pencil, double gamma) {
    const int n = pencil->shape.size, at = pencil_diffusion_at(pencil->shape);
    double complex *spectrum = NEW(scratch, double complex, n);
    double *resolvent = NEW(scratch, double, n *n), *product = NEW(scratch, double, n *n);
    if (!eigenvalues_real(scratch, n, pencil->entries + at, spectrum))
        return cover_without_bound(scratch, pencil);
    double largest = 0, leftmost = DBL_MAX;
    for (int i = 0; i < n; i++) {
        largest = greater(largest, modulus(spectrum[i]));
        leftmost = lesser(leftmost, creal(spectrum[i]));
    }
    if (leftmost < -1e-12 * largest)
        return (ModeBound){MODES_ILL_POSED, 0};
    if (leftmost <= 1e-12 * largest)
        return cover_without_bound(scratch, pencil);
    include_resolvent(pencil, 0, resolvent);
    for (int i = 0; i < n; i++) {
        include_resolvent(pencil, fabs(cimag(spectrum[i])), resolvent);
        for (int octave = -2; octave <= 2; octave++)
            include_resolvent(pencil, ldexp(modulus(spectrum[i]), octave), resolvent);
    }
    Pencil reaction = *pencil;
    reaction.weight = 0;
    double *terms = couplings(&reaction, gamma);
    for (int i = 0; i < n; i++)
        terms[i * n + i] -= interval_magnitude(diagonal_gap(&reaction, i, gamma));
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            for (int c = 0; c < n; c++)
                product[i * n + c] -= resolvent[i * n + k] * terms[k * n + c];
    const double sampling_margin = 1.5;
    const double last = sqrt(sampling_margin * eigenvalues_radius(scratch, n, product));
    return (ModeBound){MODES_BOUNDED, last < HIGHEST_MODE ? (int)last : HIGHEST_MODE};
}

/* Whether every species diffuses, but so slowly for the domain that HIGHEST_MODE is no bound. */
static bool is_bound_out_of_reach(const Pencil *pencil) {
    const int n = pencil->shape.size, at = pencil_diffusion_at(pencil->shape);
    for (int k = at; k < at + n * n; k += n + 1)
        if (pencil->entries[k] <= error_at(pencil, k))
            return false;
    return !mode_is_dominated(pencil, 0, HIGHEST_MODE);
}

ModeBound bounds_wider(ModeBound a, ModeBound b) {
    return b.kind > a.kind || (b.kind == a.kind && b.last > a.last) ? b : a;
}

ModeBound bounds_modes(Arena *arena, const Pencil *pencil, double gamma) {
    const int n = pencil->shape.size, at = pencil_diffusion_at(pencil->shape);
    bool diffuses = false, crosses = false, backward = false;
    for (int k = 0; k < n * n; k++) {
        const bool present = pencil->entries[at + k] != 0 || error_at(pencil, at + k) != 0;
        diffuses = diffuses || present;
        crosses = crosses || (present && k % (n + 1) != 0);
        backward = backward || pencil->entries[at + k] < 0;
    }
    if (!diffuses || (backward && !crosses))
        return (ModeBound){diffuses ? MODES_ILL_POSED : MODES_BOUNDED, 0};
    ModeBound bound = {MODES_BOUNDED, crosses ? -1 : last_undominated_mode(pencil, gamma)};
    if (bound.last < 0 && !crosses && is_bound_out_of_reach(pencil))
        return (ModeBound){MODES_BOUNDED, HIGHEST_MODE};
    if (bound.last < 0) {
        Arena *scratch = arena_open(arena);
        bound = crosses ? bound_cross_diffusion(scratch, pencil, gamma)
                        : cover_without_bound(scratch, pencil);
        arena_close(scratch);
    }
    return bound;
}
