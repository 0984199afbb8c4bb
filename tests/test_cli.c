/* The frame around every command: options, help, exit statuses, and where the output goes. */
#include "tests/support.h"

#include "models/catalog.h"

#include <string.h>

static void assert_refused(const char *line, const char *cause) {
    assert_null(attempt("%s", line));
    assert_contains(messages(), cause);
    assert_int_equal(context->status, STATUS_BAD_INPUT);
}

static void every_command_has_help_with_an_example_that_runs(void **state UNUSED) {
    const Outcome overview = spawn("--help");
    for (const Command *const *command = COMMANDS; *command; command++) {
        assert_contains(overview.out, (*command)->summary);
        const Outcome help = spawn("%s --help", (*command)->name);
        assert_int_equal(help.status, STATUS_OK);
        assert_contains(help.out, (*command)->example);
        assert_ptr_equal(strstr((*command)->example, (*command)->name), (*command)->example);
        const Outcome example = spawn("%s", (*command)->example);
        if (example.status > STATUS_CHECK_FAILED)
            fail_msg("hopflab %s: %s", (*command)->example, example.err);
    }
    assert_string_equal(spawn("help models").out, spawn("models -h").out);
}

static void a_file_named_without_its_ending_is_pointed_out(void **state UNUSED) {
    write_file("sir.yaml", "equations: {u: 1 - u}");
    run("equilibria sir");
    assert_contains(messages(), "the built-in model, not your file sir.yaml");
    write_model("equations: {u: 1 - u}");
    assert_refused("equilibria model", "did you mean 'model.yaml'?");
}

static void a_bad_line_is_refused(void **state UNUSED) {
    assert_refused("modles", "did you mean 'models'?");
    assert_refused("models --fromat csv", "did you mean '--format'?");
    assert_refused("models --format", "needs a value");
    assert_refused("models --format=xml", "the formats are table, csv");
    assert_refused("models --output=", "needs a file name");
    assert_refused("models fear wright", "unexpected 'wright'");
    assert_refused("models faer", "did you mean 'fear'?");
}

static void settings_and_ranges_are_checked(void **state UNUSED) {
    assert_refused("hopf", "usage: hopflab hopf");
    assert_refused("hopf faer --vary tau=0:1", "did you mean 'fear'?");
    assert_refused("hopf absent.yaml --vary tau=0:1", "No such file");
    assert_refused("hopf wright", "takes one --vary");
    assert_refused("hopf fear --vary tau=0:1 --vary K=0:1", "takes one --vary");
    assert_refused("hopf fear --vary tua=0:1", "did you mean 'tau'?");
    assert_refused("hopf fear --vary tau=0:1:5", "no step is needed");
    assert_refused("hopf fear --vary tau=2:1", "write tau=1:2");
    assert_refused("hopf fear --vary tau=-1:1", "reaches tau = -1");
    assert_refused("hopf fear --vary tau=0:1,5", "write: 1.5");
    assert_refused("equilibria fear --set tau", "expected NAME=VALUE");
    assert_refused("equilibria fear --set tau=1 K=2", "its own option");
    assert_refused("equilibria fear --set L=0", "must be positive");
    assert_refused("equilibria fear --digits 1001", "from 1 to 1000");
    write_model("equations: {u: 1 - u}");
    assert_refused("equilibria model.yaml --output ./model.yaml", "overwrite the input");
}

static void greek_names_work_in_options(void **state UNUSED) {
    write_model(
        "parameters: {μ₁: 1, tau: 1, T: 1, spare: 0}\nequations:\n  u: mu1·u·[1 − u(t − τ)]");
    const Table *table = run("hopf model.yaml --set μ₁=π --vary τ=0:T");
    assert_close(number_at(table, 0, "tau"), 0.5, 1e-12);
    assert_contains(messages(), "warning: model.yaml: unused parameter: spare");
}

static void each_local_catalog_model_has_a_command_to_try(void **state UNUSED) {
    static const char MARK[] = "# Try: hopflab ";
    int count;
    const char **names = catalog_names(context->arena, &count);
    for (int i = 0; i < count; i++) {
        const char *line = strstr(catalog_text(context->arena, names[i]), MARK);
        if (!line && model_load(context, names[i])->kernel_count > 0)
            continue;
        assert_contains(line, names[i]);
        line = line ? line + strlen(MARK) : "";
        assert_true(run("%.*s", (int)strcspn(line, "\n"), line)->row_count > 0);
    }
}

static void bad_input_has_status_2_and_prints_no_result(void **state UNUSED) {
    const char *const lines[] = {"", "nonsense", "help nonsense", "models --output no/such/file",
                                 "models --output ."};
    for (int i = 0; i < LENGTH(lines); i++) {
        const Outcome outcome = spawn("%s", lines[i]);
        assert_int_equal(outcome.status, STATUS_BAD_INPUT);
        assert_string_equal(outcome.out, "");
        assert_contains(outcome.err, "hopflab: ");
    }
}

static void output_goes_to_a_file_in_the_format_of_its_name(void **state UNUSED) {
    assert_string_equal(spawn("models --output a.csv").out, "");
    assert_string_equal(read_file("a.csv"), spawn("models --format csv").out);
    spawn("models --output a.csv --format json");
    assert_string_equal(read_file("a.csv"), spawn("models --format=json").out);
    assert_int_equal(spawn("models faer --output a.csv").status, STATUS_BAD_INPUT);
    assert_contains(read_file("a.csv"), "\"model\": \"fear\"");
    spawn("models wright --output w.yaml");
    assert_string_equal(read_file("w.yaml"), read_file(source_path("models/catalog/wright.yaml")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_command_has_help_with_an_example_that_runs),
        TEST(a_file_named_without_its_ending_is_pointed_out),
        TEST(a_bad_line_is_refused),
        TEST(settings_and_ranges_are_checked),
        TEST(greek_names_work_in_options),
        TEST(each_local_catalog_model_has_a_command_to_try),
        TEST(bad_input_has_status_2_and_prints_no_result),
        TEST(output_goes_to_a_file_in_the_format_of_its_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
