/* Seeded random models of one to four variables and one or two delays: the crossings found along a
   parameter must agree with counts of unstable roots made in other ways. TRIALS=N runs more. */
#include "tests/support.h"

#include "roots/eigenvalues.h"

#include <math.h>
#include <stdlib.h>

enum { MOST = 4, NODES = 28 };

static int trial_count(int usual) {
    const char *asked = getenv("TRIALS");
    return asked ? (int)strtol(asked, NULL, 10) : usual;
}

static double rounded(uint64_t *seed, double low, double high) {
    return rint(100 * random_between(seed, low, high)) / 100;
}

static double sometimes(uint64_t *seed, double low, double high) {
    const double value = rounded(seed, low, high);
    return random_between(seed, 0, 1) < 0.6 ? value : 0;
}

#define ADD(text, ...) ((text) = text_format(context->arena, __VA_ARGS__))

/* x' = A x + p B x(t - tau) + C x(t - sigma) */
typedef struct {
    int n;
    double a[MOST][MOST], b[MOST][MOST], c[MOST][MOST], p, tau, sigma;
} Linear;

static Linear write_linear_model(uint64_t *seed, int n, bool two_delays) {
    Linear m = {.n = n, .p = 1, .tau = rounded(seed, 0.3, 2), .sigma = rounded(seed, 0.3, 2)};
    const char *equations = "", *bounds = "";
    for (int i = 0; i < n; i++) {
        ADD(equations, "%s  x%d: 0*p*tau*sigma", equations, i);
        ADD(bounds, "%s  x%d: [-1, 1]\n", bounds, i);
        for (int j = 0; j < n; j++) {
            m.a[i][j] = i == j ? rounded(seed, -1.5, -0.1) - 0.0037 : sometimes(seed, -1.5, 1.5);
            m.b[i][j] = i == j ? rounded(seed, -1.5, 0.5) : sometimes(seed, -1, 1);
            m.c[i][j] = two_delays ? sometimes(seed, -0.8, 0.8) : 0;
            ADD(equations, "%s + %g*x%d + %g*p*x%d(t - tau) + %g*x%d(t - sigma)", equations,
                m.a[i][j], j, m.b[i][j], j, m.c[i][j], j);
        }
        ADD(equations, "%s\n", equations);
    }
    write_model("parameters: {p: 1, tau: %g, sigma: %g}\nequations:\n%sbounds:\n%s", m.tau, m.sigma,
                equations, bounds);
    return m;
}

static double node_weight(int k) {
    return (k % 2 ? -1 : 1) * (k == 0 || k == NODES ? 0.5 : 1);
}

/* The Lagrange polynomial of node k, at t, in barycentric form. */
static double lagrange(const double *nodes, int k, double t) {
    double sum = 0;
    t += 1e-13;
    for (int j = 0; j <= NODES; j++)
        sum += node_weight(j) / (t - nodes[j]);
    return node_weight(k) / (t - nodes[k]) / sum;
}

/* The eigenvalues of the generator, collocated at Chebyshev points: no code in common with the
   argument principle. Returns -1 if one is too near the axis to tell. */
static int collocation_count(const Linear *m) {
    const int n = m->n, size = n * (NODES + 1);
    double nodes[NODES + 1], *matrix = NEW(context->arena, double, size *size);
    for (int k = 0; k <= NODES; k++)
        nodes[k] = 0.5 * fmax(m->tau, m->sigma) * (cos(M_PI * k / NODES) - 1);
    for (int k = 0; k <= NODES; k++)
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++)
                matrix[i * size + k * n + j] = (k == 0) * m->a[i][j] +
                                               m->p * m->b[i][j] * lagrange(nodes, k, -m->tau) +
                                               m->c[i][j] * lagrange(nodes, k, -m->sigma);
            for (int row = 1; row <= NODES; row++) {
                if (row == k)
                    continue;
                const double slope = node_weight(k) / node_weight(row) / (nodes[row] - nodes[k]);
                matrix[(row * n + i) * size + k * n + i] = slope;
                matrix[(row * n + i) * size + row * n + i] -= slope;
            }
        }
    double complex *values = NEW(context->arena, double complex, size);
    assert_true(eigenvalues_real(context->arena, size, matrix, values));
    int count = 0;
    for (int k = 0; k < size; k++) {
        if (fabs(creal(values[k])) < 1e-7)
            return -1;
        count += creal(values[k]) > 0;
    }
    return count;
}

static void intervals_agree_with_collocated_eigenvalues(void **state UNUSED) {
    int checked = 0;
    for (int trial = 0; trial < trial_count(16); trial++) {
        uint64_t seed = 1000 + (uint64_t)trial;
        Linear m = write_linear_model(&seed, 1 + trial % MOST, trial / MOST % 2);
        const bool delay = trial / (2 * MOST) % 2 == 0;
        const Table *rows = run("stability model.yaml --vary %s", delay ? "tau=0:6" : "p=-1:3");
        assert_close(number_at(rows, 0, "from"), delay ? 0 : -1, 0);
        assert_close(number_at(rows, rows->row_count - 1, "to"), delay ? 6 : 3, 0);
        for (int row = 0; row < rows->row_count; row++) {
            *(delay ? &m.tau : &m.p) =
                random_between(&seed, number_at(rows, row, "from"), number_at(rows, row, "to"));
            const int count = collocation_count(&m);
            if (count >= 0 && count != number_at(rows, row, "unstable_roots"))
                fail_msg("row %d should have %d unstable roots:\n%s", row, count,
                         read_file("model.yaml"));
            checked += count >= 0;
        }
    }
    assert_true(checked > 30);
}

/* Competing species that mature with losses, some through a saturating response, maybe diffusing.
 */
static void write_community(uint64_t *seed, int n, bool two_delays, bool diffusive) {
    const char *equations = "";
    for (int i = 0; i < n; i++) {
        const double diffusion = rounded(seed, 0.05, 1), growth = rounded(seed, 0.5, 2);
        const double crowding = rounded(seed, 0.3, 1.5);
        ADD(equations, "%s  x%d: %s x%d*(%g*%s - %g*x%d(t - %s)", equations, i,
            diffusive ? text_format(context->arena, "%g*lap(x%d) +", diffusion, i) : "", i, growth,
            i == 0 ? "p*exp(-0.1*tau)" : "1", crowding, i,
            two_delays && i % 2 == n % 2 ? "1.3" : "tau");
        for (int j = 0; j < n; j++) {
            const double effect = sometimes(seed, -0.6, 0.4), saturation = sometimes(seed, 0, 2);
            ADD(equations, "%s + %g*x%d%s/(1 + %g*x%d)", equations,
                i == j ? -fabs(effect) / 2 : effect, j, (i + j) % 2 ? "(t - tau)" : "", saturation,
                j);
        }
        ADD(equations, "%s)\n", equations);
    }
    write_model("parameters: {p: 1, tau: 1.5}\nequations:\n%s%s", equations,
                diffusive ? "domain: {length: 5}\n" : "");
}

/* How often each count occurs among the rows, as one number. */
static double fingerprint(const Table *rows, double parameter) {
    double sum = 0;
    for (int row = 0; row < rows->row_count; row++)
        if (isnan(parameter) ||
            (number_at(rows, row, "from") < parameter && parameter < number_at(rows, row, "to")))
            sum += sqrt(2 + number_at(rows, row, "unstable_roots"));
    return sum;
}

static void check_hopf_rows(const char *name, const char *range, const Table *intervals) {
    const Table *hopf =
        run("hopf model.yaml --vary %s=%s --equilibrium all --digits 15", name, range);
    for (int row = 0; row < hopf->row_count; row++) {
        int jump = 0;
        for (int k = 0; k < intervals->row_count; k++) {
            const int side = (number_at(intervals, k, "from") == number_at(hopf, row, name)) -
                             (number_at(intervals, k, "to") == number_at(hopf, row, name));
            if (number_at(intervals, k, "equilibrium") == number_at(hopf, row, "equilibrium"))
                jump += side * (int)number_at(intervals, k, "unstable_roots");
        }
        assert_int_equal(jump, 2 * (int)number_at(hopf, row, "direction"));
    }
}

static void intervals_agree_with_counts_at_single_values(void **state UNUSED) {
    for (int trial = 0; trial < trial_count(16); trial++) {
        uint64_t seed = 2000 + (uint64_t)trial;
        write_community(&seed, 1 + trial % MOST, trial / MOST % 2, trial % 3 == 0);
        const bool delay = trial / (2 * MOST) % 2 == 0;
        const char *name = delay ? "tau" : "p";
        const Table *rows =
            attempt("stability model.yaml --vary %s=0:4 --equilibrium all --digits 15", name);
        if (context->status != STATUS_OK)
            fail_msg("%s\n%s", messages(), read_file("model.yaml"));
        for (int probe = 0; probe < 6; probe++) {
            const double value = random_between(&seed, 0, 4);
            const Table *points = run("equilibria model.yaml --set %s=%.17g", name, value);
            if (fabs(fingerprint(rows, value) - fingerprint(points, NAN)) > 1e-9)
                fail_msg("the counts differ at %s = %g:\n%s", name, value, read_file("model.yaml"));
        }
        check_hopf_rows(name, "0:4", rows);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(intervals_agree_with_collocated_eigenvalues),
        TEST(intervals_agree_with_counts_at_single_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
