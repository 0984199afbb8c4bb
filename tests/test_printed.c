/* Printed values, their slips, and the assignment that pairs them with computed ones. */
#include "tests/support.h"

#include "core/assignment.h"
#include "core/printed.h"

#include <math.h>

static Fit fit(const char *printed, Cell cell) {
    return printed_fit(printed_read(context->arena, printed), cell);
}

static void the_digits_shown_set_the_tolerance(void **state UNUSED) {
    static const struct {
        const char *printed, *computed;
        Fit fit;
    } CASES[] = {
        {"10", "10.5", FIT_AGREES},
        {"10", "10.51", FIT_LAST_DIGIT},
        {"10", "11", FIT_DIFFERS},
        {"0.5", "0.54", FIT_AGREES},
        {"0.50", "0.54", FIT_DIFFERS},
        {"0.50", "0.509", FIT_LAST_DIGIT},
        {"2.763", "2.7625", FIT_AGREES},
        {"2.762", "2.7625", FIT_AGREES},
        {"2.762", "2.76250001", FIT_LAST_DIGIT},
        {"1.2e-3", "0.00125", FIT_AGREES},
        {"1.2E-3", "0.00129", FIT_LAST_DIGIT},
        {"1.2×10^-3", "0.0013", FIT_DIFFERS},
        {"1.2 x 10^{−3}", "1.16e-03", FIT_AGREES},
        {"3e5", "340000", FIT_AGREES},
        {"−0.09037", "-0.0903702", FIT_AGREES},
        {"0.09037", "-0.0903702", FIT_DIFFERS},
        {".5", "0.46", FIT_AGREES},
        {"0.000", "-0.0004", FIT_AGREES},
        {"3.14159265358979323846264", "3.14159265358979323846264338", FIT_AGREES},
        {"3.14159265358979323846266", "3.14159265358979323846264338", FIT_DIFFERS},
        {"1e400", "5", FIT_DIFFERS},
        {"1.0e-400", "0", FIT_DIFFERS},
        {"> 0", "1e-30", FIT_AGREES},
        {"> 0.1", "0.1", FIT_DIFFERS},
        {"≥ 0.1", "0.1", FIT_AGREES},
        {"<= 0.02", "0.020249", FIT_DIFFERS},
        {"1,5", "1.5", FIT_DIFFERS},
    };
    for (int i = 0; i < LENGTH(CASES); i++)
        if (fit(CASES[i].printed, cell_decimal(CASES[i].computed)) != CASES[i].fit)
            fail_msg("%s against %s", CASES[i].printed, CASES[i].computed);
}

static void counts_words_and_rough_cells(void **state UNUSED) {
    assert_int_equal(fit("12", cell_integer(11)), FIT_DIFFERS);
    assert_int_equal(fit("1e1", cell_integer(11)), FIT_DIFFERS);
    assert_int_equal(fit("11", cell_integer(11)), FIT_AGREES);
    assert_int_equal(fit("Stable", cell_text("stable")), FIT_AGREES);
    assert_int_equal(fit("stable", cell_text("unstable")), FIT_DIFFERS);
    assert_int_equal(fit("none", (Cell){CELL_EMPTY}), FIT_AGREES);
    assert_int_equal(fit("0", (Cell){CELL_EMPTY}), FIT_DIFFERS);
    assert_int_equal(fit("29.13", cell_double(29.1344, 5)), FIT_AGREES);
    assert_int_equal(fit("29.1340", cell_double(29.1344, 5)), FIT_UNDECIDED);
    assert_int_equal(fit("29.1400", cell_double(29.1344, 5)), FIT_DIFFERS);
}

static const char *slip(const char *printed, const char *computed) {
    const char *phrase =
        printed_slip(context->arena, printed_read(context->arena, printed), cell_decimal(computed));
    return phrase ? phrase : "nothing";
}

static void slips_of_the_pen_are_named(void **state UNUSED) {
    assert_contains(slip("0.449264", "0.4496237"), "transposed (26 for 62)");
    assert_contains(slip("0.021", "0.0021143"), "10 times too large");
    assert_contains(slip("2.1e-5", "0.0021143"), "100 times too small");
    assert_contains(slip("0.2317", "-0.231718"), "sign");
    assert_string_equal(slip("0.85", "0.830225"), "nothing");
    assert_string_equal(slip("0.44", "0.44"), "nothing");
    assert_string_equal(slip("2", "0.21"), "nothing");
}

static double least_cost(const double *costs, int rows, int columns, unsigned taken) {
    double least = rows == 0 ? 0 : INFINITY;
    for (int j = 0; rows > 0 && j < columns; j++)
        if (!(taken >> j & 1))
            least = fmin(
                least, costs[j] + least_cost(costs + columns, rows - 1, columns, taken | 1U << j));
    return least;
}

static void the_assignment_is_that_of_an_exhaustive_search(void **state UNUSED) {
    uint64_t seed = 5;
    for (int trial = 0; trial < 300; trial++) {
        const int rows = 1 + trial % 5, columns = rows + trial % 3;
        double costs[5 * 7], sum = 0;
        for (int k = 0; k < rows * columns; k++)
            costs[k] = floor(random_between(&seed, 0, trial % 2 ? 4 : 1000));
        const int *chosen = assignment_solve(context->arena, costs, rows, columns);
        unsigned taken = 0;
        for (int i = 0; i < rows; i++) {
            assert_false(taken >> chosen[i] & 1);
            taken |= 1U << chosen[i];
            sum += costs[i * columns + chosen[i]];
        }
        assert_close(sum, least_cost(costs, rows, columns, 0), 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_digits_shown_set_the_tolerance),
        TEST(counts_words_and_rough_cells),
        TEST(slips_of_the_pen_are_named),
        TEST(the_assignment_is_that_of_an_exhaustive_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
