/* libhopflab, through its header. tests/install.sh checks the installed copies. */
#include "tests/support.h"

#include "core/mp.h"
#include "include/hopflab.h"

#include <fcntl.h>
#include <fenv.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char HUTCHINSON[] = "parameters: {r: 1, tau: 1}\nequations: {u: r*u*(1 - u(t - tau))}";

/* From the program's words, each option being one. */
static hl_analysis *analysis_of(const char *line) {
    char words[200], *rest = words;
    snprintf(words, sizeof words, "%s", line);
    if (strncmp(line, "sweep", strlen("sweep")) == 0)
        rest = strchr(rest, ' ') + 1;
    strsep(&rest, " ");
    hl_model *model = hl_model_load(strsep(&rest, " "));
    hl_analysis *analysis = hl_analysis_new(words, model);
    hl_model_free(model);
    for (char *value; (value = strsep(&rest, " "));) {
        const char *name = strsep(&value, "=");
        hl_analysis_option(analysis, name, value);
    }
    return analysis;
}

static hl_analysis *finished(const char *line) {
    hl_analysis *analysis = analysis_of(line);
    if (hl_analysis_run(analysis) != HL_OK)
        fail_msg("%s: %s", line, hl_analysis_error(analysis));
    return analysis;
}

static void assert_same_tables(const hl_analysis *first, const hl_analysis *second) {
    const hl_table *a = hl_analysis_table(first), *b = hl_analysis_table(second);
    assert_true(hl_table_rows(a) > 0);
    assert_int_equal(hl_table_rows(a), hl_table_rows(b));
    for (int row = 0; row < hl_table_rows(a); row++)
        for (int i = 0; i < hl_table_columns(a); i++) {
            const char *column = hl_table_column_name(a, i);
            const double x = hl_table_double(a, row, column), y = hl_table_double(b, row, column);
            assert_string_equal(hl_table_text(a, row, column), hl_table_text(b, row, column));
            assert_true(x == y || (isnan(x) && isnan(y)));
        }
}

static const char *const LINES[] = {
    "hopf fear --vary=tau=0:1.5 --digits=25",
    "hopf hutchinson --vary=tau=0:2 --set=r=1.25 --certify",
    "roots two-delays --count=3",
    "map two-neurons --vary=tau=0.5:2 --vary=a12=0.5:2 --grid=3x3 --threads=2",
    "simulate fear --until=0.5 --series=2 --cells=48",
    "sweep hopf hutchinson --vary=r=0.5:1.5:8 --vary=tau=0:4 --threads=3",
};

static void digits_agree_with_the_closed_form(void **state UNUSED) {
    hl_model *model = hl_model_parse(HUTCHINSON);
    assert_int_equal(hl_model_set_double(model, "r", 0.1), HL_OK);
    hl_analysis *hopf = hl_analysis_new("hopf", model);
    hl_model_set(model, "r", "7");
    hl_model_free(model);
    hl_analysis_vary(hopf, "tau", 0, 1e2);
    hl_analysis_option_double(hopf, "digits", 60);
    assert_int_equal(hl_analysis_run(hopf), HL_OK);
    const hl_table *table = hl_analysis_table(hopf);
    assert_int_equal(hl_table_rows(table), 2);
    mpfr_ptr tau = mp_reals(context->arena, 2, 240), exact = tau + 1;
    for (int k = 0; k < 2; k++) {
        mpfr_const_pi(exact, MPFR_RNDN);
        mpfr_mul_si(exact, exact, 5 + 20 * k, MPFR_RNDN);
        assert_close(hl_table_double(table, k, "tau"), mp_double(exact), 1e-15);
        assert_int_equal(hl_table_mpfr(table, k, "tau", tau), HL_OK);
        mpfr_sub(tau, tau, exact, MPFR_RNDN);
        assert_close(mp_double(tau), 0, 5e-59);
    }
    assert_string_equal(hl_table_text(table, 1, "winding"), "1");
    assert_true(isnan(hl_table_double(table, 0, "criticality")));
    assert_int_equal(hl_table_mpfr(table, 0, "criticality", tau), HL_BAD_INPUT);
    assert_true(mpfr_nan_p(tau));
    assert_null(hl_table_text(table, 2, "tau"));
    assert_null(hl_table_text(table, -1, "tau"));
    assert_null(hl_table_text(table, 0, "tua"));
    assert_null(hl_table_column_name(table, hl_table_columns(table)));
    hl_analysis_free(hopf);
}

static void tables_are_the_programs(void **state UNUSED) {
    for (int k = 0; k < LENGTH(LINES); k++) {
        hl_analysis *analysis =
            finished(text_format(context->arena, "%s output=table.csv", LINES[k]));
        assert_string_equal(read_file("table.csv"), spawn("%s --format csv", LINES[k]).out);
        assert_contains(read_file("table.csv"),
                        hl_table_column_name(hl_analysis_table(analysis), 1));
        hl_analysis_free(analysis);
    }
}

static void commands_that_run_others_work(void **state UNUSED) {
    hl_model *model = hl_model_parse(HUTCHINSON);
    hl_model_set(model, "r", "5/4");
    hl_analysis *report = hl_analysis_new("report", model);
    hl_analysis_option(report, "output", "a page.html");
    assert_int_equal(hl_analysis_run(report), HL_OK);
    assert_contains(read_file("a page.html"), "r*u*(1 - u(t - tau))");
    assert_contains(read_file("a page.html"), "r=5/4");
    assert_contains(read_file("a page.html"), "<img");
    write_file("-claims.yaml", "model: hutchinson\nclaims:\n- {claim: A, column: tau, "
                               "printed: [1.6708], run: 'hopf --vary tau=0:3'}");
    hl_analysis *verify = hl_analysis_open("verify", "-claims.yaml");
    assert_int_equal(hl_analysis_run(verify), HL_CHECK_FAILED);
    assert_string_equal(hl_table_text(hl_analysis_table(verify), 0, "verdict"), "differs");
    assert_contains(hl_analysis_note(verify, 0), "1 differs");
    assert_null(hl_analysis_note(verify, 1));
    hl_analysis *page = hl_analysis_open("reproduce", "-claims.yaml");
    hl_analysis_option(page, "output", "claims.html");
    assert_int_equal(hl_analysis_run(page), spawn("reproduce ./-claims.yaml").status);
    assert_contains(read_file("claims.html"), "1.6708");
    hl_analysis_free(page);
    hl_analysis *text = hl_analysis_open("models", "wright");
    assert_int_equal(hl_analysis_run(text), HL_OK);
    assert_contains(hl_table_text(hl_analysis_table(text), 0, "text"), "equations:");
    hl_analysis_free(text);
    hl_analysis_free(verify);
    hl_analysis_free(report);
    hl_model_free(model);
}

static void assert_refused(hl_analysis *analysis, const char *cause) {
    assert_int_equal(hl_analysis_run(analysis), HL_BAD_INPUT);
    assert_contains(hl_analysis_error(analysis), cause);
    assert_null(hl_analysis_table(analysis));
    hl_analysis_free(analysis);
}

static void a_sweep_is_named_with_its_command(void **state UNUSED) {
    hl_model *model = hl_model_parse(HUTCHINSON);
    hl_analysis *sweep = hl_analysis_new("sweep hopf", model);
    hl_analysis_option(sweep, "vary", "r=1:2:2");
    hl_analysis_vary(sweep, "tau", 0, 2);
    assert_int_equal(hl_analysis_run(sweep), HL_OK);
    assert_close(hl_table_double(hl_analysis_table(sweep), 1, "tau"), M_PI / 4, 1e-9);
    hl_analysis_free(sweep);
    assert_refused(hl_analysis_new("sweep", model), "as in 'sweep hopf'");
    hl_model_free(model);
}

static void every_mistake_reaches_the_run(void **state UNUSED) {
    assert_refused(analysis_of("roots faer"), "did you mean 'fear'?");
    assert_refused(analysis_of("rots fear"), "did you mean 'roots'?");
    assert_refused(analysis_of("roots fear cuont=3"), "did you mean '--count'?");
    assert_refused(analysis_of("roots fear count digits=3"), "--count needs a value");
    assert_refused(analysis_of("verify fear"), "hl_analysis_open");
    assert_refused(hl_analysis_open("roots --certify", "fear"), "hl_analysis_option");
    assert_refused(hl_analysis_open("roots", NULL), "usage");
    assert_refused(hl_analysis_open(NULL, NULL), "unknown command");
    hl_analysis *endless = analysis_of("hopf fear");
    hl_analysis_vary(endless, "tau", 0, INFINITY);
    assert_refused(endless, "tau: inf is not a finite number");
    hl_model *model = hl_model_parse("equations:\n  u: 1 - v");
    assert_contains(hl_model_error(model), "model:2:10:");
    hl_model_free(model);
    model = hl_model_parse(HUTCHINSON);
    assert_null(hl_model_error(model));
    assert_int_equal(hl_model_set(model, "tua", "2"), HL_BAD_INPUT);
    assert_int_equal(hl_model_set(model, "tau", "2"), HL_BAD_INPUT);
    assert_refused(hl_analysis_new("roots", model), "did you mean 'tau'?");
    hl_model_free(model);
}

static void settings_may_turn_a_definition_round(void **state UNUSED) {
    hl_model *model = hl_model_parse("parameters: {a: 1, b: a}\nequations: {u: a - b*u^2}");
    hl_model_set(model, "b", "1");
    hl_model_set(model, "a", "b^3");
    for (int b = 2; b < 6; b++) {
        assert_int_equal(hl_model_set_double(model, "b", b), HL_OK);
        hl_analysis *analysis = hl_analysis_new("equilibria", model);
        assert_int_equal(hl_analysis_run(analysis), HL_OK);
        assert_close(hl_table_double(hl_analysis_table(analysis), 0, "u"), b, 1e-15);
        hl_analysis_free(analysis);
    }
    assert_int_equal(hl_model_set(model, "b", "a"), HL_BAD_INPUT);
    hl_model_free(model);
}

static void use_decimal_comma(void) {
    write_file(
        "comma.source",
        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    /* It complains of the other categories, and writes this one. */
    assert_int_not_equal(system("localedef -c -i comma.source ./comma 2>/dev/null"), -1);
    setenv("LOCPATH", getcwd(NEW(context->arena, char, 4096), 4096), 1);
    assert_non_null(setlocale(LC_NUMERIC, "comma"));
}

static void the_callers_settings_neither_matter_nor_change(void **state UNUSED) {
    hl_analysis *plain[LENGTH(LINES)], *odd[LENGTH(LINES)];
    for (int k = 0; k < LENGTH(LINES); k++)
        plain[k] = finished(LINES[k]);
    use_decimal_comma();
    mpfr_ptr tau = mp_reals(context->arena, 1, 100);
    mpfr_set_emin(-20);
    mpfr_set_emax(20);
    mpfr_set_default_prec(7);
    mpfr_set_default_rounding_mode(MPFR_RNDZ);
    mpfr_flags_restore(MPFR_FLAGS_ERANGE, MPFR_FLAGS_ALL);
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW);
    for (int k = 0; k < LENGTH(LINES); k++)
        odd[k] = finished(LINES[k]);
    hl_table_mpfr(hl_analysis_table(odd[1]), 0, "tau", tau);
    const bool kept = fegetround() == FE_UPWARD && !fetestexcept(FE_ALL_EXCEPT) &&
                      mpfr_get_emin() == -20 && mpfr_get_emax() == 20 &&
                      mpfr_get_default_prec() == 7 && mpfr_flags_save() == MPFR_FLAGS_ERANGE &&
                      mpfr_get_default_rounding_mode() == MPFR_RNDZ;
    fesetenv(FE_DFL_ENV);
    assert_string_equal(text_format(context->arena, "%.1f", 0.5), "0,5");
    setlocale(LC_NUMERIC, "C");
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
    assert_true(kept);
    assert_close(mp_double(tau), M_PI / 2.5, 1e-9);
    for (int k = 0; k < LENGTH(LINES); k++) {
        assert_same_tables(plain[k], odd[k]);
        hl_analysis_free(plain[k]);
        hl_analysis_free(odd[k]);
    }
}

static void *run_on_thread(void *analysis) {
    hl_analysis_run(analysis);
    return NULL;
}

static void threads_agree_and_print_nothing(void **state UNUSED) {
    enum { COUNT = 2 * LENGTH(LINES) };
    hl_analysis *analyses[COUNT];
    pthread_t threads[COUNT];
    fflush(NULL);
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO), file = creat("printed", 0600);
    dup2(file, STDOUT_FILENO);
    dup2(file, STDERR_FILENO);
    for (int k = 0; k < COUNT; k++) {
        analyses[k] = analysis_of(LINES[k / 2]);
        pthread_create(&threads[k], NULL, run_on_thread, analyses[k]);
    }
    for (int k = 0; k < COUNT; k++)
        pthread_join(threads[k], NULL);
    fflush(NULL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    assert_int_equal(close(out) + close(err) + close(file), 0);
    assert_string_equal(read_file("printed"), "");
    for (int k = 0; k < COUNT; k += 2) {
        assert_same_tables(analyses[k], analyses[k + 1]);
        hl_analysis_free(analyses[k]);
        hl_analysis_free(analyses[k + 1]);
    }
}

/* The linker sends the project's calls of calloc here. All fail once the allowance is spent,
   and while the fatal descriptor is open. */
static atomic_long allowance = LONG_MAX;
static atomic_int fatal_descriptor = -1;

static bool is_open(int descriptor) {
    return descriptor >= 0 && fcntl(descriptor, F_GETFD) >= 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size) {
    return atomic_fetch_sub(&allowance, 1) > 0 && !is_open(fatal_descriptor)
               ? __real_calloc(count, size)
               : NULL;
}
// NOLINTEND(bugprone-reserved-identifier)

/* Under AddressSanitizer this also shows that nothing leaks. */
static void memory_may_run_out_anywhere(void **state UNUSED) {
    for (int k = 0; k < LENGTH(LINES); k++) {
        hl_analysis *whole = finished(LINES[k]);
        hl_status status = HL_UNDECIDED;
        for (long calls = k; status != HL_OK; calls += 1 + calls / 3) {
            allowance = calls;
            hl_analysis *analysis = analysis_of(LINES[k]);
            status = hl_analysis_run(analysis);
            allowance = LONG_MAX;
            if (status == HL_OK) {
                assert_same_tables(whole, analysis);
            } else {
                assert_int_equal(status, HL_UNDECIDED);
                assert_contains(hl_analysis_error(analysis), "out of memory");
            }
            hl_analysis_free(analysis);
        }
        hl_analysis_free(whole);
    }
}

static void running_out_leaves_no_descriptor_and_no_child(void **state UNUSED) {
    static const char *const WRITERS[] = {"report wright output=page.html",
                                          "roots wright plot=a.svg",
                                          "roots wright plot-script=a.gp", "r0 fear output=a.csv",
                                          "sweep r0 fear vary=K=1,2 threads=1"};
    const int first_free = dup(STDOUT_FILENO);
    close(first_free);
    for (int k = 0; k < LENGTH(WRITERS); k++) {
        hl_analysis *analysis = analysis_of(WRITERS[k]);
        fatal_descriptor = first_free;
        const hl_status status = hl_analysis_run(analysis);
        fatal_descriptor = -1;
        assert_int_equal(status, HL_UNDECIDED);
        assert_string_equal(hl_analysis_error(analysis), "out of memory");
        assert_false(is_open(first_free));
        assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
        hl_analysis_free(analysis);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(digits_agree_with_the_closed_form),
        TEST(tables_are_the_programs),
        TEST(commands_that_run_others_work),
        TEST(a_sweep_is_named_with_its_command),
        TEST(every_mistake_reaches_the_run),
        TEST(settings_may_turn_a_definition_round),
        TEST(the_callers_settings_neither_matter_nor_change),
        TEST(threads_agree_and_print_nothing),
        TEST(memory_may_run_out_anywhere),
        TEST(running_out_leaves_no_descriptor_and_no_child),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
