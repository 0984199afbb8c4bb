/* Building a figure: a grid of panels, each with layers of points, and one legend beside them.

       Figure *figure = figure_new(arena, title, 1);
       Panel *panel = figure_add_panel(figure, ITALIC("t"), markup_symbol(arena, "u1"));
       Layer *layer = panel_layer(panel, style_series(SHAPE_LINE, 0, 2), "prey");
       layer_add(layer, t, u);

   The title is plain text; every other text is markup (plots/markup.h). Texts are not copied. */
#ifndef PLOTS_PANEL_H
#define PLOTS_PANEL_H

#include "plots/axis.h"
#include "plots/bytes.h"
#include "plots/markup.h"
#include "plots/style.h"

typedef struct {
    double x, y;
} PlotPoint;

typedef struct {
    Arena *arena;
    Style style;
    const char *legend; /* NULL for none; the figure lists equal ones once */
    bool unlisted;      /* the legend only names the data in the script */
    PlotPoint *points;  /* with NaN between runs */
    int point_count;
} Layer;

/* A text for the points first..last-1 of a layer, to stand wherever there is room beside them. */
typedef struct {
    const Layer *layer;
    int first, last;
    const char *text;
} CurveLabel;

typedef struct {
    Arena *arena;
    Axis x, y;              /* an unset span is fitted to the layers */
    Axis z, colour;         /* for a script; each counts if it has a label. `colour` gets a bar */
    double breadth;         /* its column's width, relative to the others; at first 1 */
    bool labels_at_summits; /* of their curves, rather than at the middles */
    const char *caption;    /* above the panel, or NULL */
    const char *notice;     /* in its middle, such as "no Hopf points", or NULL */

    /* For what layers cannot draw. `commands` (data blocks, variables) and then `script` (the path
       of a .gp file here) run once the axes are set. The script gives the plot command, and may end
       it with @layers to draw the layers on top. Set the spans yourself. */
    Bytes commands;
    const char *script;

    Layer **layers;
    CurveLabel *curve_labels;
    int layer_count, curve_label_count;
} Panel;

typedef struct Figure {
    Arena *arena;
    const char *title;
    int columns;
    double panel_height; /* of each frame in points, or 0 for a pleasant one */
    bool shared_x;       /* only the lowest panel of a column labels its x axis */
    Panel **panels;      /* row after row */
    Layer *keys;         /* entries of the legend that come before the layers' own */
    int panel_count, key_count;
} Figure;

Figure *figure_new(Arena *arena, const char *title, int columns);
Panel *figure_add_panel(Figure *figure, const char *x_label, const char *y_label);

/* An entry of the legend that belongs to no one layer. */
void figure_add_key(Figure *figure, Style style, const char *legend);

/* The layer with this style and legend, made if it is new. A layer without points is left out.
   The legend lists layers in the order made; they are drawn by shape, and then in that order. */
Layer *panel_layer(Panel *panel, Style style, const char *legend);

/* Always a new one, drawn over the earlier ones of its shape. */
Layer *panel_add_layer(Panel *panel, Style style, const char *legend);

/* A point that is not finite ends the run, as layer_break does. */
void layer_add(Layer *layer, double x, double y);
void layer_break(Layer *layer);

/* A run of its own. Infinite coordinates reach to the frame. */
void layer_add_segment(Layer *layer, PlotPoint from, PlotPoint to);
void layer_add_box(Layer *layer, Span x, Span y);

/* Guides across the whole panel. */
void panel_add_horizontal(Panel *panel, double y, Dash dash);
void panel_add_vertical(Panel *panel, double x, Dash dash);

/* Labels the points from number `first` to the layer's present end; of markers, the first. Earlier
   labels choose their places first, and one that finds no clear place is left out. */
void panel_label_curve(Panel *panel, const Layer *layer, int first, const char *text);

/* Adds to panel->commands. Pass any text through markup_quote. */
void panel_command(Panel *panel, const char *format, ...) PRINTF_LIKE(2);

#endif
