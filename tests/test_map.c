#include "tests/map_support.h"

#include "cli/query.h"
#include "curves/map_check.h"
#include "curves/map_grid.h"
#include "curves/map_search.h"
#include "curves/map_tables.h"

#include <math.h>

#define FREE_PLANE "bounds: {x: [-inf, inf], y: [-inf, inf]}\n"

static bool is_kind(const Table *curves, int row, const char *kind) {
    return text_equal(text_at(curves, row, "kind"), kind);
}

/* x' = a x + b x(t - 1) has the root i w at a = w cot w, b = -w / sin w, and 0 at a + b = 0. */
static void the_scalar_equation_has_its_known_curves(void **state UNUSED) {
    write_model("parameters: {a: -1, b: -1}\nequations: {x: a*x + b*x(t - 1)}\n"
                "bounds: {x: [-inf, inf]}\n");
    const Table *curves = run("map model.yaml --vary a=-5:3 --vary b=-10:10");
    assert_int_equal(count_curves(curves, "hopf"), 3);
    assert_int_equal(count_curves(curves, NULL), 4);
    for (int row = 0; row < curves->row_count; row++) {
        const double w = number_at(curves, row, "omega"), b = plane_at(curves, row, 1);
        assert_close(plane_at(curves, row, 0) + b * cos(w), 0, 2e-8);
        assert_close(w + b * sin(w), 0, 2e-8);
    }
    for (int k = 1; k < 260; k++) {
        const double w = 0.01 * k;
        assert_true(distance_to_curves(curves, 0, w / tan(w), -w / sin(w)) < 20 * 2e-5);
    }
    const Table *events = run("map model.yaml --vary a=-5:3 --vary b=-10:10 --events --digits 40");
    assert_int_equal(events->row_count, 1);
    assert_string_equal(text_at(events, 0, "event"), "bogdanov-takens");
    assert_string_equal(text_at(events, 0, "a"), "1");
    assert_string_equal(text_at(events, 0, "b"), "-1");
}

/* In mode n, with s = n^2: the trace b - 1 - a^2 - 0.9 s, and the determinant below. */
static double brusselator_determinant(double a, double b, int mode) {
    const double s = mode * mode;
    return (0.1 * s + 1 - b) * (0.8 * s + a * a) + a * a * b;
}

static void turing_hopf_points_lie_on_both_curves(void **state UNUSED) {
    const char *line = "map brusselator --set d1=0.1 --set d2=0.8 --set L=pi --vary a=0.5:2 "
                       "--vary b=1:4";
    const Table *curves = run("%s", line);
    assert_int_equal(count_curves(curves, "turing"), 5);
    for (int row = 0; row < curves->row_count; row++) {
        const double a = plane_at(curves, row, 0), b = plane_at(curves, row, 1);
        const int mode = (int)number_at(curves, row, "mode");
        const double omega = number_at(curves, row, "omega");
        assert_close(brusselator_determinant(a, b, mode) - omega * omega, 0, 1e-7);
        if (is_kind(curves, row, "hopf"))
            assert_close(b, 1 + a * a + 0.9 * mode * mode, 1e-8);
    }
    const Table *events = run("%s --events --digits 16", line);
    int found = 0;
    for (int row = 0; row < events->row_count; row++) {
        const char *modes = text_at(events, row, "modes");
        const double a = plane_at(events, row, 0), b = plane_at(events, row, 1);
        assert_close(brusselator_determinant(a, b, modes[0] - '0'), 0, 1e-13);
        assert_close(b, 1 + a * a + 0.9 * (modes[1] ? modes[2] - '0' : 1), 1e-14);
        found += text_equal(text_at(events, row, "event"), "turing-hopf");
    }
    assert_int_equal(found, 3);
}

static void a_loop_between_all_lines_and_grid_points_is_found(void **state UNUSED) {
    write_model("parameters: {p: 0, q: 0}\nfunctions: {g: 1e-6 - (p - 0.3)^2 - (q + 0.2)^2}\n"
                "equations: {x: g*x - y, y: x + g*y}\n" FREE_PLANE);
    const Table *curves = run("map model.yaml --vary p=-1:1 --vary q=-1:1");
    assert_int_equal(count_curves(curves, NULL), 1);
    assert_true(plane_at(curves, 0, 0) == plane_at(curves, curves->row_count - 1, 0));
    for (int row = 0; row < curves->row_count; row++)
        assert_close(hypot(plane_at(curves, row, 0) - 0.3, plane_at(curves, row, 1) + 0.2), 1e-3,
                     1e-6);
}

static void assert_small_circle(const char *equations, const char *options, const char *kind) {
    write_model("parameters: {p: 0, q: 0}\nfunctions: {g: 1e-6 - (p - 0.3)^2 - (q + 0.2)^2}\n"
                "equations: {%s}\n",
                equations);
    const Table *curves = run("map model.yaml --vary p=-1:1 --vary q=-1:1%s", options);
    assert_int_equal(count_curves(curves, kind), 1);
    for (int row = 0; row < curves->row_count; row++)
        assert_close(hypot(plane_at(curves, row, 0) - 0.3, plane_at(curves, row, 1) + 0.2), 1e-3,
                     1e-6);
}

static void islands_and_holes_of_equilibria_are_found(void **state UNUSED) {
    assert_small_circle("u: g - (u - 1)^2", "", "fold");
    assert_small_circle("u: -g - (u - 2)^2", "", "fold");
    assert_small_circle("u: u*(g - u)", "", "transcritical");
    assert_small_circle("u: u*(-g - u)", "", "transcritical");
    assert_small_circle("u: u*(-g - u)", " --equilibrium 2", "transcritical");
    assert_small_circle("u: u*(g - u)", " --equilibrium all", "transcritical");
    assert_small_circle("T: 1 - T - T*V, J: exp(g)*T*V - J, V: J - V", "", "transcritical");
}

/* Three equilibria exist between two cusps, which lie 0.02 apart. */
static void lips_are_found(void **state UNUSED) {
    write_model("parameters: {p: 0, q: 0}\nbounds: {x: [-inf, inf]}\n"
                "equations: {x: (1e-4 - (p - 0.3)^2)*x - x^3 + 1e-4*(q + 0.2)}\n");
    const Table *curves = run("map model.yaml --vary p=-1:1 --vary q=-1:1");
    assert_int_equal(count_curves(curves, "fold"), 1);
    assert_true(distance_to_curves(curves, 0, 0.3, -0.2 + 0.02 / sqrt(27)) < 1e-4);
}

/* Gray and Scott's fold is F = 4 (F + k)^2. A ratio-dependent model looks alike at all small sizes.
 */
static void the_search_for_small_loops_says_when_it_gives_up(void **state UNUSED) {
    write_model("parameters: {F: 0.04, k: 0.06}\n"
                "equations: {u: F*(1 - u) - u*v^2, v: u*v^2 - (F + k)*v}\n");
    const Table *curves = run("map model.yaml --vary k=0.01:0.07 --vary F=0.005:0.3");
    assert_int_equal(count_curves(curves, "fold"), 1);
    for (int row = 0; row < curves->row_count; row++) {
        const double k = plane_at(curves, row, 0), f = plane_at(curves, row, 1);
        assert_true(!is_kind(curves, row, "fold") || fabs(4 * (f + k) * (f + k) - f) < 1e-9);
    }
    assert_int_equal(context->note_count, 0);
    write_model("parameters: {a: 1, d: 0.5}\n"
                "equations: {u: u*(1 - u) - a*u*v/(u + v), v: 1.5*u*v/(u + v) - d*v}\n");
    run("map model.yaml --vary a=0:3 --vary d=0.1:2");
    assert_contains(messages(), "could not be ruled out");
}

/* The island lies within a patch of the curve p = q, and holds one point of the grid. */
static void the_grid_sees_equilibria_just_beside_a_curve(void **state UNUSED) {
    write_model("parameters: {p: 0, q: 0}\n"
                "equations: {u: u*(p - q - u)*(1e-8 - (p - 0.5)^2 - (q - 0.502)^2 - (u - 1)^2)}\n");
    const Table *grid = run("map model.yaml --vary p=0:1 --vary q=0.002:1.002 --grid 41x41");
    for (int row = 0; row < grid->row_count; row++)
        assert_int_equal(number_at(grid, row, "equilibria"),
                         (row / 41 > row % 41) + 2 * (row == 20 * 41 + 20));
}

static void the_grid_agrees_with_counts_at_single_points(void **state UNUSED) {
    const Table *grid = run("map maturation-b --vary c=8:20 --vary tau=0:9 --grid 49x61");
    for (int row = 7; row < grid->row_count; row += 97) {
        const Table *found = run("equilibria maturation-b --set c=%.17g --set tau=%.17g",
                                 plane_at(grid, row, 0), plane_at(grid, row, 1));
        assert_int_equal(number_at(grid, row, "equilibria"), found->row_count - 2);
        for (int k = 0; k < found->row_count; k++)
            if (text_equal(text_at(found, k, "kind"), "interior"))
                assert_int_equal(number_at(grid, row, "unstable_roots"),
                                 number_at(found, k, "unstable_roots"));
    }
}

/* The determinant of so dense a system is not multiplied out, so its counts go to the threads. */
static void threads_change_no_count(void **state UNUSED) {
    enum { SIZE = 9 };
    const char *text = "parameters: {b: 1, tau: 1}\nfunctions: {sum: x1(t - tau)";
    for (int i = 2; i <= SIZE; i++)
        text = text_format(context->arena, "%s + x%d(t - tau)", text, i);
    text = text_format(context->arena, "%s}\nequations:\n", text);
    for (int i = 1; i <= SIZE; i++)
        text = text_format(context->arena, "%s  x%d: 1 - %d*x%d - b*sum\n", text, i, i, i);
    write_model("%s", text);
    const char *const words[] = {"map", "model.yaml", "--vary", "b=1:2", "--vary", "tau=1:2"};
    Request request;
    Query query;
    assert_true(request_parse(context, LENGTH(words), words, &request) &&
                query_from_request(context, &request, &query));
    Map *map = map_new(&query);
    MapGrid grids[2];
    for (int k = 0; k < 2; k++) {
        context->threads = 1 + 2 * k;
        grids[k] = map_grid(map, 3, 50, 0);
    }
    for (int k = 0; k < 3 * 50; k++)
        assert_int_equal(grids[0].sites[k].total, grids[1].sites[k].total);
    assert_true(grids[1].sites[3 * 50 - 1].total > 0);
}

/* At a21 = 0 the second neuron is on its own, and both have a pitchfork at beta = 1/2. */
static void a_column_passes_a_degenerate_pitchfork(void **state UNUSED) {
    const Table *grid = run("map two-neurons --vary a21=-1:1 --vary beta=0:2 --grid 3x5");
    static const int EQUILIBRIA[] = {1, 1, 5, 5, 9};
    for (int j = 0; j < LENGTH(EQUILIBRIA); j++)
        assert_int_equal(number_at(grid, 5 + j, "equilibria"), EQUILIBRIA[j]);
    assert_string_equal(text_at(grid, 6, "stability"), "critical");
}

/* The competitors coexist where a and b lie on the same side of 1. */
static void a_column_lies_on_a_transcritical_curve(void **state UNUSED) {
    write_model("parameters: {a: 0.5, b: 0.5}\n"
                "equations: {u: u*(1 - u(t - 2) - a*v), v: v*(1 - v - b*u)}\n");
    const Table *grid = run("map model.yaml --vary a=0:2 --vary b=0:2 --grid 5x4");
    for (int row = 0; row < grid->row_count; row++)
        assert_int_equal(number_at(grid, row, "equilibria"),
                         (number_at(grid, row, "a") - 1) * (number_at(grid, row, "b") - 1) > 0);
}

static void points_sets_the_least_number_of_rows(void **state UNUSED) {
    const Table *curves = run("map hutchinson --vary r=1:2 --vary tau=0:2 --points 500");
    assert_int_equal(curves->row_count, 500);
    for (int row = 0; row < curves->row_count; row++) {
        assert_close(plane_at(curves, row, 0) * plane_at(curves, row, 1), M_PI_2, 1e-8);
        assert_true(row == 0 || plane_at(curves, row, 0) > plane_at(curves, row - 1, 0));
    }
}

static void folds_pass_a_cusp_and_bound_one_sheet(void **state UNUSED) {
    write_model("parameters: {p: 0, q: 1}\nequations: {x: p + q*x - x^3}\n"
                "bounds: {x: [-inf, inf]}\n");
    const Table *curves = run("map model.yaml --vary p=-1:1 --vary q=-1:2");
    assert_int_equal(count_curves(curves, "fold"), 1);
    for (int row = 0; row < curves->row_count; row++)
        assert_close(27 * pow(plane_at(curves, row, 0), 2) - 4 * pow(plane_at(curves, row, 1), 3),
                     0, 1e-7);
    const Table *all = run("map model.yaml --vary p=-1:1 --vary q=-1:2 --grid 6x5");
    const Table *middle =
        run("map model.yaml --vary p=-1:1 --vary q=-1:2 --grid 6x5 --equilibrium 2");
    for (int row = 0; row < all->row_count; row++) {
        const bool three = 27 * pow(plane_at(all, row, 0), 2) < 4 * pow(plane_at(all, row, 1), 3);
        assert_int_equal(number_at(all, row, "equilibria"), three ? 3 : 1);
        assert_int_equal(number_at(all, row, "stable_equilibria"), three ? 2 : 1);
        assert_string_equal(text_at(all, row, "stability"), "stable");
        assert_string_equal(text_at(middle, row, "stability"), three ? "unstable" : "none");
    }
}

static void equilibria_that_cross_or_leave_have_curves(void **state UNUSED) {
    write_model("parameters: {A: 0.3, K: 1}\nequations: {u: u*(1 - u/K)*(u - A)}\n"
                "bounds: {u: [0, 1.5]}\n");
    const Table *curves = run("map model.yaml --vary A=0.1:2 --vary K=0.2:2");
    assert_int_equal(count_curves(curves, "transcritical"), 1);
    for (int row = 0; row < curves->row_count; row++) {
        const double a = plane_at(curves, row, 0), k = plane_at(curves, row, 1);
        assert_close(is_kind(curves, row, "limit") ? (a - 1.5) * (k - 1.5) : a - k, 0, 1e-8);
    }
    assert_true(count_curves(curves, "limit") >= 2);
}

/* Two infected classes vanish together, at R0 = k N T exp(-tau/10) / c = 1 with T = 1e6. */
static void r0_is_one_on_the_transcritical_curve(void **state UNUSED) {
    write_model("parameters: {k: 2.4e-8, N: 3000, c: 23, tau: 1}\nequations:\n"
                "  T: 1e4 - 0.01*T - k*T*V\n  J: k*T(t - tau)*V(t - tau)*exp(-tau/10) - J\n"
                "  V: N*J - c*V\n");
    const Table *curves = run("map model.yaml --vary k=0:1e-7 --vary tau=0:30");
    assert_int_equal(count_curves(curves, NULL), 1);
    for (int row = 0; row < curves->row_count; row++)
        assert_close(plane_at(curves, row, 0) * 3e9 * exp(-plane_at(curves, row, 1) / 10), 23,
                     1e-8);
}

/* Besides the uniform pair, a double one with i w = -3 d - exp(-i w tau). */
static void a_symmetric_ring_has_curves_of_double_roots(void **state UNUSED) {
    write_model("parameters: {d: 0.1, tau: 1}\nequations:\n"
                "  u: u*(1 - u(t - tau)) + d*(v + w - 2*u)\n"
                "  v: v*(1 - v(t - tau)) + d*(u + w - 2*v)\n"
                "  w: w*(1 - w(t - tau)) + d*(u + v - 2*w)\n");
    const Table *curves = run("map model.yaml --vary d=0.05:0.3 --vary tau=0:4");
    assert_int_equal(count_curves(curves, NULL), 2);
    assert_true(distance_to_curves(curves, 0, 0.2, acos(-0.6) / 0.8) < 1e-4);
    assert_true(distance_to_curves(curves, 0, 0.2, M_PI_2) < 1e-9);
}

/* u = v = s with a = s + s^(n + 1) loses its symmetry where (n - 1) s^n = 1. */
static void a_toggle_switch_has_one_pitchfork_curve(void **state UNUSED) {
    write_model("parameters: {a: 3, n: 2}\n"
                "equations: {u: a/(1 + v(t - 1)^n) - u, v: a/(1 + u(t - 1)^n) - v}\n");
    const Table *curves = run("map model.yaml --vary a=0:5 --vary n=1:3");
    assert_int_equal(count_curves(curves, NULL), 1);
    for (int row = 0; row < curves->row_count; row++) {
        const double n = plane_at(curves, row, 1);
        assert_close(plane_at(curves, row, 0), n * pow(n - 1, -1 - 1 / n), 1e-8);
    }
    assert_int_equal(run("stability model.yaml --vary a=0:5")->row_count, 4);
}

/* x = y = 0 is an equilibrium only by chance, at p = 0, where the Hopf curve lies. */
static void a_hopf_curve_ends_on_a_fold(void **state UNUSED) {
    write_model("parameters: {p: -1, q: -0.75616979}\n"
                "equations: {x: y, y: p + q*x + x^2 - x*y}\n" FREE_PLANE);
    const Table *events = run("map model.yaml --vary p=-1:1 --vary q=-2:2 --events");
    assert_int_equal(events->row_count, 1);
    assert_string_equal(text_at(events, 0, "event"), "bogdanov-takens");
    assert_true(plane_at(events, 0, 0) == 0 && plane_at(events, 0, 1) == 0);
    assert_int_equal(run("stability model.yaml --vary p=-1:1")->row_count, 3);
}

static void assert_hopf_values_on_curves(const Table *curves, const Table *values, double p,
                                         double within) {
    int crossings = 0;
    for (int row = 0; row < curves->row_count; row++)
        crossings += is_kind(curves, row, "hopf") && curve_goes_on(curves, row) &&
                     (plane_at(curves, row, 0) < p) != (plane_at(curves, row + 1, 0) < p);
    assert_int_equal(crossings, values->row_count);
    for (int row = 0; row < values->row_count; row++)
        assert_true(distance_to_curves(curves, (int)number_at(values, row, "mode"), p,
                                       plane_at(values, row, 0)) < within);
}

static void random_models_agree_with_hopf_along_other_lines(void **state UNUSED) {
    uint64_t seed = 7;
    int total = 0;
    for (int trial = 0; trial < 4; trial++) {
        const double r = random_between(&seed, 1, 3), mu = random_between(&seed, 0.3, 1);
        write_model("parameters: {c: 2, tau: 1}\ndomain: {length: 6}\nequations:\n"
                    "  u: 0.5*lap(u) + %.3f*u*(1 - u(t - tau/4)/3) - c*u*v/(1 + u)\n"
                    "  v: lap(v) + c*exp(-tau/5)*u(t - tau)*v(t - tau)/(1 + u(t - tau)) - %.3f*v\n",
                    r, mu);
        const Table *curves = run("map model.yaml --vary c=0:4 --vary tau=0:6");
        for (int line = 0; line < 3; line++) {
            const double c = rint(random_between(&seed, 1e3, 4e3)) / 1e3;
            const Table *values = run("hopf model.yaml --set c=%.3f --vary tau=0:6", c);
            assert_hopf_values_on_curves(curves, values, c, 6 * 2e-5);
            total += values->row_count;
        }
    }
    assert_true(total > 12);
}

static void overlays_match_the_commands_along_one_line(void **state UNUSED) {
    const Table *curves =
        run("map fear --vary K=0:4 --vary tau=0:12 --edge 0 --zero 'u = 2*exp(K)'");
    const Table *sets = run("sfunctions fear --vary tau=0:12 --intervals");
    assert_true(distance_to_curves(curves, 0, 1.07, number_at(sets, 0, "to")) < 3e-4);
    assert_int_equal(count_curves(curves, "zero"), 1);
    for (int row = 0; row < curves->row_count; row++)
        if (is_kind(curves, row, "zero"))
            assert_close(0.3 * plane_at(curves, row, 1) - plane_at(curves, row, 0), 0, 1e-8);
}

/* The pair of y is on the axis at tau = pi/2 whatever x does, and x dies out at r = 1. */
static void a_hopf_curve_that_ends_on_a_face_has_a_zero_hopf_point(void **state UNUSED) {
    write_model("parameters: {r: 2, tau: 1}\n"
                "equations: {x: x*(r*y - 1 - x), y: y*(1 - y(t - tau))}\n");
    const Table *events = run("map model.yaml --vary r=0:3 --vary tau=0:3 --events --digits 30");
    assert_int_equal(events->row_count, 1);
    assert_string_equal(text_at(events, 0, "event"), "zero-hopf");
    assert_string_equal(text_at(events, 0, "r"), "1");
    assert_string_equal(text_at(events, 0, "tau"), "1.57079632679489661923132169164");
}

static void the_grid_restores_missing_curves_or_complains(void **state UNUSED) {
    const char *const words[] = {"map", "fear", "--vary", "K=0:4", "--vary", "tau=0:12"};
    Request request;
    Query query;
    assert_true(request_parse(context, LENGTH(words), words, &request) &&
                query_from_request(context, &request, &query));
    Map *map = map_new(&query);
    const MapGrid grid = map_grid(map, 30, 30, 0.01);
    assert_false(map_agrees(map, &grid));
    map_check(map, &grid);
    assert_int_equal(map->curve_count, 3);
    assert_int_equal(context->status, STATUS_OK);
    grid.sites[20 * 30 + 15].total += 2;
    map_check(map, &grid);
    assert_int_equal(context->status, STATUS_UNDECIDED);
    assert_contains(context->notes[0], "a curve is missing");
}

static void empty_windows_are_answers_and_bad_ones_are_errors(void **state UNUSED) {
    assert_int_equal(run("map fear --vary K=3:4 --vary tau=6:7")->row_count, 0);
    assert_int_equal(run("map fear --vary K=3:4 --vary tau=11:12")->row_count, 0);
    assert_contains(messages(), "no interior equilibrium");
    static const char *const MISTAKES[][2] = {
        {"fear --vary K=4:0 --vary tau=0:1", "reversed"},
        {"fear --vary K=0:4 --vary tau=-1:1", "negative"},
        {"fear --vary K=0:4 --vary tau=0:1 --grid 1x9", "at least 2"},
        {"fear --vary K=0:4 --vary tau=0:1 --points 1", "--points"},
        {"fear --vary K=0:4 --vary tau=0:1 --points 9 --events", "table of curves"},
        {"fear --vary K=0:4 --vary tau=0:1 --zero tua", "tua"},
        {"fear --vary K=0:4 --vary tau=0:1 --equilibrium 9", "the model has"},
        {"two-delays --vary tau1=0:4 --vary tau2=0:1 --edge 0", "more terms"}};
    for (int k = 0; k < LENGTH(MISTAKES); k++) {
        attempt("map %s", MISTAKES[k][0]);
        assert_int_equal(context->status, STATUS_BAD_INPUT);
        assert_contains(messages(), MISTAKES[k][1]);
    }
}

/* The mirror equilibria's Hopf curves end in the pitchfork of the origin. */
static void a_curve_that_ends_in_a_pitchfork_ends_at_its_equilibrium(void **state UNUSED) {
    const Table *table = run("map two-neurons --vary a21=-2:3 --vary beta=-2:2");
    int ends = 0;
    for (int row = 0; row < table->row_count; row++)
        if (text_equal(text_at(table, row, "kind"), "hopf") &&
            number_at(table, row, "omega") == 0) {
            assert_string_equal(text_at(table, row, "x1"), "0");
            ends++;
        }
    assert_true(ends >= 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_scalar_equation_has_its_known_curves),
        TEST(turing_hopf_points_lie_on_both_curves),
        TEST(a_loop_between_all_lines_and_grid_points_is_found),
        TEST(islands_and_holes_of_equilibria_are_found),
        TEST(lips_are_found),
        TEST(the_search_for_small_loops_says_when_it_gives_up),
        TEST(the_grid_sees_equilibria_just_beside_a_curve),
        TEST(the_grid_agrees_with_counts_at_single_points),
        TEST(threads_change_no_count),
        TEST(a_column_passes_a_degenerate_pitchfork),
        TEST(a_column_lies_on_a_transcritical_curve),
        TEST(points_sets_the_least_number_of_rows),
        TEST(folds_pass_a_cusp_and_bound_one_sheet),
        TEST(equilibria_that_cross_or_leave_have_curves),
        TEST(r0_is_one_on_the_transcritical_curve),
        TEST(a_symmetric_ring_has_curves_of_double_roots),
        TEST(a_toggle_switch_has_one_pitchfork_curve),
        TEST(a_hopf_curve_ends_on_a_fold),
        TEST(random_models_agree_with_hopf_along_other_lines),
        TEST(overlays_match_the_commands_along_one_line),
        TEST(a_hopf_curve_that_ends_on_a_face_has_a_zero_hopf_point),
        TEST(the_grid_restores_missing_curves_or_complains),
        TEST(empty_windows_are_answers_and_bad_ones_are_errors),
        TEST(a_curve_that_ends_in_a_pitchfork_ends_at_its_equilibrium),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
