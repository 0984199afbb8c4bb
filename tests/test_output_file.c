#include "tests/support.h"

#include "core/output_file.h"

#include <glob.h>
#include <signal.h>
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

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_file_changes_only_when_committed),
        TEST(links_and_permissions_stay),
        TEST(a_failed_write_leaves_the_earlier_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
