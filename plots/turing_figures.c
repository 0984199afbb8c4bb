#include "plots/turing_figures.h"

#include "plots/conventions.h"

#include <math.h>

#define SIGMA ITALIC("σ")

/* Diffusion drives the graph far from 0 as sigma grows. Keep in view its start, and its turn
   towards 0 or past it. */
static Span height_near_zero(RowGroup samples, const char *column) {
    const Span values = group_span(samples, column);
    if (!(values.from <= values.to))
        return (Span){-1, 1};
    const double start = rows_number(samples.table, samples.rows[0], column);
    const double turn = fmin(fabs(values.from), fabs(values.to));
    return span_near_zero(values, fmax(4 * turn, 2.5 * fabs(start)));
}

static void draw_bands(Panel *panel, RowGroup bands) {
    Layer *layer = panel_layer(panel, style_area(COLOUR_UNSTABLE), "Turing band");
    for (int i = 0; i < bands.count; i++) {
        const double to = rows_number(bands.table, bands.rows[i], "sigma_to");
        layer_add_box(layer,
                      (Span){rows_number(bands.table, bands.rows[i], "sigma_from"),
                             isnan(to) ? INFINITY : to},
                      (Span){-INFINITY, INFINITY});
    }
}

static void draw_modes(Panel *panel, RowGroup modes) {
    enum { MOST_LABELLED = 16 };
    const int stride = 1 + modes.count / MOST_LABELLED;
    for (int grows = 1; grows >= 0; grows--) {
        Style style = style_marker(COLOUR_BLACK, MARKER_CIRCLE, !grows);
        style.size = stride > 2 ? 0.5 : 0.8;
        Layer *layer =
            panel_layer(panel, style, grows ? "mode " ITALIC("n") ", growing" : "other modes");
        for (int i = 0; i < modes.count; i++) {
            const Table *table = modes.table;
            const int row = modes.rows[i];
            const PlotPoint at = {rows_number(table, row, "sigma"),
                                  rows_number(table, row, "growth")};
            if ((at.y > 0) != grows)
                continue;
            if (i % stride == 0)
                mark_and_label(panel, layer, at,
                               text_format(panel->arena, "%d", rows_integer(table, row, "mode")));
            else
                layer_add(layer, at.x, at.y);
        }
    }
}

static Panel *add_graph(Figure *figure, RowGroup samples, const Table *bands, const char *column,
                        const char *label) {
    Panel *panel = figure_add_panel(figure, SIGMA, label);
    panel->x.span = group_span(samples, "sigma");
    panel->y.span = height_near_zero(samples, column);
    panel_add_horizontal(panel, 0, DASH_SOLID);
    draw_bands(panel, rows_where(figure->arena, bands, "equilibrium", samples.key));
    group_draw(samples, "sigma", column,
               panel_layer(panel, style_line(COLOUR_BLUE, DASH_SOLID), NULL));
    return panel;
}

Figure *figure_dispersion(Arena *arena, const char *title, const Table *samples, const Table *modes,
                          const Table *bands) {
    int count = 0;
    const RowGroup *equilibria = rows_group(arena, samples, "equilibrium", &count);
    const bool has_determinant = isfinite(rows_span(samples, "determinant").to);
    Figure *figure = figure_new(arena, title, count > 1 && has_determinant ? 2 : 1);
    figure->shared_x = count == 1;
    for (int i = 0; i < count || i == 0; i++) {
        const RowGroup own = count ? equilibria[i] : (RowGroup){0};
        Panel *panel = add_graph(figure, own, bands, "growth", "max Re " ITALIC("λ"));
        draw_modes(panel, rows_where(arena, modes, "equilibrium", own.key));
        if (count > 1)
            panel->caption = equilibrium_caption(arena, own.key);
        if (count == 0)
            panel->notice = "no equilibrium";
        if (has_determinant)
            add_graph(figure, own, bands, "determinant", "determinant at " ITALIC("λ") " = 0");
    }
    return figure;
}

/* An edge runs off to infinity where a diffusion rate falls to 0; the modes met set the scale. */
static Span height_of_band(const Table *edges, const Table *critical, Span range) {
    const double highest_mode = rows_span(critical, "sigma").to;
    double top = 0;
    for (int row = 0; row < rows_count(edges); row++) {
        const double parameter = rows_number(edges, row, rows_model_column(edges, 0));
        if (!span_is_set(range) || (parameter >= range.from && parameter <= range.to))
            top = fmax(top, rows_number(edges, row, "sigma"));
    }
    if (highest_mode > 0)
        top = fmax(highest_mode, fmin(top, 2 * highest_mode));
    return (Span){0, top > 0 ? 1.08 * top : 1};
}

Figure *figure_turing_band(Arena *arena, const char *title, const Table *edges,
                           const Table *critical, Span range) {
    Figure *figure = figure_new(arena, title, 1);
    Panel *panel =
        figure_add_panel(figure, rows_model_label(arena, edges ? edges : critical, 0), SIGMA);
    panel->x.span = range;
    panel->y.span = height_of_band(edges, critical, range);
    int count = 0;
    const RowGroup *curves = rows_group(arena, edges, "curve", &count);
    Layer *line = panel_layer(panel, style_line(COLOUR_BLUE, DASH_SOLID), "edge of the band");
    for (int i = 0; i < count; i++)
        group_draw(curves[i], rows_model_column(edges, 0), "sigma", line);
    Style style = style_marker(COLOUR_BLACK, MARKER_CIRCLE, false);
    style.size = rows_count(critical) > 30 ? 0.5 : 0.8;
    Layer *marks = panel_layer(panel, style, "mode " ITALIC("n") " is critical");
    for (int row = 0; row < rows_count(critical); row++)
        mark_and_label(panel, marks,
                       (PlotPoint){rows_number(critical, row, rows_model_column(critical, 0)),
                                   rows_number(critical, row, "sigma")},
                       text_format(arena, "%d", rows_integer(critical, row, "mode")));
    if (count == 0 && rows_count(critical) == 0)
        panel->notice = "no edge of a Turing band in this range";
    return figure;
}
