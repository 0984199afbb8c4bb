#include "tests/support.h"

#include "roots/comb.h"
#include "roots/quasi_count.h"

#include <float.h>
#include <math.h>

enum { HIGHEST = 5, MOST_TERMS = 4 };

/* x^(n) + the sum of p_j . x(t - T_j) = 0, as a system in companion form and multiplied out. */
typedef struct {
    QuasiShape shape;
    double values[MOST_TERMS * (HIGHEST + 2)], errors[MOST_TERMS * (HIGHEST + 2)];
    double entries[(MOST_TERMS + 1) * (HIGHEST * HIGHEST + 1)];
    Pencil pencil;
} Equation;

static void draw_equation(uint64_t *seed, int n, int terms, Equation *e) {
    const PencilShape shape = {n, terms - 1, 0};
    *e = (Equation){.shape = {.term_count = terms, .degree = n}};
    e->pencil = (Pencil){shape, e->entries, NULL, 0, pencil_work_new(context->arena, shape)};
    e->values[n] = 1;
    for (int k = 0; k + 1 < n; k++)
        e->entries[k * n + k + 1] = 1;
    for (int j = 0; j < terms; j++) {
        for (int k = 0; k < n; k++) {
            e->values[j * (n + 1) + k] = random_between(seed, j > 0 ? -3 : -1, 3);
            e->entries[pencil_matrix_at(shape, j) + (n - 1) * n + k] = -e->values[j * (n + 1) + k];
        }
        if (j > 0)
            e->values[terms * (n + 1) + j] = e->entries[pencil_delay_at(shape, j)] =
                random_between(seed, 0, 12);
    }
}

static void the_quick_count_agrees_with_that_of_the_pencil(void **state UNUSED) {
    enum { TRIALS = 3000 };
    uint64_t seed = 11;
    int settled = 0, most = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Equation e;
        draw_equation(&seed, 1 + trial % HIGHEST, 1 + trial % MOST_TERMS, &e);
        const int count = quasi_count_unstable(&e.shape, e.values, e.errors);
        if (count < 0)
            continue;
        assert_int_equal(count, count_unstable(&e.pencil).unstable);
        settled++;
        most = count > most ? count : most;
    }
    assert_true(settled > 0.98 * TRIALS && most > 10);
}

/* lambda + exp(-lambda T) has the root i at T = pi/2; lambda + 1 - exp(-lambda T) has 0. */
static void roots_near_the_axis_are_left_alone(void **state UNUSED) {
    const QuasiShape shape = {.term_count = 2, .degree = 1};
    const double exact[6] = {0};
    assert_int_equal(quasi_count_unstable(&shape, (double[]){0, 1, 1, 0, 0, 1.57}, exact), 0);
    assert_int_equal(quasi_count_unstable(&shape, (double[]){0, 1, 1, 0, 0, 1.58}, exact), 2);
    assert_int_equal(quasi_count_unstable(&shape, (double[]){0, 1, 1, 0, 0, M_PI_2}, exact), -1);
    assert_int_equal(quasi_count_unstable(&shape, (double[]){1, 1, -1, 0, 0, 1}, exact), -1);
    assert_int_equal(quasi_count_unstable(&shape, (double[]){1, 1, -1 - 1e-9, 0, 0, 1},
                                          (double[]){1e-8, 0, 0, 0, 0, 0}),
                     -1);
}

static double rightmost_of(RootList list) {
    double rightmost = -DBL_MAX;
    for (int k = 0; k < list.count; k++)
        rightmost = fmax(rightmost, creal(list.roots[k].value));
    return rightmost;
}

static void the_comb_finds_the_roots_that_rectangles_find(void **state UNUSED) {
    enum { TRIALS = 100 };
    uint64_t seed = 5;
    int confirmed = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Equation e;
        RootList combed = {0}, split = {0};
        draw_equation(&seed, 1 + trial % 3, 2, &e);
        if (!comb_rightmost(context->arena, &e.pencil, 3, &combed))
            continue;
        assert_true(spectrum_rightmost(context->arena, &e.pencil, 3, -INFINITY, &split));
        assert_close(rightmost_of(combed), rightmost_of(split), 1e-9);
        assert_true(combed.count >= 3);
        confirmed++;
    }
    assert_true(confirmed > TRIALS / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_quick_count_agrees_with_that_of_the_pencil),
        TEST(roots_near_the_axis_are_left_alone),
        TEST(the_comb_finds_the_roots_that_rectangles_find),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
