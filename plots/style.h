/* How a layer looks. The colours, dashes and sizes themselves are in style.gp. */
#ifndef PLOTS_STYLE_H
#define PLOTS_STYLE_H

#include "core/arena.h"

#include <stdbool.h>

typedef enum {
    COLOUR_BLUE,
    COLOUR_VERMILION,
    COLOUR_GREEN,
    COLOUR_PURPLE,
    COLOUR_ORANGE,
    COLOUR_SKY,
    COLOUR_INDIGO,
    COLOUR_BLACK,
    COLOUR_GREY,
    COLOUR_WHITE,
    /* Tints for regions, which differ in lightness too. */
    COLOUR_STABLE,
    COLOUR_UNSTABLE,
    COLOUR_ABSENT,
    COLOUR_DOUBTFUL,
    COLOUR_HIGHLIGHT,
    COLOUR_RAMP, /* at Style.shade, from 0 to 1 */
} Colour;

typedef enum { DASH_SOLID, DASH_DASHED, DASH_DOT_DASH, DASH_DOTTED, DASH_LONG, DASH_DOT_DOT } Dash;

typedef enum {
    MARKER_CIRCLE,
    MARKER_SQUARE,
    MARKER_UP,
    MARKER_DIAMOND,
    MARKER_DOWN,
    MARKER_PENTAGON,
} Marker;

/* In the order of drawing. */
typedef enum {
    SHAPE_AREA,   /* each unbroken run of points is a polygon */
    SHAPE_LINE,   /* each unbroken run of points is a curve */
    SHAPE_ARROW,  /* each two points are a tail and a head */
    SHAPE_MARKER, /* each point is marked */
} Shape;

typedef struct {
    Shape shape;
    Colour colour;
    double shade;
    Dash dash;
    Marker marker;
    bool hollow;
    double size; /* of a line's width or a marker; 1 is usual */
} Style;

/* So many series get a colour of their own. */
enum { STYLE_SERIES_COLOURS = COLOUR_BLACK };

Style style_line(Colour colour, Dash dash);
Style style_guide(Dash dash); /* thin and black, for a zero line or a threshold */
Style style_marker(Colour colour, Marker marker, bool hollow);
Style style_area(Colour colour);
Style style_arrow(Colour colour);

/* Number `rank` (from 0) of `count` series, such as modes or variables. Each has its own colour and
   its own dash or marker; too many for the palette are coloured in order along a ramp. */
Style style_series(Shape shape, int rank, int count);

/* For gnuplot: a colour, and what follows the data in a plot command. */
const char *style_colour(Arena *arena, Style style);
const char *style_clause(Arena *arena, Style style);

#endif
