/* Every verdict on the five papers: those listed here, and "agrees" for all the others. */
#include "tests/support.h"

#include "models/catalog.h"
#include "models/claims.h"

#include <string.h>

typedef struct {
    const char *claim; /* a part of its label */
    const char *printed, *verdict;
    const char *shown; /* a part of the evidence, or of the computed value */
} Exception;

static void check_paper(const char *name, int agreeing, const Exception *exceptions, int count) {
    const Table *table = attempt("verify %s", name);
    assert_int_equal(context->status, STATUS_CHECK_FAILED);
    int next = 0;
    for (int row = 0; row < table->row_count; row++) {
        if (text_equal(text_at(table, row, "verdict"), "agrees"))
            continue;
        if (next == count)
            fail_msg("%s: %s", text_at(table, row, "claim"), text_at(table, row, "verdict"));
        const Exception exception = exceptions[next++];
        assert_contains(text_at(table, row, "claim"), exception.claim);
        assert_string_equal(text_at(table, row, "printed"), exception.printed);
        assert_string_equal(text_at(table, row, "verdict"), exception.verdict);
        assert_contains(text_format(context->arena, "%s %s", text_at(table, row, "computed"),
                                    text_at(table, row, "evidence")),
                        exception.shown);
    }
    assert_int_equal(next, count);
    assert_int_equal(table->row_count - count, agreeing);
}

static void xu_jiang_shu_tong(void **state UNUSED) {
    static const Exception EXCEPTIONS[] = {
        {"Hopf", "0.85", "differs", "0.830225"},
        {"Hopf", "3.55", "differs", "3.526571"},
        {"J_0", "(0, 0, 5.25)", "last-digit", "5.255554"},
        {"J_1", "(1, 0, 3.05)", "differs", "3.027795"},
        {"B_0", "0.06", "last-digit", "0.066196"},
        {"B_0", "13.36", "last-digit", "13.35147"},
        {"B_1", "1.96", "last-digit", "1.96569"},
        {"B_1", "4.04", "last-digit", "4.04640"},
        {"B_1", "13.35", "last-digit", "13.34097"},
        {"B_2", "11.07", "last-digit", "11.06268"},
        {"B_3", "6.45", "last-digit", "6.455022"},
        {"stable", "(0, 0.06)", "last-digit", "0.066196"},
        {"Fig. 4(b)", "patterned", "differs", "Assumed"},
        {"Fig. 5(a)", "(periodic, patterned)", "differs", "(periodic, uniform)"},
    };
    check_paper("xu-jiang-shu-tong-2023", 40, EXCEPTIONS, LENGTH(EXCEPTIONS));
}

static void xu_shu_tang_wang(void **state UNUSED) {
    static const Exception EXCEPTIONS[] = {
        {"Hopf", "0.7725", "differs", "0.07249 ± 0.2703i (mode 0); theta from arccos alone"},
        {"tau < 0.7725", "stable", "differs", "unstable"},
        {"between", "(1.9764, 0.8124)", "differs", "0.697466"},
        {"sup I_n", "(2, 2.98)", "last-digit", "2.974654"},
        {"number", "12", "differs", "11"},
        {"mode 0", "0.26", "differs", "1.218880"},
        {"mode 0", "1.52", "differs", "1.218880"},
        {"mode 0", "3.49", "differs", "2.963627"},
        {"mode 0", "3.97", "differs", "4.133803"},
        {"higher", "0.27", "differs", "0.007268"},
        {"higher", "0.31", "differs", "0.154629"},
        {"higher", "1.70", "differs", "1.410522"},
        {"higher", "2.89", "last-digit", "2.884400"},
        {"higher", "4.12", "last-digit", "4.125184"},
        {"tau < 0.26", "stable", "differs", "unstable (from 0,"},
    };
    check_paper("xu-shu-tang-wang-2022", 39, EXCEPTIONS, LENGTH(EXCEPTIONS));
}

static void xia_li_liu(void **state UNUSED) {
    static const Exception EXCEPTIONS[] = {
        {"V at", "0.021", "differs", "power of ten"},
        {"tau = 0.1", "0.013596", "last-digit", "0.0135952"},
        {"tau = 0.2", "0.027192", "differs", "0.0271905"},
    };
    check_paper("xia-li-liu-2024", 20, EXCEPTIONS, LENGTH(EXCEPTIONS));
}

static void liu_zhang(void **state UNUSED) {
    static const Exception EXCEPTIONS[] = {
        {"4.1: hypothesis (H2)", "true", "differs", "-0.00961"},
        {"4.2: hypothesis (H1)", "true", "differs", "-0.1041"},
        {"E1* for all", "stable", "differs", "4.448385"},
        {"E3* up to", "(4.4484, stable)", "differs", "another equilibrium"},
        {"on (0, pi)", "unstable", "differs", "6.0018"},
        {"4.4", "<= 0.02", "differs", "0.020249"},
    };
    check_paper("liu-zhang-2019", 29, EXCEPTIONS, LENGTH(EXCEPTIONS));
}

static void tian(void **state UNUSED) {
    static const Exception EXCEPTIONS[] = {
        {"Theorem 4.2", "stable", "differs", "1.570796"},
        {"5.3", "(0.449264, 0.522650)", "differs", "transposed"},
    };
    check_paper("tian-2014", 8, EXCEPTIONS, LENGTH(EXCEPTIONS));
}

static void check_command_lines(const Entry *entries, int count) {
    for (int i = 0; i < count; i++) {
        if (entries[i].fault)
            fail_msg("%s", entries[i].fault);
        const CommandLine line = entries[i].line;
        const char **words = NEW(context->arena, const char *, line.count + 1);
        memcpy(words, line.words, (size_t)line.count * sizeof *words);
        words[line.count] = line.model.name;
        Request request;
        if (!request_parse(context, line.count + 1, words, &request))
            fail_msg("%s: %s", entries[i].label, context->error);
    }
}

/* `make papers` runs them. */
static void every_figure_and_table_is_a_valid_command(void **state UNUSED) {
    int count;
    const char **names = catalog_paper_names(context->arena, &count);
    assert_int_equal(count, 5);
    for (int i = 0; i < count; i++) {
        const Paper *paper = paper_load(context, names[i]);
        assert_true(paper && paper->figure_count >= 3);
        check_command_lines(paper->figures, paper->figure_count);
        check_command_lines(paper->tables, paper->table_count);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(xu_jiang_shu_tong),
        TEST(xu_shu_tang_wang),
        TEST(xia_li_liu),
        TEST(liu_zhang),
        TEST(tian),
        TEST(every_figure_and_table_is_a_valid_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
