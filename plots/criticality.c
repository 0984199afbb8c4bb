#include "plots/criticality.h"

#include "core/text.h"

#include <math.h>

static const double DOTTED_WIDTH = 1.9;

/* As a share of the panel: how far an event on the curve may lie from a chord. */
static const double BESIDE_CHORD = 1e-4;

static PlotPoint place_of(const Table *table, int row) {
    return (PlotPoint){rows_number(table, row, rows_model_column(table, 0)),
                       rows_number(table, row, rows_model_column(table, 1))};
}

/* A Bautin point on the chord, or else any event on it, or else its middle. */
static PlotPoint place_of_change(const Panel *panel, const Table *events, PlotPoint a,
                                 PlotPoint b) {
    const double width = panel->x.span.to - panel->x.span.from;
    const double height = panel->y.span.to - panel->y.span.from;
    const double dx = (b.x - a.x) / width, dy = (b.y - a.y) / height, length = hypot(dx, dy);
    PlotPoint change = {(a.x + b.x) / 2, (a.y + b.y) / 2};
    for (int row = 0; row < rows_count(events); row++) {
        const PlotPoint at = place_of(events, row);
        const double x = (at.x - a.x) / width, y = (at.y - a.y) / height;
        const double along = (x * dx + y * dy) / length;
        if (!(along >= 0 && along <= length && fabs(x * dy - y * dx) < BESIDE_CHORD * length))
            continue;
        change = at;
        if (text_equal(rows_text(events, row, "event"), "bautin"))
            break;
    }
    return change;
}

/* Where the part that starts at row `from` ends. A row with no criticality goes with its
   neighbours. */
static int end_of_part(RowGroup curve, int from, bool *subcritical) {
    const char *word = "";
    int to = from;
    for (; to < curve.count; to++) {
        const char *own = rows_text(curve.table, curve.rows[to], "criticality");
        if (*own && *word && !text_equal(own, word))
            break;
        word = *own ? own : word;
    }
    *subcritical = text_equal(word, "subcritical");
    return to;
}

static Layer *dotted_layer(Panel *panel, const Layer *usual) {
    Style style = usual->style;
    style.dash = DASH_DOTTED;
    style.size = DOTTED_WIDTH;
    Layer *layer =
        panel_layer(panel, style, text_format(panel->arena, "%s, subcritical", usual->legend));
    layer->unlisted = usual->unlisted;
    return layer;
}

void criticality_draw(Panel *panel, Layer *usual, RowGroup curve, const Table *events,
                      const char *label) {
    PlotPoint change = {0, 0};
    for (int from = 0, to; from < curve.count; from = to) {
        bool subcritical;
        to = end_of_part(curve, from, &subcritical);
        Layer *layer = subcritical ? dotted_layer(panel, usual) : usual;
        layer_break(layer);
        const int first = layer->point_count;
        if (from > 0)
            layer_add(layer, change.x, change.y);
        for (int i = from; i < to; i++) {
            change = place_of(curve.table, curve.rows[i]);
            layer_add(layer, change.x, change.y);
        }
        if (to < curve.count) {
            change = place_of_change(panel, events, change, place_of(curve.table, curve.rows[to]));
            layer_add(layer, change.x, change.y);
        }
        if (label && 3 * (to - from) >= curve.count)
            panel_label_curve(panel, layer, first, label);
    }
}
