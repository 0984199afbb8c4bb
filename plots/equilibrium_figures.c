#include "plots/equilibrium_figures.h"

#include "plots/conventions.h"

#include <math.h>

enum { MOST_BRANCH_PANELS = 4 };

static void draw_spectrum(Panel *panel, RowGroup roots, IntegerSet modes) {
    Span real = group_span(roots, "re");
    span_include(&real, 0);
    const double height = fmax(group_span(roots, "im").to, 0);
    const double width = real.to > real.from ? real.to - real.from : height > 0 ? height : 1;
    panel->x.span = (Span){real.from - 0.08 * width, real.to + 0.12 * width};
    const double reach = height > 0 ? 1.12 * height : width / 2;
    panel->y.span = (Span){-reach, reach};
    layer_add_box(panel_layer(panel, style_area(COLOUR_UNSTABLE), NULL), (Span){0, INFINITY},
                  (Span){-INFINITY, INFINITY});
    panel_add_vertical(panel, 0, DASH_SOLID);
    panel_add_horizontal(panel, 0, DASH_DOTTED);
    mode_layers_prepare(panel, modes, SHAPE_MARKER);
    for (int i = 0; i < roots.count; i++) {
        const Table *table = roots.table;
        const int row = roots.rows[i], multiplicity = rows_integer(table, row, "multiplicity");
        const PlotPoint root = {rows_number(table, row, "re"), rows_number(table, row, "im")};
        Layer *layer =
            mode_usual_layer(panel, modes, rows_integer(table, row, "mode"), SHAPE_MARKER);
        if (multiplicity > 1)
            mark_and_label(panel, layer, root, text_format(panel->arena, "×%d", multiplicity));
        else
            layer_add(layer, root.x, root.y);
        if (root.y > 0)
            layer_add(layer, root.x, -root.y);
    }
}

/* The roots whose markers pile up at the origin, if the rightmost is among them; else none. With
   rates of very different sizes, those are the ones that decide stability. */
static RowGroup crowded_roots(Arena *arena, RowGroup roots) {
    static const double MARKER_SHARE = 0.02;
    const Span real = group_span(roots, "re");
    const double width = MARKER_SHARE * (fmax(real.to, 0) - fmin(real.from, 0));
    const double height = MARKER_SHARE * group_span(roots, "im").to;
    RowGroup crowd = {roots.table, roots.key, NULL, 0};
    for (int i = 0; i < roots.count; i++)
        if (fabs(rows_number(roots.table, roots.rows[i], "re")) < width &&
            rows_number(roots.table, roots.rows[i], "im") <= height)
            *APPEND(arena, crowd.rows, crowd.count) = roots.rows[i];
    const bool several = crowd.count > 1 || group_span(crowd, "im").to > 0;
    return several && group_span(crowd, "re").to == real.to ? crowd : (RowGroup){0};
}

static Panel *add_spectrum(Figure *figure, RowGroup roots, IntegerSet modes) {
    Panel *panel = figure_add_panel(figure, "Re " ITALIC("λ"), "Im " ITALIC("λ"));
    draw_spectrum(panel, roots, modes);
    return panel;
}

Figure *figure_spectrum(Arena *arena, const char *title, const Table *roots) {
    int count = 0;
    const RowGroup *equilibria = rows_group(arena, roots, "equilibrium", &count);
    Figure *figure = figure_new(arena, title, count > 1 ? 2 : 1);
    IntegerSet modes = {0};
    rows_collect(arena, roots, "mode", &modes);
    for (int i = 0; i < count || i == 0; i++) {
        const RowGroup own = count ? equilibria[i] : (RowGroup){0};
        Panel *panel = add_spectrum(figure, own, modes);
        if (count > 1)
            panel->caption = equilibrium_caption(arena, equilibria[i].key);
        if (count == 0)
            panel->notice = "no roots";
        const RowGroup crowd = crowded_roots(arena, own);
        if (crowd.count == 0)
            continue;
        figure->columns = 2;
        add_spectrum(figure, crowd, modes)->caption =
            count > 1 ? text_format(arena, "%s, near 0", panel->caption) : "near 0";
    }
    return figure;
}

/* A little more on each side, so that what lies on the window's edge shows clear of the frame. */
static Span with_rim(Span window) {
    const double rim = 0.03 * (window.to - window.from);
    return span_is_set(window) ? (Span){window.from - rim, window.to + rim} : window;
}

/* With one variable, they stand on the horizontal axis. */
static void draw_equilibria(Panel *panel, const Table *table) {
    const char *x = rows_model_column(table, 0), *y = rows_model_column(table, 1);
    for (int row = 0; row < rows_count(table); row++)
        mark_and_label(panel,
                       stability_layer(panel, rows_text(table, row, "stability"), SHAPE_MARKER),
                       (PlotPoint){rows_number(table, row, x), y ? rows_number(table, row, y) : 0},
                       equilibrium_label(panel->arena, rows_integer(table, row, "equilibrium")));
}

static const char *rate_label(Arena *arena, const char *variable) {
    return text_format(arena, "d%s/d" ITALIC("t"), variable);
}

Figure *figure_nullclines(Arena *arena, const char *title, const Table *curves,
                          const Table *equilibria, Span x, Span y) {
    const Table *named = curves ? curves : equilibria;
    Figure *figure = figure_new(arena, title, 1);
    figure->panel_height = 280;
    Panel *panel = figure_add_panel(figure, rows_model_label(arena, named, 0),
                                    rows_model_label(arena, named, 1));
    panel->x.span = with_rim(x);
    panel->y.span = with_rim(y);
    Layer *layers[2];
    for (int i = 0; i < LENGTH(layers); i++) {
        const char *rate = rate_label(arena, rows_model_label(arena, named, i));
        layers[i] = panel_layer(panel, style_series(SHAPE_LINE, i, LENGTH(layers)),
                                text_format(arena, "%s = 0", rate));
    }
    int count = 0;
    const RowGroup *pieces = rows_group(arena, curves, "curve", &count);
    for (int i = 0; i < count; i++)
        group_draw(pieces[i], rows_model_column(curves, 0), rows_model_column(curves, 1),
                   layers[rows_integer(curves, pieces[i].rows[0], "variable") == 1]);
    draw_equilibria(panel, equilibria);
    if (count == 0 && rows_count(equilibria) == 0)
        panel->notice = "no nullclines in this window";
    return figure;
}

Figure *figure_rate(Arena *arena, const char *title, const Table *samples, const Table *equilibria,
                    Span x) {
    const char *variable = rows_model_label(arena, samples ? samples : equilibria, 0);
    Figure *figure = figure_new(arena, title, 1);
    Panel *panel = figure_add_panel(figure, variable, rate_label(arena, variable));
    panel->x.span = with_rim(x);
    panel_add_horizontal(panel, 0, DASH_SOLID);
    int count = 0;
    const RowGroup *pieces = rows_group(arena, samples, "curve", &count);
    for (int i = 0; i < count; i++)
        group_draw(pieces[i], rows_model_column(samples, 0), "rate",
                   panel_layer(panel, style_line(COLOUR_BLUE, DASH_SOLID), NULL));
    draw_equilibria(panel, equilibria);
    return figure;
}

/* The line R0 = 1 must stay well in view, however large R0 gets. */
static void scale_r0(Axis *axis, Span values) {
    enum { MOST_ON_LINEAR_AXIS = 30 };
    span_include(&values, 1);
    axis->logarithmic = values.to > MOST_ON_LINEAR_AXIS;
    if (axis->logarithmic)
        axis->span = (Span){fmax(values.from, 0.01) / 2, 2 * values.to};
    else
        axis->span = span_padded((Span){fmin(values.from, 0), values.to}, 0.08);
}

Figure *figure_r0(Arena *arena, const char *title, const Table *samples, const Table *thresholds,
                  Span range) {
    const char *r0 = markup_symbol(arena, "R0");
    const char *parameter = rows_model_label(arena, samples ? samples : thresholds, 0);
    Figure *figure = figure_new(arena, title, 1);
    Panel *panel = figure_add_panel(figure, parameter, r0);
    panel->x.span = range;
    scale_r0(&panel->y, rows_span(samples, "R0"));
    panel_add_horizontal(panel, 1, DASH_LONG);
    IntegerSet equilibria = {0};
    rows_collect(arena, samples, "equilibrium", &equilibria);
    int count = 0;
    const RowGroup *graphs = rows_group(arena, samples, "curve", &count);
    for (int i = 0; i < count; i++) {
        const int number = rows_integer(samples, graphs[i].rows[0], "equilibrium");
        const Style style =
            style_series(SHAPE_LINE, integer_set_rank(equilibria, number), equilibria.count);
        Layer *layer = panel_layer(panel, style,
                                   text_format(arena, "at %s", equilibrium_label(arena, number)));
        layer->unlisted = equilibria.count == 1;
        group_draw(graphs[i], rows_model_column(samples, 0), "R0", layer);
    }
    Layer *marks = panel_layer(panel, style_marker(COLOUR_BLACK, MARKER_CIRCLE, false),
                               text_format(arena, "%s = 1", r0));
    for (int row = 0; row < rows_count(thresholds); row++) {
        const double value = rows_number(thresholds, row, rows_model_column(thresholds, 0));
        mark_and_label(panel, marks, (PlotPoint){value, 1},
                       text_format(arena, "%s ≈ %s", parameter, markup_number(arena, value, 4)));
    }
    if (count == 0)
        panel->notice = text_format(arena, "%s is not defined in this range", r0);
    return figure;
}

/* From a row to the next. At an event the stability is that of the point alone. */
static const char *stability_after(RowGroup branch, int at) {
    const char *own = rows_text(branch.table, branch.rows[at], "stability");
    const bool special =
        *rows_text(branch.table, branch.rows[at], "event") || text_equal(own, "critical");
    return special ? rows_text(branch.table, branch.rows[at + 1], "stability") : own;
}

/* Each stretch of one stability is a run, and ends at the row where the next begins. */
static void draw_branch(Panel *panel, RowGroup branch, const char *x, const char *y) {
    for (int first = 0, last = 1; last < branch.count; last++) {
        const char *stability = stability_after(branch, first);
        if (last + 1 < branch.count && text_equal(stability, stability_after(branch, last)))
            continue;
        const RowGroup stretch = {branch.table, branch.key, branch.rows + first, last - first + 1};
        group_draw(stretch, x, y, stability_layer(panel, stability, SHAPE_LINE));
        first = last;
    }
}

Figure *figure_branches(Arena *arena, const char *title, const Table *branches, Span range) {
    Figure *figure = figure_new(arena, title, 1);
    figure->shared_x = true;
    int count = 0;
    const RowGroup *curves = rows_group(arena, branches, "curve", &count);
    const char *parameter = rows_model_column(branches, 0);
    for (int index = 1; index <= MOST_BRANCH_PANELS; index++) {
        const char *variable = rows_model_column(branches, index);
        if (!variable && index > 1)
            break;
        Panel *panel = figure_add_panel(figure, rows_model_label(arena, branches, 0),
                                        rows_model_label(arena, branches, index));
        panel->x.span = range;
        panel->y.span = with_rim(with_rim(span_padded(rows_span(branches, variable), 0)));
        for (int i = 0; i < count; i++)
            draw_branch(panel, curves[i], parameter, variable);
        events_draw(panel, branches, parameter, variable);
        if (count == 0)
            panel->notice = "no equilibrium in this range";
    }
    return figure;
}
