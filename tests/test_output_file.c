#include "tests/support.h"

#include "core/output_file.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static size_t files_here(void) {
    glob_t found = {0};
    const size_t count = glob("*", 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static OutputFile begun(const char *path) {
    OutputFile file;
    assert_true(output_file_open(context, &file, path));
    fputs("the new text", file.stream);
    return file;
}

static void a_file_changes_only_when_committed(void **state UNUSED) {
    write_file("a", "old");
    OutputFile file = begun("a");
    fflush(file.stream);
    output_file_discard(&file);
    assert_string_equal(read_file("a"), "old");
    file = begun("a");
    assert_true(output_file_commit(context, &file));
    assert_string_equal(read_file("a"), "the new text");
    assert_int_equal(files_here(), 1);
}

static void links_and_permissions_stay(void **state UNUSED) {
    write_file("a", "old");
    assert_true(chmod("a", 0640) == 0 && symlink("a", "link") == 0);
    OutputFile file = begun("link");
    assert_true(output_file_commit(context, &file));
    struct stat status;
    assert_true(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat("a", &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_string_equal(read_file("a"), "the new text");
}

static void a_failed_write_leaves_the_earlier_file(void **state UNUSED) {
    write_file("a", "old");
    OutputFile file = begun("a");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    const bool committed = output_file_commit(context, &file);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(committed);
    assert_contains(messages(), "a: cannot be written: File too large");
    assert_string_equal(read_file("a"), "old");
    assert_int_equal(files_here(), 1);
}

#define PAPER "model: wright\nclaims: [{run: equilibria, count: 2}]\nfigures: [{run: roots}]\n"

/* A cap on the size of files stands in for the full disk. */
static void every_kind_of_output_keeps_the_earlier_file_on_a_full_disk(void **state UNUSED) {
    static const char *const CASES[][2] = {
        {"t.csv", "models --output t.csv"},
        {"t.tex", "simulate wright --until 9 --series 9000 --output t.tex"},
        {"f.svg", "roots wright --count 1 --plot f.svg"},
        {"f.gp", "roots wright --count 1 --plot-script f.gp"},
        {"r.html", "report wright --output r.html"},
        {"p.html", "reproduce paper.yaml --output p.html"},
        {"index.html", "reproduce paper.yaml --output ."},
        {"figure-01-line-3.svg", "reproduce paper.yaml --output ."},
    };
    write_file("paper.yaml", PAPER);
    for (int i = 0; i < LENGTH(CASES); i++) {
        write_file(CASES[i][0], "old");
        const Outcome outcome = spawn_capped((Caps){.file_bytes = 700}, "%s", CASES[i][1]);
        assert_int_equal(outcome.status, STATUS_UNDECIDED);
        assert_contains(outcome.err, "cannot be written: File too large");
        assert_string_equal(read_file(CASES[i][0]), "old");
        assert_null(strstr(outcome.out, "done"));
        glob_t parts = {0};
        assert_int_equal(glob("*.part", 0, NULL, &parts), GLOB_NOMATCH);
    }
}

static void assert_unwritten(int output, const char *line, const char *cause) {
    const Outcome outcome = spawn_capped((Caps){.seconds = 10, .output = output}, "%s", line);
    assert_int_equal(outcome.status, STATUS_UNDECIDED);
    assert_contains(outcome.err, cause);
}

/* The series would take far longer than its cap, if it went on after the error. */
static void a_closed_pipe_is_an_error(void **state UNUSED) {
    static const char *const LINES[] = {"models", "--help", "verify paper.yaml",
                                        "simulate wright --until 9 --series 1000000000",
                                        "reproduce paper.yaml --output p.html"};
    write_file("paper.yaml", PAPER);
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    for (int i = 0; i < LENGTH(LINES); i++)
        assert_unwritten(ends[1], LINES[i], "standard output cannot be written: Broken pipe");
    close(ends[1]);
    assert_contains(read_file("p.html"), "</html>");
}

static void a_full_device_is_an_error(void **state UNUSED) {
    const int full = open("/dev/full", O_WRONLY);
    if (full < 0)
        skip();
    assert_unwritten(full, "models", "standard output cannot be written: No space left");
    close(full);
    assert_unwritten(0, "models --output /dev/full", "/dev/full: cannot be written: No space left");
    assert_true(symlink("/dev/full", "f.svg") == 0 && symlink("/dev/full", "p.html") == 0);
    write_file("paper.yaml", PAPER);
    assert_unwritten(0, "roots wright --plot f.svg", "f.svg: cannot be written: No space left");
    assert_unwritten(0, "reproduce paper.yaml --output p.html",
                     "p.html: cannot be written: No space");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_file_changes_only_when_committed),
        TEST(links_and_permissions_stay),
        TEST(a_failed_write_leaves_the_earlier_file),
        TEST(every_kind_of_output_keeps_the_earlier_file_on_a_full_disk),
        TEST(a_closed_pipe_is_an_error),
        TEST(a_full_device_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
