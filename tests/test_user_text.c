/* Whatever a user writes as a title, a name or a claim stays text in every output. */
#include "tests/support.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#define LABEL "=1+1 \"q\" 'a' `touch made` <script>_b_ |[c](d) $e \\input{f} %g &h;\nEND, é"
#define LABEL_IN_YAML                                                                              \
    "\"=1+1 \\\"q\\\" 'a' `touch made` <script>_b_ |[c](d) $e \\\\input{f} %g &h;\\nEND, é\""

static void write_paper(void) {
    write_file("own.yaml", "paper: &text " LABEL_IN_YAML "\nsource: *text\nnote: *text\n"
                           "model: {name: *text, source: *text, equations: {u: 1 - u}}\n"
                           "claims: [{claim: *text, note: *text, assumed: *text, run: equilibria,\n"
                           "          column: kind, printed: *text}]\n"
                           "tables: [{table: *text, note: *text, run: equilibria}]\n");
}

static const char *verdicts_as(const char *format) {
    write_paper();
    const Outcome outcome = spawn("verify own.yaml --format %s", format);
    assert_int_equal(outcome.status, STATUS_CHECK_FAILED);
    return outcome.out;
}

/* JSON is YAML, so libyaml can read it back. */
static void json_gives_the_text_back(void **state UNUSED) {
    const char *json = verdicts_as("json");
    yaml_parser_t parser;
    yaml_document_t document;
    assert_true(yaml_parser_initialize(&parser));
    yaml_parser_set_input_string(&parser, (const unsigned char *)json, strlen(json));
    assert_true(yaml_parser_load(&parser, &document));
    int found = 0;
    for (const yaml_node_t *node = document.nodes.start; node < document.nodes.top; node++)
        found += node->type == YAML_SCALAR_NODE &&
                 text_equal((const char *)node->data.scalar.value, LABEL);
    yaml_document_delete(&document);
    yaml_parser_delete(&parser);
    assert_int_equal(found, 2);
    write_file("\xE9.yaml", "model: wright\nclaims: [{run: nonsense, count: 1}]");
    assert_contains(spawn("verify \xE9.yaml --format json").out, "\"\\ufffd.yaml:2");
}

static void csv_holds_no_formula(void **state UNUSED) {
    assert_contains(
        verdicts_as("csv"),
        "\n\"'=1+1 \"\"q\"\" 'a' `touch made` <script>_b_ |[c](d) $e \\input{f} %g &h;\n"
        "END, é\",\"'=1+1 ");
    write_file("own.yaml",
               "model: wright\nclaims: [{claim: ' @SUM(1)', run: equilibria, count: +2},"
               "{claim: -2+3, run: roots, column: re, printed: -9}]");
    const char *csv = spawn("verify own.yaml --format csv").out;
    assert_contains(csv, "\n' @SUM(1),'+2,");
    assert_contains(csv, "\n'-2+3,-9,");
}

static void markdown_and_latex_are_escaped(void **state UNUSED) {
    assert_contains(verdicts_as("markdown"),
                    "| =1+1 \"q\" 'a' \\`touch made\\` \\<script\\>\\_b\\_ "
                    "\\|\\[c\\](d) \\$e \\\\input{f} %g \\&h; END, é |");
    assert_contains(verdicts_as("latex"),
                    "=1+1 {''}q{''} 'a' {`}touch made{`} \\textless{}script\\textgreater{}\\_b\\_ "
                    "\\textbar{}{[}c](d) \\$e \\textbackslash{}input\\{f\\} \\%g \\&h; END, é & ");
    assert_contains(verdicts_as("table"), "%g &h; END, é");
}

static void pages_are_escaped(void **state UNUSED) {
    write_paper();
    run("reproduce own.yaml --output paper.html");
    run("report own.yaml --output model.html");
    const char *const pages[] = {read_file("paper.html"), read_file("model.html")};
    for (int i = 0; i < LENGTH(pages); i++) {
        assert_contains(pages[i], "<h1>=1+1 &quot;q&quot; 'a' `touch made` &lt;script&gt;_b_ ");
        assert_null(strstr(pages[i], "<script"));
        assert_null(strstr(pages[i], "&h;"));
    }
    assert_null(read_file("made"));
}

/* The figure's own name stands in the script too; to gnuplot, a leading | means a command. */
static void a_kept_script_runs_nothing(void **state UNUSED) {
    static const char *const CASES[][2] = {
        {"`touch made` @a \"; system(\"touch made\"); \"", "f`touch made`.svg"},
        {"a'; system('touch made'); '", "|touch made;.svg"},
        {"a\n!touch made\nEND\\\r!touch made\n", "g\n!touch made\n'.svg"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        const char *const words[] = {"roots",     "wright",        "--title",
                                     CASES[i][0], "--plot-script", "f.gp"};
        Request request;
        Result result = {0};
        assert_true(request_parse(context, LENGTH(words), words, &request) &&
                    request.command->run(context, &request, &result) &&
                    figure_write(context, result.figure, CASES[i][1], "f.gp"));
        assert_int_equal(remove(CASES[i][1]), 0);
        assert_int_equal(system("gnuplot f.gp"), 0); // NOLINT(cert-env33-c)
        assert_contains(read_file(CASES[i][1]), "touch made");
        assert_null(read_file("made"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(json_gives_the_text_back),       TEST(csv_holds_no_formula),
        TEST(markdown_and_latex_are_escaped), TEST(pages_are_escaped),
        TEST(a_kept_script_runs_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
