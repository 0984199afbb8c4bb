/* A sweep's grid, table and figure. */
#include "tests/support.h"

#include <math.h>
#include <string.h>

static void assert_refused(const char *line, const char *cause) {
    assert_null(attempt("sweep %s", line));
    assert_contains(messages(), cause);
    assert_int_equal(context->status, STATUS_BAD_INPUT);
}

static const char *column_text(const Table *table, const char *column) {
    const char **texts = NEW(context->arena, const char *, table->row_count);
    for (int row = 0; row < table->row_count; row++)
        texts[row] = text_at(table, row, column);
    return text_join(context->arena, texts, table->row_count);
}

static void a_command_keeps_its_own_range(void **state UNUSED) {
    const Table *table = run("sweep hopf hutchinson --vary r=0.5:2:4 --vary tau=0:3");
    assert_string_equal(column_text(table, "r"), "0.5, 1, 1.5, 2");
    assert_string_equal(column_text(table, "status"), "empty, ok, ok, ok");
    assert_string_equal(text_at(table, 0, "tau"), "");
    for (int row = 1; row < 4; row++)
        assert_close(number_at(table, row, "tau"), M_PI / 2 / number_at(table, row, "r"), 1e-9);
    table = run("sweep hopf hutchinson --vary r=1,2 --vary tau=0:2/r");
    assert_string_equal(column_text(table, "winding"), "0, 0");
}

static void each_point_is_the_command_with_set(void **state UNUSED) {
    static const char *const LINES[] = {"equilibria fear --digits 20",
                                        "roots fear --count 2",
                                        "r0 fear",
                                        "turing fear",
                                        "stability fear --vary tau=0:3",
                                        "characteristic fear",
                                        "branch fear --vary tau=0:3 --events",
                                        "simulate fear --until 5 --series 2"};
    for (int k = 0; k < LENGTH(LINES); k++) {
        const Table *swept = run("sweep %s --vary K=0:1:4", LINES[k]);
        const Table *alone = run("%s --set K=1/3", LINES[k]);
        assert_int_equal(swept->column_count, 1 + alone->column_count + 2);
        int first = 0;
        while (number_at(swept, first, "K") == 0)
            first++;
        for (int row = 0; row < alone->row_count; row++)
            for (int i = 0; i < alone->column_count; i++)
                assert_string_equal(text_at(swept, first + row, swept->columns[1 + i].name),
                                    text_at(alone, row, alone->columns[i].name));
    }
}

static const char *values_of(const char *axis, const char *formula) {
    write_model("parameters: {a: 2, b: 3*a}\nequations: {u: 1 - u + 0*b}");
    const Table *table =
        run("sweep evaluate model.yaml --vary %s --expression %s --digits 25", axis, formula);
    return column_text(table, "value");
}

static void values_are_exact(void **state UNUSED) {
    assert_string_equal(values_of("a=0:0.3:4", "a"), "0, 0.1, 0.2, 0.3");
    assert_string_equal(values_of("a=-1:1:4", "b"), "-3, -1, 1, 3");
    assert_string_equal(values_of("a=0:pi:3", "sin(a)"), "0, 1, 0");
    assert_string_equal(values_of("a=0:2*a:3", "a"), "0, 2, 4");
    assert_string_equal(values_of("a=1e-3:1e12:4:log", "a"), "0.001, 100, 10000000, 1000000000000");
    assert_string_equal(values_of("a=1:10:3:log", "a"), "1, 3.16227766, 10");
    assert_string_equal(values_of("a=5,max(1,2),-1/4", "a"), "-0.25, 2, 5");
    assert_string_equal(column_text(run("sweep r0 fear --vary K=1:1+1e-13:3 --digits 3"), "K"),
                        "1, 1.00000000000005, 1.0000000000001");
}

static void the_last_axis_runs_fastest(void **state UNUSED) {
    write_model("parameters: {a: 1, status: 1, value: 1}\nequations: {u: a + status + value - u}");
    const Table *table = run("sweep evaluate model.yaml --expression u --vary a=100,200 "
                             "--vary status=10:20:2 --vary value=1,2");
    assert_string_equal(column_text(table, "value"), "111, 112, 121, 122, 211, 212, 221, 222");
    assert_string_equal(column_text(table, "value_"), "1, 2, 1, 2, 1, 2, 1, 2");
    assert_string_equal(text_at(table, 2, "status_"), "20");
}

static void a_point_that_goes_wrong_is_a_row_with_its_reason(void **state UNUSED) {
    write_model("parameters: {a: 1, tau: 1}\nequations: {u: a*(1 - u), v: 1 - v(t - tau)}");
    const Table *table = attempt("sweep equilibria model.yaml --vary tau=-1,1 --vary a=0,1");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_string_equal(column_text(table, "status"), "failed, failed, undecided, ok");
    assert_contains(text_at(table, 0, "reason"), "the delay of 'v' is negative");
    assert_string_not_equal(text_at(table, 2, "reason"), "");
    assert_string_equal(text_at(table, 3, "reason"), "");
    assert_contains(messages(), "failed at 2 of 4 points, first at tau = -1, a = 0");

    table = attempt("sweep equilibria model.yaml --vary a=1,2 --vary tau=-1");
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_string_equal(column_text(table, "status"), "failed, failed");
}

/* With a = 1 the linearisation is stable, but holds only for disturbances below 1e-20. */
static void a_check_that_comes_out_against_outweighs_a_failure(void **state UNUSED) {
    write_model(
        "parameters: {a: 0}\nequations: {u: (u - 1)*(tanh(1e40*(u - 1)^2)*a - 0.1/(a + 1))}");
    const Table *table = attempt("sweep confirm model.yaml --vary a=-1,0,1");
    assert_string_equal(column_text(table, "status"), "failed, ok, against");
    assert_int_equal(context->status, STATUS_CHECK_FAILED);
}

static void notes_are_counted_or_listed(void **state UNUSED) {
    run("sweep roots fear --count 1 --vary tau=1,20,30");
    assert_contains(messages(), "at 2 of 3 points, first at tau = 20: there is no interior");
    const Table *table = run("sweep roots fear --count 1 --vary tau=1,20 --notes");
    assert_contains(text_at(table, 1, "notes"), "there is no interior");
    assert_int_equal(context->note_count, 0);
}

static void a_bad_line_is_refused(void **state UNUSED) {
    assert_refused("", "usage: hopflab sweep COMMAND");
    assert_refused("fear r0 --vary K=1,2", "usage: hopflab sweep COMMAND");
    assert_refused("report fear --vary K=1,2", "cannot be swept");
    assert_refused("r0 fear", "needs an axis");
    assert_refused("roots fear --vary K=0:1", "as in K=0:1:20");
    assert_refused("r0 fear --vary K=0:1:0.1", "not the step");
    assert_refused("r0 fear --vary K=0:1:5:lin", "COUNT:log");
    assert_refused("r0 fear --vary K=0:1:5:log", "above 0");
    assert_refused("r0 fear --vary K=1:0:5", "reversed");
    assert_refused("r0 fear --vary K=1,2,1.0", "listed twice");
    assert_refused("r0 fear --vary K=1,2 --vary K=0:1", "varied twice");
    assert_refused("r0 fear --vary K=1,2 --vary K=3,4", "varied twice");
    assert_refused("r0 fear --vary K=0:1:100000 --vary c=0:1:100000", "at most");
    assert_refused("r0 fear --vary K=1,2 --until 3", "'r0' has no option --until");
    assert_refused("r0 fear --vary K=1,2 --column R0", "needs --plot");
    assert_refused("r0 fear --vary K=1,2 --plot a.png --column R", "there are equilibrium, R0");
    assert_refused("r0 fear --vary K=1,2 --plot a.png --where K=3", "the nearest is 2");
    assert_refused("r0 fear --vary K=1,2 --vary c=1,2 --vary r=1:9:13 --plot a.png", "13 panels");
    assert_refused("r0 fear --vary K=1,2 --save ./a.csv --output a.csv", "the same file");
    assert_refused("hopf fear --vary K=1,2", "takes one --vary");
    assert_refused("simulate fear --vary K=1,2 --save run.sweep", "needs the time");
    assert_null(read_file("run.sweep"));
}

static void the_bytes_do_not_depend_on_the_threads(void **state UNUSED) {
    static const char *const LINES[] = {
        "equilibria fear --vary tau=-1:12:7 --vary K=0:2:3 --format table",
        "hopf fear --vary K=0:3:4 --vary tau=0:11 --format latex",
        "roots fear --count 2 --vary tau=0:12:9 --format markdown",
        "equilibria fear --vary K=1:2:4 --certify --format json",
        "simulate fear --vary tau=0:3:4 --until 3 --cells 48 --format csv"};
    for (int k = 0; k < LENGTH(LINES); k++) {
        const Outcome one = spawn("sweep %s --threads 1", LINES[k]);
        const Outcome three = spawn("sweep %s --threads 3", LINES[k]);
        assert_contains(one.out, "ok");
        assert_string_equal(one.out, three.out);
        assert_string_equal(one.err, three.err);
        assert_int_equal(one.status, three.status);
    }
}

static void columns_are_aligned_over_all_points(void **state UNUSED) {
    write_model("parameters: {a: 1}\nequations: {u: a - u}");
    assert_string_equal(spawn("sweep evaluate model.yaml --expression u --vary a=1,1234567").out,
                        "      a  equilibrium  expression    value  holds  status  reason\n"
                        "      1            1  u                 1         ok\n"
                        "1234567            1  u           1234567         ok\n");
}

static const char *script_of(const char *line) {
    const Outcome outcome = spawn("sweep %s --plot figure.svg --plot-script figure.gp", line);
    assert_null(strstr(outcome.err, "gnuplot"));
    assert_contains(read_file("figure.svg"), "</svg>");
    assert_int_equal(remove("figure.svg"), 0);
    assert_null(read_file("figure.svg.sweep"));
    return read_file("figure.gp");
}

/* Kinds of cells: 0 a number, 1 none, 2 undecided, 3 failed, then the words. */
static void a_heat_map_holds_the_values_and_the_gaps(void **state UNUSED) {
    const char *script = script_of("equilibria hutchinson --vary tau=-1,1,2 --vary r=0.5,1");
    assert_contains(script, "$kinds << END\n3 4 4\n3 4 5\nEND");
    assert_contains(script, "failed");

    const char *hopf = "hopf hutchinson --vary r=0.25:4:3:log --vary K=1:2:2 --vary tau=0:3";
    script = script_of(hopf);
    assert_contains(script, "$kinds << END\n1 0 0\n1 0 0\nEND");
    assert_contains(script, "$values << END\nnan 1.5708 0.3927\n");
    assert_contains(script_of(text_format(context->arena, "%s --pick last", hopf)),
                    "$values << END\nnan 1.5708 1.9635\n");
    assert_contains(script_of(text_format(context->arena, "%s --pick count", hopf)),
                    "$values << END\n0 1 2\n");
    assert_contains(
        script_of(text_format(context->arena, "%s --column omega --where winding=1", hopf)),
        "$values << END\nnan nan 4\n");
}

static void further_axes_give_panels_and_one_axis_a_graph(void **state UNUSED) {
    write_model("parameters: {a: 1, b: 1, c: 1}\nequations: {u: a + b + c - u}");
    const char *line = "evaluate model.yaml --expression u --vary a=100,200 --vary b=10,20";
    const char *script = script_of(text_format(context->arena, "%s --vary c=1,2", line));
    assert_contains(script, "$values << END\n111 211\n121 221\n");
    assert_contains(script, "$values << END\n112 212\n122 222\n");
    script = script_of(text_format(context->arena, "%s --where a=200", line));
    assert_contains(script, "<< END\n10 211\n20 221\n");
    script = script_of("equilibria hutchinson --vary tau=1,2 --column kind --column stability");
    assert_contains(script, "<< END\n1 0\n2 1\n");
    assert_contains(script_of("r0 fear --vary tau=-2,-1 --vary K=1,2"), "3 3\n3 3\n");
}

/* The delay r*tau = pi/2 ends the stable bar and begins the unstable one. */
static void stability_along_one_axis_gives_bars(void **state UNUSED) {
    const char *script = script_of("stability hutchinson --vary r=1,2 --vary tau=0:3");
    const char *unstable = strstr(script, "# \"unstable\"");
    assert_non_null(unstable);
    const char *stable = text_slice(context->arena, script, (size_t)(unstable - script));
    assert_contains(stable, " 1.570796\n");
    assert_contains(stable, " 0.7853982\n");
    assert_null(strstr(stable, " 3\n"));
    assert_contains(unstable, " 3\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_command_keeps_its_own_range),
        TEST(each_point_is_the_command_with_set),
        TEST(values_are_exact),
        TEST(the_last_axis_runs_fastest),
        TEST(a_point_that_goes_wrong_is_a_row_with_its_reason),
        TEST(a_check_that_comes_out_against_outweighs_a_failure),
        TEST(notes_are_counted_or_listed),
        TEST(a_bad_line_is_refused),
        TEST(the_bytes_do_not_depend_on_the_threads),
        TEST(columns_are_aligned_over_all_points),
        TEST(a_heat_map_holds_the_values_and_the_gaps),
        TEST(further_axes_give_panels_and_one_axis_a_graph),
        TEST(stability_along_one_axis_gives_bars),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
