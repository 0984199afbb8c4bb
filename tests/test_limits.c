/* Past each limit of docs/limits.md the program answers at once, in little memory. */
#include "tests/support.h"

#include "core/limits.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* With room for the sanitizers; without its limit, a case takes minutes or gigabytes. */
static const Caps CAPS = {.seconds = 30, .megabytes = 768};

static void assert_answer(const char *line, Status status, const char *cause) {
    const Outcome outcome = spawn_capped(CAPS, "%s", line);
    if (outcome.status != (int)status || !strstr(outcome.err, cause))
        fail_msg("hopflab %s: status %d: %.300s\nwanted %d: %s", line, outcome.status, outcome.err,
                 (int)status, cause);
}

/* Writes `head`, then `format` with (i, i - 1, i - 1) for i = 1 to `count`, then `tail`. */
static void write_repeating(const char *head, const char *format, int count, const char *tail) {
    FILE *file = fopen("model.yaml", "w");
    assert_non_null(file);
    fputs(head, file);
    for (int i = 1; i <= count; i++)
        fprintf(file, format, i, i - 1, i - 1);
    fputs(tail, file);
    fclose(file);
}

typedef struct {
    const char *head, *format;
    int count;
    const char *tail, *cause; /* NULL if the model is accepted */
} LargeModel;

static void check_models(const LargeModel *models, int count) {
    for (const LargeModel *model = models; model < models + count; model++) {
        write_repeating(model->head, model->format, model->count, model->tail);
        assert_answer("evaluate model.yaml --expression 1",
                      model->cause ? STATUS_BAD_INPUT : STATUS_OK,
                      model->cause ? model->cause : "");
    }
}

#define AND_U "equations: {u: u}"

static void the_sizes_of_a_model_are_limited(void **state UNUSED) {
    static const LargeModel MODELS[] = {
        {"", "# 345678901234567890\n", 60000, AND_U, "larger than the limit"},
        {"equations:\n  u: ", "(", 5000, "", "nested more than 200"},
        {"equations:\n  u: ", "-", 5000, "u", "nested more than 200"},
        {"equations:\n  u: ", "u^", 5000, "u", "nested more than 200"},
        {"name: ", "[", 500000, "", "nested more than 200"},
        {"equations:\n  u: ", "9", 5000, "", "a number may have"},
        {"equations:\n", "  u%d: 1\n", LIMIT_VARIABLES, "", NULL},
        {"equations:\n", "  u%d: 1\n", LIMIT_VARIABLES + 1, "", "more than 64 variables"},
        {"equations:\n  u: 1", " - u(t - %d)", LIMIT_DELAYS, "", NULL},
        {"equations:\n  u: 1", " - u(t - %d)", LIMIT_DELAYS + 1, "", "64"},
        {"ages:\n  n:\n    birth: 1\n    mortality:\n", "    - {until: %d, rate: 1}\n",
         LIMIT_AGE_CLASSES, "    - {rate: 1}", "more than 64 age classes"},
        {"parameters:\n", "  p%d: 1\n", 50000, AND_U, "more than 2000"},
        {"functions:\n", "  f%2$d: 1 + f%1$d\n", 500, AND_U, "nested more"},
        {"functions:\n  f(z", ", z%d", 70, "): z\n" AND_U, "64 arguments"},
    };
    check_models(MODELS, LENGTH(MODELS));
}

static void what_would_explode_is_refused_or_shared(void **state UNUSED) {
    const char *mentions = "";
    for (int i = 0; i < 10; i++)
        mentions = text_format(context->arena, "%s%s + f", mentions, mentions);
    const LargeModel models[] = {
        {"a0: &a0 [1, 1]\n", "a%1$d: &a%1$d [*a%2$d, *a%3$d]\n", 60, "", "aliases expand"},
        {"functions:\n  f0(z): sin(z)\n", "  f%d(z): f%d(f%d(z))\n", 60, AND_U, "too large"},
        {"functions:\n  f: 0", " + sin(%d)", 5000,
         text_format(context->arena, "\nequations:\n  u: %s", mentions),
         "too many names, calls and delays"},
        {"equations:\n  u: 0", " + %de1999", 20000, "", "too large"},
        {"equations:\n  u: u*10", "^10", 2, "", "not a finite real number"},
        {"functions:\n  f0: u\n", "  f%d: f%d*sin(f%d)\n", 150, "equations: {u: f150}", NULL},
        {"parameters:\n  p0: 0.9\n", "  p%d: p%d*p%d\n", 100, AND_U, NULL},
        {"parameters:\n  p0: 1\n", "  p%d: sin(p%d)\n", 500, AND_U, NULL},
    };
    check_models(models, LENGTH(models));
}

static void what_is_no_file_is_refused(void **state UNUSED) {
    assert_int_equal(mkfifo("pipe.yaml", 0600), 0);
    assert_answer("equilibria pipe.yaml", STATUS_BAD_INPUT, "nothing writes to it");
    assert_answer("equilibria /dev/zero", STATUS_BAD_INPUT, "larger than the limit");
    assert_answer("verify /dev/zero", STATUS_BAD_INPUT, "larger than the limit");
    assert_answer("equilibria /dev/null", STATUS_BAD_INPUT, "the file is empty");
    assert_answer("equilibria .", STATUS_BAD_INPUT, "Is a directory");
    write_file("c.yaml", "model: pipe.yaml\nclaims: [{run: equilibria, count: 1}]");
    assert_answer("verify c.yaml", STATUS_BAD_INPUT, "neither a file nor in the catalog");
}

static void a_pipe_with_a_writer_is_read(void **state UNUSED) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "equations: {u: 7 - u}", 21), 21);
    close(ends[1]);
    assert_close(number_at(run("equilibria /dev/fd/%d", ends[0]), 0, "u"), 7, 0);
    close(ends[0]);
}

static void options_are_limited(void **state UNUSED) {
    static const char *const CASES[][2] = {
        {"equilibria fear --digits 99999999999999999999", "from 1 to 1000"},
        {"equilibria fear --modes 20001", "from 0 to 20000"},
        {"equilibria fear --set K=10^10^10", "not a finite real number"},
        {"roots fear --mode 20001", "from 0 to 20000"},
        {"roots fear --count 10001", "from 1 to 10000"},
        {"hopf fear --vary tau=0:1e20", "too wide to search; its width may be 2e+12"},
        {"hopf fear --vary tau=0:1e300", "between -1e100 and 1e100"},
        {"hopf hutchinson --vary r=-1e308:1e308", "between -1e100 and 1e100"},
        {"map fear --vary tau=0:1 --vary K=0:1 --grid 2001x2000", "at most 4000000"},
        {"simulate fear --until 1e300", "to 1e100"},
        {"simulate fear --until 1 --cells 65537", "from 1 to 65536"},
        {"simulate fear-nonlocal --until 1 --cells 2049", "at most 2048 cells"},
        {"simulate fear --until 1 --series 1000000001", "from 1 to 1000000000"},
        {"simulate fear --until 1 --field --points 100001", "from 1 to 100000"},
    };
    for (int i = 0; i < LENGTH(CASES); i++)
        assert_answer(CASES[i][0], STATUS_BAD_INPUT, CASES[i][1]);
}

static void claims_are_limited(void **state UNUSED) {
    write_repeating("model: fear\nclaims:\n", "- {run: simulate --until %d00000, count: 1}\n", 5000,
                    "");
    assert_answer("verify model.yaml", STATUS_BAD_INPUT, "more than 1000 claims");
    write_repeating("model: fear\nclaims: [{run: roots, column: re, printed: [0", ", %d", 500,
                    "]}]");
    assert_answer("verify model.yaml", STATUS_BAD_INPUT, "more than 500 values");
    write_model("model: fear\nclaims: [{run: simulate --until 1 --series 1000000000, count: 1}]");
    assert_answer("verify model.yaml", STATUS_BAD_INPUT, "may have 1000000 rows");
}

static void endless_work_is_undecided(void **state UNUSED) {
    assert_answer("hopf hutchinson --vary tau=0:1e6", STATUS_UNDECIDED, "too many to follow");
    assert_answer("turing brusselator --set L=1e9 --vary b=1:5", STATUS_UNDECIDED,
                  "too many to follow");
    assert_answer("roots hutchinson-diffusive --set L=1e9", STATUS_UNDECIDED, "limit of 20000");
    assert_answer("simulate hutchinson --set tau=2 --until 1e15", STATUS_UNDECIDED,
                  "try an earlier --until");
}

static void the_widest_range_still_has_its_crossings(void **state UNUSED) {
    const Table *usual = run("hopf fear --vary tau=0:11");
    for (int tau = 0; tau <= 2; tau++) {
        const Table *wide = run("hopf fear --set tau=%d --vary tau=0:1e12", tau);
        assert_int_equal(wide->row_count, 2);
        for (int row = 0; row < wide->row_count; row++)
            assert_string_equal(text_at(wide, row, "tau"), text_at(usual, row, "tau"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_sizes_of_a_model_are_limited),
        TEST(what_would_explode_is_refused_or_shared),
        TEST(what_is_no_file_is_refused),
        TEST(a_pipe_with_a_writer_is_read),
        TEST(options_are_limited),
        TEST(claims_are_limited),
        TEST(endless_work_is_undecided),
        TEST(the_widest_range_still_has_its_crossings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
