#include "plots/panel.h"

#include <math.h>

Figure *figure_new(Arena *arena, const char *title, int columns) {
    Figure *figure = NEW(arena, Figure, 1);
    *figure = (Figure){.arena = arena, .title = title, .columns = columns};
    return figure;
}

Panel *figure_add_panel(Figure *figure, const char *x_label, const char *y_label) {
    Panel *panel = NEW(figure->arena, Panel, 1);
    *panel = (Panel){.arena = figure->arena, .x.label = x_label, .y.label = y_label, .breadth = 1};
    *APPEND(figure->arena, figure->panels, figure->panel_count) = panel;
    return panel;
}

void figure_add_key(Figure *figure, Style style, const char *legend) {
    *APPEND(figure->arena, figure->keys, figure->key_count) =
        (Layer){.style = style, .legend = legend};
}

static bool same_style(Style a, Style b) {
    return a.shape == b.shape && a.colour == b.colour && a.shade == b.shade && a.dash == b.dash &&
           a.marker == b.marker && a.hollow == b.hollow && a.size == b.size;
}

Layer *panel_layer(Panel *panel, Style style, const char *legend) {
    for (int i = 0; i < panel->layer_count; i++) {
        Layer *layer = panel->layers[i];
        if (same_style(layer->style, style) &&
            (legend && layer->legend ? text_equal(legend, layer->legend) : legend == layer->legend))
            return layer;
    }
    return panel_add_layer(panel, style, legend);
}

Layer *panel_add_layer(Panel *panel, Style style, const char *legend) {
    Layer *layer = NEW(panel->arena, Layer, 1);
    *layer = (Layer){.arena = panel->arena, .style = style, .legend = legend};
    *APPEND(panel->arena, panel->layers, panel->layer_count) = layer;
    return layer;
}

static void append(Layer *layer, PlotPoint point) {
    *APPEND(layer->arena, layer->points, layer->point_count) = point;
}

void layer_break(Layer *layer) {
    if (layer->point_count > 0 && !isnan(layer->points[layer->point_count - 1].x))
        append(layer, (PlotPoint){NAN, NAN});
}

void layer_add(Layer *layer, double x, double y) {
    if (isfinite(x) && isfinite(y))
        append(layer, (PlotPoint){x, y});
    else
        layer_break(layer);
}

static void add_run(Layer *layer, const PlotPoint *points, int count) {
    for (int i = 0; i < count; i++)
        if (isnan(points[i].x) || isnan(points[i].y))
            return;
    layer_break(layer);
    for (int i = 0; i < count; i++)
        append(layer, points[i]);
    layer_break(layer);
}

void layer_add_segment(Layer *layer, PlotPoint from, PlotPoint to) {
    add_run(layer, (PlotPoint[]){from, to}, 2);
}

void layer_add_box(Layer *layer, Span x, Span y) {
    const PlotPoint corners[] = {
        {x.from, y.from}, {x.to, y.from}, {x.to, y.to}, {x.from, y.to}, {x.from, y.from}};
    add_run(layer, corners, LENGTH(corners));
}

void panel_add_horizontal(Panel *panel, double y, Dash dash) {
    layer_add_segment(panel_layer(panel, style_guide(dash), NULL), (PlotPoint){-INFINITY, y},
                      (PlotPoint){INFINITY, y});
}

void panel_add_vertical(Panel *panel, double x, Dash dash) {
    layer_add_segment(panel_layer(panel, style_guide(dash), NULL), (PlotPoint){x, -INFINITY},
                      (PlotPoint){x, INFINITY});
}

void panel_label_curve(Panel *panel, const Layer *layer, int first, const char *text) {
    *APPEND(panel->arena, panel->curve_labels, panel->curve_label_count) =
        (CurveLabel){layer, first, layer->point_count, text};
}

void panel_command(Panel *panel, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = text_vformat(panel->arena, format, arguments);
    va_end(arguments);
    bytes_print(panel->arena, &panel->commands, "%s", text);
}
