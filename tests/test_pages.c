/* reproduce and report. */
#include "tests/support.h"

#include "core/html.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int occurrences(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void images_are_encoded_in_base64(void **state UNUSED) {
    static const char *const CASES[][2] = {
        {"f", "Zg==\""}, {"fo", "Zm8=\""}, {"foo", "Zm9v\""}, {"\xff\xfe\xfd\x01", "//79AQ==\""}};
    for (int i = 0; i < LENGTH(CASES); i++) {
        FILE *file = fopen("image", "w");
        assert_non_null(file);
        html_image(file, "png", CASES[i][0], strlen(CASES[i][0]), "");
        fclose(file);
        assert_contains(read_file("image"), CASES[i][1]);
    }
}

static void a_page_has_verdicts_figures_and_their_commands(void **state UNUSED) {
    write_file("own.yaml",
               "paper: A paper\nmodel: wright\n"
               "claims: [{claim: How many, run: equilibria, count: 7}]\n"
               "tables: [{table: Table 1, run: equilibria}]\n"
               "figures: [{figure: Fig. 2(a), run: roots --count 2*1, assumed: Nothing much},\n"
               "          {figure: Fig. 3, run: roots}]\n");
    assert_non_null(attempt("reproduce own.yaml --output deep/folder/"));
    assert_int_equal(context->status, STATUS_BAD_INPUT);
    assert_contains(messages(), "own.yaml:5:");
    const char *page = read_file("deep/folder/index.html");
    assert_contains(page, "<span class=\"differs\">differs</span>");
    assert_contains(page, "hopflab roots wright --count '2*1'");
    assert_contains(page, "Nothing much");
    assert_contains(page, "hopflab roots wright --plot figure-02-fig-3.svg");
    assert_contains(page, "equations:");
    assert_int_equal(occurrences(page, "src=\"data:image/svg+xml"), 1);
    assert_int_equal(occurrences(page, "src="), 1);
    assert_int_equal(occurrences(page, "href="), occurrences(page, "href=\"#"));
    assert_contains(read_file("deep/folder/figure-02-fig-3.svg"), "</svg>");
    assert_contains(read_file("deep/folder/table-01-table-1.csv"), "stability");
    assert_contains(read_file("deep/folder/verdicts.csv"), "How many,7,");
}

static void a_strangers_file_stays_text_and_inside_the_folder(void **state UNUSED) {
    write_file("own.yaml",
               "paper: </title><script>\nsource: <script>\nnote: <script>\n"
               "model: {name: </pre><script>, equations: {u: 1 - u}}\n"
               "claims: [{claim: <script>, run: equilibria, column: kind, printed: <script>},\n"
               "         {run: <script>, count: 1}]\n"
               "figures:\n"
               "- {figure: '../x\"><script>', run: roots --title '<script>`touch made`'}\n"
               "- {run: roots --plot made.svg}\n"
               "tables: [{run: roots --output made}]\n");
    write_file("precious", "kept");
    assert_int_equal(mkdir("out", 0700), 0);
    assert_int_equal(symlink("../precious", "out/index.html"), 0);
    assert_int_equal(symlink("../made", "out/figure-01-x-script.svg"), 0);
    assert_int_equal(link("precious", "out/verdicts.csv"), 0);
    assert_int_equal(spawn("reproduce own.yaml --output out").status, STATUS_BAD_INPUT);
    assert_string_equal(read_file("precious"), "kept");
    assert_null(read_file("made"));
    assert_null(read_file("made.svg"));
    assert_null(strstr(read_file("out/index.html"), "<script"));
    assert_contains(read_file("out/index.html"), "&lt;/title&gt;&lt;script&gt;");
    assert_null(strstr(read_file("out/figure-01-x-script.svg"), "<script"));
}

static void a_complete_page_is_a_success_whatever_the_verdicts(void **state UNUSED) {
    write_file("own.yaml", "model: wright\nclaims: [{run: equilibria, count: 7}]\n");
    run("reproduce own.yaml");
    assert_contains(read_file("own-reproduced/index.html"), "differs: 1");
    assert_null(attempt("reproduce own.yaml --output own.yaml"));
    assert_contains(messages(), "the folder cannot be made");
}

static void a_report_has_the_parts_that_apply(void **state UNUSED) {
    run("report maturation-uniform --set r=0.8 --vary tau=1.5:2.5 --output page.html");
    const char *page = read_file("page.html");
    static const char *const PARTS[] = {
        "<h3>Equilibria", "2.202926400", "1.652210933", "<h3>S-functions",
        "hopflab confirm maturation-uniform --set r=0.8 --vary tau=1.5:2.5"};
    for (int i = 0; i < LENGTH(PARTS); i++)
        assert_contains(page, PARTS[i]);
    assert_null(strstr(page, "<h3>The Turing"));
    write_model("{parameters: {a: 1, b: 1}, equations: {u: a - b*u}}");
    const Table *parts = run("report model.yaml --vary a=1:2 --vary b=1:2");
    for (int row = 0; row < parts->row_count; row++)
        for (int other = 0; other < row; other++)
            assert_string_not_equal(text_at(parts, row, "part"), text_at(parts, other, "part"));
    page = read_file("model-report/index.html");
    assert_contains(page, "hopflab map model.yaml --vary a=1:2 --vary b=1:2");
    assert_null(strstr(page, "<h3>S-functions"));
    assert_null(strstr(page, "<h3>R0"));
}

static void a_wide_table_goes_on_in_a_second_block(void **state UNUSED) {
    write_file("wide.yaml", "model: fear\ntables: [{run: hopf --vary tau=0:1 --digits 14}]");
    run("reproduce wide.yaml --output wide.html");
    const char *first = strstr(read_file("wide.html"), "<table>");
    assert_non_null(first);
    const char *second = strstr(first + 1, "<table>");
    assert_non_null(second);
    assert_true(strstr(first, ">omega<") < second);
    assert_null(strstr(second, ">omega<"));
    assert_contains(second, ">0.830225");
    assert_contains(second, ">supercritical<");
}

static void a_report_on_a_model_with_kernels_has_no_map(void **state UNUSED) {
    write_model("{parameters: {a: 1, b: 1}, kernels: {k: 1}, domain: {length: 1},\n"
                " equations: {u: lap(u) + a - b*k(u)}}");
    run("report model.yaml --vary a=1:2 --vary b=1:2 --output page.html");
    assert_contains(read_file("page.html"), "Along b");
    assert_null(strstr(read_file("page.html"), "In the plane"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(images_are_encoded_in_base64),
        TEST(a_page_has_verdicts_figures_and_their_commands),
        TEST(a_strangers_file_stays_text_and_inside_the_folder),
        TEST(a_complete_page_is_a_success_whatever_the_verdicts),
        TEST(a_report_has_the_parts_that_apply),
        TEST(a_wide_table_goes_on_in_a_second_block),
        TEST(a_report_on_a_model_with_kernels_has_no_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
