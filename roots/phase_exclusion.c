#include "roots/phase_exclusion.h"

#include "core/dense.h"
#include "roots/eigenvalues.h"

static const double LEAST_SWING = 1e-4, MARGIN = 0.99, ROUNDING = 1e-9;

/* Q has r rows that are not 0, and E puts them in place. At the centre of the box, X = P^-1 and
   W Q X E V is nearly diagonal, with W = V^-1. For a root's vector u, put y = z W Q u and
   u = L y + w with L = X E V. Then, with T = (W Q X; X) and H = T dP - (W dQ; 0),
       (y/z - W Q X E V y; w) = -H (L y + w),
   which only 0 solves if the comparison matrix of this system is an M-matrix. */
typedef struct {
    Arena *arena;
    int n, r, *rows;
    int at; /* of Q among the entries */
    double complex *w, *v, *t, *l;
    double *comparison; /* for (y; w) */
} Split;

static double complex *multiply(const Split *split, int rows, int inner, int columns,
                                const double complex *a, const double complex *b) {

    double complex *c = NEW(split->arena, double complex, rows *columns);
    dense_add_complex_product(rows, inner, columns, a, b, c);
    return c;
}

static double *moduli(const Split *split, const double complex *a, int count) {
    double *sizes = NEW(split->arena, double, count);
    for (int k = 0; k < count; k++)
        sizes[k] = a[k] == 0 ? 0 : modulus(a[k]);
    return sizes;
}

/* The rows of a real matrix in which Q is not 0. */
static double complex *rows_of(const Split *split, const double *a) {
    double complex *part = NEW(split->arena, double complex, split->r * split->n);
    for (int i = 0; i < split->r; i++)
        for (int c = 0; c < split->n; c++)
            part[i * split->n + c] = a[split->rows[i] * split->n + c];
    return part;
}

/* a E */
static double complex *columns_of(const Split *split, int count, const double complex *a) {
    double complex *part = NEW(split->arena, double complex, count * split->r);
    for (int i = 0; i < count; i++)
        for (int c = 0; c < split->r; c++)
            part[i * split->r + c] = a[i * split->n + split->rows[c]];
    return part;
}

static bool diagonalise(Split *split, const Slab *slab, const double complex *x) {
    const int n = split->n, r = split->r;
    const double complex *qx =
        multiply(split, r, n, n, rows_of(split, slab->middle.entries + split->at), x);
    split->w = columns_of(split, r, qx);
    if (!eigenvalues_left_vectors(split->arena, r, split->w))
        return false;
    split->v = COPY(split->arena, double complex, split->w, r *r);
    if (!dense_invert(r, split->v, NULL))
        return false;
    const double complex *top = multiply(split, r, r, n, split->w, qx);
    split->t = NEW(split->arena, double complex, (r + n) * n);
    for (int k = 0; k < (r + n) * n; k++)
        split->t[k] = k < r * n ? top[k] : x[k - r * n];
    split->l = multiply(split, n, r, r, columns_of(split, n, x), split->v);
    return true;
}

/* How far the eigenvalue is from exp(i angle), for all angles within `swing` of `phase`. */
static double distance_to_arc(double complex value, double phase, double swing) {
    const double aside = greater(0, fabs(remainder(carg(value) - phase, 2 * M_PI)) - swing);
    return modulus(modulus(value) - cexp(I * aside));
}

static void start_comparison(Split *split, double phase, double swing) {
    const int r = split->r, size = r + split->n;
    const double complex *g = multiply(split, r, r, r, columns_of(split, r, split->t), split->v);
    split->comparison = NEW(split->arena, double, size *size);
    for (int i = 0; i < size; i++) {
        for (int c = 0; i < r && c < r; c++)
            split->comparison[i * size + c] = -modulus(g[i * r + c]);
        split->comparison[i * size + i] =
            MARGIN * (i < r ? distance_to_arc(g[i * r + i], phase, swing) : 1) - ROUNDING;
    }
}

/* comparison -= step (on_y, on_w) */
static void subtract(const Split *split, double step, const double *on_y, const double *on_w) {
    const int n = split->n, r = split->r;
    for (int i = 0; i < r + n; i++)
        for (int c = 0; c < r + n; c++)
            split->comparison[i * (r + n) + c] -=
                step * (c < r ? on_y[i * r + c] : on_w[i * n + c - r]);
}

/* For dP and dQ that are at most `step` times these; `q_rates` may be NULL. */
static void allow_rates(const Split *split, double step, const double complex *p_rates,
                        const double *q_rates) {
    const int n = split->n, r = split->r;
    double complex *h = multiply(split, r + n, n, n, split->t, p_rates);
    if (q_rates) {
        const double complex *part = multiply(split, r, r, n, split->w, rows_of(split, q_rates));
        for (int k = 0; k < r * n; k++)
            h[k] -= part[k];
    }
    subtract(split, step, moduli(split, multiply(split, r + n, n, r, h, split->l), (r + n) * r),
             moduli(split, h, (r + n) * n));
}

static void allow_remainders(const Split *split, const Exclusion *exclusion, const Slab *slab) {
    const int n = split->n, r = split->r;
    double *rest = NEW(split->arena, double, n *n), *h = NEW(split->arena, double, (r + n) * n);
    double *on_y = NEW(split->arena, double, (r + n) * r);
    for (int k = 0; k < n * n; k++)
        rest[k] = exclusion->rest_by_lambda[k] + exclusion->rest_by_path[k];
    dense_add_product(r + n, n, n, moduli(split, split->t, (r + n) * n), rest, h);
    dense_add_product(r, r, n, moduli(split, split->w, r * r),
                      moduli(split, rows_of(split, slab->remainder + split->at), r * n), h);
    dense_add_product(r + n, n, r, h, moduli(split, split->l, n * r), on_y);
    subtract(split, 1, on_y, h);
}

/* The test can only fail from here on once a diagonal entry is not positive. */
static bool is_hopeful(const Split *split) {
    for (int i = 0; i < split->r; i++)
        if (!(split->comparison[i * (split->r + split->n + 1)] > 0))
            return false;
    return true;
}

static int find_rows(Split *split, const Slab *slab) {
    split->rows = NEW(split->arena, int, split->n);
    for (int i = 0; i < split->n; i++) {
        bool used = false;
        for (int k = split->at + i * split->n; k < split->at + (i + 1) * split->n; k++)
            used = used || slab->middle.entries[k] != 0 || slab->spread[k] != 0;
        if (used)
            split->rows[split->r++] = i;
    }
    return split->r;
}

bool exclusion_by_phase(Arena *arena, const Exclusion *exclusion, const Slab *slab,
                        Interval omega) {
    const PencilShape shape = exclusion->shape;
    const double centre = interval_middle(omega), radius = 0.5 * interval_width(omega);
    int chosen = 0;
    double swing = LEAST_SWING;
    for (int j = 1; j <= shape.delay_count; j++) {
        const double own = slab_swing(slab, pencil_delay_at(shape, j), I * centre, radius);
        chosen = own > swing ? j : chosen;
        swing = greater(swing, own);
    }
    if (!chosen || !exclusion_expand(exclusion, slab, I * centre, radius, chosen))
        return false;
    Split split = {
        .arena = arena_open(arena), .n = shape.size, .at = pencil_matrix_at(shape, chosen)};
    bool excluded =
        find_rows(&split, slab) > 0 && diagonalise(&split, slab, exclusion->work->inverse);
    if (excluded) {
        start_comparison(&split, centre * slab->middle.entries[pencil_delay_at(shape, chosen)],
                         swing);
        allow_rates(&split, radius, exclusion->by_lambda, NULL);
        if (is_hopeful(&split))
            allow_rates(&split, 0.5 * interval_width(slab->range), exclusion->by_path,
                        slab->middle.rates + split.at);
        if (is_hopeful(&split))
            allow_remainders(&split, exclusion, slab);
        excluded = dense_is_m_matrix(split.r + split.n, split.comparison);
    }
    arena_close(split.arena);
    return excluded;
}
