#include "tests/support.h"

#include <math.h>

static const char *written(const Table *table, Format format) {
    FILE *file = fopen("table", "w");
    table_write(file, format, table);
    fclose(file);
    return read_file("table");
}

static Table *sample(const char *text) {
    Table *table = table_new(context->arena);
    table_add_model_column(table, "tau1");
    table_add_columns(table, "unstable_roots claim omega");
    Cell *row = table_add_row(table);
    row[0] = cell_decimal("-1.50e-07");
    row[1] = cell_integer(2);
    row[2] = cell_text(text);
    return table;
}

static void each_format_has_its_shape(void **state UNUSED) {
    const Table *table = sample("a");
    assert_string_equal(written(table, FORMAT_TABLE), "     tau1  unstable_roots  claim  omega\n"
                                                      "-1.50e-07               2  a\n");
    assert_string_equal(written(table, FORMAT_CSV),
                        "tau1,unstable_roots,claim,omega\n-1.50e-07,2,a,\n");
    assert_string_equal(written(table, FORMAT_JSON),
                        "[\n  {\"tau1\": -1.50e-07, \"unstable_roots\": 2, \"claim\": \"a\", "
                        "\"omega\": null}\n]\n");
    assert_string_equal(written(table, FORMAT_LATEX),
                        "\\begin{tabular}{rrll}\n  \\hline\n"
                        "  $\\tau_{1}$ & unstable roots & claim & $\\omega$ \\\\\n  \\hline\n"
                        "  $-1.50\\times10^{-7}$ & $2$ & a &  \\\\\n  \\hline\n\\end{tabular}\n");
    assert_contains(written(table, FORMAT_MARKDOWN), "|----------:|---------------:|-------|");
}

static void text_stays_text(void **state UNUSED) {
    const Table *table = sample("=\\input{x}, \"$y\"|<b>\n");
    assert_contains(written(table, FORMAT_CSV), ",\"'=\\input{x}, \"\"$y\"\"|<b>\n\",");
    assert_contains(written(table, FORMAT_JSON), "\"=\\\\input{x}, \\\"$y\\\"|<b>\\u000a\"");
    assert_contains(written(table, FORMAT_LATEX), "=\\textbackslash{}input\\{x\\}, {''}\\$y");
    assert_contains(written(table, FORMAT_MARKDOWN), "\\$y\"\\|\\<b\\> ");
}

static void latex_sets_greek_letters_as_mathematics(void **state UNUSED) {
    assert_contains(written(sample("é τ₁ ≤ −1"), FORMAT_LATEX), "é $\\tau$$_1$ $\\le$ $-$1");
}

static void a_model_name_gives_way_to_a_fixed_column(void **state UNUSED) {
    Table *table = table_new(context->arena);
    table_add_model_column(table, "omega");
    table_add_columns(table, "mode omega");
    table_add_model_column(table, "mode");
    assert_string_equal(written(table, FORMAT_CSV), "omega_,mode,omega,mode_\n");
}

static void doubles_are_printed_as_printf_does(void **state UNUSED) {
    uint64_t seed = 1;
    for (int k = 0; k < 100000; k++) {
        const double any = random_between(&seed, -1, 1), scale = pow(10, k % 71 - 35);
        const double values[] = {any * scale, round(2000 * any) / 2 * scale,
                                 (1 - any * 1e-9) * scale, k / 64.0};
        const Cell cell = cell_double(values[k % LENGTH(values)], 1 + k % 17);
        char got[CELL_BUFFER_SIZE], want[CELL_BUFFER_SIZE];
        snprintf(want, sizeof want, "%.*g", cell.digits, cell.value);
        assert_string_equal(cell_format(cell, got), want);
    }
}

static void sorting_sees_digits_beyond_a_double(void **state UNUSED) {
    Table *table = table_new(context->arena);
    table_add_columns(table, "p");
    *table_add_row(table) = cell_decimal("1.00000000000000000000002");
    *table_add_row(table) = cell_decimal("1.00000000000000000000001");
    *table_add_row(table) = cell_integer(-3);
    table_sort(table, 0);
    assert_string_equal(written(table, FORMAT_CSV),
                        "p\n-3\n1.00000000000000000000001\n1.00000000000000000000002\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_format_has_its_shape),
        TEST(text_stays_text),
        TEST(latex_sets_greek_letters_as_mathematics),
        TEST(a_model_name_gives_way_to_a_fixed_column),
        TEST(doubles_are_printed_as_printf_does),
        TEST(sorting_sees_digits_beyond_a_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
