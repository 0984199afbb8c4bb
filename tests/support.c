#include "tests/support.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

Context *context;
static char source_root[PATH_MAX], folder[PATH_MAX];

#define FORMATTED(text, format)                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    char *(text) = text_vformat(context->arena, format, arguments);                                \
    va_end(arguments)

int support_enter(void **state UNUSED) {
    context = context_new();
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/hopflab-test-XXXXXX", temporary ? temporary : "/tmp");
    return !(context && getcwd(source_root, sizeof source_root) && mkdtemp(folder) &&
             chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *status UNUSED, int kind UNUSED,
                        struct FTW *walk UNUSED) {
    return remove(path);
}

int support_leave(void **state UNUSED) {
    context_free(context);
    return chdir(source_root) || nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *source_path(const char *relative) {
    return text_format(context->arena, "%s/%s", source_root, relative);
}

void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

const char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = NEW(context->arena, char, size + 1);
    assert_int_equal(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

void write_model(const char *format, ...) {
    FORMATTED(text, format);
    write_file("model.yaml", text);
}

/* The words of a line, after a first entry left free and before a NULL. */
static char **split_words(char *line, int *count) {
    char **words = NEW(context->arena, char *, strlen(line) + 2);
    *count = 0;
    for (line += strspn(line, " "); *line; line += strspn(line, " ")) {
        const bool quoted = *line == '\'';
        words[++*count] = line += quoted;
        line += strcspn(line, quoted ? "'" : " ");
        if (*line)
            *line++ = '\0';
    }
    return words;
}

static const Table *run_line(char *line) {
    context->status = STATUS_OK;
    context->error = NULL;
    context->note_count = 0;
    int count;
    char **words = split_words(line, &count);
    Request request;
    Result result = {0};
    const bool done = request_parse(context, count, (const char *const *)words + 1, &request) &&
                      request.command->run(context, &request, &result);
    return done ? result.table : NULL;
}

const Table *attempt(const char *format, ...) {
    FORMATTED(line, format);
    return run_line(line);
}

const Table *run(const char *format, ...) {
    FORMATTED(line, format);
    const Table *table = run_line(text_format(context->arena, "%s", line));
    if (!table || context->status != STATUS_OK)
        fail_msg("hopflab %s: status %d: %s", line, (int)context->status, messages());
    return table;
}

const char *messages(void) {
    return text_format(context->arena, "%s %s", context->error ? context->error : "",
                       text_join(context->arena, context->notes, context->note_count));
}

const char *built_program(void) {
    const char *given = getenv("HOPFLAB");
    return given ? given : source_path("build/hopflab");
}

static bool cap(int resource, rlim_t most) {
    return most == 0 || setrlimit(resource, &(struct rlimit){most, most}) == 0;
}

static bool cap_memory(int megabytes) {
    if (megabytes == 0 || !dlsym(RTLD_DEFAULT, "__asan_init"))
        return cap(RLIMIT_AS, (rlim_t)megabytes << 20);
    const char *options =
        text_format(context->arena, "quarantine_size_mb=16:hard_rss_limit_mb=%d", megabytes);
    return setenv("ASAN_OPTIONS", options, 1) == 0;
}

static bool redirect(int descriptor, const char *path) {
    return dup2(open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600), descriptor) >= 0;
}

static Outcome spawn_line(Caps caps, const char *line) {
    enum { NOT_STARTED = 127 };
    int count, status = 0;
    char **words = split_words(text_format(context->arena, "%s", line), &count);
    words[0] = text_format(context->arena, "%s", built_program());
    const pid_t child = fork();
    if (child == 0) {
        if (redirect(STDOUT_FILENO, ".out") && redirect(STDERR_FILENO, ".err") &&
            (!caps.output || dup2(caps.output, STDOUT_FILENO) >= 0) &&
            cap(RLIMIT_CPU, (rlim_t)caps.seconds) && cap(RLIMIT_FSIZE, (rlim_t)caps.file_bytes) &&
            cap_memory(caps.megabytes) && setenv("TMPDIR", folder, 1) == 0)
            execv(words[0], words);
        _exit(NOT_STARTED);
    }
    assert_true(child > 0 && waitpid(child, &status, 0) == child);
    if (!WIFEXITED(status) || WEXITSTATUS(status) == NOT_STARTED)
        fail_msg("hopflab %s: %s", line,
                 WIFEXITED(status) ? "not started" : strsignal(WTERMSIG(status)));
    return (Outcome){WEXITSTATUS(status), read_file(".out"), read_file(".err")};
}

Outcome spawn(const char *format, ...) {
    FORMATTED(line, format);
    return spawn_line((Caps){0}, line);
}

Outcome spawn_capped(Caps caps, const char *format, ...) {
    FORMATTED(line, format);
    return spawn_line(caps, line);
}

static Cell cell_at(const Table *table, int row, const char *column) {
    const int index = table_find_column(table, column);
    if (index < 0 || row < 0 || row >= table->row_count)
        fail_msg("no row %d in column '%s' (%d rows)", row, column, table->row_count);
    return table_row(table, row)[index];
}

double number_at(const Table *table, int row, const char *column) {
    const Cell cell = cell_at(table, row, column);
    if (!cell_is_number(cell))
        fail_msg("row %d of '%s' is no number", row, column);
    return cell.value;
}

const char *text_at(const Table *table, int row, const char *column) {
    return cell_format(cell_at(table, row, column), NEW(context->arena, char, CELL_BUFFER_SIZE));
}

double random_between(uint64_t *seed, double low, double high) {
    uint64_t bits = *seed += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return low + (high - low) * (double)((bits ^ (bits >> 31)) >> 11) * 0x1p-53;
}

void check_close(double got, double want, double tolerance, const char *file, int line) {
    if (fabs(got - want) <= tolerance * (want == 0 ? 1 : fabs(want)))
        return;
    print_error("got %.17g, wanted %.17g within %g\n", got, want, tolerance);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, text ? text : "(nothing)");
    _fail(file, line);
}
