/* Each figure, from tables filled by closed forms. With GALLERY set to a folder's absolute path,
   they are kept there in all three formats, to be looked at. */
#include "tests/support.h"

#include "plots/equilibrium_figures.h"
#include "plots/hopf_figures.h"
#include "plots/labels.h"
#include "plots/map_figures.h"
#include "plots/turing_figures.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Columns are apart by spaces; those that start with a star are the model's. */
static Table *table_of(const char *columns) {
    Table *table = table_new(context->arena);
    char *rest = text_format(context->arena, "%s", columns);
    for (const char *name; (name = strsep(&rest, " "));)
        if (*name == '*')
            table_add_model_column(table, name + 1);
        else
            table_add_columns(table, name);
    return table;
}

/* Fills a row with numbers; a table's columns of words come last. */
#define ADD(table, ...) add_row(table, (double[]){__VA_ARGS__}, LENGTH(((double[]){__VA_ARGS__})))
static Cell *add_row(Table *table, const double *numbers, int count) {
    Cell *cells = table_add_row(table);
    for (int i = 0; i < count; i++)
        cells[i] = cell_double(numbers[i], 10);
    return cells + count;
}

static const char *drawn(const Figure *figure, const char *name) {
    static const char *const ENDINGS[] = {"png", "svg", "pdf"};
    const char *gallery = getenv("GALLERY");
    for (int i = 0; gallery && i < LENGTH(ENDINGS); i++)
        assert_true(figure_write(context, figure,
                                 text_format(context->arena, "%s/%s.%s", gallery, name, ENDINGS[i]),
                                 text_format(context->arena, "%s/%s.gp", gallery, name)));
    const char *svg = figure_svg(context, figure);
    if (!svg)
        fail_msg("%s: %s", name, context->error);
    return svg;
}

static const Layer *layer_named(const Panel *panel, const char *legend) {
    for (int i = 0; i < panel->layer_count; i++)
        if (panel->layers[i]->legend && panel->layers[i]->point_count > 0 &&
            strstr(panel->layers[i]->legend, legend) == panel->layers[i]->legend)
            return panel->layers[i];
    fail_msg("no layer '%s'", legend);
    return NULL;
}

static int count_points(const Panel *panel, Shape shape) {
    int count = 0;
    for (int i = 0; i < panel->layer_count; i++)
        for (int j = 0; j < panel->layers[i]->point_count; j++)
            count +=
                panel->layers[i]->style.shape == shape && !isnan(panel->layers[i]->points[j].x);
    return count;
}

/* S_n^k of the fear model's example B, or NaN outside I_n. */
static double fear_s(double tau, int mode, int winding, double *omega) {
    const double sigma = mode * mode / 16.0, u = 1.9 * exp(0.05 * tau);
    double v = 0;
    for (int i = 0; i < 6; i++)
        v += (10 * exp(-0.4 * v) - 5 - 0.4 * u - v) / (4 * exp(-0.4 * v) + 1);
    const double a = sigma + 0.4 * u, b = sigma + 4.75, c = v * (4 * exp(-0.4 * v) + 1) - a;
    const double linear = a * a + b * b - 4.75 * 4.75, constant = pow(a * b, 2) - pow(4.75 * c, 2);
    *omega = v > 0 ? sqrt((sqrt(linear * linear - 4 * constant) - linear) / 2) : NAN;
    const double complex root = I * *omega;
    const double theta = carg(4.75 * (root - c) / ((root + a) * (root + b)));
    return tau - (fmod(theta + 2 * M_PI, 2 * M_PI) + 2 * M_PI * winding) / *omega;
}

static void sfunctions_show_where_the_graphs_exist(void **state UNUSED) {
    Table *samples = table_of("*tau mode winding S curve");
    Table *zeros = table_of("*tau mode omega direction");
    for (int graph = 0; graph < 20; graph++) {
        const int mode = graph / 5, winding = graph % 5;
        double before = NAN, omega = 0;
        for (int i = 0; i < 3000; i++) {
            const double tau = 0.005 * i, s = fear_s(tau, mode, winding, &omega);
            if (isfinite(s) && (i % 10 == 0 || omega < 0.8))
                ADD(samples, tau, mode, winding, s, graph);
            if (s * before < 0)
                ADD(zeros, tau, mode, omega, s > 0 ? 1 : -1);
            before = s;
        }
    }
    table_sort(samples, 0);
    const Figure *figure = figure_sfunctions(context->arena, "Fear", samples, zeros, (Span){0, 40});
    const Panel *panel = figure->panels[0];
    assert_int_equal(count_points(panel, SHAPE_MARKER), 26);
    assert_true(panel->x.span.from == 0 && panel->x.span.to > 14.05 && panel->x.span.to < 15);
    assert_true(panel->y.span.from > -15 && panel->y.span.from < 0);
    int labels = 0;
    labels_place(context->arena, layout_figure(context->arena, figure).frames, &labels);
    assert_true(labels >= 13); /* the graphs that have zeros */
    assert_contains(drawn(figure, "sfunctions"), "destabilising");
    assert_contains(
        drawn(figure_hopf_points(context->arena, "", zeros, (Span){0, 16}), "hopf-points"), "ω");
}

static void spectra_are_mirrored_and_many_modes_are_sampled(void **state UNUSED) {
    Table *roots = table_of("equilibrium mode re im multiplicity");
    for (int mode = 0; mode < 30; mode++)
        ADD(roots, 1, mode, 1e-6 * (0.5 - mode * mode / 200.0), 1e6 * (1 + mode / 9.0), 1);
    ADD(roots, 1, 0, -2e-6, 0, 2);
    const Figure *figure = figure_spectrum(context->arena, NULL, roots);
    assert_int_equal(count_points(figure->panels[0], SHAPE_MARKER), 61);
    assert_int_equal(layout_figure(context->arena, figure).legend_count, 5);
    assert_contains(drawn(figure, "spectrum"), "×2");
    ADD(roots, 2, 0, -1, 0, 1);
    ADD(roots, 3, 1, 0.2, 3, 1);
    figure = figure_spectrum(context->arena, "Three equilibria", roots);
    assert_int_equal(figure->panel_count, 3);
    drawn(figure, "spectra");
}

static void roots_that_pile_up_at_the_origin_are_enlarged(void **state UNUSED) {
    Table *roots = table_of("equilibrium mode re im multiplicity");
    ADD(roots, 1, 0, 0.004, 0.22, 1);
    ADD(roots, 1, 0, -0.013, 0, 1);
    assert_int_equal(figure_spectrum(context->arena, NULL, roots)->panel_count, 1);
    ADD(roots, 1, 0, -4, 47, 1);
    const Figure *figure = figure_spectrum(context->arena, NULL, roots);
    assert_int_equal(figure->panel_count, 2);
    assert_int_equal(count_points(figure->panels[1], SHAPE_MARKER), 3);
    assert_true(figure->panels[1]->x.span.from > -0.02);
    assert_contains(drawn(figure, "stiff-spectrum"), "near 0");
}

static void stability_shows_where_the_equilibrium_ends(void **state UNUSED) {
    Table *intervals = table_of("equilibrium from to unstable_roots stability");
    for (int i = 0; i < 7; i++)
        *ADD(intervals, 2, i, i + 1, 6 - 2 * abs(i - 3)) = cell_text(i % 6 ? "unstable" : "stable");
    const Figure *figure = figure_stability(context->arena, "", intervals, "tau1", (Span){0, 9});
    const Layer *absent = layer_named(figure->panels[0], "no equilibrium");
    assert_true(absent->points[0].x == 7 && absent->points[1].x == 9);
    drawn(figure, "stability");
    *ADD(intervals, 3, 2, 5, 1) = cell_text("unstable");
    *ADD(intervals, 3, 5, 6, NAN) = cell_text("undecided");
    figure = figure_stability(context->arena, "", intervals, "tau1", (Span){0, 9});
    assert_contains(drawn(figure, "stabilities"), "undecided");
}

static void nullclines_rates_and_thresholds(void **state UNUSED) {
    Table *curves = table_of("curve variable *u *v"), *rates = table_of("*N rate");
    Table *r0 = table_of("*tau R0 equilibrium curve"), *thresholds = table_of("*tau");
    for (int i = 0; i <= 100; i++) {
        const double t = i / 100.0;
        ADD(curves, 1, 0, 3 * t, (1 - t) * (1 + 3 * t));
        ADD(curves, 2, 0, 0, 2 * t);
        ADD(curves, 3, 1, 1.5, 2 * t);
        ADD(curves, 4, 1, 3.5 * t, 0);
        ADD(rates, 1.1e6 * t, 1e-3 * 1.1 * t * (1.1 * t - 0.3) * (1 - 1.1 * t));
        ADD(r0, 4 * t, 200 * exp(-8 * t), 1, 1);
    }
    Table *points = table_of("equilibrium *u *v stability"),
          *line = table_of("equilibrium *N stability");
    for (int i = 0; i < 3; i++) {
        *ADD(points, i + 1, 1.5 * i, i % 2 * 1.25) = cell_text(i % 2 ? "stable" : "unstable");
        *ADD(line, i + 1, 1e5 * i * (2 * i + 1)) = cell_text(i % 2 ? "unstable" : "stable");
    }
    Arena *arena = context->arena;
    const Figure *figure =
        figure_nullclines(arena, "", curves, points, (Span){0, 3.5}, (Span){0, 2});
    assert_true(layer_named(figure->panels[0], "stable")->points[0].y == 1.25);
    drawn(figure, "nullclines");
    figure = figure_rate(arena, "", rates, line, (Span){0, 1.1e6});
    assert_true(layer_named(figure->panels[0], "unstable")->points[0].x == 3e5);
    drawn(figure, "rate");
    ADD(thresholds, log(200) / 2);
    assert_contains(drawn(figure_r0(arena, "", r0, thresholds, (Span){0, 4}), "r0"), "2.649");
}

/* mu = u^3 - u, with folds at u = -+1/sqrt(3). */
static void a_branch_changes_its_line_at_the_fold(void **state UNUSED) {
    Table *branch = table_of("curve *mu *u *v_max stability event");
    for (int i = -50; i <= 50; i++) {
        const double u = i / (20 * sqrt(3));
        Cell *words = ADD(branch, 1, u * u * u - u, u, 1e6 * u * u);
        words[0] = cell_text((i >= -20 && i < 20) || i >= 40 ? "unstable" : "stable");
        words[1] = cell_text(abs(i) == 20 ? "fold" : i == 40 ? "hopf" : "");
    }
    const Figure *figure = figure_branches(context->arena, "Folds", branch, (Span){-1.5, 1.5});
    assert_int_equal(figure->panel_count, 2);
    const Layer *unstable = layer_named(figure->panels[0], "unstable");
    assert_close(unstable->points[0].y, -1 / sqrt(3), 1e-12);
    assert_close(unstable->points[40].y, 1 / sqrt(3), 1e-12);
    assert_true(isnan(unstable->points[41].y));
    assert_close(layer_named(figure->panels[0], "stable")->points[30].y, -1 / sqrt(3), 1e-12);
    drawn(figure, "branch");
}

/* The Jacobian [1 -2; 2 -2] with diffusion 1 and d has the determinant d s^2 - (d - 2) s + 2. */
static double turing_growth(double sigma) {
    const double trace = -1 - 21 * sigma, determinant = 20 * sigma * sigma - 18 * sigma + 2;
    return creal(trace + csqrt(trace * trace - 4 * determinant)) / 2;
}

static void dispersion_relation_and_band(void **state UNUSED) {
    Table *samples = table_of("equilibrium sigma growth determinant");
    Table *modes = table_of("equilibrium mode sigma growth");
    Table *bands = table_of("equilibrium sigma_from sigma_to");
    Table *edges = table_of("curve *d2 sigma"), *critical = table_of("*d2 mode sigma");
    for (int i = 0; i <= 300; i++) {
        const double s = i / 200.0;
        ADD(samples, 1, s, turing_growth(s), 20 * s * s - 18 * s + 2);
        ADD(edges, 1, s > 0 && s < 1 ? 2 * (1 + s) / (s - s * s) : NAN, s);
    }
    for (int mode = 0; mode < 10; mode++) {
        const double s = mode * mode / 60.0;
        ADD(modes, 1, mode, s, turing_growth(s));
        if (mode > 1 && s < 1)
            ADD(critical, 2 * (1 + s) / (s - s * s), mode, s);
    }
    ADD(bands, 1, (18 - sqrt(164)) / 40, (18 + sqrt(164)) / 40);
    const Figure *figure = figure_dispersion(context->arena, "", samples, modes, bands);
    assert_int_equal(layer_named(figure->panels[0], "mode")->point_count, 4);
    drawn(figure, "dispersion");
    figure = figure_turing_band(context->arena, "", edges, critical, (Span){5, 40});
    assert_int_equal(count_points(figure->panels[0], SHAPE_MARKER), 6);
    drawn(figure, "band");
}

/* The legend of the last polygon painted over the point. */
static const char *shade_at(const Panel *panel, double x, double y) {
    const char *shade = "";
    for (int i = 0; i < panel->layer_count; i++) {
        const Layer *layer = panel->layers[i];
        bool inside = false;
        for (int j = 1; layer->style.shape == SHAPE_AREA && j < layer->point_count; j++) {
            const PlotPoint a = layer->points[j - 1], b = layer->points[j];
            if (isnan(b.x) && inside)
                shade = layer->legend;
            if (isnan(a.x + b.x))
                inside = false;
            else if ((a.y > y) != (b.y > y) && x < a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y))
                inside = !inside;
        }
    }
    return shade;
}

/* Nested rings, and no equilibrium above a line. */
static const char *ring_state(double p, double q) {
    const double radius = hypot(p - 4, q - 4);
    return q > 12 - 0.5 * p ? "none" : radius < 3 && radius > 1.5 ? "unstable" : "stable";
}

static const Figure *ring_map(int size) {
    Table *grid = table_of("*K *tau stability"), *events = table_of("*K *tau event");
    Table *curves = table_of("curve mode *K *tau kind label");
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            const double p = 10.0 * i / (size - 1), q = 10.0 * j / (size - 1);
            *ADD(grid, p, q) = cell_text(ring_state(p, q));
        }
    for (int i = 0; i <= 100; i++) {
        const double t = i / 10.0, c = cos(M_PI * t / 5), s = sin(M_PI * t / 5);
        for (int n = 0; n < 3; n++)
            *ADD(curves, n, n, 4 + (3 - 0.75 * n) * c, 4 + (3 - 0.75 * n) * s) = cell_text("hopf");
        *ADD(curves, 3, NAN, t, 12 - 0.5 * t) = cell_text("transcritical");
        *ADD(curves, 4, 0, t, 9 - t * t / 12) = cell_text("edge");
        Cell *words = ADD(curves, 5, NAN, t, 0.05 * t * t);
        words[0] = cell_text("zero");
        words[1] = cell_text("mu1*u - 2e-3*K^2");
        for (int n = 1; n < 13; n++)
            *ADD(curves, 5 + n, n, 7.4 + 0.15 * n + pow(t - 0.5 * n, 2), t) = cell_text("turing");
    }
    *ADD(events, 4, 7) = cell_text("double-hopf");
    *ADD(events, 7, 4) = cell_text("bogdanov-takens");
    const MapPlane plane = {{0, 10}, {0, 10}, grid, size, size, NULL, false};
    return figure_map(context->arena, "Rings", plane, curves, events);
}

static void shading_follows_the_curves_on_a_coarse_grid(void **state UNUSED) {
    const Figure *figure = ring_map(21);
    uint64_t seed = 7;
    for (int i = 0; i < 2000; i++) {
        const double p = random_between(&seed, 0, 10), q = random_between(&seed, 0, 10);
        const double radius = hypot(p - 4, q - 4);
        const char *state_there = ring_state(p, q);
        if (fabs(radius - 3) > 0.05 && fabs(radius - 1.5) > 0.05 && fabs(q - 12 + 0.5 * p) > 0.01)
            assert_string_equal(shade_at(figure->panels[0], p, q),
                                *state_there == 'n' ? "no equilibrium" : state_there);
    }
    assert_true(count_points(ring_map(200)->panels[0], SHAPE_AREA) < 1200);
    assert_contains(drawn(figure, "map"), "Bogdanov–Takens");
}

static void every_point_of_a_random_grid_gets_its_own_shade(void **state UNUSED) {
    static const char *const WORDS[] = {"stable", "unstable", "undecided"};
    for (uint64_t trial = 1; trial <= 40; trial++) {
        uint64_t seed = trial;
        Table *grid = table_of("*a *b stability");
        for (int i = 0; i < 12; i++)
            for (int j = 0; j < 9; j++)
                *ADD(grid, i, j) =
                    cell_text(WORDS[(int)random_between(&seed, 0, 1.2 + (double)trial / 23)]);
        const MapPlane plane = {{0, 11}, {0, 8}, grid, 12, 9, NULL, false};
        const Panel *panel = figure_map(context->arena, "", plane, NULL, NULL)->panels[0];
        for (int row = 0; row < grid->row_count; row++)
            assert_string_equal(shade_at(panel, 0.01 + 0.998 * number_at(grid, row, "a"),
                                         0.01 + 0.998 * number_at(grid, row, "b")),
                                text_at(grid, row, "stability"));
    }
}

/* Anticlockwise ellipses whose unstable side, the inside, is on the left. */
static void switching_arrows_point_to_the_unstable_side(void **state UNUSED) {
    Table *curves = table_of("curve mode *tau1 *tau2 unstable_side");
    Table *samples = table_of("mode omega F"), *set = table_of("mode from to");
    for (int mode = 0; mode < 2; mode++) {
        for (int i = 0; i <= 200; i++) {
            const double angle = M_PI * i / 100, omega = i / 50.0, size = 4 - 2 * mode;
            *ADD(curves, mode, mode, 5 + size * cos(angle), 500 + 100 * size * sin(angle)) =
                cell_text("left");
            ADD(samples, mode, omega,
                (omega * omega - 0.25 * (1 + mode)) * (omega * omega - 2 + mode / 2.0));
        }
        ADD(set, mode, sqrt(0.25 * (1 + mode)), sqrt(2 - mode / 2.0));
    }
    const MapPlane plane = {.p = {0, 10}, .q = {0, 1000}};
    const Figure *figure = figure_switching(context->arena, "", plane, curves, samples, set);
    const Panel *panel = figure->panels[1];
    assert_true(count_points(panel, SHAPE_ARROW) > 20);
    for (int i = 0; i < panel->layer_count; i++) {
        const Layer *layer = panel->layers[i];
        for (int j = 0; layer->style.shape == SHAPE_ARROW && j < layer->point_count; j += 3) {
            const PlotPoint tail = layer->points[j], head = layer->points[j + 1];
            assert_true(hypot(head.x - 5, head.y / 100 - 5) < hypot(tail.x - 5, tail.y / 100 - 5));
        }
    }
    assert_contains(drawn(figure, "switching"), "crossing set");
}

static void empty_tables_give_a_frame_that_says_so(void **state UNUSED) {
    Arena *arena = context->arena;
    const Table *none = table_of("*tau *u");
    const Span unset = {0, 0};
    const MapPlane plane = {.p = {0, 1}, .q = {0, 2}};
    const Figure *const figures[] = {
        figure_sfunctions(arena, "", none, none, (Span){0, 40}),
        figure_hopf_points(arena, "", none, unset),
        figure_stability(arena, "", NULL, "tau", unset),
        figure_spectrum(arena, "", none),
        figure_nullclines(arena, "", none, NULL, unset, unset),
        figure_r0(arena, "", none, NULL, unset),
        figure_branches(arena, "", none, unset),
        figure_dispersion(arena, "", NULL, NULL, NULL),
        figure_turing_band(arena, "", none, NULL, unset),
        figure_map(arena, "", plane, none, NULL),
        figure_switching(arena, "", plane, none, none, NULL),
    };
    for (int i = 0; i < LENGTH(figures); i++)
        assert_contains(drawn(figures[i], text_format(arena, "empty-%d", i)),
                        strrchr(figures[i]->panels[0]->notice, ' ') + 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(sfunctions_show_where_the_graphs_exist),
        TEST(spectra_are_mirrored_and_many_modes_are_sampled),
        TEST(roots_that_pile_up_at_the_origin_are_enlarged),
        TEST(stability_shows_where_the_equilibrium_ends),
        TEST(nullclines_rates_and_thresholds),
        TEST(a_branch_changes_its_line_at_the_fold),
        TEST(dispersion_relation_and_band),
        TEST(shading_follows_the_curves_on_a_coarse_grid),
        TEST(every_point_of_a_random_grid_gets_its_own_shade),
        TEST(switching_arrows_point_to_the_unstable_side),
        TEST(empty_tables_give_a_frame_that_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
