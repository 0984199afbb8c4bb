/* The manual shows what really happens. Each page is gone through in an empty folder:
   - A line "$ hopflab ..." is run by the shell, and the lines below it must be what it prints; a
     line "..." stands for the rest. The notes of a command that succeeds may be left out.
   - A line "hopflab ..." in a code block is run and must not be refused, unless it is a synopsis.
   - A YAML block that starts with "# NAME.yaml" is saved under that name, and one that holds a
   model or claims must be sound.
   - After a line "<!-- slow -->", the commands of the next block are read but not run. */
#include "tests/support.h"

#include "models/claims.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <wordexp.h>

typedef struct {
    const char *page;
    char *rest;
    bool fenced, slow;
} Reading;

static char *next_line(char **rest) {
    return *rest && **rest ? strsep(rest, "\n") : NULL;
}

static bool starts_with(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

static const char *fault_of_claims(const char *path) {
    const Paper *paper = paper_load(context, path);
    for (int i = 0; paper && i < paper->claim_count; i++)
        if (paper->claims[i].entry.fault)
            return paper->claims[i].entry.fault;
    return context->error;
}

static void check_yaml(Reading *reading) {
    const char *text = "", *name = "unnamed.yaml";
    for (const char *line; (line = next_line(&reading->rest)) && !starts_with(line, "```");) {
        if (!*text && starts_with(line, "# ") && strstr(line, ".yaml") && !strchr(line + 2, ' '))
            name = line + 2;
        text = text_format(context->arena, "%s%s\n", text, line);
    }
    write_file(name, text);
    const char *fault = NULL;
    if (strstr(text, "claims:")) {
        fault = fault_of_claims(name);
    } else if (strstr(text, "equations:") || strstr(text, "ages:\n")) {
        const Model *model = model_load(context, name);
        fault = model && model_bind(context, model, NULL, 0) ? NULL : context->error;
    }
    if (fault)
        fail_msg("%s: %s", reading->page, fault);
}

static char *whole_command(Reading *reading, const char *line) {
    char *command = text_format(context->arena, "%s", line);
    for (const char *more;
         command[strlen(command) - 1] == '\\' && (more = next_line(&reading->rest));)
        command = text_format(context->arena, "%.*s%s", (int)strlen(command) - 1, command, more);
    return command;
}

static void check_unrun(const Reading *reading, char *command) {
    char *comment = strstr(command, " #"), *redirection = strstr(command, " >");
    if (comment || redirection)
        *(redirection ? redirection : comment) = '\0';
    wordexp_t split;
    assert_int_equal(wordexp(command, &split, WRDE_NOCMD), 0);
    Request request;
    const bool sound = request_parse(context, (int)split.we_wordc - 1,
                                     (const char *const *)split.we_wordv + 1, &request);
    wordfree(&split);
    if (!sound)
        fail_msg("%s: %s: %s", reading->page, command, messages());
}

static Outcome run_in_shell(const char *command) {
    setenv("PROGRAM", built_program(), 1);
    const char *script = text_format(
        context->arena, "hopflab() { \"$PROGRAM\" \"$@\"; }\n{ %s\n} >.out 2>.err", command);
    const int status = system(script); // NOLINT(cert-env33-c)
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(".out"),
                     read_file(".err")};
}

/* The next line of a transcript whose command is indented so far, or NULL at its end. */
static const char *next_shown(Reading *reading, size_t indentation) {
    const char *rest = reading->rest;
    if (!rest || !*rest || strspn(rest, " ") < indentation ||
        starts_with(rest + indentation, "```") || starts_with(rest + indentation, "$ "))
        return NULL;
    return next_line(&reading->rest) + indentation;
}

static void check_transcript(Reading *reading, const char *command, size_t indentation) {
    const Outcome outcome = run_in_shell(command);
    char *printed = text_format(context->arena, "%s%s", outcome.out, outcome.err);
    for (const char *shown; (shown = next_shown(reading, indentation));) {
        const char *real = next_line(&printed);
        if (text_equal(shown, "..."))
            return;
        if (!text_equal(shown, real ? real : ""))
            fail_msg("%s: %s\nshows:  %s\nprints: %s", reading->page, command, shown,
                     real ? real : "");
    }
    if (printed && *printed && !(outcome.status == STATUS_OK && text_equal(printed, outcome.err)))
        fail_msg("%s: %s prints more than is shown: %s", reading->page, command, printed);
}

static bool is_synopsis(const char *command) {
    static const char *const MARKS[] = {"COMMAND", "MODEL", "FILE", "PAPER", " ["};
    for (int i = 0; i < LENGTH(MARKS); i++)
        if (strstr(command, MARKS[i]))
            return true;
    return false;
}

static void check_command(Reading *reading, const char *line) {
    const size_t indentation = strspn(line, " ");
    const bool transcript = starts_with(line + indentation, "$ ");
    char *command = whole_command(reading, line + indentation + (transcript ? 2 : 0));
    if (is_synopsis(command) && !transcript)
        return;
    if (reading->slow) {
        check_unrun(reading, command);
    } else if (transcript) {
        check_transcript(reading, command, indentation);
    } else {
        const Outcome outcome = run_in_shell(command);
        if (outcome.status != STATUS_OK && outcome.status != STATUS_CHECK_FAILED)
            fail_msg("%s: %s: %s", reading->page, command, outcome.err);
    }
}

static void check_page(void **state) {
    Reading reading = {.page = *state};
    reading.rest = text_format(context->arena, "%s", read_file(source_path(reading.page)));
    for (const char *line; (line = next_line(&reading.rest));) {
        const bool code = reading.fenced || starts_with(line, "    ");
        const char *words = line + strspn(line, " ");
        if (text_equal(line, "```yaml"))
            check_yaml(&reading);
        else if (starts_with(line, "```"))
            reading.fenced = !reading.fenced;
        else if (code && (starts_with(words, "$ hopflab ") || starts_with(words, "hopflab ")))
            check_command(&reading, line);
        if (*line && !reading.fenced && !starts_with(line, "    "))
            reading.slow = text_equal(line, "<!-- slow -->");
    }
}

static void the_index_lists_every_page(void **state UNUSED) {
    const char *readme = read_file(source_path("README.md"));
    glob_t pages = {0};
    assert_int_equal(glob(source_path("docs/*.md"), 0, NULL, &pages), 0);
    for (size_t k = 0; k < pages.gl_pathc; k++) {
        const char *link = text_format(context->arena, "(docs%s)", strrchr(pages.gl_pathv[k], '/'));
        if (!strstr(readme, link))
            fail_msg("README.md has no link %s", link);
    }
    globfree(&pages);
}

int main(void) {
    glob_t pages = {0};
    if (glob("README.md", 0, NULL, &pages) != 0 ||
        glob("docs/*.md", GLOB_APPEND, NULL, &pages) != 0)
        return EXIT_FAILURE;
    struct CMUnitTest tests[pages.gl_pathc + 1];
    for (size_t k = 0; k < pages.gl_pathc; k++)
        tests[k] = (struct CMUnitTest){pages.gl_pathv[k], check_page, support_enter, support_leave,
                                       pages.gl_pathv[k]};
    tests[pages.gl_pathc] = (struct CMUnitTest)TEST(the_index_lists_every_page);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    globfree(&pages);
    return failures;
}
