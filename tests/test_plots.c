/* The way from panels to a file: markup, axes, layout, the script and the pipe. */
#include "tests/support.h"

#include "plots/labels.h"

#include <dirent.h>
#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static Figure *sine(const char *title, int points, double scale) {
    Figure *figure = figure_new(context->arena, title, 1);
    Panel *panel = figure_add_panel(figure, markup_symbol(context->arena, "tau1"), "height");
    Layer *layer = panel_layer(panel, style_series(SHAPE_LINE, 0, 1),
                               markup_expression(context->arena, title, 100));
    for (int i = 0; i < points; i++)
        layer_add(layer, 10.0 * i / points, scale * sin(10.0 * i / points));
    return figure;
}

static int files_here(void) {
    DIR *folder = opendir(".");
    int count = 0;
    while (folder && readdir(folder))
        count++;
    assert_true(folder && closedir(folder) == 0);
    return count - 2;
}

static void run_gnuplot(char *script) {
    char *const words[] = {"gnuplot", "--default-settings", script, NULL};
    pid_t child = 0;
    int status = -1;
    assert_int_equal(posix_spawnp(&child, words[0], NULL, NULL, words, environ), 0);
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

/* What a reader sees of an SVG: its text without the tags. */
static const char *visible_text(const char *svg) {
    static const char *const ENTITIES[][2] = {
        {"&lt;", "<"}, {"&gt;", ">"}, {"&amp;", "&"}, {"&quot;", "\""}, {"\u200B", ""}};
    Bytes text = {0};
    while (*svg) {
        const char *shown = *svg == '<' ? "" : text_slice(context->arena, svg, 1);
        size_t length = *svg == '<' ? strcspn(svg, ">") + 1 : 1;
        for (int i = 0; i < LENGTH(ENTITIES); i++)
            if (strncmp(svg, ENTITIES[i][0], strlen(ENTITIES[i][0])) == 0) {
                shown = ENTITIES[i][1];
                length = strlen(ENTITIES[i][0]);
            }
        assert_true(*svg != '&' || length > 1);
        bytes_print(context->arena, &text, "%s", shown);
        svg += length;
    }
    return text.start;
}

static void names_and_numbers_are_typeset(void **state UNUSED) {
    Arena *arena = context->arena;
    assert_string_equal(markup_symbol(arena, "tau1"), "{/:Italic τ}_{1}");
    assert_string_equal(markup_symbol(arena, "d_u"), "{/:Italic d}_{/:Italic u}");
    assert_string_equal(markup_symbol(arena, "prey_a_b"), "prey_{a\\_b}");
    assert_string_equal(markup_symbol(arena, "_x"), "\\_x");
    assert_string_equal(markup_expression(arena, "2*R0^2 - 1e3^2^3", 99),
                        "2·{/:Italic R}_{0}^{2} − 1e3\\^2^{3}");
    assert_string_equal(markup_expression(arena, "1 + 2 + 3", 5), "1 + 2…");
    assert_string_equal(markup_number(arena, -2.5e-7, 4), "−2.5×10^{−7}");
    assert_string_equal(markup_number(arena, -0.0, 4), "0");
    assert_string_equal(markup_wrap(arena, "aa bb {/:Italic c d} ee", 2.7),
                        "aa bb\n{/:Italic c d} ee");
}

static void each_format_is_written(void **state UNUSED) {
    const Figure *figure = sine("", 50, 1);
    assert_true(figure_write(context, figure, "a.png", NULL));
    assert_true(figure_write(context, figure, "a.PDF", NULL));
    assert_true(figure_write(context, figure, "a.svg", NULL));
    assert_memory_equal(read_file("a.png"), "\x89PNG", 4);
    assert_memory_equal(read_file("a.PDF"), "%PDF", 4);
    assert_contains(read_file("a.svg"), figure_svg(context, figure));
    assert_int_equal(files_here(), 3);
    assert_false(figure_check_path(context, "a.png/b"));
    assert_int_equal(context->status, STATUS_BAD_INPUT);
    assert_contains(context->error, ".png, .svg or .pdf");
}

static void the_kept_script_draws_the_same_figure(void **state UNUSED) {
    char *const names[] = {"a.svg", "|it's `a` \"b\" @c\\n.svg"};
    for (int i = 0; i < LENGTH(names); i++) {
        assert_true(figure_write(context, sine("A title", 50, 1), names[i], "a.gp"));
        const char *first = read_file(names[i]);
        assert_int_equal(remove(names[i]), 0);
        run_gnuplot("a.gp");
        assert_non_null(read_file(names[i]));
        assert_string_equal(read_file(names[i]), first);
    }
    assert_true(figure_write(context, sine("", 50, 1), NULL, "b.gp"));
    run_gnuplot("b.gp");
    assert_memory_equal(read_file("b.pdf"), "%PDF", 4);
    assert_int_equal(files_here(), 5);
}

static void a_users_text_stays_text(void **state UNUSED) {
    static const char *const TITLES[] = {
        "it's \"so\" `echo 1` @small",
        "a_b^c {d} }{ ~e & 50% $f #g",
        "<b>x</b> &amp; <![CDATA[ é",
    };
    for (int i = 0; i < LENGTH(TITLES); i++) {
        const char *svg = figure_svg(context, sine(TITLES[i], 9, 1));
        assert_non_null(svg);
        assert_contains(visible_text(svg), TITLES[i]);
        assert_null(strstr(svg, "<b>"));
    }
    const char *text = visible_text(figure_svg(context, sine("one\nEND\ntwo\x01\xff\\", 9, 1)));
    assert_contains(text, "two �∖");
}

/* Both the script and the picture are larger than a pipe holds. */
static void a_large_figure_passes_the_pipe(void **state UNUSED) {
    Figure *figure = sine("", 0, 1);
    for (int i = 0; i < 40000; i++)
        layer_add(figure->panels[0]->layers[0], cos(i), sin(i));
    assert_true(strlen(figure_svg(context, figure)) > 300000);
}

static void ticks_stay_short_at_any_scale(void **state UNUSED) {
    const char *text = visible_text(figure_svg(context, sine("", 50, 3e-6)));
    assert_contains(text, "(×10−6)");
    assert_contains(text, "−2");
    assert_contains(visible_text(figure_svg(context, sine("", 50, 1))), "−0.5");
    uint64_t seed = 3;
    for (int i = 0; i < 500; i++) {
        const double scale = pow(10, random_between(&seed, -200, 200));
        const double from = scale * random_between(&seed, -1, 1);
        const Axis axis = {.span = {from, from + scale * random_between(&seed, 0.1, 1)}};
        assert_true(axis_text(context->arena, &axis, "y", 20).tick_width < 3.7);
    }
}

static void odd_data_still_give_a_figure(void **state UNUSED) {
    static const double SCALES[] = {0, 1e-310, 1e308, NAN, INFINITY};
    for (int i = 0; i < LENGTH(SCALES); i++)
        assert_non_null(figure_svg(context, sine("", 50, SCALES[i])));
    assert_non_null(figure_svg(context, sine("", 0, 1)));
    assert_non_null(figure_svg(context, sine("", 1, 1)));
}

static void a_label_keeps_off_the_other_curves(void **state UNUSED) {
    Figure *figure = figure_new(context->arena, "", 1);
    Panel *panel = figure_add_panel(figure, "", "");
    panel->x.span = panel->y.span = (Span){0, 1};
    Layer *layer = panel_layer(panel, style_series(SHAPE_LINE, 0, 1), NULL);
    layer_add_segment(layer, (PlotPoint){-5, 0.5}, (PlotPoint){5, 0.5});
    panel_label_curve(panel, layer, 0, "shown");
    const int first = layer->point_count;
    layer_add_segment(layer, (PlotPoint){2, 0}, (PlotPoint){2, 1});
    panel_label_curve(panel, layer, first, "out of view");
    panel_add_horizontal(panel, 0.52, DASH_SOLID);
    int count = 0;
    const Label *labels =
        labels_place(context->arena, layout_figure(context->arena, figure).frames, &count);
    assert_int_equal(count, 1);
    assert_true(labels[0].at.y < 0.49 && labels[0].at.y > 0.45);
}

/* Draws with only this folder on the path, and in it a stand-in for gnuplot unless that is NULL. */
static void expect_failure(const char *stand_in, const char *message) {
    if (stand_in) {
        write_file("gnuplot", text_format(context->arena, "#!/bin/sh\n%s\n", stand_in));
        chmod("gnuplot", 0700);
    }
    write_file("a.png", "earlier");
    context->error = NULL;
    context->status = STATUS_OK;
    const char *path = text_format(context->arena, "%s", getenv("PATH"));
    setenv("PATH", ".", 1);
    const bool drawn = figure_write(context, sine("", 20000, 1), "a.png", "a.gp");
    setenv("PATH", path, 1);
    assert_false(drawn);
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(context->error, message);
    assert_string_equal(read_file("a.png"), "earlier");
    assert_contains(read_file("a.gp"), "set multiplot");
}

static void trouble_with_gnuplot_is_reported(void **state UNUSED) {
    expect_failure(NULL, "apt-get install gnuplot-nox");
    expect_failure("echo half; echo 'line 3: out of ink' >&2; exit 1", "out of ink");
    expect_failure("exit 0", "gave no reason");
    expect_failure("echo half; kill -TERM $$", "was stopped");
    expect_failure("echo 'unknown or ambiguous terminal type' >&2", "cannot write png");
    assert_int_equal(files_here(), 3);
}

static void one_failed_command_fails_the_figure(void **state UNUSED) {
    Figure *figure = sine("", 9, 1);
    panel_command(figure->panels[0], "set yrange [0:missing]\n");
    assert_false(figure_write(context, figure, "a.svg", NULL));
    assert_contains(context->error, "undefined variable: missing");
    assert_int_equal(files_here(), 0);
}

static void a_start_up_file_is_not_read(void **state UNUSED) {
    write_file(".gnuplot", "this is no command\n");
    const char *home = getenv("HOME");
    home = text_format(context->arena, "%s", home ? home : "/");
    setenv("HOME", ".", 1);
    const char *svg = figure_svg(context, sine("", 9, 1));
    setenv("HOME", home, 1);
    assert_non_null(svg);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(names_and_numbers_are_typeset),         TEST(each_format_is_written),
        TEST(the_kept_script_draws_the_same_figure), TEST(a_users_text_stays_text),
        TEST(a_large_figure_passes_the_pipe),        TEST(ticks_stay_short_at_any_scale),
        TEST(odd_data_still_give_a_figure),          TEST(a_label_keeps_off_the_other_curves),
        TEST(trouble_with_gnuplot_is_reported),      TEST(one_failed_command_fails_the_figure),
        TEST(a_start_up_file_is_not_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
