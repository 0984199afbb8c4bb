/* The manual shows real output. In a code block, a line "$ hopflab ..." is run, and the lines below
   it must be what it prints; a line "..." stands for the rest. A YAML block that starts with a
   comment "# NAME.yaml" is saved under that name first. */
#include "tests/support.h"

#include <string.h>

static char *next_line(char **rest) {
    return *rest && **rest ? strsep(rest, "\n") : NULL;
}

static bool starts_with(const char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0;
}

static void save_model(char **rest) {
    const char *name = next_line(rest), *text = "";
    if (!name || !starts_with(name, "# ") || !strstr(name, ".yaml") || strchr(name + 2, ' '))
        return;
    for (const char *line; (line = next_line(rest)) && !starts_with(line, "```");)
        text = text_format(context->arena, "%s%s\n", text, line);
    write_file(name + 2, text);
}

static void check_example(const char *page, const char *command, char **rest) {
    const Outcome outcome = spawn("%s", command);
    char *printed = text_format(context->arena, "%s%s", outcome.out, outcome.err);
    while (*rest && **rest && !starts_with(*rest, "```") && !starts_with(*rest, "$ ")) {
        const char *shown = next_line(rest), *real = next_line(&printed);
        if (text_equal(shown, "..."))
            return;
        if (!text_equal(shown, real ? real : ""))
            fail_msg("%s: hopflab %s\nshows:  %s\nprints: %s", page, command, shown,
                     real ? real : "");
    }
    if (next_line(&printed))
        fail_msg("%s: hopflab %s prints more than is shown", page, command);
}

static void the_examples_print_what_is_shown(void **state UNUSED) {
    static const char *const PAGES[] = {"README.md", "docs/commands.md", "docs/normal-form.md",
                                        "docs/verify.md", "docs/nonlocal.md"};
    for (int k = 0; k < LENGTH(PAGES); k++) {
        char *rest = text_format(context->arena, "%s", read_file(source_path(PAGES[k])));
        int examples = 0;
        for (const char *line; (line = next_line(&rest));) {
            if (text_equal(line, "```yaml"))
                save_model(&rest);
            if (starts_with(line, "$ hopflab ")) {
                check_example(PAGES[k], line + strlen("$ hopflab "), &rest);
                examples++;
            }
        }
        assert_true(examples > 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(the_examples_print_what_is_shown)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
