/* The frame around every command: options, help, exit statuses, and where the output goes. */
#include "tests/support.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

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

static void a_bad_line_is_refused(void **state UNUSED) {
    assert_refused("modles", "did you mean 'models'?");
    assert_refused("models --fromat csv", "did you mean '--format'?");
    assert_refused("models --format", "needs a value");
    assert_refused("models --format=xml", "the formats are table, csv");
    assert_refused("models --output=", "needs a file name");
    assert_refused("models fear wright", "unexpected 'wright'");
    assert_refused("models faer", "did you mean 'fear'?");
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

/* Lists the catalog onto this descriptor, and returns the errors. */
static const char *failure_writing_to(int descriptor) {
    const char *given = getenv("HOPFLAB"), *program = given ? given : source_path("build/hopflab");
    char *const words[] = {"hopflab", "models", NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, descriptor, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "errors",
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    pid_t child;
    int status = 0;
    assert_int_equal(posix_spawn(&child, program, &actions, NULL, words, environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    close(descriptor);
    assert_true(waitpid(child, &status, 0) == child && WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), STATUS_UNDECIDED);
    return read_file("errors");
}

static void a_closed_pipe_is_an_error(void **state UNUSED) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    assert_contains(failure_writing_to(ends[1]), "standard output cannot be written: Broken pipe");
}

static void a_full_disk_is_an_error(void **state UNUSED) {
    if (access("/dev/full", W_OK) != 0)
        skip();
    assert_contains(failure_writing_to(open("/dev/full", O_WRONLY)), "No space left");
    const Outcome outcome = spawn("models --output /dev/full");
    assert_int_equal(outcome.status, STATUS_UNDECIDED);
    assert_contains(outcome.err, "/dev/full: cannot be written: No space left");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_command_has_help_with_an_example_that_runs),
        TEST(a_bad_line_is_refused),
        TEST(bad_input_has_status_2_and_prints_no_result),
        TEST(output_goes_to_a_file_in_the_format_of_its_name),
        TEST(a_closed_pipe_is_an_error),
        TEST(a_full_disk_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
