/* Sweeps that are stopped and taken up again, alone and under mpirun. */
#include "tests/support.h"

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define MODEL "parameters: {a: 1, tau: 1}\nequations: {u: a - u(t - tau)}\n"
#define SMALL "sweep equilibria model.yaml --vary tau=-1,1 --vary a=1,2"
#define LARGE "sweep equilibria model.yaml --vary tau=-1:8:10 --vary a=1:2:60"

enum { SMALL_POINTS = 4, LARGE_POINTS = 600 };

/* Two ranks on this machine, over loopback and shared memory, for any user and number of cores. */
#define MPIRUN                                                                                     \
    "mpirun --allow-run-as-root --oversubscribe --bind-to none --timeout 120 --mca pml ob1 "       \
    "--mca btl self,vader --mca btl_vader_single_copy_mechanism none --mca plm isolated "          \
    "--mca oob_tcp_if_include 127.0.0.0/8 -x ASAN_OPTIONS=detect_leaks=0"

/* The word HOPFLAB stands for the program. No file may grow beyond `most_bytes`. */
static pid_t start(const char *line, rlim_t most_bytes) {
    char *rest = text_format(context->arena, "%s", line);
    char **words = NEW(context->arena, char *, strlen(line));
    for (int i = 0; (words[i] = strsep(&rest, " ")); i++)
        if (text_equal(words[i], "HOPFLAB"))
            words[i] = text_format(context->arena, "%s", built_program());
    const pid_t child = fork();
    if (child == 0 && words[0]) {
        dup2(open("child.out", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
        dup2(open("child.err", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDERR_FILENO);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){most_bytes, most_bytes});
        setenv("TMPDIR", getcwd(NEW(context->arena, char, PATH_MAX), PATH_MAX), 1);
        execvp(words[0], words);
        _exit(127);
    }
    assert_true(child > 0);
    return child;
}

static Outcome finish(pid_t child) {
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file("child.out"),
                     read_file("child.err")};
}

static int count_points(const char *saved) {
    int count = 0;
    for (const char *at = saved; (at = strstr(at, "\tpoint\t")) && strchr(at, '\n'); at++)
        count++;
    return count;
}

static const char *as_text(const Table *table) {
    assert_non_null(table);
    const char *text = "";
    for (int row = 0; row < table->row_count; row++)
        for (int i = 0; i < table->column_count; i++)
            text = text_format(context->arena, "%s|%s", text,
                               text_at(table, row, table->columns[i].name));
    return text;
}

static void a_file_cut_anywhere_is_resumed(void **state UNUSED) {
    write_model(MODEL);
    const char *whole = as_text(attempt(SMALL " --save run.sweep --threads 1"));
    const char *saved = read_file("run.sweep");
    for (size_t length = 0; length <= strlen(saved); length++) {
        if (length % 13 != 0 && saved[length] != '\n' && saved[length - 1] != '\n')
            continue;
        write_file("run.sweep", text_slice(context->arena, saved, length));
        assert_string_equal(as_text(attempt(SMALL " --save run.sweep --threads 1")), whole);
        assert_int_equal(count_points(read_file("run.sweep")), SMALL_POINTS);
    }
}

static void a_damaged_line_is_computed_again(void **state UNUSED) {
    static const char *const TARGETS[] = {"negative", "fequilibrium", "tinterior"};
    write_model(MODEL);
    const char *whole = as_text(attempt(SMALL " --save run.sweep"));
    const char *saved = read_file("run.sweep");
    for (int k = 0; k < LENGTH(TARGETS); k++) {
        char *damaged = text_format(context->arena, "%s", saved);
        strstr(damaged, TARGETS[k])[2] = '#';
        write_file("run.sweep", damaged);
        assert_string_equal(as_text(attempt(SMALL " --save run.sweep")), whole);
        assert_contains(messages(), "damaged line");
    }
}

static void assert_refused(const char *options, const char *cause) {
    const char *before = read_file("run.sweep");
    assert_null(attempt("%s --save run.sweep", options));
    assert_contains(messages(), cause);
    assert_int_equal(context->status, STATUS_BAD_INPUT);
    assert_string_equal(read_file("run.sweep"), before);
}

static void only_the_same_sweep_goes_on(void **state UNUSED) {
    write_model(MODEL);
    attempt(SMALL " --digits 5 --set a=3 --save run.sweep");
    write_model("name: new\n# A comment.\n" MODEL);
    attempt(SMALL " --set a=3 --format json --threads 2 --notes --digits=5 --save run.sweep");
    assert_contains(messages(), "held 4 of the 4 points");

    assert_refused(SMALL " --digits 6 --set a=3", "'--digits 5' is now '--digits 6'");
    assert_refused(SMALL " --digits 5", "'--set a=3' is gone");
    assert_refused(SMALL " --digits 5 --set a=3 --modes 1", "'--modes 1' is new");
    assert_refused(SMALL ",3 --digits 5 --set a=3", "is now '--vary a=1,2,3'");
    assert_refused("sweep roots model.yaml --vary a=1,2", "'equilibria' is now 'roots'");
    write_model("parameters: {a: 1, tau: 1}\nequations: {u: a - 2*u(t - tau)}");
    assert_refused(SMALL " --digits 5 --set a=3", "the model has changed: 'equations.u: a - u(");
    assert_close(number_at(attempt(SMALL " --save run.sweep --restart"), 2, "u"), 0.5, 0);

    write_file("run.sweep", "hopflab sweep 2\n");
    assert_refused(SMALL, "a later hopflab");
    write_file("run.sweep", "hopflab sweep simulate fear\n");
    assert_refused(SMALL " --restart", "not a saved sweep");
}

static void a_killed_sweep_loses_and_repeats_nothing(void **state UNUSED) {
    write_model(MODEL);
    const pid_t child = start("HOPFLAB " LARGE " --output run.csv", RLIM_INFINITY);
    for (struct stat file = {0}; file.st_size < 4000 && access("run.csv", F_OK) != 0; usleep(200))
        stat("run.csv.sweep", &file);
    kill(child, SIGSTOP);
    const Outcome second = spawn(LARGE " --output run.csv");
    kill(child, SIGKILL);
    if (finish(child).status >= 0)
        skip();
    assert_contains(second.err, "another sweep is using this file");
    assert_int_equal(second.status, STATUS_BAD_INPUT);
    const int saved = count_points(read_file("run.csv.sweep"));
    assert_contains(spawn(LARGE " --output run.csv").err,
                    text_format(context->arena, "held %d of the 600 points", saved));
    assert_string_equal(read_file("run.csv"), spawn(LARGE " --format csv").out);
    assert_null(read_file("run.csv.sweep"));
}

static void a_full_disk_stops_the_sweep_and_keeps_its_points(void **state UNUSED) {
    write_model(MODEL);
    const Outcome full = finish(start("HOPFLAB " LARGE " --save run.sweep", 20000));
    assert_int_equal(full.status, STATUS_UNDECIDED);
    assert_string_equal(full.out, "");
    assert_contains(full.err, text_format(context->arena, "it holds %d of 600 points",
                                          count_points(read_file("run.sweep"))));
    const char *resumed = spawn(LARGE " --save run.sweep").out;
    assert_string_equal(resumed, spawn(LARGE).out);
    assert_int_equal(count_points(read_file("run.sweep")), LARGE_POINTS);
}

static const char *unasked_file(void) {
    glob_t found;
    const bool any = glob("hopflab-*.sweep", 0, NULL, &found) == 0;
    const char *path = any ? text_copy(context->arena, found.gl_pathv[0]) : NULL;
    globfree(&found);
    return path;
}

static void a_sweep_to_standard_output_is_resumed_too(void **state UNUSED) {
    write_model(MODEL);
    const char *whole = spawn(SMALL).out;
    assert_null(unasked_file());
    assert_contains(finish(start("HOPFLAB " SMALL " --threads 1", 600)).err, "it holds 2 of 4");
    const char *path = unasked_file();

    write_model("parameters: {a: 1, tau: 1}\nequations: {u: a - 2*u(t - tau)}");
    assert_null(strstr(spawn(SMALL).err, "held"));
    write_model(MODEL);
    const Outcome resumed = spawn(SMALL " --threads 2");
    assert_contains(resumed.err, "held 2 of the 4 points");
    assert_string_equal(resumed.out, whole);
    assert_null(unasked_file());

    write_file("other", "");
    assert_int_equal(symlink("other", path), 0);
    assert_string_equal(spawn(SMALL).out, whole);
    assert_string_equal(read_file("other"), "");
}

static void the_points_stay_if_the_figure_fails(void **state UNUSED) {
    write_model(MODEL);
    assert_int_not_equal(spawn(SMALL " --output run.csv --plot absent/run.png").status, STATUS_OK);
    assert_int_equal(count_points(read_file("run.csv.sweep")), SMALL_POINTS);
}

static void a_sweep_saved_by_the_first_release_is_resumed(void **state UNUSED) {
    const char *saved = read_file(source_path("tests/stored/1.0.0/logistic-1.sweep"));
    write_file("run.sweep", saved);
    const Table *table = attempt("sweep hopf '%s' --vary r=0.25:2:4:log --vary K=0,1/3,200 "
                                 "--vary tau=0:5 --digits 12 --set tau=2 --save run.sweep --notes",
                                 source_path("tests/stored/1.0.0/logistic.yaml"));
    assert_contains(messages(), "held 7 of the 12 points");
    assert_memory_equal(read_file("run.sweep"), saved, (size_t)(strrchr(saved, '\n') - saved));
    assert_int_equal(count_points(read_file("run.sweep")), 12);
    assert_int_equal(table->row_count, 13);
    assert_contains(text_at(table, 0, "reason"), "divides by zero");
    assert_string_equal(text_at(table, 1, "status"), "empty");
    assert_contains(text_at(table, 2, "notes"), "no interior equilibrium");
    for (int row = 4; row <= 10; row += 3)
        assert_close(number_at(table, row, "tau"), M_PI / 2 / number_at(table, row, "r"), 1e-11);
}

static Outcome under_mpirun(const char *ranks) {
    const char *folder = text_slice(context->arena, built_program(),
                                    (size_t)(strrchr(built_program(), '/') - built_program()));
    if (access(text_format(context->arena, "%s/hopflab-mpi.so", folder), F_OK) != 0)
        skip();
    return finish(start(text_format(context->arena, MPIRUN " %s", ranks), RLIM_INFINITY));
}

static void two_ranks_resume_and_give_the_same_bytes(void **state UNUSED) {
    write_model(MODEL);
    finish(start("HOPFLAB " LARGE " --save run.sweep", 8000));
    const Outcome ranks =
        under_mpirun("-np 2 HOPFLAB " LARGE " --save run.sweep --threads 2 --output run.txt");
    const Outcome alone = spawn(LARGE);
    assert_contains(ranks.err, alone.err);
    assert_int_equal(ranks.status, alone.status);
    assert_string_equal(ranks.out, "");
    assert_string_equal(read_file("run.txt"), alone.out);
    assert_int_equal(count_points(read_file("run.sweep")), LARGE_POINTS);
}

static void ranks_that_disagree_are_refused(void **state UNUSED) {
    write_model(MODEL);
    const Outcome other = under_mpirun("-np 1 HOPFLAB " SMALL " : -np 1 -x "
                                       "ASAN_OPTIONS=detect_leaks=0 HOPFLAB " SMALL ",3");
    assert_contains(other.err, "rank 1 has another model, command line or version");
    assert_int_equal(other.status, STATUS_BAD_INPUT);
    assert_string_equal(other.out, "");
}

static void a_launcher_needs_the_plug_in(void **state UNUSED) {
    write_model(MODEL);
    assert_int_equal(finish(start("cp HOPFLAB alone", RLIM_INFINITY)).status, 0);
    const char *line = "env OMPI_COMM_WORLD_SIZE=2 ./alone " SMALL;
    const Outcome unshared =
        finish(start(text_format(context->arena, "%s --no-mpi", line), RLIM_INFINITY));
    assert_string_equal(unshared.out, spawn(SMALL).out);
    /* The copy would find the plug-in of an installed hopflab, but takes this one first. */
    write_file("hopflab-mpi.so", "");
    const Outcome refused = finish(start(line, RLIM_INFINITY));
    assert_contains(refused.err, "needs the plug-in hopflab-mpi.so");
    assert_int_equal(refused.status, STATUS_UNDECIDED);
    assert_string_equal(refused.out, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_file_cut_anywhere_is_resumed),
        TEST(a_damaged_line_is_computed_again),
        TEST(only_the_same_sweep_goes_on),
        TEST(a_killed_sweep_loses_and_repeats_nothing),
        TEST(a_full_disk_stops_the_sweep_and_keeps_its_points),
        TEST(a_sweep_to_standard_output_is_resumed_too),
        TEST(the_points_stay_if_the_figure_fails),
        TEST(a_sweep_saved_by_the_first_release_is_resumed),
        TEST(two_ranks_resume_and_give_the_same_bytes),
        TEST(ranks_that_disagree_are_refused),
        TEST(a_launcher_needs_the_plug_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
