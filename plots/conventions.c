#include "plots/conventions.h"

enum { LISTED_OF_MANY = 5, MANY_EVENTS = 24 };

Style mode_style(IntegerSet modes, int mode, Shape shape) {
    if (modes.count == 0 || modes.values[modes.count - 1] < STYLE_SERIES_COLOURS)
        return style_series(shape, mode > 0 && mode < STYLE_SERIES_COLOURS ? mode : 0, 1);
    return style_series(shape, integer_set_rank(modes, mode), modes.count);
}

static bool is_listed(int rank, int count) {
    for (int i = 0; i < LISTED_OF_MANY; i++)
        if (rank == i * (count - 1) / (LISTED_OF_MANY - 1))
            return true;
    return count <= 2 * LISTED_OF_MANY;
}

Layer *mode_layer(Panel *panel, IntegerSet modes, int mode, Style style, const char *legend) {
    Layer *layer = panel_layer(panel, style, legend);
    layer->unlisted = !is_listed(integer_set_rank(modes, mode), modes.count);
    return layer;
}

Layer *mode_usual_layer(Panel *panel, IntegerSet modes, int mode, Shape shape) {
    const char *legend = mode < 0 ? NULL : text_format(panel->arena, ITALIC("n") " = %d", mode);
    return mode_layer(panel, modes, mode, mode_style(modes, mode, shape), legend);
}

void mode_layers_prepare(Panel *panel, IntegerSet modes, Shape shape) {
    for (int i = 0; i < modes.count; i++)
        mode_usual_layer(panel, modes, modes.values[i], shape);
}

static const struct {
    const char *word, *legend;
    Colour tint, ink;
    Dash dash;
    Marker marker;
    bool hollow;
} STABILITIES[] = {
    {"stable", "stable", COLOUR_STABLE, COLOUR_BLUE, DASH_SOLID, MARKER_CIRCLE, false},
    {"unstable", "unstable", COLOUR_UNSTABLE, COLOUR_VERMILION, DASH_DASHED, MARKER_CIRCLE, true},
    {"critical", "critical", COLOUR_WHITE, COLOUR_GREEN, DASH_DOT_DASH, MARKER_DIAMOND, true},
    {"none", "no equilibrium", COLOUR_ABSENT, COLOUR_GREY, DASH_DOT_DOT, MARKER_DOWN, true},
    {"undecided", "undecided", COLOUR_DOUBTFUL, COLOUR_GREY, DASH_DOTTED, MARKER_SQUARE, true},
};

static Style stability_style(int index, Shape shape) {
    if (shape == SHAPE_AREA)
        return style_area(STABILITIES[index].tint);
    if (shape == SHAPE_LINE)
        return style_line(STABILITIES[index].ink, STABILITIES[index].dash);
    return style_marker(COLOUR_BLACK, STABILITIES[index].marker, STABILITIES[index].hollow);
}

/* Makes the layers before the one asked for too, so that the legend has a fixed order. */
Layer *stability_layer(Panel *panel, const char *stability, Shape shape) {
    for (int i = 0;; i++) {
        Layer *layer = panel_layer(panel, stability_style(i, shape), STABILITIES[i].legend);
        if (i == LENGTH(STABILITIES) - 1 || text_equal(stability, STABILITIES[i].word))
            return layer;
    }
}

static const struct {
    const char *word, *legend;
    Marker marker;
    bool hollow;
} EVENTS[] = {
    {"fold", "fold", MARKER_SQUARE, false},
    {"transcritical", "transcritical", MARKER_DIAMOND, true},
    {"hopf", "Hopf", MARKER_CIRCLE, false},
    {"turing", "Turing", MARKER_UP, true},
    {"double-hopf", "double Hopf", MARKER_CIRCLE, true},
    {"turing-hopf", "Turing–Hopf", MARKER_DIAMOND, false},
    {"bogdanov-takens", "Bogdanov–Takens", MARKER_SQUARE, false},
    {"zero-hopf", "zero-Hopf", MARKER_SQUARE, true},
    {"bautin", "Bautin", MARKER_UP, false},
    {"cusp", "cusp", MARKER_DOWN, true},
    {"period-doubling", "period doubling", MARKER_DOWN, false},
    {"torus", "torus", MARKER_DIAMOND, true},
    {"branch-point", "branch point", MARKER_SQUARE, true},
};

static Layer *event_layer(Panel *panel, const char *event, double size) {
    Style style = style_marker(COLOUR_BLACK, MARKER_PENTAGON, true);
    const char *legend = markup_text(panel->arena, event);
    for (int i = 0; i < LENGTH(EVENTS); i++)
        if (text_equal(event, EVENTS[i].word)) {
            style = style_marker(COLOUR_BLACK, EVENTS[i].marker, EVENTS[i].hollow);
            legend = EVENTS[i].legend;
        }
    style.size = size;
    return panel_layer(panel, style, legend);
}

void events_draw(Panel *panel, const Table *table, const char *x, const char *y) {
    int count = 0;
    for (int row = 0; row < rows_count(table); row++)
        count += *rows_text(table, row, "event") != '\0';
    for (int row = 0; row < rows_count(table); row++) {
        const char *event = rows_text(table, row, "event");
        if (*event)
            layer_add(event_layer(panel, event, count > MANY_EVENTS ? 0.65 : 0.9),
                      rows_number(table, row, x), rows_number(table, row, y));
    }
}

void mark_and_label(Panel *panel, Layer *layer, PlotPoint at, const char *label) {
    const int first = layer->point_count;
    layer_add(layer, at.x, at.y);
    panel_label_curve(panel, layer, first, label);
}

const char *equilibrium_label(Arena *arena, int number) {
    return number < 0 ? ITALIC("E") : text_format(arena, ITALIC("E") "_{%d}", number);
}

const char *equilibrium_caption(Arena *arena, int number) {
    return text_format(arena, "equilibrium %s", equilibrium_label(arena, number));
}
