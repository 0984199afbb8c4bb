#include "roots/ball_newton.h"

enum { MOST_NEWTON_STEPS = 40, MOST_INFLATIONS = 5 };

static void load_matrix(arb_mat_t matrix, int rows, int columns, arb_srcptr entries) {
    arb_mat_init(matrix, rows, columns);
    for (int k = 0; entries && k < rows * columns; k++)
        arb_set(arb_mat_entry(matrix, k / columns, k % columns), entries + k);
}

/* Elimination after multiplying by an approximate inverse, which needs no scaling of the rows. */
static bool solve_preconditioned(arb_mat_t matrix, arb_mat_t sides, slong bits) {
    const int n = (int)arb_mat_nrows(matrix);
    arb_mat_t inverse;
    load_matrix(inverse, n, n, NULL);
    bool regular = arb_mat_approx_inv(inverse, matrix, bits);
    if (regular) {
        arb_mat_get_mid(inverse, inverse);
        arb_mat_mul(matrix, inverse, matrix, bits);
        arb_mat_mul(sides, inverse, sides, bits);
        regular = arb_mat_solve_lu(sides, matrix, sides, bits);
    }
    arb_mat_clear(inverse);
    return regular;
}

bool ball_solve(int n, arb_srcptr matrix, int columns, arb_ptr sides, slong bits) {
    if (n == 0 || !balls_finite(matrix, n * n))
        return n == 0;
    arb_mat_t a, b;
    load_matrix(a, n, n, matrix);
    load_matrix(b, n, columns, sides);
    const bool regular = solve_preconditioned(a, b, bits);
    for (int k = 0; k < n * columns; k++)
        arb_set(sides + k, arb_mat_entry(b, k / columns, k % columns));
    arb_mat_clear(a);
    arb_mat_clear(b);
    return regular && balls_finite(sides, n * columns);
}

typedef struct {
    BallSystem *system;
    slong bits;
    arb_ptr centre, residual, slopes; /* the values and the Jacobian at the centre */
    arb_ptr step, values, jacobian, offsets;
} Iteration;

/* step = mid(slopes)^-1 step */
static bool precondition(const Iteration *it) {
    const int n = it->system->size;
    for (int k = 0; k < n * n; k++)
        arb_get_mid_arb(it->slopes + k, it->slopes + k);
    return ball_solve(n, it->slopes, 1, it->step, it->bits);
}

static bool is_negligible(arb_srcptr step, arb_srcptr centre, slong bits) {
    const slong size = arf_abs_bound_lt_2exp_si(arb_midref(step));
    return arb_contains_zero(step) || size < -2 * bits ||
           (!arb_is_zero(centre) &&
            size < arf_abs_bound_lt_2exp_si(arb_midref(centre)) - bits + 16);
}

/* Ends with the step from the centre not yet taken. */
static bool converge(const Iteration *it) {
    const int n = it->system->size;
    for (int round = 0; round < MOST_NEWTON_STEPS; round++) {
        if (!it->system->enclose(it->system, it->centre, it->residual, it->slopes, it->bits))
            return false;
        _arb_vec_set(it->step, it->residual, n);
        if (!precondition(it))
            return false;
        bool settled = true;
        for (int i = 0; i < n; i++)
            settled = settled && is_negligible(it->step + i, it->centre + i, it->bits);
        if (settled)
            return true;
        for (int i = 0; i < n; i++) {
            arb_sub(it->centre + i, it->centre + i, it->step + i, it->bits);
            arb_get_mid_arb(it->centre + i, it->centre + i);
        }
    }
    return false;
}

/* With Y = slopes^-1 and X = centre + offsets, Krawczyk's operator is
       K = centre - Y (f(centre) + (J(X) - slopes) offsets) = centre - step.
   If K lies inside X, then X holds exactly one zero, and that lies in K. */
static bool krawczyk(const Iteration *it, arb_ptr x) {
    const int n = it->system->size;
    for (int i = 0; i < n; i++) {
        arb_zero(it->offsets + i);
        arb_add_error(it->offsets + i, it->step + i);
        arb_mul_2exp_si(it->offsets + i, it->offsets + i, 2);
        arb_add_error_2exp_si(it->offsets + i, -4 * it->bits);
        arb_set(x + i, it->centre + i);
        arb_add_error(x + i, it->offsets + i);
    }
    if (!it->system->enclose(it->system, x, it->values, it->jacobian, it->bits))
        return false;
    _arb_vec_sub(it->jacobian, it->jacobian, it->slopes, n * n, it->bits);
    for (int i = 0; i < n; i++)
        arb_dot(it->step + i, it->residual + i, 0, it->jacobian + i * n, 1, it->offsets, 1, n,
                it->bits);
    bool inside = precondition(it);
    for (int i = 0; i < n; i++) {
        inside = inside && arb_contains_interior(it->offsets + i, it->step + i);
        arb_sub(it->values + i, it->centre + i, it->step + i, 2 * it->bits);
        ball_tighten(x + i, it->values + i);
    }
    return inside;
}

bool ball_prove_zero(Arena *arena, BallSystem *system, arb_ptr x, slong bits) {
    const int n = system->size;
    Arena *scratch = arena_open(arena);
    arb_ptr room = ball_reals(scratch, 5 * n + 2 * n * n);
    const Iteration it = {.system = system,
                          .bits = bits,
                          .centre = room,
                          .residual = room + n,
                          .step = room + 2 * n,
                          .values = room + 3 * n,
                          .offsets = room + 4 * n,
                          .slopes = room + 5 * n,
                          .jacobian = room + 5 * n + n * n};
    for (int i = 0; i < n; i++)
        arb_get_mid_arb(it.centre + i, x + i);
    const bool converged = converge(&it);
    bool proved = false;
    for (int round = 0; converged && !proved && round < MOST_INFLATIONS; round++)
        proved = krawczyk(&it, x);
    arena_close(scratch);
    return proved;
}
