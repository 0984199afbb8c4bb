#include "tests/support.h"

#include "core/digits.h"
#include "models/program.h"

#include <string.h>

typedef struct {
    Computation computation;
    const Model *model;
} Constant;

static bool evaluate(Computation *self, Arena *scratch UNUSED, mpfr_prec_t bits UNUSED,
                     mpfr_ptr results) {
    const Model *model = ((const Constant *)self)->model;
    tape_value_mp(model->tape, model->variables[0].rate, results);
    return true;
}

static const char *printed(const char *formula, int digits) {
    const char *text = text_format(context->arena, "equations:\n  u: %s", formula);
    Constant constant = {{evaluate, 1}, model_parse(context, "m", text, strlen(text))};
    Cell cell;
    assert_true(digits_confirm(context->arena, &constant.computation, digits, &cell));
    return cell_format(cell, NEW(context->arena, char, CELL_BUFFER_SIZE));
}

static void digits_are_rounded_correctly(void **state UNUSED) {
    assert_string_equal(printed("pi", 1), "3");
    assert_string_equal(printed("-pi", 10), "-3.141592654");
    assert_string_equal(printed("100*pi", 3), "314");
    assert_string_equal(printed("100*pi", 1), "3e+02");
    assert_string_equal(printed("1 - pi/1e20", 5), "1.0000");
    assert_string_equal(printed("pi/1e300", 3), "3.14e-300");
    const char *long_pi = printed("pi", 1000);
    assert_int_equal(strlen(long_pi), 1001);
    assert_string_equal(long_pi + 991, "9216420199");
}

static void cancellation_is_outrun(void **state UNUSED) {
    assert_string_equal(printed("exp(pi*sqrt(163)) - 262537412640768744", 10), "-7.499274028e-13");
    assert_string_equal(printed("cos(1e-20) - 1", 3), "-5e-41");
    assert_string_equal(printed("cos(1e-40) - 1", 3), "-5e-81");
}

static void exact_results_look_exact(void **state UNUSED) {
    assert_string_equal(printed("sqrt(2)^2/8", 10), "0.25");
    assert_string_equal(printed("sin(pi)", 10), "0");
    assert_string_equal(printed("sqrt(2)^2 - 2", 40), "0");
    assert_string_equal(printed("log(-1)", 10), "");
}

static bool drift(Computation *self UNUSED, Arena *scratch UNUSED, mpfr_prec_t bits,
                  mpfr_ptr results) {
    mpfr_set_si(results, bits, MPFR_RNDN);
    return true;
}

static bool diverge(Computation *self UNUSED, Arena *scratch UNUSED, mpfr_prec_t bits UNUSED,
                    mpfr_ptr results UNUSED) {
    return false;
}

static void what_does_not_settle_is_not_printed(void **state UNUSED) {
    Cell cell;
    assert_false(digits_confirm(context->arena, &(Computation){drift, 1}, 10, &cell));
    assert_false(digits_confirm(context->arena, &(Computation){diverge, 1}, 10, &cell));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(digits_are_rounded_correctly),
        TEST(cancellation_is_outrun),
        TEST(exact_results_look_exact),
        TEST(what_does_not_settle_is_not_printed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
