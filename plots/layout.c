#include "plots/layout.h"

#include <math.h>

enum {
    PAGE_WIDTH = 468, /* 6.5 inches, the text of a journal's page */
    LEAST_FRAME_WIDTH = 150,
    LEAST_SOLE_WIDTH = 330,
    EDGE = 6,
    GAP = 10,
    X_LABELS_HEIGHT = 36,
    COLOUR_BAR_WIDTH = 24,
    KEY_SAMPLE_WIDTH = 32,
};

/* Leaves room for a font wider than the one asked for. */
static const double WIDTH_SAFETY = 1.12;

static Axis settle_axis(const Panel *panel, Axis axis, bool across) {
    if (span_is_set(axis.span) && (!axis.logarithmic || axis.span.from > 0))
        return axis;
    Span span = span_empty();
    bool marked = false;
    for (int i = 0; i < panel->layer_count; i++) {
        const Layer *layer = panel->layers[i];
        marked = marked || (layer->style.shape == SHAPE_MARKER && layer->point_count > 0);
        for (int j = 0; j < layer->point_count; j++) {
            const double value = across ? layer->points[j].x : layer->points[j].y;
            span_include(&span, axis.logarithmic ? log10(value) : value);
        }
    }
    span = span_padded(span, across && !marked ? 0 : 0.05);
    axis.span = axis.logarithmic ? (Span){pow(10, span.from), pow(10, span.to)} : span;
    return axis;
}

static Axis with_some_span(Axis axis) {
    if (!span_is_set(axis.span))
        axis.span = span_padded(axis.span, 0);
    return axis;
}

static void list_once(Arena *arena, Layout *layout, const Layer *layer) {
    for (int i = 0; i < layout->legend_count; i++)
        if (text_equal(layout->legend[i]->legend, layer->legend))
            return;
    *APPEND(arena, layout->legend, layout->legend_count) = layer;
}

/* Returns the legend's width. */
static double gather_legend(Arena *arena, const Figure *figure, Layout *layout) {
    for (int i = 0; i < figure->key_count; i++)
        list_once(arena, layout, &figure->keys[i]);
    for (int i = 0; i < figure->panel_count; i++)
        for (int j = 0; j < figure->panels[i]->layer_count; j++) {
            const Layer *layer = figure->panels[i]->layers[j];
            if (layer->legend && !layer->unlisted && layer->point_count > 0)
                list_once(arena, layout, layer);
        }
    double width = 0;
    for (int i = 0; i < layout->legend_count; i++)
        width = fmax(width, KEY_SAMPLE_WIDTH +
                                WIDTH_SAFETY * FONT_SIZE * markup_width(layout->legend[i]->legend));
    return width;
}

bool layout_is_upright(const char *label) {
    return markup_width(label) < 1.7;
}

/* What the ticks and the label of a vertical axis take. */
static double side_width(AxisText text) {
    const double label = layout_is_upright(text.label) ? markup_width(text.label) + 0.6 : 1.8;
    return FONT_SIZE * (WIDTH_SAFETY * text.tick_width + label + 1.2);
}

static Frame start_frame(Arena *arena, const Figure *figure, int index, double height) {
    const Panel *panel = figure->panels[index];
    Frame frame = {.panel = panel,
                   .x = settle_axis(panel, panel->x, true),
                   .y = settle_axis(panel, panel->y, false),
                   .z = with_some_span(panel->z),
                   .colour = with_some_span(panel->colour),
                   .height = height};
    if (figure->shared_x && index + figure->columns < figure->panel_count)
        frame.x.bare = true;
    frame.y_text = axis_text(arena, &frame.y, "y", height / FONT_SIZE);
    frame.z_text = axis_text(arena, &frame.z, "z", height / FONT_SIZE / 2);
    frame.colour_text = axis_text(arena, &frame.colour, "cb", height / FONT_SIZE);
    return frame;
}

/* Sets each frame's left side and width, and returns the right side of the last column. */
static double place_columns(Arena *arena, const Figure *figure, Frame *frames, double room) {
    const int columns = figure->columns;
    double *before = NEW(arena, double, columns), *after = NEW(arena, double, columns);
    for (int i = 0; i < figure->panel_count; i++) {
        const double last_tick =
            FONT_SIZE * axis_text(arena, &frames[i].x, "x", INFINITY).tick_width / 2;
        const double bar = frames[i].colour.label
                               ? COLOUR_BAR_WIDTH + side_width(frames[i].colour_text)
                               : fmax(GAP, last_tick);
        before[i % columns] = fmax(before[i % columns], side_width(frames[i].y_text));
        after[i % columns] = fmax(after[i % columns], bar);
    }
    double breadths = 0;
    for (int column = 0; column < columns && column < figure->panel_count; column++) {
        room -= before[column] + after[column];
        breadths += frames[column].panel->breadth;
    }
    const double unit = fmax(room / breadths, columns > 1 ? LEAST_FRAME_WIDTH : LEAST_SOLE_WIDTH);
    double x = EDGE;
    for (int column = 0; column < columns && column < figure->panel_count; column++) {
        const double width = unit * frames[column].panel->breadth;
        for (int i = column; i < figure->panel_count; i += columns) {
            frames[i].left = x + before[column];
            frames[i].width = width;
            frames[i].x_text = axis_text(arena, &frames[i].x, "x", width / FONT_SIZE);
        }
        x += before[column] + width + after[column];
    }
    return x;
}

/* Sets each frame's lower side as a depth below the top of the page. Returns the last depth. */
static double place_rows(const Figure *figure, Frame *frames, double depth) {
    for (int first = 0; first < figure->panel_count; first += figure->columns) {
        const int last = (int)fmin(first + figure->columns, figure->panel_count);
        bool captioned = false, labelled = false;
        for (int i = first; i < last; i++) {
            captioned = captioned || frames[i].panel->caption;
            labelled = labelled || !frames[i].x.bare;
        }
        depth += (captioned ? LINE_HEIGHT : 0) + EDGE + frames[first].height;
        for (int i = first; i < last; i++)
            frames[i].bottom = depth;
        depth += labelled ? X_LABELS_HEIGHT : EDGE;
    }
    return depth;
}

static double frame_height(const Figure *figure) {
    const int rows = (figure->panel_count + figure->columns - 1) / figure->columns;
    if (figure->panel_height > 0)
        return figure->panel_height;
    return figure->columns > 1 ? (rows == 1 ? 175 : 140) : rows == 1 ? 245 : rows == 2 ? 150 : 110;
}

Layout layout_figure(Arena *arena, const Figure *figure) {
    Layout layout = {.frames = NEW(arena, Frame, figure->panel_count)};
    Frame *frames = layout.frames;
    for (int i = 0; i < figure->panel_count; i++)
        frames[i] = start_frame(arena, figure, i, frame_height(figure));
    const double legend_width = gather_legend(arena, figure, &layout);
    const double right = place_columns(arena, figure, frames, PAGE_WIDTH - 2 * EDGE - legend_width);
    layout.width = ceil(right + legend_width + EDGE - 1e-6);

    const double middle = (frames[0].left + right - GAP) / 2;
    const double title_room = 2 * (fmin(middle, layout.width - middle) - EDGE);
    layout.title = markup_wrap(arena, markup_text(arena, figure->title ? figure->title : ""),
                               title_room / FONT_SIZE / WIDTH_SAFETY);
    const double depth =
        place_rows(figure, frames, EDGE + LINE_HEIGHT * markup_line_count(layout.title));
    const double legend_depth = frames[0].bottom - frames[0].height;
    layout.height =
        ceil(fmax(depth, legend_depth + (LINE_HEIGHT + 1) * layout.legend_count + EDGE));
    for (int i = 0; i < figure->panel_count; i++)
        frames[i].bottom = layout.height - frames[i].bottom;
    layout.title_at = (PlotPoint){middle, layout.height - EDGE - LINE_HEIGHT / 2.0};
    layout.legend_at = (PlotPoint){right, layout.height - legend_depth};
    return layout;
}

static double share(const Axis *axis, double value) {
    return isinf(value) ? value > 0 : axis_share(axis, value);
}

PlotPoint frame_place(const Frame *frame, PlotPoint point) {
    return (PlotPoint){frame->width * share(&frame->x, point.x),
                       frame->height * share(&frame->y, point.y)};
}

PlotPoint frame_value(const Frame *frame, PlotPoint place) {
    return (PlotPoint){axis_value(&frame->x, place.x / frame->width),
                       axis_value(&frame->y, place.y / frame->height)};
}
