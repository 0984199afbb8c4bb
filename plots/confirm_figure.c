#include "plots/confirm_figure.h"

#include "plots/conventions.h"

#include <math.h>

enum { MOST_PANELS = 4 };

static void add_disturbance(Figure *figure, const Table *checks, RowGroup sizes) {
    Panel *panel = figure_add_panel(figure, ITALIC("t"), "relative disturbance");
    panel->y.logarithmic = true;
    panel->caption =
        equilibrium_caption(figure->arena, rows_integer(checks, sizes.key, "equilibrium"));
    group_draw(sizes, "t", "size", panel_layer(panel, style_line(COLOUR_BLUE, DASH_SOLID), "run"));
    /* The predicted slope, laid on the crests of the second half. */
    const double rate = rows_number(checks, sizes.key, "growth_predicted");
    double start = 0;
    for (int k = sizes.count / 2; k < sizes.count; k++)
        start = fmax(start, rows_number(sizes.table, sizes.rows[k], "size") *
                                exp(-rate * rows_number(sizes.table, sizes.rows[k], "t")));
    const double end = group_span(sizes, "t").to;
    layer_add_segment(
        panel_layer(panel, style_line(COLOUR_VERMILION, DASH_DASHED), "rightmost root"),
        (PlotPoint){0, start}, (PlotPoint){end, start * exp(rate * end)});
}

static void add_growth_rates(Figure *figure, const Table *checks) {
    const char *parameter = rows_model_column(checks, 0);
    Panel *panel =
        figure_add_panel(figure, rows_model_label(figure->arena, checks, 0), "growth rate");
    Style ring = style_marker(COLOUR_VERMILION, MARKER_CIRCLE, true);
    ring.size = 1.7;
    Style dot = style_marker(COLOUR_BLUE, MARKER_CIRCLE, false);
    dot.size = 0.8;
    panel_add_horizontal(panel, 0, DASH_SOLID);
    rows_draw(panel_layer(panel, ring, "rightmost root"), checks, parameter, "growth_predicted", 0);
    rows_draw(panel_layer(panel, dot, "run"), checks, parameter, "growth_observed", 0);
}

Figure *figure_confirmation(Arena *arena, const char *title, const Table *checks,
                            const Table *sizes) {
    Figure *figure = figure_new(arena, title, 1);
    int count = 0;
    const RowGroup *groups = rows_group(arena, sizes, "check", &count);
    if (rows_model_column(checks, 0))
        add_growth_rates(figure, checks);
    else
        for (int k = 0; k < count && k < MOST_PANELS; k++)
            add_disturbance(figure, checks, groups[k]);
    if (figure->panel_count == 0)
        figure_add_panel(figure, ITALIC("t"), "relative disturbance")->notice = "nothing measured";
    return figure;
}
