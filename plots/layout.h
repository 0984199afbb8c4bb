/* Where everything goes on the page, in points from its lower left corner. Placing the frames here
   keeps panels in line and the legend off the data, alike in every format. */
#ifndef PLOTS_LAYOUT_H
#define PLOTS_LAYOUT_H

#include "plots/panel.h"

/* In points; terminal.gp and style.gp agree. */
enum { FONT_SIZE = 11, SMALL_FONT_SIZE = 9, LINE_HEIGHT = 14 };

typedef struct {
    const Panel *panel;
    Axis x, y, z, colour; /* with their spans settled */
    AxisText x_text, y_text, z_text, colour_text;
    double left, bottom, width, height;
} Frame;

typedef struct {
    double width, height;
    const char *title; /* markup, in lines that fit */
    PlotPoint title_at, legend_at;
    Frame *frames; /* one for each panel */
    const Layer **legend;
    int legend_count;
} Layout;

Layout layout_figure(Arena *arena, const Figure *figure);

/* Whether a label is short enough to stand upright beside a vertical axis. */
bool layout_is_upright(const char *label);

/* From data to points off the frame's lower left corner, and back. Infinity lands on the frame. */
PlotPoint frame_place(const Frame *frame, PlotPoint point);
PlotPoint frame_value(const Frame *frame, PlotPoint place);

#endif
