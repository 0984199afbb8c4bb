#include "plots/map_figures.h"

#include "plots/conventions.h"
#include "plots/criticality.h"
#include "plots/regions.h"
#include "plots/walk.h"

#include <math.h>

static Panel *add_plane(Figure *figure, MapPlane plane, const Table *curves) {
    const Table *named = curves ? curves : plane.grid;
    Panel *panel = figure_add_panel(figure, rows_model_label(figure->arena, named, 0),
                                    rows_model_label(figure->arena, named, 1));
    panel->x.span = plane.p;
    panel->y.span = plane.q;
    if (rows_count(curves) == 0)
        panel->notice = "no curves in this window";
    return panel;
}

static int draw_curve(RowGroup curve, Layer *layer) {
    return group_draw(curve, rows_model_column(curve.table, 0), rows_model_column(curve.table, 1),
                      layer);
}

static bool is_kind(RowGroup curve, const char *kind) {
    return text_equal(rows_text(curve.table, curve.rows[0], "kind"), kind);
}

static int mode_of(RowGroup curve) {
    return rows_integer(curve.table, curve.rows[0], "mode");
}

/* The kinds of curve that each mode has. The dash tells the kind; colour and label, the mode. */
typedef struct {
    const char *kind, *legend, *letter;
    Dash dash;
    double width;
} ModalKind;

static const ModalKind HOPF = {"hopf", "Hopf", ITALIC("H"), DASH_SOLID, 1};
static const ModalKind TURING = {"turing", "Turing", ITALIC("T"), DASH_DASHED, 1};
static const ModalKind EDGE = {"edge", "edge of", ITALIC("I"), DASH_DOTTED, 0.9};

static Layer *modal_layer(Panel *panel, ModalKind kind, IntegerSet modes, int mode, bool named) {
    Style style = mode_style(modes, mode, SHAPE_LINE);
    style.dash = kind.dash;
    style.size = kind.width;
    const char *legend = kind.legend;
    if (named)
        legend = text_format(panel->arena, "%s %s_{%d}", legend, kind.letter, mode < 0 ? 0 : mode);
    return mode_layer(panel, modes, mode, style, legend);
}

static void draw_modal_kind(Panel *panel, ModalKind kind, const RowGroup *curves, int count,
                            const Table *events, bool named) {
    IntegerSet modes = {0};
    for (int i = 0; i < count; i++)
        if (is_kind(curves[i], kind.kind))
            integer_set_add(panel->arena, &modes, mode_of(curves[i]));
    for (int rank = 0; rank < modes.count; rank++) {
        const int mode = modes.values[rank];
        Layer *layer = modal_layer(panel, kind, modes, mode, named);
        for (int i = 0; i < count; i++) {
            if (!is_kind(curves[i], kind.kind) || mode_of(curves[i]) != mode)
                continue;
            criticality_draw(panel, layer, curves[i], events,
                             named && mode >= 0
                                 ? text_format(panel->arena, "%s_{%d}", kind.letter, mode)
                                 : NULL);
        }
    }
}

static void draw_plain_kind(Panel *panel, const char *kind, Dash dash, const RowGroup *curves,
                            int count) {
    for (int i = 0; i < count; i++)
        if (is_kind(curves[i], kind))
            draw_curve(curves[i], panel_layer(panel, style_line(COLOUR_BLACK, dash), kind));
}

static void draw_steady_kinds(Panel *panel, const RowGroup *curves, int count) {
    draw_modal_kind(panel, TURING, curves, count, NULL, true);
    draw_plain_kind(panel, "fold", DASH_LONG, curves, count);
    draw_plain_kind(panel, "transcritical", DASH_DOT_DASH, curves, count);
    draw_plain_kind(panel, "limit", DASH_DOT_DOT, curves, count);
}

static void draw_zero_curves(Panel *panel, const RowGroup *curves, int count) {
    enum { LONGEST_EXPRESSION = 24 };
    static const Colour COLOURS[] = {COLOUR_GREY, COLOUR_INDIGO, COLOUR_PURPLE};
    static const Dash DASHES[] = {DASH_DOT_DOT, DASH_LONG, DASH_DOT_DASH, DASH_DASHED};
    const char **expressions = NEW(panel->arena, const char *, count);
    int known = 0;
    for (int i = 0; i < count; i++) {
        if (!is_kind(curves[i], "zero"))
            continue;
        const char *expression = rows_text(curves[i].table, curves[i].rows[0], "label");
        int rank = text_find(expression, expressions, known);
        if (rank < 0) {
            rank = known++;
            expressions[rank] = expression;
        }
        Style style = style_line(COLOURS[rank % LENGTH(COLOURS)], DASHES[rank % LENGTH(DASHES)]);
        style.size = 0.8;
        const char *legend =
            text_format(panel->arena, "%s = 0",
                        markup_expression(panel->arena, expression, LONGEST_EXPRESSION));
        draw_curve(curves[i], panel_layer(panel, style, legend));
    }
}

Figure *figure_map(Arena *arena, const char *title, MapPlane plane, const Table *curves,
                   const Table *events) {
    Figure *figure = figure_new(arena, title, 1);
    figure->panel_height = 290;
    Panel *panel = add_plane(figure, plane, curves);
    int count = 0;
    const RowGroup *pieces = rows_group(arena, curves, "curve", &count);
    RowGroup *borders = NEW(arena, RowGroup, count);
    int border_count = 0;
    for (int i = 0; i < count; i++)
        if (!is_kind(pieces[i], "edge") && !is_kind(pieces[i], "zero"))
            borders[border_count++] = pieces[i];
    regions_shade(figure, panel, plane, borders, border_count);
    const bool spatial = rows_span(curves, "mode").to > 0;
    draw_modal_kind(panel, HOPF, pieces, count, events, spatial);
    draw_steady_kinds(panel, pieces, count);
    draw_modal_kind(panel, EDGE, pieces, count, NULL, true);
    draw_zero_curves(panel, pieces, count);
    events_draw(panel, events, rows_model_column(events, 0), rows_model_column(events, 1));
    return figure;
}

/* Of several modes, each also gets a bar below the graphs for its own part of the set. */
static void draw_crossing_set(Panel *panel, const Table *set, IntegerSet modes) {
    Layer *band = panel_layer(panel, style_area(COLOUR_HIGHLIGHT), "crossing set");
    IntegerSet lanes = {0};
    rows_collect(panel->arena, set, "mode", &lanes);
    const double floor = panel->y.span.from;
    const double lane = (panel->y.span.to - floor) * fmin(0.025, 0.3 / fmax(lanes.count, 1));
    if (modes.count > 1)
        panel->y.span.from -= lane * (lanes.count + 1);
    for (int row = 0; row < rows_count(set); row++) {
        const Span interval = {rows_number(set, row, "from"), rows_number(set, row, "to")};
        layer_add_box(band, interval, (Span){-INFINITY, INFINITY});
        const int mode = rows_integer(set, row, "mode");
        const double y = floor - lane * integer_set_rank(lanes, mode);
        if (modes.count > 1)
            layer_add_segment(mode_usual_layer(panel, modes, mode, SHAPE_LINE),
                              (PlotPoint){interval.from, y}, (PlotPoint){interval.to, y});
    }
}

/* F grows like a high power of omega, so the window is fitted to its dips. */
static Panel *add_crossing_set(Figure *figure, const Table *samples, const Table *set,
                               IntegerSet modes) {
    Panel *panel = figure_add_panel(figure, ITALIC("ω"), ITALIC("F") "(" ITALIC("ω") ")");
    const Span values = rows_span(samples, "F");
    panel->y.span = span_near_zero(values, values.from < 0 ? -1.5 * values.from : 6 * values.from);
    Span shown = span_empty();
    for (int row = 0; row < rows_count(samples); row++)
        if (rows_number(samples, row, "F") <= panel->y.span.to)
            span_include(&shown, rows_number(samples, row, "omega"));
    panel->x.span = rows_span(samples, "omega");
    if (span_is_set(shown))
        panel->x.span.to = fmin(panel->x.span.to, 1.1 * shown.to);
    panel_add_horizontal(panel, 0, DASH_SOLID);
    int count = 0;
    const RowGroup *graphs = rows_group(figure->arena, samples, "mode", &count);
    for (int i = 0; i < count; i++)
        group_draw(graphs[i], "omega", "F",
                   mode_usual_layer(panel, modes, graphs[i].key, SHAPE_LINE));
    draw_crossing_set(panel, set, modes);
    if (count == 0)
        panel->notice = "the crossing set is empty";
    return panel;
}

/* Arrows stand at right angles on the page, and so need the frame's size. */
static void draw_arrows(Panel *panel, const Frame *frame, RowGroup curve, Style style,
                        double stride) {
    enum { ARROW_LENGTH = 7 };
    Arena *scratch = arena_open(panel->arena);
    Layer path = {.arena = scratch};
    const char *x = rows_model_column(curve.table, 0), *y = rows_model_column(curve.table, 1);
    for (int i = 0; i < curve.count; i++)
        *APPEND(scratch, path.points, path.point_count) = (PlotPoint){
            rows_number(curve.table, curve.rows[i], x), rows_number(curve.table, curve.rows[i], y)};
    const Walk walk = walk_along(scratch, frame, path.points, path.point_count, 1);
    const int count = (int)fmax(walk.count / stride, walk.count > ARROW_LENGTH);
    for (int i = 0; i < count; i++) {
        const Step step = walk.steps[(int)((i + 0.5) * walk.count / count)];
        const char *side = rows_text(curve.table, curve.rows[step.segment], "unstable_side");
        const int reach = ARROW_LENGTH * (text_equal(side, "left") - text_equal(side, "right"));
        const PlotPoint head = {step.at.x - reach * step.along.y, step.at.y + reach * step.along.x};
        if (reach != 0 && head.x > 0 && head.x < frame->width && head.y > 0 &&
            head.y < frame->height)
            layer_add_segment(panel_layer(panel, style, NULL), frame_value(frame, step.at),
                              frame_value(frame, head));
    }
    arena_close(scratch);
}

Figure *figure_switching(Arena *arena, const char *title, MapPlane plane, const Table *curves,
                         const Table *samples, const Table *crossing_set) {
    Figure *figure = figure_new(arena, title, samples ? 2 : 1);
    figure->panel_height = samples ? 200 : 290;
    IntegerSet modes = {0};
    rows_collect(arena, curves, "mode", &modes);
    rows_collect(arena, samples, "mode", &modes);
    if (samples)
        add_crossing_set(figure, samples, crossing_set, modes)->caption = "(a)";
    Panel *panel = add_plane(figure, plane, curves);
    panel->caption = samples ? "(b)" : NULL;
    panel->breadth = samples ? 1.4 : 1;
    int count = 0;
    const RowGroup *pieces =
        rows_group(arena, plane.all_curves ? plane.all_curves : curves, "curve", &count);
    regions_shade(figure, panel, plane, pieces, count);
    mode_layers_prepare(panel, modes, SHAPE_LINE);
    draw_steady_kinds(panel, pieces, count);
    pieces = rows_group(arena, curves, "curve", &count);
    for (int i = 0; i < count; i++)
        draw_curve(pieces[i], mode_usual_layer(panel, modes, mode_of(pieces[i]), SHAPE_LINE));
    if (count > 0)
        figure_add_key(figure, style_arrow(COLOUR_BLACK), "destabilising");
    const Frame *frame = &layout_figure(arena, figure).frames[figure->panel_count - 1];
    for (int i = 0; i < count; i++) {
        const Style line = mode_style(modes, mode_of(pieces[i]), SHAPE_LINE);
        Style arrow = style_arrow(line.colour);
        arrow.shade = line.shade;
        draw_arrows(panel, frame, pieces[i], arrow, count > 20 ? 60 : 36);
    }
    return figure;
}
